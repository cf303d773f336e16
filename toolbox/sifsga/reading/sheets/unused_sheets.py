"""Guess what a sheet that was left out holds, so that a warning can say how to use it."""

from sifsga.reading.grids.grid import Grid, text_of
from sifsga.reading.grids.limits import MARGIN
from sifsga.reading.sheets.settings import machine_setting_name, setting_name
from sifsga.reading.sheets.setup_headers import has_sides
from sifsga.reading.vocabulary.meaning import JOB_DATA, JOB_NOUNS, is_a, role_of


def likely_content(name: str, grid: Grid) -> str:
    """What a sheet seems to hold, and how to have it read; nothing if it is like none of ours."""
    rows = [
        [text_of(cell) for cell in row.cells[:MARGIN] if cell != ""] for row in grid.rows[:MARGIN]
    ]
    side = [row[0] for row in rows if len(row) > 1]
    if len(rows) > 1 and (
        is_a("closed", name) or (is_a("shifts", name) and role_of(name) != "time")
    ):
        return (
            "working time. To use it, state it in the rows 'shifts' and 'closed' of a sheet "
            "Settings"
        )
    if len({setting_name(label) for label in side} - {""}) > 1 and role_of(name) != "machine":
        return "settings. To use them, call it Settings"
    if role_of(name) == "machine" and any(map(machine_setting_name, side)):
        return (
            "data of the machines. To use them, give each machine a row, under the names "
            "machine, count, shifts and closed"
        )
    if any(
        row and role_of(row[0]) == "machine" and any(map(machine_setting_name, row[1:]))
        for row in rows[:3]
    ):
        is_operations = any(role_of(label) in JOB_NOUNS for row in rows[:3] for label in row)
        return "" if is_operations else "data of the machines. To use them, call it Machines"
    if has_sides(grid):
        return "set-ups. To use them, call it Setups"
    if len(rows) > 1 and role_of(name) in JOB_DATA:
        return f"data of the jobs. To use them, name its columns job and {role_of(name)}"
    return ""
