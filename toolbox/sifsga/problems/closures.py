"""Parse closures (holidays and maintenance), such as `2027-12-24..2027-12-31` or `8..12`."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.calendar import Calendar, no_start_error
from sifsga.problems.values import LARGEST_VALUE, as_datetime, by_stage
from sifsga.support.errors import InputError

MOST_CLOSURES = 100_000
_DAY = timedelta(days=1)
_MOMENT = re.compile(
    r"(?:(?P<y>\d{4})[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)"
    r"|(?P<d2>\d\d?)\.(?P<m2>\d\d?)\.(?P<y2>\d{4}))?"
    r"[ T]*(?:(?P<hour>\d\d?):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:\.\d+)?))?)?"
)
_RANGE_MARK = r"\s*(?:\.\.+|\s(?:to|-)\s|[\u2013\u2014]|(?<=:\d\d)-)\s*"
_REMEDY = "Write it as 2027-03-26, 2027-12-24..2027-12-31 or '2027-03-02 10:00..2027-03-02 14:00'."


class Closure(NamedTuple):
    """A span in which machines are closed: two dates, or two numbers of time units."""

    begin: Any
    end: Any

    def __str__(self) -> str:
        if not isinstance(self.begin, datetime):
            return "..".join(np.format_float_positional(moment, trim="-") for moment in self)
        if self.begin.time() == self.end.time() == time():
            days = [str(day.date()) for day in (self.begin, self.end - _DAY)]
            return "..".join(dict.fromkeys(days))
        return "..".join(str(moment).removesuffix(":00") for moment in self)

    def times(self, calendar: Calendar | None) -> tuple[float, float]:
        """The span in time units. Dates are read as local to the calendar."""
        if not isinstance(self.begin, datetime):
            return self
        if calendar is None:
            raise no_start_error(f"The closure {self} is a date")
        begin, end = (moment.replace(tzinfo=calendar.start.tzinfo) for moment in self)
        return calendar.time(begin), calendar.time(end)


def parse_closures(given: Any) -> list[Closure]:
    """The closures in a text, a date, a pair (from, to) or a list of these. A day closes whole."""
    if isinstance(given, str):
        texts = [text.strip() for text in re.split(r"[;,\n]", given)]
        return [_parse_closure(re.split(_RANGE_MARK, text), text) for text in texts if text]
    if _is_pair(given):
        return [_parse_closure(given, given)]
    if isinstance(given, Iterable):
        return [closure for item in given for closure in parse_closures(item)]
    return [_parse_closure([given], given)]


def closures_by_stage(given: Any, machines: Sequence[str]) -> list[tuple[int | None, Closure]]:
    """Each closure of the argument `closed` once, with its machine's index, or None for all."""
    if isinstance(given, tuple) and all(isinstance(item, str) for item in given):
        given = list(given)  # as in `shop.closed`, where two days are two closures
    items = by_stage("closed", [given] if _is_pair(given) else given, machines)
    closures = dict.fromkeys(
        (machine, closure) for machine, item in items for closure in parse_closures(item)
    )
    if len(closures) > MOST_CLOSURES:
        raise InputError(
            f"There are {len(closures):,} closures, over the limit of {MOST_CLOSURES:,}. "
            "Use shifts instead."
        )
    return list(closures)


def _is_pair(given: Any) -> bool:
    """Whether it is the two ends of a closure. Two days are that in a tuple, but not in a list."""
    if not isinstance(given, tuple | list) or len(given) != 2:
        return False
    is_tuple = isinstance(given, tuple)
    if all(isinstance(item, Real) for item in given):
        return True
    if all(isinstance(item, str) for item in given):
        return all((is_tuple or ":" in item) and _MOMENT.fullmatch(item.strip()) for item in given)
    return is_tuple and all(isinstance(item, date | np.datetime64) for item in given)


def _parse_closure(ends: Sequence[Any], given: Any) -> Closure:
    """The closure with these one or two ends. `given` is what an error quotes."""
    try:
        if len(ends) > 2:
            raise ValueError
        begin, begin_is_day = _parse_moment(ends[0], None)
        end, end_is_day = _parse_moment(ends[-1], begin)
        # From 22:00 to a datetime at 00:00 ends at that midnight, and not a day later.
        if end_is_day and (begin_is_day or not isinstance(ends[-1], datetime)):
            end += _DAY
        is_empty = end <= begin
    except (ValueError, TypeError, OverflowError):
        raise InputError(f"The closure {given!r} cannot be read. {_REMEDY}") from None
    if len(ends) == 1 and not begin_is_day:
        raise InputError(f"The closure {given!r} has no end. {_REMEDY}")
    if is_empty:
        raise InputError(f"The closure {given!r} does not end after it begins. {_REMEDY}")
    return Closure(begin, end)


def _parse_moment(given: Any, begin: Any) -> tuple[Any, bool]:
    """A date or a number, and whether it is a day without a time of day.

    A time of day without a day is on the day of `begin`.
    """
    if isinstance(given, date | np.datetime64):
        moment = as_datetime("A closure", given).replace(tzinfo=None)
        return moment, moment.time() == time()
    with suppress(ValueError):
        if abs(float(given)) <= LARGEST_VALUE:
            return float(given), False
    match = _MOMENT.fullmatch(given.strip()) if isinstance(given, str) and given.strip() else None
    if match is None:
        raise ValueError
    year, month, day = (match[name] or match[f"{name}2"] for name in "ymd")
    midnight = datetime.combine(date(int(year), int(month), int(day)) if year else begin, time())
    if not match["hour"]:
        return midnight, True
    time_of_day = timedelta(
        hours=int(match["hour"]), minutes=int(match["minute"]), seconds=float(match["second"] or 0)
    )
    if time_of_day > _DAY:
        raise ValueError
    return midnight + time_of_day, False
