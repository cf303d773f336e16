"""Find a schedule's table in a grid, in whatever order its rows and columns now stand."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from sifsga.reading.grids.grid import Cell, Grid, Row, is_number, text_of
from sifsga.support.errors import InputError
from sifsga.support.text import column_letters


@dataclass(frozen=True)
class ScheduleTable:
    """The rows that hold data, and the index of each column by its name.

    Its methods take a row as an index in `rows`, and a column by its name.
    """

    rows: list[Row]
    columns: dict[str, int]
    decimal_mark: str = ""

    def cells(self, name: str) -> list[Cell]:
        """A column's cells, which are empty if there is no such column."""
        if name not in self.columns:
            return [""] * len(self.rows)
        return [row.cell(self.columns[name]) for row in self.rows]

    def address(self, row: int, name: str) -> str:
        """A cell's address as a spreadsheet program shows it, such as F7."""
        return f"{column_letters(self.columns[name] + 1)}{self.rows[row].number}"

    def text(self, row: int, name: str) -> str:
        """A cell's text, cut short for a message."""
        return text_of(self.rows[row].cell(self.columns[name]))[:40]

    def label(self, row: int) -> str:
        """A row's operation as messages name it: "A on Saw"."""
        names = [name for name in ("job", "machine") if name in self.columns]
        return " on ".join(self.text(row, name) for name in names)

    def error(self, row: int, name: str, message: str) -> InputError:
        """An error about a cell."""
        return InputError(
            f"Cell {self.address(row, name)}, the {name} of {self.label(row)}: {message}"
        )


def operations_table(grid: Grid) -> ScheduleTable | None:
    """The table of operations, without titles, notes and totals; None if the grid has none.

    The header may be in any row, as sorting a sheet can move it.
    """
    rows = grid.whole().rows
    header = next(filter(_is_header, rows), None)
    if header is None:
        return None
    columns = _columns(header.cells)
    rows = [row for row in rows if _is_operation(row, columns)]
    if not rows:
        raise InputError("The schedule has no rows. Give the one that was saved with the plan.")
    table = ScheduleTable(rows, columns, grid.decimal_mark)
    for name in ("job", "machine"):
        cells = table.cells(name)
        if "" in cells:
            raise InputError(
                f"Cell {table.address(cells.index(''), name)} is empty. Write the {name} in it."
            )
    return table


def jobs_table(grid: Grid) -> ScheduleTable | None:
    """The table on the sheet `Jobs`; None if it lacks the jobs' names or completions."""
    header, *rows = grid.whole().rows or [Row.of(1, [])]
    columns = _columns(header.cells)
    return ScheduleTable(rows, columns) if rows and {"job", "completion"} <= {*columns} else None


def _columns(cells: Sequence[Cell]) -> dict[str, int]:
    """The index of each column by its name. Of two with one name, the first counts."""
    names = [re.sub(r"[\s_-]+", "_", text_of(cell).casefold()) for cell in cells]
    return {name: names.index(name) for name in names}


def _is_header(row: Row) -> bool:
    if not any(isinstance(cell, str) and cell.casefold() == "machine" for cell in row.cells):
        return False
    names = _columns(row.cells)
    return "job" in names and all(
        name in names or f"{name}_date" in names for name in ("start", "end")
    )


def _is_operation(row: Row, columns: dict[str, int]) -> bool:
    """Whether a row has a job, a machine and a time; or one of the two names and a position."""
    name_count = sum(row.cell(columns[name]) != "" for name in ("job", "machine"))
    if name_count == 1:
        return "position" in columns and is_number(row.cell(columns["position"]))
    return name_count == 2 and any(
        re.search(r"\d", str(row.cell(columns[name])))
        for name in ("position", "start", "end", "start_date")
        if name in columns
    )
