"""Writes sheets of cells as CSV or xlsx. Nothing here knows of scheduling."""
