"""What the name of a column, a sheet or a setting says about it, in many languages."""
