"""A mapping: what each table and each column holds. It is a plain value that can be saved."""
