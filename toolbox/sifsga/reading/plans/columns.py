"""Read a schedule's column of numbers or dates, by the convention that fits the expected times."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sifsga.problems.calendar import SECONDS, Calendar
from sifsga.problems.clock import DAY, HOUR
from sifsga.problems.values import LARGEST_VALUE
from sifsga.reading.grids.grid import UNSAVED, Cell
from sifsga.reading.plans.cell_values import (
    DATE_ORDERS,
    DECIMAL_MARKS,
    Values,
    date_values,
    number_values,
    seconds_of,
    seconds_past_the_hour,
    utc_offset,
)
from sifsga.reading.plans.table import ScheduleTable
from sifsga.support.arrays import BoolArray, FloatArray

_DATE_TOLERANCE = 0.01
"""In seconds. A workbook keeps a date as a fraction of days, which is not exact."""


class CellTimes(NamedTuple):
    """The times in a column's cells, with NaN for an empty one.

    A cell may have lost digits, so it stands for any time from `least` to `most`.
    """

    values: FloatArray
    least: FloatArray
    most: FloatArray

    @property
    def given(self) -> BoolArray:
        """Whether each cell is filled."""
        return ~np.isnan(self.values)

    def agree(self, times: FloatArray) -> BoolArray:
        """Whether each cell may stand for its time."""
        return (self.least <= times) & (times <= self.most)

    def differ(self, times: FloatArray) -> BoolArray:
        """Whether each cell is filled, and cannot stand for its time."""
        return self.given & ~self.agree(times)


class NumberColumn:
    """A column of numbers, whose decimal mark is not known."""

    def __init__(self, table: ScheduleTable, name: str) -> None:
        marks = DECIMAL_MARKS[::-1] if table.decimal_mark == "," else DECIMAL_MARKS
        fault = "is not a number. Write one, as 12.5."
        self._by_mark = _parse(table, name, table.cells(name), number_values, marks, fault)
        for row in np.flatnonzero((np.abs(self._by_mark) > LARGEST_VALUE).any(axis=0)).tolist():
            raise table.error(
                row, name, f"{table.text(row, name)} is too large. Write a smaller number."
            )

    def times(self, expected: FloatArray | None = None) -> CellTimes:
        """The numbers, by the mark that fits `expected` best, or else that reads more cells."""
        if expected is None:
            failures = np.isnan(self._by_mark).sum(axis=1)
            preferred, other = self._by_mark[failures.argsort(kind="stable")]
            return _with_tolerance(np.where(np.isnan(preferred), other, preferred), 0)
        values = _likeliest(self._by_mark, expected, 1e-3)
        # Where the decimal mark is a comma, a program takes the 1.125 of a CSV file for 1125.
        lost_its_point = (expected % 1 != 0) & np.isclose(values, 1000 * expected, rtol=1e-12)
        values = np.where(lost_its_point, expected, values)
        return _with_tolerance(values, _rounding_error(values, expected))


class DateColumn:
    """A column of dates, whose order of day, month and year is not known.

    Attributes:
        by_order: The dates in seconds, with a row for each of `DATE_ORDERS`.
    """

    def __init__(self, table: ScheduleTable, name: str) -> None:
        self._table = table
        self._name = name
        cells = table.cells(name)
        self._past_the_hour = np.array([*map(seconds_past_the_hour, cells)], dtype=float)
        self._is_cut = ~np.isnan(self._past_the_hour)
        for row in np.flatnonzero(self._is_cut):
            cells[row] = ""
        fault = "is no date with a day and a time. Write it as 2027-03-09 10:00."
        self.by_order = _parse(table, name, cells, date_values, DATE_ORDERS, fault)
        self._cells = cells

    def times(self, calendar: Calendar, expected: FloatArray) -> CellTimes:
        """The dates as times of a calendar, in the order that fits the `expected` times best."""
        origin = seconds_of(calendar.start)
        unit_seconds = SECONDS[calendar.unit]
        expected_seconds = origin + expected * unit_seconds
        seconds = _likeliest(self.by_order, expected_seconds, DAY)
        resolution = date_resolutions(seconds)
        if (offset := calendar.start.utcoffset()) is not None:
            is_expected = np.abs(seconds - expected_seconds) <= resolution
            seconds = seconds - self._seconds_ahead_of(offset.total_seconds(), is_expected)
        least = seconds - np.minimum(resolution, 60) / 2 - _DATE_TOLERANCE  # if rounded up
        most = seconds + resolution - _DATE_TOLERANCE  # if cut off
        return CellTimes(*(np.array([seconds.round(), least, most]) - origin) / unit_seconds)

    def _seconds_ahead_of(self, offset: float, is_expected: BoolArray) -> FloatArray:
        """By how much each date's clock is ahead of one with this offset from UTC.

        A plan ignores clock changes. So if it was handed out with dates in summer time, which
        `is_expected` shows, such dates are local too.
        """
        ahead = np.nan_to_num(self._offsets - offset)
        own = ahead[is_expected & (np.abs(ahead) == HOUR)]
        return np.where(np.isin(ahead, own), 0, ahead)

    @cached_property
    def _offsets(self) -> FloatArray:
        offsets = {cell: utc_offset(cell) for cell in set(self._cells)}
        return np.array([offsets[cell] for cell in self._cells])

    def check_cut_dates(self, calendar: Calendar, *expected: FloatArray) -> None:
        """Refuse a date that was cut to minutes and seconds, and fits none of the expected times.

        Such a date shows that a correction was lost.
        """
        seconds = seconds_of(calendar.start) + np.array(expected) * SECONDS[calendar.unit]
        distance = np.abs((seconds - self._past_the_hour + 1800) % 3600 - 1800)
        for row in np.flatnonzero(self._is_cut & ~(distance < 0.11).any(axis=0)).tolist():
            raise self._table.error(
                row,
                self._name,
                f"{self._table.text(row, self._name)} has lost its day and hour, and differs from "
                "the number. Correct the number, and empty this cell.",
            )


def date_resolutions(seconds: FloatArray) -> FloatArray:
    """How finely each date of a column was saved, in seconds: to the day, minute or second."""
    given = ~np.isnan(seconds)
    if (seconds[given] % DAY == 0).all():
        return np.full(len(seconds), float(DAY))
    whole_minutes = (seconds + _DATE_TOLERANCE) % 60 < 2 * _DATE_TOLERANCE
    return np.where(whole_minutes & (whole_minutes.sum() > 0.9 * given.sum()), 60.0, 1.0)


def _parse(
    table: ScheduleTable,
    name: str,
    cells: list[Cell],
    values_of: Callable[[Cell], Values],
    conventions: Sequence[str],
    fault: str,
) -> FloatArray:
    """A row of values for each convention. `fault` is what is said of a cell that has none."""
    values = {cell: values_of(cell) for cell in dict.fromkeys(cells)}
    for cell in values:
        if cell != "" and not values[cell]:
            row = cells.index(cell)
            if cell == UNSAVED:
                raise table.error(
                    row, name, "its formula has no saved value. Open and save the workbook."
                )
            raise table.error(row, name, f"{table.text(row, name)!r} {fault}")
    return np.array(
        [[values[cell].get(convention, np.nan) for cell in cells] for convention in conventions]
    )


def _likeliest(by_convention: FloatArray, expected: FloatArray, tolerance: float) -> FloatArray:
    """The values by the convention under which most cells are within `tolerance` of `expected`.

    Where conventions tie, or that one gives no value, a cell takes its value nearest to `expected`.
    """
    distance = np.abs(by_convention - expected)
    votes = (distance < tolerance).sum(axis=1)
    winners = np.where((votes == votes.max())[:, None], by_convention, np.nan)
    candidates = np.where(np.isnan(winners).all(axis=0), by_convention, winners)
    distance = np.where(np.isnan(candidates), np.inf, np.nan_to_num(distance))
    return np.choose(distance.argmin(axis=0), candidates)


def _with_tolerance(values: FloatArray, rounding_error: float) -> CellTimes:
    slack = rounding_error + 1e-8 + 1e-9 * np.abs(values)  # a CSV file from Excel keeps ten digits
    return CellTimes(values, values - slack, values + slack)


def _rounding_error(values: FloatArray, expected: FloatArray) -> float:
    """How far the values may be off, if the whole column was saved with fewer decimals; else 0.

    One or two rounded cells are no sign of that: they are corrections.
    """
    is_exact = _with_tolerance(values, 0).agree(expected)
    for decimals in range(9):
        error = 0.5 * 10.0**-decimals
        is_short = values == values.round(decimals)
        is_rounded = is_short & ~is_exact & _with_tolerance(values, error).agree(expected)
        if is_rounded.sum() > max(2, len(values) / 10) and not (is_exact & ~is_short).any():
            return error
    return 0.0
