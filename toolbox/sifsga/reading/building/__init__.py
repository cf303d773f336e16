"""Build a shop from tables whose roles a mapping has settled. Nothing here guesses a role."""
