"""The compiled flow-shop solver."""
