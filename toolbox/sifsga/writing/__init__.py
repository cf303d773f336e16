"""A result as tables, a workbook, pictures and a page. Nothing here computes a schedule."""
