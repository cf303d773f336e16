"""Writes `report.html`, from the templates, style sheet and scripts in this folder."""
