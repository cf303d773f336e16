"""Read a file or a DataFrame as a shop.

`grids` finds the cells, and `tables` and `sheets` find what they mean.
"""
