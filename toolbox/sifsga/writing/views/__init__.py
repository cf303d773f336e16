"""Figures and sentences about a schedule, which the chart, page, workbook and terminal share."""
