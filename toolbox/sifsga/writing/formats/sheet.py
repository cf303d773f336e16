"""A table held by columns, so that a million rows need no million tuples."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from sifsga.support.arrays import Array

Rows = Sequence[Sequence[Any]]
Speller = Callable[[Array], list[str]]
"""Turns the values of cells into their text in a file."""

_ROWS_AT_ONCE = 20_000


class Column(NamedTuple):
    name: Any
    values: Array
    """Numbers, `datetime64` or objects. NaN, NaT and None leave a cell empty."""
    prompt: str = ""
    """Marks a column for the user to change, and is shown when they select a cell of it."""


@dataclass(frozen=True)
class Sheet:
    name: str
    columns: Sequence[Column]
    above: Rows = ()
    """Rows that stand above the header. The first is a title."""
    hidden: bool = False
    sortable: bool = False
    for_paper: bool = False
    """Ruled, with weekdays and rounded numbers."""

    def __len__(self) -> int:
        return len(self.columns[0].values)

    @staticmethod
    def of_rows(name: str, rows: Rows) -> "Sheet":
        """The first row is the header."""
        return Sheet(
            name, [Column(header, objects(cells)) for header, *cells in zip(*rows, strict=True)]
        )

    def spelled(self, spellers: Sequence[Speller]) -> Iterator[Iterator[tuple[str, ...]]]:
        """The rows as text, a block at a time, given a speller for each column."""
        for first in range(0, len(self), _ROWS_AT_ONCE):
            block = (column.values[first : first + _ROWS_AT_ONCE] for column in self.columns)
            yield zip(*map(_spelled, block, spellers), strict=True)


def objects(values: Sequence[Any]) -> Array:
    """Names as an array. NumPy's own strings would pad each to the longest."""
    return np.fromiter(values, dtype=object, count=len(values))


def plain_numbers(values: Array) -> list[Any] | None:
    """As Python's numbers, with 9 for 9.0. None unless all are finite numbers, which need no look one by one."""
    if values.dtype.kind not in "iuf" or not np.isfinite(values).all():
        return None
    is_whole = (values == values.round()) & (np.abs(values) < 1e16)
    if is_whole.all():
        return list(values.astype(np.int64).tolist())
    mixed = values.astype(object)
    mixed[is_whole] = values[is_whole].astype(np.int64)
    return list(mixed.tolist())


def _spelled(values: Array, spell: Speller) -> list[str]:
    """A schedule repeats its names and times, so each distinct value is spelled once."""
    if values.dtype == object:
        cells = values.tolist()
        distinct_cells = list(dict.fromkeys(cells))
        texts = dict(zip(distinct_cells, spell(objects(distinct_cells)), strict=True))
        return [texts[cell] for cell in cells]
    distinct, places = np.unique(values, return_inverse=True)
    return list(objects(spell(distinct))[places].tolist())
