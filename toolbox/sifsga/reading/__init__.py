"""A file or a DataFrame as a shop: `grids` finds the cells, `tables` and `sheets` their meaning."""
