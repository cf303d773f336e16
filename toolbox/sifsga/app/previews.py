"""The first rows of the tables that were read, and the roles that their columns may take."""

import re
from datetime import datetime, time
from typing import NamedTuple

from sifsga.app import labels
from sifsga.reading.grids.grid import Cell, text_of
from sifsga.reading.mapping.roles import MEASURED, TABLE_ROLES
from sifsga.reading.mapping.units import unit_text
from sifsga.reading.tables.column import Column
from sifsga.reading.tables.table import Table
from sifsga.support.errors import InputError
from sifsga.support.text import column_letters

ROWS = 4
MOST_COLUMNS = 250
_ROWS_OF_SETTINGS = 10
_MOST_LETTERS = 40


class Heading(NamedTuple):
    """A column's header, with the `roles` of its drop-down and their labels."""

    number: int
    name: str
    role: str
    roles: dict[str, str]
    unit: str
    is_at_fault: bool


class Preview(NamedTuple):
    """A table as the page shows it. `rows` has the texts of each by its number in the sheet."""

    name: str
    role: str
    size: int
    headings: list[Heading]
    rows: dict[int, list[str]]
    is_editable: bool
    is_at_fault: bool


def preview_of(table: Table, refusal: InputError | None) -> Preview:
    """The first rows, and the one that a refusal of this table names."""
    is_at_fault = getattr(refusal, "place", None) == table.place
    faulty_column = getattr(refusal, "column", None) if is_at_fault else None
    columns = table.columns[:MOST_COLUMNS]
    if columns:
        match = re.search(r": Row (\d+)", str(refusal)) if is_at_fault else None
        faulty_row = int(match[1]) if match else None
        rows = {
            number: [_short(column.cells[index]) for column in columns]
            for index, number in enumerate(columns[0].rows)
            if index < ROWS or number == faulty_row
        }
    else:
        first = table.grid.rows[:_ROWS_OF_SETTINGS] if table.grid else []
        rows = {row.number: [*map(_short, row.cells[:MOST_COLUMNS])] for row in first if row.filled}
    headings = [_heading(table, column, column.number == faulty_column) for column in columns]
    is_editable = table.extras is None
    return Preview(table.name, table.role, table.size, headings, rows, is_editable, is_at_fault)


def _heading(table: Table, column: Column, is_at_fault: bool) -> Heading:
    role = column.role or "ignore"
    roles = {each: labels.column_label(each) for each in (*TABLE_ROLES[table.role].columns, role)}
    if table.role == "times" and not table.first("machine"):
        # The option `columns` calls a machine's column of times "machine".
        del roles["time"]
        roles["machine"] = "Machine time"
        role = "machine" if role == "time" else role
    elif table.role == "setups":
        roles["time"] = labels.column_label("setup")
    roles = dict(sorted(roles.items(), key=lambda item: item[1]))
    roles.pop("ignore", None)
    name = column.name or (column.label if column.transposed else column_letters(column.number))
    unit = unit_text(column.measure) if column.role in MEASURED else ""
    roles["ignore"] = labels.column_label("ignore")
    return Heading(column.number, name, role, roles, unit, is_at_fault)


def _short(cell: Cell) -> str:
    if isinstance(cell, datetime):
        return f"{cell:%Y-%m-%d}" if cell.time() == time() else f"{cell:%Y-%m-%d %H:%M}"
    text = text_of(cell)
    return text if len(text) <= _MOST_LETTERS else f"{text[: _MOST_LETTERS - 1]}…"
