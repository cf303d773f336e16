"""Propose a mapping from names, keys and values. The rules of thumb about roles are all here."""
