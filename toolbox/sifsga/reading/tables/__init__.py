"""Cells as a shop: where the table is, and what each column means."""
