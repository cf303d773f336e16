"""What an algorithm returns: the front, its ranking, and its stored forms."""
