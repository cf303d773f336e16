"""A schedule's table of operations, in whatever order its rows and columns now stand."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from sifsga.reading.grids.grid import Cell, Grid, Row, is_number, text_of
from sifsga.support.errors import InputError
from sifsga.support.text import column_letters


@dataclass(frozen=True)
class Rows:
    """Those that hold data, and the index of each column by its name."""

    rows: list[Row]
    columns: dict[str, int]
    decimal_mark: str = ""

    def __len__(self) -> int:
        return len(self.rows)

    def cells(self, name: str) -> list[Cell]:
        """Empty ones if there is no such column."""
        if name not in self.columns:
            return [""] * len(self)
        return [row.cell(self.columns[name]) for row in self.rows]

    def address(self, index: int, name: str) -> str:
        """As a spreadsheet program shows it: F7."""
        return f"{column_letters(self.columns[name] + 1)}{self.rows[index].number}"

    def shown(self, index: int, name: str) -> str:
        return text_of(self.rows[index].cell(self.columns[name]))[:40]

    def operation(self, index: int) -> str:
        return " on ".join(
            self.shown(index, name) for name in ("job", "machine") if name in self.columns
        )

    def error(self, index: int, name: str, message: str) -> InputError:
        return InputError(
            f"Cell {self.address(index, name)}, the {name} of {self.operation(index)}: {message}"
        )


def operations_in(grid: Grid) -> Rows | None:
    """Titles, notes and totals are passed over. The header may stand anywhere, as a sort can take it along."""
    rows = grid.whole().rows
    place = next((place for place, row in enumerate(rows) if _is_header(row)), None)
    if place is None:
        return None
    columns = _columns(rows[place].cells)
    table = Rows([row for row in rows if _is_operation(row, columns)], columns, grid.decimal_mark)
    if not table.rows:
        raise InputError("The schedule has no rows. Give the one that `sifsga solve --out` wrote.")
    for name in ("job", "machine"):
        if "" in (cells := table.cells(name)):
            raise InputError(
                f"Cell {table.address(cells.index(''), name)} is empty. Write the {name} in it."
            )
    return table


def jobs_in(grid: Grid) -> Rows | None:
    """The sheet `Jobs`."""
    header, *rows = grid.whole().rows or [Row.of(1, [])]
    columns = _columns(header.cells)
    return Rows(rows, columns) if rows and {"job", "completion"} <= {*columns} else None


def _columns(cells: Sequence[Cell]) -> dict[str, int]:
    """Of two with one name, the first."""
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
    named = sum(row.cell(columns[name]) != "" for name in ("job", "machine"))
    if named == 1:
        return "position" in columns and is_number(row.cell(columns["position"]))
    timed = (
        row.cell(columns[name])
        for name in ("position", "start", "end", "start_date")
        if name in columns
    )
    return named == 2 and any(re.search(r"\d", str(cell)) for cell in timed)
