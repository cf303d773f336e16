"""A grid from a DataFrame."""

from __future__ import annotations

from datetime import datetime
from typing import TYPE_CHECKING, Any

from sifsga.reading.grids.durations import duration_in_date
from sifsga.reading.grids.grid import Grid, as_cell
from sifsga.support.errors import InputError
from sifsga.support.text import unescaped

if TYPE_CHECKING:
    import pandas as pd


def frame_grid(frame: pd.DataFrame, place: str = "") -> Grid:
    """A frame's cells, with its rows numbered as in a saved sheet.

    An index that does more than number the rows becomes a column.
    """
    import pandas as pd

    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"Expected a pandas DataFrame, not {type(frame).__name__}.")
    named = not isinstance(frame.columns, pd.RangeIndex)
    header = [str(name[-1] if isinstance(name, tuple) else name) for name in frame.columns]
    rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
    for column, dtype in enumerate(frame.dtypes):
        if dtype.kind in "OM":
            _restore_durations(rows, column)
    if isinstance(frame.index, pd.MultiIndex):
        header = [*(str(name or "") for name in frame.index.names), *header]
        rows = [[*labels, *row] for labels, row in zip(frame.index, rows, strict=True)]
    elif frame.index.name or not pd.api.types.is_integer_dtype(frame.index):
        header = [str(frame.index.name or ""), *header]
        rows = [[label, *row] for label, row in zip(frame.index, rows, strict=True)]
    if named and all(name.isdecimal() for name in header):
        header = [f"M{name}" for name in header]
    if named:
        rows.insert(0, header)
    cells = ([as_cell(unescaped(v) if isinstance(v, str) else v) for v in row] for row in rows)
    return Grid(enumerate(cells, 1), place=place)


def _restore_durations(rows: list[list[Any]], column: int) -> None:
    """`read_excel` gives 30 hours in the format `h:mm` as 1900-01-01 06:00.

    Beside real dates, or all alone, 1900-01-01 is a database's way to say that there is no date.
    """
    values = [row[column] for row in rows if row[column] is not None]
    durations = {value: duration_in_date(value) for value in values if isinstance(value, datetime)}
    if durations and all(durations.values()) and set(values) != {datetime(1900, 1, 1)}:
        for row in rows:
            row[column] = durations.get(row[column], row[column])
