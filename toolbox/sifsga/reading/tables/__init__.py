"""Find the columns in a grid, and parse their numbers, dates, names and lists."""
