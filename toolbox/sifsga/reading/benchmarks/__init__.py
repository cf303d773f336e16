"""The layouts of published benchmark files."""
