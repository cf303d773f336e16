"""Errors, seeds, cores, progress, files and compiling. Nothing here knows of scheduling."""
