"""Writes a result as tables, a workbook, pictures and a page. Plans arrive as a `Schedule`."""
