"""A sheet's cells, whatever file they came from."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from numbers import Real
from typing import Any, NamedTuple, Self

from sifsga.reading.grids.limits import MARGIN, MOST_CELLS, MOST_JOBS, check_cells

Cell = str | float | datetime | timedelta
"""An empty cell is ""."""

NumberedRows = Iterator[tuple[int, list[Cell]]]
"""The number and the cells of each row of a file."""

UNSAVED = "#FORMULA!"
"""Stands for a formula whose value the workbook does not hold."""

_NUMBER = re.compile(
    r"[-+−]?[$€£¥]?(\d[\d.,'’\u00a0\u202f\u2009]*| ?[.,]\d+)( \d{3}[\d.,]*)*(e[-+]?\d+)?( ?[€元])?",
    re.I,
)
_PARTS_OF_LETTERS = re.compile("[\u0300-\u036f\u1161-\u11ff\u3099\u309a]")
_NO_NUMBER = re.compile(r"\d+\.\d\d?\.\d+|.*[,'’]")


class Row(NamedTuple):
    """A row of a grid, with the count of its `filled` cells."""

    number: int
    """As the user's program shows it."""
    cells: list[Cell]
    """Without the empty ones at the end."""
    filled: int

    @staticmethod
    def of(number: int, cells: list[Cell]) -> "Row":
        """The row with this number and these cells, less the empty ones at the end."""
        filled = len(cells) - cells.count("")
        length = len(cells) if filled else 0
        while length and cells[length - 1] == "":
            length -= 1
        return Row(number, cells if length == len(cells) else cells[:length], filled)

    def cell(self, column: int) -> Cell:
        """The cell at an index from 0, which is empty beyond the row's end."""
        return self.cells[column] if column < len(self.cells) else ""

    def text(self, column: int) -> str:
        """The cell at an index from 0, as text."""
        return text_of(self.cell(column))

    @property
    def label(self) -> str:
        """Its first cell, as text."""
        return self.text(0)

    @property
    def numbers(self) -> list[Cell]:
        """Its cells that look like numbers."""
        return [cell for cell in self.cells if is_number(cell)]

    @property
    def filled_cells(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def texts(self) -> list[str]:
        return [text_of(cell) for cell in self.cells]


NO_ROW = Row(0, [], 0)


class Hidden(NamedTuple):
    """The numbers of rows and columns that a spreadsheet program does not show."""

    rows: Collection[int] = ()
    columns: Collection[int] = ()


class Grid:
    """The rows of a sheet or a text that are not empty.

    At first it loads only as many as a table with a row per job could fill, so that a file over the
    limits is refused quickly. `whole` loads the rest.
    """

    def __init__(
        self,
        rows: NumberedRows,
        decimal_mark: str = "",
        place: str = "",
        *,
        hidden: Hidden | None = None,
        spaced: bool = False,
    ) -> None:
        self.rows: list[Row] = []
        self.decimal_mark = decimal_mark
        """What the file's delimiter suggests, if anything."""
        self.hidden = hidden or Hidden()
        self.spaced = spaced
        """Whether spaces separate the cells, so that any sentence looks like a row."""
        self.place = place
        """The file and sheet, for messages."""
        self._rest = rows
        self._cells = 0
        self.is_whole = self._load(MOST_JOBS + MARGIN, MOST_CELLS // 4)

    def whole(self) -> Self:
        """The grid, with all its rows loaded."""
        self.is_whole = self._load(2 * MOST_CELLS, 2 * MOST_CELLS)
        return self

    def _load(self, most_rows: int, most_cells: int) -> bool:
        """Load rows up to these limits, and say whether that was all of them."""
        for number, cells in self._rest:
            self._cells += len(cells)
            if (row := Row.of(number, cells)).filled:
                self.rows.append(row)
            check_cells(len(self.rows), self._cells)
            if len(self.rows) > most_rows or self._cells > most_cells:
                return False
        return True


def is_number(cell: Cell) -> bool:
    """Whether a cell looks like a number, under any convention."""
    if not isinstance(cell, str):
        return not isinstance(cell, datetime)
    return cell.isdecimal() or (len(cell) < 60 and _is_number_text(cell))


@lru_cache(maxsize=2**14)
def _is_number_text(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text) and not _NO_NUMBER.fullmatch(text))


def text_of(cell: Cell) -> str:
    """A cell as text, with 9.0 as "9"."""
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def tidy(text: str) -> str:
    """Text without stray spaces and line breaks, with composed accents and plain numbers."""
    if text.isascii() and text.isprintable():
        return text.strip()
    text = re.sub(
        r"[\0-\x1f\x7f-\x9f]+", " ", re.sub("[\ufeff\u200b\ufffe\uffff]", "", text)
    ).strip()
    plain = unicodedata.normalize("NFKC", text)
    return plain if is_number(plain) and "²" not in text else composed(text)


def composed(text: str) -> str:
    """Text in which a letter and its accents, which macOS stores apart, are one character."""
    return unicodedata.normalize("NFC", text) if _PARTS_OF_LETTERS.search(text) else text


def as_cell(value: Any) -> Cell:
    """The cell for a value of a workbook or a frame. A time of day becomes a duration."""
    if isinstance(value, str):
        return tidy(value)
    if value is None:
        return ""
    if isinstance(value, Real) and not isinstance(value, bool):
        # Long order numbers become text, to keep their digits.
        return float(value) if abs(float(value)) < 1e15 else str(value)
    if isinstance(value, datetime | timedelta):
        return value
    if isinstance(value, date):
        return datetime.combine(value, time())
    if isinstance(value, time):
        return datetime.combine(date.min, value.replace(tzinfo=None)) - datetime.min
    return tidy(str(value))


def find_name(names: list[str], wanted: object) -> str | None:
    """The name that `wanted` gives, in whatever letter case or by its number from 1."""
    keys = {str(number): name for number, name in enumerate(names, 1)}
    keys |= {name.casefold(): name for name in names}
    return keys.get(str(wanted).casefold()) or keys.get(composed(str(wanted)).casefold())


def numbers_in(row: Row) -> int:
    """How many of a row's cells are numbers."""
    return sum(map(is_number, row.cells))


def has_numbers(row: Row) -> bool:
    """Whether any of a row's cells is a number."""
    return any(map(is_number, row.cells))
