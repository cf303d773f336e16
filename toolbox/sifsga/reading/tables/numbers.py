"""Numbers as people write them: with decimal commas, thousands separators, or as hours and minutes."""

import re
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from sifsga.problems.calendar import SECONDS
from sifsga.problems.values import LARGEST_VALUE
from sifsga.reading.grids.grid import UNSAVED, Cell, text_of
from sifsga.reading.options import Options
from sifsga.reading.tables.column import Column, rough
from sifsga.reading.tables.header import UNSAVED_MEND
from sifsga.reading.tables.naming import DASHES
from sifsga.reading.vocabulary.units import unit_alone
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError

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

    def __init__(self, columns: list[Column], options: Options) -> None:
        texts = {
            cell
            for column in columns
            if not column.is_floats
            for cell in column.distinct
            if isinstance(cell, str)
        }
        self._readings = {text: _readings(text) for text in texts}
        marks = {mark for found in self._readings.values() if len(found) == 1 for mark in found}
        self._options, self._suggested = (
            options,
            "" if marks or not columns else columns[0].decimal_mark,
        )
        self._mark = marks.pop() if len(marks) == 1 else ""

    def column(
        self, column: Column, *, least: float = 0, empty: float | str, dash: float | None = None
    ) -> FloatArray:
        """`empty` is the value of an empty cell, or else the advice to give; `dash` is the value of a dash."""
        if (
            column.is_floats
            and least <= column.values.min()
            and column.values.max() <= LARGEST_VALUE
        ):
            return column.values
        values: dict[Cell, float] = {}
        for cell in dict.fromkeys(column.cells):
            try:
                values[cell] = (
                    dash
                    if dash is not None and cell in DASHES
                    else self._value(cell, empty, column)
                )
                if abs(values[cell]) > LARGEST_VALUE:
                    raise ValueError(
                        f"{text_of(cell)} is infinite or too large. Write a number up to {LARGEST_VALUE:g}."
                    )
                if values[cell] < least:
                    raise ValueError(f"{text_of(cell)} is negative. Write 0 or more.")
            except ValueError as fault:
                raise column.error(column.cells.index(cell), str(fault)) from None
        return np.array([values[cell] for cell in column.cells])

    def _value(self, cell: Cell, empty: float | str, column: Column) -> float:
        if isinstance(cell, float):
            return cell
        if cell == "":
            if isinstance(empty, str):
                raise ValueError(f"the cell is empty or the row too short. {empty}")
            return empty
        if (duration := _duration(cell)) is not None:
            if not (unit := column.measure.unit or self._options.time_unit):
                raise ValueError(
                    f"{cell} is a length of time. Say which unit to plan in with --time-unit."
                )
            return duration.total_seconds() / SECONDS[unit]
        if cell == UNSAVED:
            raise ValueError(UNSAVED_MEND)
        readings = self._readings.get(cell, {}) if isinstance(cell, str) else {}
        if not readings:
            raise ValueError(
                f"{text_of(cell)[:40]!r} is not a number. "
                f"Mend it, or leave the column out with --columns ignore={column.origin.handle}."
            )
        return (
            readings[self._mark or self._assumed_mark(str(cell))]
            if len({*readings.values()}) > 1
            else max(readings.values())
        )

    def _assumed_mark(self, text: str) -> str:
        readings = self._readings[text]
        mark = self._suggested or (
            "." if "." in text and not any("," in t for t in self._readings) else ""
        )
        if not mark:
            raise ValueError(
                f"{text} is ambiguous: {readings['.']:g} or {readings[',']:g}? "
                "Write the numbers without thousands separators and with a decimal point, or save as xlsx."
            )
        said = f"{text} was read as {readings[mark]:g}, going by the file's delimiter."
        if mark == "," and "." in text:
            self._options.warn(
                f"{said} To be sure, write the numbers without thousands separators, or save as xlsx."
            )
        elif "," in text:
            self._options.note(said)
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
    if isinstance(cell, str) and (
        match := re.fullmatch(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d))?", cell)
    ):
        return timedelta(hours=int(match[1]), minutes=int(match[2]), seconds=int(match[3] or 0))
    match = (
        re.fullmatch(r"([0-9]{1,9}(?:[.,][0-9]{1,2})?) ?(\D+)", cell)
        if isinstance(cell, str)
        else None
    )
    if match and (unit := unit_alone(match[2])) and float(match[1].replace(",", ".")) < 10**8:
        return timedelta(seconds=float(match[1].replace(",", ".")) * SECONDS[unit])
    return cell if isinstance(cell, timedelta) else None


@dataclass(frozen=True)
class Length:
    """A length of time that stands alone, as `15` or `15 min`."""

    number: float
    unit: str | None

    def in_unit(self, unit: str | None) -> float:
        if self.unit and not unit:
            raise InputError(
                f"this is in {self.unit}. Say which unit the times are in with --time-unit."
            )
        return (
            self.number * SECONDS[self.unit] / SECONDS[unit] if self.unit and unit else self.number
        )


def length_in(cell: Cell, unit: str | None) -> Length:
    if (duration := _duration(cell)) is not None:
        return Length(duration.total_seconds() / 60, "minutes")
    if not rough(cell) >= 0:
        raise InputError(
            f"{text_of(cell)!r} is negative or not a number. Write a length of time, as 15 or '15 min'."
        )
    return Length(rough(cell), unit)


def in_time_unit(values: FloatArray, column: Column, options: Options) -> FloatArray:
    unit = column.measure.unit
    if not unit or not options.time_unit or unit == options.time_unit:
        return values
    options.note(f"{column.label} was converted from {unit} to {options.time_unit}.")
    return values * SECONDS[unit] / SECONDS[options.time_unit]
