"""What the picture, the page, the workbook and the terminal all read off a timetable."""
