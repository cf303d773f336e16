"""A sheet's cells, whatever file they came from."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from sifsga.reading.grids.limits import MOST_JOBS, MOST_MACHINES, check_shape
from sifsga.reading.tables.vocabulary import role_of
from sifsga.support.errors import InputError

Cell = str | float | datetime | timedelta
"""An empty cell is ""."""

MARGIN = 100
"""Rows and columns beyond the limits that titles, totals and notes may take."""

_NUMBER = re.compile(
    r"[-+−]?[$€£¥]?(\d[\d.,'’\u00a0\u202f\u2009]*| ?[.,]\d+)( \d{3}[\d.,]*)*(e[-+]?\d+)?( ?[€元])?", re.I
)


class Row(NamedTuple):
    number: int
    """As the user's program shows it."""
    cells: list[Cell]
    """Without the empty ones at the end."""

    def cell(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> int:
        return len(self.cells) - self.cells.count("")


class Grid(NamedTuple):
    rows: list[Row]
    """Those that are not empty."""
    decimal_mark: str = ""
    """What the file's delimiter suggests, if anything."""


def is_number(cell: Cell) -> bool:
    """Whether a cell looks like a number, under any convention."""
    if not isinstance(cell, str):
        return not isinstance(cell, datetime)
    return cell.isdecimal() or bool(
        len(cell) < 60 and _NUMBER.fullmatch(cell) and not re.fullmatch(r"\d+\.\d\d?\.\d+|.*[,'’]", cell)
    )


def text_of(cell: Cell) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def tidy(text: str) -> str:
    """Text without stray spaces and line breaks, and with full-width numbers made plain."""
    if text.isascii() and text.isprintable():
        return text.strip()
    text = re.sub(r"[\0-\x1f\x7f-\x9f]+", " ", re.sub("[\ufeff\u200b\ufffe\uffff]", "", text)).strip()
    return plain if is_number(plain := unicodedata.normalize("NFKC", text)) and "²" not in text else text


def collect(rows: Iterable[tuple[int, Sequence[Cell]]]) -> list[Row]:
    """The rows that are not empty. It stops at the first sign that they are beyond the limits."""
    kept: list[Row] = []
    job_column, jobs, widest = None, set[Cell](), 0
    for number, cells in rows:
        length = len(cells)
        while length and cells[length - 1] == "":
            length -= 1
        if not length:
            continue
        row = Row(number, list(cells[:length]))
        kept.append(row)
        if job_column is None and len(kept) <= MARGIN:
            job_column = _long_form_job_column(row)
        jobs.add(number if job_column is None else row.cell(job_column))
        widest = max(widest, row.filled)
        shorter, longer = sorted((len(jobs), widest))
        check_shape(longer - MARGIN if longer == len(jobs) or shorter > 1 else 0, shorter // 2 - MARGIN)
        if len(kept) > MOST_JOBS * MOST_MACHINES + MARGIN:
            raise InputError(f"There are more rows than the limit of {MOST_JOBS:,} jobs on {MOST_MACHINES} machines.")
    return kept


def _long_form_job_column(row: Row) -> int | None:
    roles = [role_of(cell) if isinstance(cell, str) else ("", 0) for cell in row.cells[:MARGIN]]
    jobs = [(rank, column) for column, (role, rank) in enumerate(roles) if role == "job"]
    return min(jobs)[1] if jobs and any(role in ("machine", "step") for role, _ in roles) else None
