"""Grids from an xlsx workbook or a DataFrame."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from numbers import Real
from typing import TYPE_CHECKING, Any

from sifsga.reading.grids.grid import Cell, Grid, collect, tidy
from sifsga.reading.grids.limits import check_bytes
from sifsga.support.errors import InputError

if TYPE_CHECKING:
    import pandas as pd


class Workbook:
    def __init__(self, data: bytes) -> None:
        import openpyxl  # slow to load, and text files do not need it

        with _unpacking():
            # A zip archive never yields more than the size it declares.
            check_bytes(sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist()))
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        self._sheets = {sheet.title: sheet for sheet in book.worksheets}
        self.names = list(self._sheets)
        self.visible = [name for name, sheet in self._sheets.items() if sheet.sheet_state == "visible"]

    def grid(self, name: str) -> Grid:
        sheet: Any = self._sheets[name]
        with _unpacking():
            sheet.reset_dimensions()  # some programs declare them wrongly
            return Grid(collect((number, [*map(_shown, row)]) for number, row in enumerate(sheet.rows, 1)))


def frame_grid(frame: pd.DataFrame) -> Grid:
    """Rows count as in a saved sheet. An index that does more than number the rows is a column."""
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"Expected a pandas DataFrame, not {type(frame).__name__}.")
    header = [str(name[-1] if isinstance(name, tuple) else name) for name in frame.columns]
    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    named = not isinstance(frame.columns, pd.RangeIndex)
    if frame.index.name or not pd.api.types.is_integer_dtype(frame.index):
        header = [str(frame.index.name or ""), *header]
        rows = [[label, *row] for label, row in zip(frame.index, rows, strict=True)]
    if named and all(name.isdecimal() for name in header):
        header = [f"M{name}" for name in header]
    return Grid(collect(enumerate(([*map(_cell, row)] for row in [header] * named + rows), 1)))


@contextmanager
def _unpacking() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            yield
    except InputError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError("This is no xlsx workbook, or a damaged one. Save it again as xlsx or CSV.") from None


def _shown(cell: Any) -> Cell:
    """Job 7 in the format `000` is 007 to the user."""
    if type(cell.value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(cell.value).zfill(len(cell.number_format))
    return _cell(cell.value)


def _cell(value: Any) -> Cell:
    if value is None:
        return ""
    if isinstance(value, Real) and not isinstance(value, bool):
        return float(value) if abs(float(value)) < 1e15 else str(value)  # long order numbers keep their digits
    if isinstance(value, datetime | timedelta):
        return value
    if isinstance(value, date):
        return datetime.combine(value, time())
    if isinstance(value, time):
        return datetime.combine(date.min, value.replace(tzinfo=None)) - datetime.min
    return tidy(str(value))
