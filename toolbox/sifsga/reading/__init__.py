"""A file or a DataFrame as a shop: `grids` finds the cells and `tables` their meaning."""
