"""Holidays and maintenance, as in `2027-12-24..2027-12-31` or `2027-03-02 10:00..2027-03-02 14:00`."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.calendar import Calendar
from sifsga.problems.values import LARGEST_VALUE, as_datetime, by_stage
from sifsga.support.errors import InputError

MOST_CLOSURES = 100_000
_DAY = timedelta(days=1)
_MOMENT = re.compile(
    r"(?:(?P<y>\d{4})[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)|(?P<d2>\d\d?)\.(?P<m2>\d\d?)\.(?P<y2>\d{4}))?"
    r"[ T]*(?:(?P<hour>\d\d?):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:\.\d+)?))?)?"
)
_MEND = "Write it as 2027-03-26, 2027-12-24..2027-12-31 or '2027-03-02 10:00..2027-03-02 14:00'."


class Closure(NamedTuple):
    """Two dates, or two numbers of time units."""

    begin: Any
    end: Any

    def __str__(self) -> str:
        if not isinstance(self.begin, datetime):
            return "..".join(np.format_float_positional(moment, trim="-") for moment in self)
        if self.begin.time() == self.end.time() == time():
            return "..".join(
                dict.fromkeys(str(day.date()) for day in (self.begin, self.end - _DAY))
            )
        return "..".join(str(moment).removesuffix(":00") for moment in self)

    def times(self, calendar: Calendar | None) -> tuple[float, float]:
        if not isinstance(self.begin, datetime):
            return self.begin, self.end
        if calendar is None:
            raise InputError(
                f"The closure {self} is a date, so the shop needs a start and a time unit."
            )
        begin, end = (
            calendar.time(moment.replace(tzinfo=calendar.start.tzinfo)) for moment in self
        )
        return begin, end


def parse_closures(given: Any) -> list[Closure]:
    """The closures in a text, a date, a pair (from, to), or a list of these. A bare day is closed whole."""
    if isinstance(given, str):
        parts = [part.strip() for part in re.split(r"[;,\n]", given) if part.strip()]
        return [_closure(_ends(part), part) for part in parts]
    if _is_pair(given):
        return [_closure(given, given)]
    if isinstance(given, Iterable):
        return [closure for item in given for closure in parse_closures(item)]
    return [_closure([given], given)]


def closures_by_stage(given: Any, stages: Sequence[str]) -> list[tuple[int | None, Closure]]:
    """Each closure once, with its stage, or with None if it closes all."""
    if isinstance(given, tuple) and all(isinstance(item, str) for item in given):
        given = list(given)  # as in `shop.closed`, where two days are two closures
    items = by_stage("closed", [given] if _is_pair(given) else given, stages)
    found = dict.fromkeys(
        (stage, closure) for stage, item in items for closure in parse_closures(item)
    )
    if len(found) > MOST_CLOSURES:
        raise InputError(
            f"There are {len(found):,} closures, over the limit of {MOST_CLOSURES:,}. Use shifts instead."
        )
    return list(found)


def _is_pair(given: Any) -> bool:
    """Two moments. Two bare days are two closures in a list, and the ends of one in a tuple."""
    if not isinstance(given, tuple | list) or len(given) != 2:
        return False
    if all(isinstance(item, Real) for item in given):
        return True
    if all(isinstance(item, str) for item in given):
        return all(
            (":" in item or isinstance(given, tuple)) and _MOMENT.fullmatch(item.strip())
            for item in given
        )
    return isinstance(given, tuple) and all(
        isinstance(item, date | np.datetime64) for item in given
    )


def _ends(text: str) -> list[str]:
    return re.split(r"\s*(?:\.\.+|\s(?:to|-)\s|[\u2013\u2014]|(?<=:\d\d)-)\s*", text)


def _closure(ends: Sequence[Any], given: Any) -> Closure:
    unreadable = InputError(f"The closure {given!r} cannot be read. {_MEND}")
    if len(ends) > 2:
        raise unreadable
    try:
        begin, whole_day = _moment(ends[0], None)
        end, ends_with_day = _moment(ends[-1], begin)
        if (
            len(ends) == 2
            and not whole_day
            and not isinstance(ends[1], str)
            and isinstance(ends[1], datetime)
        ):
            ends_with_day = False  # from 22:00 to a datetime at midnight
        end = end + _DAY if ends_with_day else end
        is_empty = end <= begin
    except (ValueError, TypeError, OverflowError):
        raise unreadable from None
    if len(ends) == 1 and not whole_day:
        raise InputError(f"The closure {given!r} has no end. {_MEND}")
    if is_empty:
        raise InputError(f"The closure {given!r} does not end after it begins. {_MEND}")
    return Closure(begin, end)


def _moment(given: Any, begin: Any) -> tuple[Any, bool]:
    """A date or a number, and whether it is a bare day. A bare time of day is on the day of `begin`."""
    if isinstance(given, date | np.datetime64):
        moment = as_datetime("A closure", given).replace(tzinfo=None)
        return moment, moment.time() == time()
    with suppress(ValueError):
        if abs(float(given)) <= LARGEST_VALUE:
            return float(given), False
    match = _MOMENT.fullmatch(given.strip()) if isinstance(given, str) and given.strip() else None
    if match is None:
        raise ValueError
    parts = [match[name] or match[f"{name}2"] for name in "ymd"]
    day = (
        datetime(int(parts[0]), int(parts[1]), int(parts[2]))
        if parts[0]
        else datetime.combine(begin, time())
    )
    if not match["hour"]:
        return day, True
    clock = timedelta(
        hours=int(match["hour"]), minutes=int(match["minute"]), seconds=float(match["second"] or 0)
    )
    if clock > _DAY:
        raise ValueError
    return day + clock, False
