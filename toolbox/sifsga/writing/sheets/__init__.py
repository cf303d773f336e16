"""Lays out fronts, schedules and shops as sheets of cells."""
