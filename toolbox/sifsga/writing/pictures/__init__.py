"""Draws Gantt charts and fronts with Matplotlib."""
