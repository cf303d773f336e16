"""Numbers as people write them: with decimal commas, thousands separators, or as hours and minutes."""

import re
from datetime import timedelta

import numpy as np

from sifsga.problems.calendar import SECONDS
from sifsga.problems.flowshop import LARGEST_VALUE
from sifsga.reading.grids.grid import Cell, text_of
from sifsga.reading.options import Options
from sifsga.reading.tables.table import Column
from sifsga.support.arrays import FloatArray

_SPACES = "'’ \u00a0\u202f\u2009"
_FORMS = {
    mark: re.compile(
        rf"[-+]?((\d+|[1-9]\d{{0,2}}([{other}{_SPACES}]\d{{3}})+|[1-9]\d?({other}\d\d)+{other}\d{{3}})({mark}\d*)?|{mark}\d+)"
        r"([eE][-+]?\d+)?".replace("\\d", "[0-9]")
    )
    for mark, other in (("[.]", ","), (",", r"\."))
}


class Numbers:
    """Reads the columns of one table. `1,234` means what the table's other numbers show it to mean."""

    def __init__(self, columns: list[Column], suggested_mark: str, options: Options) -> None:
        texts = {cell for column in columns for cell in column.cells if isinstance(cell, str)}
        self._readings = {text: _readings(text) for text in texts}
        marks = {mark for found in self._readings.values() if len(found) == 1 for mark in found}
        self._options, self._suggested = options, "" if marks else suggested_mark
        self._mark = marks.pop() if len(marks) == 1 else ""

    def column(self, column: Column, *, least: float = 0, empty: float | str) -> FloatArray:
        """`empty` is the value of an empty cell, or else the advice to give."""
        values: dict[Cell, float] = {}
        for cell in dict.fromkeys(column.cells):
            try:
                values[cell] = self._value(cell, empty)
                if not abs(values[cell]) <= LARGEST_VALUE:
                    raise ValueError(
                        f"{text_of(cell)} is infinite or too large. Write a number up to {LARGEST_VALUE:g}."
                    )
                if values[cell] < least:
                    raise ValueError(f"{text_of(cell)} is negative. Write 0 or more.")
            except ValueError as fault:
                raise column.error(column.cells.index(cell), str(fault)) from None
        return np.array([values[cell] for cell in column.cells])

    def _value(self, cell: Cell, empty: float | str) -> float:
        if isinstance(cell, float):
            return cell
        if cell == "":
            if isinstance(empty, str):
                raise ValueError(f"the cell is empty or the row too short. {empty}")
            return empty
        if (duration := _duration(cell)) is not None:
            if not self._options.time_unit:
                raise ValueError(f"{cell} is hours and minutes. Say which unit to plan in with --time-unit.")
            return duration.total_seconds() / SECONDS[self._options.time_unit]
        readings = self._readings.get(cell, {}) if isinstance(cell, str) else {}
        if not readings:
            raise ValueError(f"{text_of(cell)[:40]!r} is not a number. Mend it, or list the machines with --machines.")
        return (
            readings[self._mark or self._assumed_mark(str(cell))]
            if len({*readings.values()}) > 1
            else max(readings.values())
        )

    def _assumed_mark(self, text: str) -> str:
        readings = self._readings[text]
        mark = self._suggested or ("." if "." in text and not any("," in t for t in self._readings) else "")
        if not mark:
            raise ValueError(
                f"{text} is ambiguous: {readings['.']:g} or {readings[',']:g}? "
                "Write the numbers without thousands separators and with a decimal point, or save as xlsx."
            )
        if mark == "," or "," in text:
            self._options.notes.append(f"{text} was read as {readings[mark]:g}, going by the file's delimiter.")
        self._mark = mark
        return mark


def _readings(text: str) -> dict[str, float]:
    """The value under each decimal mark with which the text is a number."""
    text = text.replace("−", "-").strip("$€£¥元 ")
    if text.isascii() and text.isdecimal():
        return dict.fromkeys(".,", float(text))
    return {
        mark: float(re.sub(rf"[^-+0-9eE{mark}]", "", text).replace(",", "."))
        for mark, form in zip(".,", _FORMS.values(), strict=True)
        if len(text) < 60 and form.fullmatch(text)
    }


def _duration(cell: Cell) -> timedelta | None:
    if isinstance(cell, str) and (match := re.fullmatch(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d))?", cell)):
        return timedelta(hours=int(match[1]), minutes=int(match[2]), seconds=int(match[3] or 0))
    return cell if isinstance(cell, timedelta) else None
