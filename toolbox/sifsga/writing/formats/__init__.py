"""Sheets of cells as bytes. Nothing here knows of scheduling."""
