"""What search engines share: the budget, the thread pool, the front and weight directions."""
