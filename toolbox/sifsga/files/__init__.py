"""Readers and writers.

Reading goes one way: `read` → `decoding`, `delimited` or `workbook` (a grid of cells) → `table` (where the
table is) → `columns` (what each column means) → `shop`. `benchmarks` reads the research formats.
"""
