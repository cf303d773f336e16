"""The numbers and dates that a schedule's cell may mean, however a spreadsheet program saved it.

A text such as 1,250 or 02/03/27 has a value under each of several conventions: a decimal mark, or
an order of day, month and year. `columns` decides between them.
"""

import math
import re
from contextlib import suppress
from datetime import datetime, timedelta
from functools import lru_cache

from sifsga.problems.calendar import DAY_ZERO
from sifsga.problems.clock import DAY, split_time
from sifsga.reading.grids.grid import Cell
from sifsga.reading.tables.dates import DAY_FIRST, MONTH_FIRST, readings

Values = dict[str, float]
"""A cell's value under each convention under which it has one."""

DECIMAL_MARKS = (".", ",")
YEAR_FIRST = "year first"
DATE_ORDERS = (DAY_FIRST, MONTH_FIRST, YEAR_FIRST)


def number_values(cell: Cell) -> Values:
    """A cell's number by decimal mark. The other mark may separate thousands."""
    if isinstance(cell, float) and math.isfinite(cell):
        return dict.fromkeys(DECIMAL_MARKS, cell)
    if not isinstance(cell, str):
        return {}
    text = re.sub(r"[\s'’]", "", cell).replace("−", "-")
    values = {}
    for mark, other in (DECIMAL_MARKS, DECIMAL_MARKS[::-1]):
        whole = rf"(\d*|[1-9]\d?\d?([{other}]\d\d\d?)*[{other}]\d\d\d)"
        if re.fullmatch(rf"[-+]?{whole}([{mark}]\d*)?([eE][-+]?\d+)?", text):
            with suppress(ValueError):
                values[mark] = float(text.replace(other, "").replace(mark, "."))
    return values


def date_values(cell: Cell) -> Values:
    """A cell's date by order of day, month and year, in local seconds from `DAY_ZERO`."""
    if isinstance(cell, datetime):
        return dict.fromkeys(DATE_ORDERS, seconds_of(cell))
    for days in number_values(cell).values():
        if 10_000 < days < 200_000:  # a date from 1927 to 2447 that has lost its format
            return dict.fromkeys(DATE_ORDERS, days * DAY)
    if not isinstance(cell, str) or len(cell) > 60:
        return {}
    day, time, _ = split_time(cell)
    if time is not None and (midnights := _day_values(day)):
        return {order: midnight + time.total_seconds() for order, midnight in midnights.items()}
    return _day_values(cell)


def utc_offset(cell: Cell) -> float:
    """By how many seconds the time zone of a cell's date is ahead of UTC; NaN if it has none."""
    zone = split_time(cell)[2] if isinstance(cell, str) else None
    offset = zone.utcoffset(None) if zone else None
    return math.nan if offset is None else offset.total_seconds()


def seconds_past_the_hour(cell: Cell) -> float | None:
    """The seconds of a date that Excel has cut to minutes and seconds, as in 17:08.6, or None."""
    match = re.fullmatch(r"([0-5]\d):([0-5]\d)[.,](\d)", cell) if isinstance(cell, str) else None
    return match and 60 * int(match[1]) + int(match[2]) + int(match[3]) / 10


def seconds_of(date: datetime) -> float:
    """A date in local seconds from `DAY_ZERO`."""
    return (date.replace(tzinfo=None) - DAY_ZERO).total_seconds()


def date_of(seconds: float) -> datetime:
    """The inverse of `seconds_of`."""
    return DAY_ZERO + timedelta(seconds=seconds)


@lru_cache(maxsize=2**12)
def _day_values(text: str) -> Values:
    text = re.sub(r"(?<=\d)\. (?=\d)", ".", text)
    text = re.sub(r"(?<=\d)\.? ?(г|р|r|g|m)?\.?$", "", text)  # "year" in eastern Europe
    dates = readings(text)
    if re.fullmatch(r"\d\d[-/.]\d\d?[-/.]\d\d?", text):
        if date := readings(f"20{text}").get(DAY_FIRST):
            dates[YEAR_FIRST] = date
    elif len(dates) == 2 and len(set(dates.values())) == 1:
        dates = dict.fromkeys(DATE_ORDERS, dates[DAY_FIRST])
    return {order: seconds_of(date) for order, date in dates.items()}
