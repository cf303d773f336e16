"""Results, timetables and shops as sheets of cells."""
