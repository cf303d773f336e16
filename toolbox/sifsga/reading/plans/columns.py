"""A column of numbers or of dates, read against the times that it is expected to hold."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from sifsga.problems.calendar import SECONDS, Calendar
from sifsga.problems.values import LARGEST_VALUE
from sifsga.reading.grids.grid import UNSAVED, Cell
from sifsga.reading.plans.rows import Rows
from sifsga.reading.plans.spellings import (
    DAY,
    MARKS,
    ORDERS,
    Values,
    date_values,
    number_values,
    past_the_hour,
    seconds_of,
)
from sifsga.support.arrays import BoolArray, FloatArray

_JITTER = 0.01
"""Seconds. A workbook keeps a date as a fraction of days."""


class Times(NamedTuple):
    """NaN for an empty cell. A cell may have lost digits, and then stands for any time from `least` to `most`."""

    values: FloatArray
    least: FloatArray
    most: FloatArray

    @property
    def given(self) -> BoolArray:
        return ~np.isnan(self.values)

    def agree(self, times: FloatArray) -> BoolArray:
        return (self.least <= times) & (times <= self.most)


class Numbers:
    def __init__(self, rows: Rows, name: str) -> None:
        marks = MARKS[::-1] if rows.decimal_mark == "," else MARKS
        self._ways = _ways(
            rows,
            name,
            rows.cells(name),
            number_values,
            marks,
            "is not a number. Write one, as 12.5.",
        )
        for index in np.flatnonzero((np.abs(self._ways) > LARGEST_VALUE).any(axis=0)).tolist():
            raise rows.error(
                index, name, f"{rows.shown(index, name)} is too large. Write a smaller number."
            )

    def times(self, expected: FloatArray | None = None) -> Times:
        """Without expected times, by the decimal mark with which more cells are numbers."""
        if expected is None:
            values = _filled(self._ways[np.isnan(self._ways).sum(axis=1).argsort(kind="stable")])
            return _within(values, 0)
        values = _likeliest(self._ways, expected, 1e-3)
        # Where the decimal mark is a comma, a program takes the 1.125 of a CSV file for 1125.
        swollen = (expected % 1 != 0) & np.isclose(values, 1000 * expected, rtol=1e-12)
        values = np.where(swollen, expected, values)
        return _within(values, _rounding(values, expected))


class Dates:
    def __init__(self, rows: Rows, name: str) -> None:
        self._rows, self._name = rows, name
        cells = rows.cells(name)
        self._past_the_hour = np.array([*map(past_the_hour, cells)], dtype=float)
        cells = [
            cell if np.isnan(time) else ""
            for cell, time in zip(cells, self._past_the_hour, strict=True)
        ]
        fault = "is no date with a day and a time. Write it as 2027-03-09 10:00."
        self.ways = _ways(rows, name, cells, date_values, ORDERS, fault)
        """Seconds, with a row for each order of day, month and year."""

    def times(self, calendar: Calendar, expected: FloatArray) -> Times:
        origin, unit = seconds_of(calendar.start), SECONDS[calendar.unit]
        expected = origin + expected * unit
        seconds = _likeliest(self.ways, expected, DAY)
        step = steps(seconds)
        least, most = seconds - np.minimum(step, 60) / 2 - _JITTER, seconds + step - _JITTER
        return Times(*((array - origin) / unit for array in (seconds.round(), least, most)))

    def check_cut(self, calendar: Calendar, *expected: FloatArray) -> None:
        """A date of which only minutes and seconds are left cannot be a correction, but it can show a lost one."""
        seconds = seconds_of(calendar.start) + np.array(expected) * SECONDS[calendar.unit]
        agrees = (np.abs((seconds - self._past_the_hour + 1800) % 3600 - 1800) < 0.11).any(axis=0)
        for index in np.flatnonzero(~np.isnan(self._past_the_hour) & ~agrees).tolist():
            raise self._rows.error(
                index,
                self._name,
                f"{self._rows.shown(index, self._name)} has lost its day and hour, and differs from the number. "
                "Correct the number, and empty this cell.",
            )


def steps(seconds: FloatArray) -> FloatArray:
    """How finely each date was saved: to the day, the minute or the second."""
    given = ~np.isnan(seconds)
    if (seconds[given] % DAY == 0).all():
        return np.full(len(seconds), float(DAY))
    whole_minutes = (seconds + _JITTER) % 60 < 2 * _JITTER
    return np.where(whole_minutes & (whole_minutes.sum() > 0.9 * given.sum()), 60.0, 1.0)


def _ways(
    rows: Rows,
    name: str,
    cells: list[Cell],
    spell: Callable[[Cell], Values],
    conventions: Sequence[str],
    fault: str,
) -> FloatArray:
    """A row of values for each convention."""
    found = {cell: spell(cell) for cell in dict.fromkeys(cells)}
    for cell, values in found.items():
        if cell == UNSAVED:
            raise rows.error(
                cells.index(cell),
                name,
                "its formula has no saved value. Open and save the workbook.",
            )
        if cell != "" and not values:
            raise rows.error(
                cells.index(cell), name, f"{rows.shown(cells.index(cell), name)!r} {fault}"
            )
    return np.array(
        [[found[cell].get(convention, np.nan) for cell in cells] for convention in conventions]
    )


def _likeliest(ways: FloatArray, expected: FloatArray, near: float) -> FloatArray:
    """By the convention that fits most cells. Where that does not tell, each cell's value nearest to the expected."""
    distance = np.abs(ways - expected)
    votes = (distance < near).sum(axis=1)
    best = np.where((votes == votes.max())[:, None], ways, np.nan)
    ways = np.where(np.isnan(best).all(axis=0), ways, best)
    distance = np.where(np.isnan(ways), np.inf, np.nan_to_num(distance))
    return np.asarray(ways[distance.argmin(axis=0), np.arange(len(expected))])


def _filled(ways: FloatArray) -> FloatArray:
    """Each cell's first value."""
    return np.asarray(ways[np.isnan(ways).argmin(axis=0), np.arange(ways.shape[1])])


def _within(values: FloatArray, rounding: float) -> Times:
    slack = rounding + 1e-8 + 1e-9 * np.abs(values)  # a CSV file from Excel keeps ten digits
    return Times(values, values - slack, values + slack)


def _rounding(values: FloatArray, expected: FloatArray) -> float:
    """How far a column that was saved with fewer decimals may be off. One or two such cells are corrections."""
    exact = _within(values, 0).agree(expected)
    for decimals in range(9):
        short, half = values == values.round(decimals), 0.5 * 10.0**-decimals
        rounded = short & ~exact & _within(values, half).agree(expected)
        if rounded.sum() > max(2, len(values) / 10) and not (exact & ~short).any():
            return half
    return 0.0
