"""A table's columns, which know where they stand, so that a message can say so."""

import math
import re
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cached_property, lru_cache
from pathlib import PurePath

import numpy as np

from sifsga.reading.grids.grid import Cell, is_number, text_of
from sifsga.reading.vocabulary.meaning import Meaning, meaning_of
from sifsga.reading.vocabulary.units import Measure, unit_alone
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError

LOOKED_FOR = (
    "Looked for a row per job with a column of times per machine (job, M1, M2, ..., due), "
    "or a row per operation (job, machine, time)."
)
_FAULTY_TIME = re.compile(
    r"[-+]?(inf(inity)?|nan|∞)|#.*[!?A]|[\d.,]+ ?(s|sec|m|min|mins|h|hrs?|d|分钟|小时)|\d+:\d\d(:\d\d)?",
    re.I,
)


class NoTable(InputError):
    def __init__(self, where: str = "", why: str = "") -> None:
        self.why = why
        super().__init__(
            f"Found no table of processing times{where}. {why}{LOOKED_FOR} `sifsga example` writes a template."
        )


class Placed(InputError):
    """Its message names the file already."""


@contextmanager
def at(place: str) -> Iterator[None]:
    """Put a file and sheet in front of a message that has none."""
    try:
        yield
    except Placed:
        raise
    except InputError as error:
        if not place:
            raise
        raise Placed(f"{place}: {error}") from None


@dataclass(eq=False)
class Column:
    name: str
    cells: list[Cell]
    number: int
    rows: list[int]
    """The number of each cell's row. Where the table was turned, `number` and `rows` trade meanings."""
    turned: bool = False
    measure: Measure = field(default_factory=Measure)
    place: str = ""
    """The file and sheet."""
    decimal_mark: str = ""
    role: str = ""
    """One of the roles of `--columns`, once it is settled."""
    reason: str = ""
    is_among_numbers: bool = False
    """Whether its number is also the name of a column."""
    parent: "Column | None" = None
    """The one that it was picked from."""

    @property
    def origin(self) -> "Column":
        return self.parent or self

    @property
    def is_told(self) -> bool:
        """Whether a flag gave it its role."""
        return self.reason.startswith("--")

    @property
    def label(self) -> str:
        return (
            repr(self.name) if self.name else f"{'row' if self.turned else 'column'} {self.number}"
        )

    @property
    def handle(self) -> str:
        """As `--columns` takes it in a shell."""
        if re.fullmatch(r"[^\W\d][\w.-]*|\d+", self.name):
            return self.name
        return f"#{self.number}" if self.is_among_numbers else str(self.number)

    @property
    def meaning(self) -> Meaning:
        return meaning_of(self.name)

    @cached_property
    def distinct(self) -> list[Cell]:
        """Its cells but the empty one, each once."""
        return [cell for cell in dict.fromkeys(self.cells) if cell != ""]

    @cached_property
    def values(self) -> FloatArray:
        """Its numbers roughly, as evidence of its role; NaN for any other cell."""
        return np.array(self.cells if self.is_floats else list(map(rough, self.cells)), dtype=float)

    @cached_property
    def is_floats(self) -> bool:
        return set(map(type, self.cells)) == {float}

    @property
    def is_empty(self) -> bool:
        return all(cell == "" for cell in self.cells)

    @property
    def texts(self) -> list[str]:
        return [text_of(cell) for cell in self.cells]

    def assign(self, role: str, reason: str) -> None:
        self.role, self.reason = role, reason

    def picked(self, indices: Sequence[int], absent: Cell = "") -> "Column":
        """With these of its cells, and `absent` for an index of -1."""
        cells, rows = [*self.cells, absent], [*self.rows, self.rows[0]]
        return replace(
            self,
            cells=[cells[i] for i in indices],
            rows=[rows[i] for i in indices],
            parent=self.origin,
        )

    def error(self, index: int, message: str) -> InputError:
        row, column = (
            (self.number, self.rows[index]) if self.turned else (self.rows[index], self.number)
        )
        place, name = f"{self.place}: " * bool(self.place), self.origin.name
        return Placed(f"{place}Row {row}, column {column}{f' ({name})' * bool(name)}: {message}")


@dataclass(eq=False)
class Table:
    columns: list[Column]
    has_header: bool
    place: str
    hidden: list[Column] = field(default_factory=list)
    choices: set[Hashable] = field(default_factory=set)
    """Those of `--columns` that were about this table."""

    def __len__(self) -> int:
        return len(self.columns[0].cells)

    @property
    def source(self) -> str:
        """Its sheet, or else its file."""
        _, mark, sheet = self.place.partition(": sheet ")
        return f"sheet {sheet}" if mark else PurePath(self.place).name

    def having(self, *roles: str) -> list[Column]:
        """With the role "", those that have none yet."""
        return [column for column in self.columns if column.role in roles]

    def first(self, role: str) -> Column | None:
        return next(iter(self.having(role)), None)

    @property
    def is_long(self) -> bool:
        """Whether it has a row per operation."""
        return bool(self.having("machine"))


@lru_cache(maxsize=2**16)
def rough(cell: Cell) -> float:
    """A cell's number under the likeliest convention, or NaN. Hours and minutes count as minutes."""
    if isinstance(cell, timedelta):
        return cell.total_seconds() / 60
    if isinstance(cell, datetime) or not is_number(cell):
        return math.nan
    if isinstance(cell, float):
        return cell
    digits = re.sub(r"[^-\d.,eE]", "", cell.replace("−", "-"))
    digits = re.sub(r",(?=\d{3}(\D|$))|\.(?=.*[.,])", "", digits).replace(",", ".")
    try:
        return value if math.isfinite(value := float(digits)) else math.nan
    except ValueError:
        return math.nan


def could_be_time(cell: Cell) -> bool:
    """A faulty time counts, so that its fault is reported and its column not left out."""
    if is_number(cell) or not isinstance(cell, str):
        return is_number(cell)
    with_unit = re.fullmatch(r"[\d.,]+ ?(\D{2,12}|[^\0-\x7f])", cell)
    return bool(_FAULTY_TIME.fullmatch(cell) or (with_unit and unit_alone(with_unit[1])))


def counts_up(cells: Sequence[Cell]) -> bool:
    """Whether cells are 1, 2, 3, ... or 0, 1, 2, ..."""
    return any(
        all(text_of(cell) == str(i) for i, cell in enumerate(cells, first)) for first in (0, 1)
    )
