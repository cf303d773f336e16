"""Workbooks as grids: xlsx and ods through calamine, xls through xlrd."""
