"""Parse numbers as people write them: with decimal commas or separators, or as durations."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from functools import lru_cache

import numpy as np

from sifsga.problems.calendar import SECONDS
from sifsga.problems.values import LARGEST_VALUE
from sifsga.reading.errors import UNSAVED_FORMULA
from sifsga.reading.grids.durations import parse_duration
from sifsga.reading.grids.grid import UNSAVED, Cell, text_of
from sifsga.reading.options import Options
from sifsga.reading.tables.column import DASHES, Column, rough_number
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError
from sifsga.support.messages import Message, Option

_SPACES = "'’ \u00a0\u202f\u2009"
_FORMS = {
    mark: re.compile(
        rf"[-+]?((\d+|[1-9]\d{{0,2}}([{other}{_SPACES}]\d{{3}})+"
        rf"|[1-9]\d?({other}\d\d)+{other}\d{{3}})({mark}\d*)?|{mark}\d+)"
        r"([eE][-+]?\d+)?".replace("\\d", "[0-9]")
    )
    for mark, other in (("[.]", ","), (",", r"\."))
}


class NumberParser:
    """Parses the columns of one table. `1,234` means what the table's other numbers show."""

    def __init__(self, columns: list[Column], options: Options) -> None:
        texts = {
            cell
            for column in columns
            if not column.is_floats
            for cell in column.distinct
            if isinstance(cell, str)
        }
        self._readings = {text: _readings(text) for text in texts}
        self._plain: dict[Cell, float] = {
            text: value
            for text, found in self._readings.items()
            if len({*found.values()}) == 1 and 0 <= (value := max(found.values())) <= LARGEST_VALUE
        }
        marks = {mark for found in self._readings.values() if len(found) == 1 for mark in found}
        self._options = options
        self._suggested = "" if marks or not columns else columns[0].decimal_mark
        self._mark = marks.pop() if len(marks) == 1 else ""

    def column(
        self, column: Column, *, least: float = 0, empty: float | str, dash: float | None = None
    ) -> FloatArray:
        """A column's numbers, which must be at least `least`.

        `empty` is the value of an empty cell, or else the remedy with which to refuse one. `dash`
        is the value of a dash, if it has one.
        """
        if (
            column.is_floats
            and least <= column.values.min()
            and column.values.max() <= LARGEST_VALUE
        ):
            return column.values
        with suppress(KeyError):
            return np.fromiter(map(self._plain.__getitem__, column.cells), float, len(column.cells))
        values: dict[Cell, float] = {}
        for cell in dict.fromkeys(column.cells):
            try:
                if dash is not None and cell in DASHES:
                    values[cell] = dash
                else:
                    values[cell] = self._value(cell, empty, column)
                if abs(values[cell]) > LARGEST_VALUE:
                    raise ValueError(
                        f"{text_of(cell)} is infinite or too large. Write a number up to "
                        f"{LARGEST_VALUE:g}."
                    )
                if values[cell] < least:
                    raise ValueError(f"{text_of(cell)} is negative. Write 0 or more.")
            except ValueError as fault:
                raise column.error(column.cells.index(cell), fault) from None
        return np.array([values[cell] for cell in column.cells])

    def _value(self, cell: Cell, empty: float | str, column: Column) -> float:
        """One cell's number. A fault is a `ValueError`, to which the caller adds the place."""
        if isinstance(cell, float):
            return cell
        if cell == "":
            if isinstance(empty, str):
                raise ValueError("the cell is empty or the row too short. " + empty)
            return empty
        if (duration := _duration(cell)) is not None:
            if not (time_unit := column.measure.time_unit or self._options.time_unit):
                raise ValueError(
                    Message(
                        "{} is a length of time. Say which unit to plan in with {}.",
                        cell,
                        Option("time_unit"),
                    )
                )
            return duration.total_seconds() / SECONDS[time_unit]
        if cell == UNSAVED:
            raise ValueError(UNSAVED_FORMULA)
        readings = self._readings.get(cell, {}) if isinstance(cell, str) else {}
        if not readings:
            raise ValueError(
                f"{text_of(cell)[:40]!r} is not a number. "
                + Message(
                    "Mend it, or leave the column out with {}.", column.origin.option("ignore")
                )
            )
        if len({*readings.values()}) > 1:
            return readings[self._mark or self._assumed_mark(str(cell), column)]
        return max(readings.values())

    def _assumed_mark(self, text: str, column: Column) -> str:
        """The decimal mark to use for an ambiguous `text`, where no other number shows it."""
        readings = self._readings[text]
        mark = self._suggested or (
            "." if "." in text and not any("," in t for t in self._readings) else ""
        )
        is_workbook = ": sheet " in column.place
        remedy = "store them as numbers" if is_workbook else "save as xlsx"
        if not mark:
            raise ValueError(
                f"{text} is ambiguous: {readings['.']:g} or {readings[',']:g}? Write the numbers "
                f"without thousands separators and with a decimal point, or {remedy}."
            )
        said = f"{text} was read as {readings[mark]:g}, going by the file's delimiter."
        if mark == "," and "." in text:
            self._options.warn(
                f"{said} To be sure, write the numbers without thousands separators, or save as "
                "xlsx."
            )
        elif "." in text and (is_workbook or (column.role == "quantity" and readings["."] % 1)):
            self._options.warn(
                f"{text} in {column.label} was read as {readings['.']:g}, although it may be "
                f"{readings[',']:g}. Write the numbers without thousands separators, or {remedy}."
            )
        elif "," in text:
            self._options.note(said)
        self._mark = mark
        return mark


Parsers = dict[str, NumberParser]
"""The parser of each table, by its place."""


@lru_cache(maxsize=2**14)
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
    """The duration in a cell such as `1:30` or `15 min`, if it is one."""
    if isinstance(cell, str):
        return parse_duration(cell)
    return cell if isinstance(cell, timedelta) else None


@dataclass(frozen=True)
class Duration:
    """A length of time that stands alone, as `15` or `15 min`."""

    number: float
    time_unit: str | None

    def in_time_unit(self, time_unit: str | None) -> float:
        """The number, converted to `time_unit` if it has a time unit of its own."""
        if not self.time_unit:
            return self.number
        if not time_unit:
            raise InputError(
                Message(
                    "this is in {}. Say which unit the times are in with {}.",
                    self.time_unit,
                    Option("time_unit"),
                )
            )
        return self.number * SECONDS[self.time_unit] / SECONDS[time_unit]


def duration_in(cell: Cell, time_unit: str | None) -> Duration:
    """The duration in a cell. A bare number is in `time_unit`."""
    if (duration := _duration(cell)) is not None:
        return Duration(duration.total_seconds() / 60, "minutes")
    if not rough_number(cell) >= 0:
        raise InputError(
            f"{text_of(cell)!r} is negative or not a number. Write a length of time, as 15 or '15 "
            "min'."
        )
    return Duration(rough_number(cell), time_unit)


def in_time_unit(values: FloatArray, column: Column, options: Options) -> FloatArray:
    """`values` converted from the time unit in the column's name to that of the shop."""
    time_unit = column.measure.time_unit
    if not time_unit or not options.time_unit or time_unit == options.time_unit:
        return values
    options.note(f"{column.label} was converted from {time_unit} to {options.time_unit}.")
    return values * SECONDS[time_unit] / SECONDS[options.time_unit]
