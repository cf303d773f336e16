"""Bytes as cells: encodings, delimiters, workbooks and limits."""
