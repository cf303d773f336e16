"""Dates that have lost their format, and stand as a spreadsheet's day numbers, such as 46448."""

from datetime import datetime, timedelta

import numpy as np

from sifsga.problems.calendar import DAY_ZERO, SECONDS, Calendar
from sifsga.problems.clock import DAY
from sifsga.support.arrays import BoolArray, FloatArray

_LAST_DAY = (datetime.max - DAY_ZERO).days
"""9999-12-31, which stands for no date."""
_NEAR_DAYS = 3 * 366


def serial_date(number: float) -> datetime | None:
    """The date that a number stands for, to the second: from 1927 to 2119, or 9999-12-31."""
    if _LAST_DAY <= number < _LAST_DAY + 1:
        return DAY_ZERO + timedelta(days=_LAST_DAY)
    return DAY_ZERO + timedelta(seconds=round(number * DAY)) if 10_000 < number < 80_000 else None


def are_near_start(values: FloatArray, calendar: Calendar) -> BoolArray:
    """Whether each number, as a date, lies within three years of the start."""
    start = (calendar.start.replace(tzinfo=None) - DAY_ZERO).days
    return np.abs(values - start) < _NEAR_DAYS


def are_surely_dates(values: FloatArray, calendar: Calendar) -> bool:
    """Whether the numbers, but for 0, are dates near the start or later, and years off as times."""
    given = values[values != 0]
    return bool(
        SECONDS[calendar.unit] >= SECONDS["hours"]
        and len(given)
        and are_near_start(given.min(keepdims=True), calendar)[0]
        and all(map(serial_date, np.unique(given).tolist()))
    )


def may_be_dates(values: FloatArray, calendar: Calendar | None, work: float) -> bool:
    """Whether the numbers could be dates as well as times. `work` is the sum of all times."""
    given = values[(values != 0) & (np.floor(values) != _LAST_DAY)]
    if not len(given):
        return False
    if calendar is None:  # from 2009 to 2050, and far beyond any plan
        least = given.min()
        return bool(max(40_000, 10 * work) < least and given.max() < min(55_000, least + 1000))
    is_near = are_near_start(given, calendar)
    return bool(is_near.any() if SECONDS[calendar.unit] >= SECONDS["hours"] else is_near.all())
