"""Parse closures (holidays and maintenance), such as `2027-12-24..2027-12-31` or `8..12`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime, time, timedelta, tzinfo
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.calendar import Calendar, local_time, no_start_error
from sifsga.problems.clock import CLOCK, DAY, ZONE, clock_span, parse_clock, parse_zone
from sifsga.problems.values import LARGEST_VALUE, as_datetime, by_stage, is_day
from sifsga.support.errors import InputError

MOST_CLOSURES = 100_000
_ONE_DAY = timedelta(days=1)
_LAST_MINUTE = datetime(9999, 12, 31, 23, 59)
_DATE = r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?\.\d\d?\.\d{4}"
_NUMBER = r"[-+]?(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:e[-+]?\d+)?"
_TO = r"\s*(?:\.\.+|to|until|bis|[-/~\u2013\u2014])\s*"
# A zone is tried last, so that 10:00-14:00 is a span and no time at UTC-14.
_MOMENT = re.compile(rf"({_DATE})(?:[ T]+({CLOCK})(?: ?({ZONE}))??)?", re.I)
_DATES = re.compile(
    rf"{_MOMENT.pattern}(?:{_TO}({_DATE})?(?:[ T]*({CLOCK})(?: ?({ZONE}))?)?(?<=[\w.]))?", re.I
)
_NUMBERS = re.compile(rf"({_NUMBER})\s*(?:\.\.+|\s(?:to|-)\s|[\u2013\u2014])\s*({_NUMBER})", re.I)
_REMEDY = "Write it as 2027-03-26, 2027-12-24..2027-12-31 or '2027-03-02 10:00..2027-03-02 14:00'."


class Closure(NamedTuple):
    """A span in which machines are closed: two datetimes, or two numbers of time units."""

    begin: Any
    end: Any

    def __str__(self) -> str:
        if not isinstance(self.begin, datetime):
            return "..".join(np.format_float_positional(moment, trim="-") for moment in self)
        if self.has_zone:
            return "..".join(map(str, self))
        if self.begin.time() == self.end.time() == time():
            days = [str(day.date()) for day in (self.begin, self.end - _ONE_DAY)]
            return "..".join(dict.fromkeys(days))
        return "..".join(str(moment).removesuffix(":00") for moment in self)

    @property
    def has_zone(self) -> bool:
        return getattr(self.begin, "tzinfo", None) is not None

    def local(self, zone: tzinfo | None) -> "Closure":
        """The same span in the clock times of a zone; if that is None, as they were written."""
        return Closure(*(local_time(moment, zone) for moment in self)) if self.has_zone else self

    def times(self, calendar: Calendar | None) -> tuple[float, float]:
        """The span in time units."""
        if not isinstance(self.begin, datetime):
            return self
        if calendar is None:
            raise no_start_error(f"The closure {self} is a date")
        return calendar.time(self.begin), calendar.time(self.end)


def parse_closures(given: Any) -> Iterator[Closure]:
    """The closures in a text, a date, a pair (from, to) or a list of these. A day closes whole."""
    if isinstance(given, str):
        for match in re.finditer(r"[^;,\s][^;,\n]*", given):
            yield _closure(match[0].strip())
    elif isinstance(given, Iterable) and not _is_pair(given):
        for item in given:
            yield from parse_closures(item)
    else:
        yield _closure(given)


def closures_by_stage(given: Any, machines: Sequence[str]) -> list[tuple[int | None, Closure]]:
    """Each closure of the argument `closed` once, with its machine's index, or None for all."""
    if isinstance(given, tuple) and all(isinstance(item, str) for item in given):
        given = list(given)  # as in `shop.closed`, where two days are two closures
    closures: dict[tuple[int | None, Closure], None] = {}
    for machine, item in by_stage("closed", [given] if _is_pair(given) else given, machines):
        for closure in parse_closures(item):
            closures[machine, closure] = None
            if len(closures) > MOST_CLOSURES:
                raise InputError(
                    f"There are more closures than the limit of {MOST_CLOSURES:,}. "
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
        match = _DATES.fullmatch("..".join(map(str.strip, given)))
        is_two_spans = not is_tuple and all(re.search(r":\d\d-\d\d?:", item) for item in given)
        return bool(match and (is_tuple or (match[2] and match[5])) and not is_two_spans)
    return is_tuple and all(isinstance(item, date | np.datetime64) for item in given)


def _closure(given: Any) -> Closure:
    """The closure in one text, date or pair."""
    try:
        if isinstance(given, str):
            begin, end = _ends_in_text(given)
        elif not _is_pair(given):
            begin = end = _moment(given)
        elif isinstance(given[0], str):
            begin, end = _ends_in_text("..".join(map(str.strip, given)))
        else:
            begin, end = map(_moment, given)
    except InputError as error:
        raise InputError(f"The closure {given!r} cannot be read: {error}") from None
    except (ValueError, TypeError):
        raise InputError(f"The closure {given!r} cannot be read. {_REMEDY}") from None
    closure = _between(begin, end) if isinstance(begin, date) else Closure(begin, end)
    if closure.end == closure.begin:
        raise InputError(f"The closure {given!r} has no end after its beginning. {_REMEDY}")
    if closure.end < closure.begin:
        raise InputError(f"The closure {given!r} does not end after it begins. {_REMEDY}")
    return closure


def _between(first: date, last: date) -> Closure:
    """From a day or moment to the end of a day, or to a moment. One zone holds for both ends."""
    begin, end = (as_datetime("A closure", moment) for moment in (first, last))
    # A lone midnight is how a spreadsheet or pandas gives a day.
    if not isinstance(last, datetime) or (begin == end and begin.time() == time()):
        end = _later(end, DAY)
    zone = begin.tzinfo or end.tzinfo
    if zone is None:
        return Closure(begin, end)
    return Closure(*(moment.replace(tzinfo=moment.tzinfo or zone) for moment in (begin, end)))


def _moment(given: Any) -> Any:
    """A number, a `date` for a whole day, or a `datetime`."""
    if isinstance(given, date | np.datetime64):
        moment = as_datetime("A closure", given)
        return moment.date() if is_day(given) else moment
    if not abs(float(given)) <= LARGEST_VALUE:
        raise ValueError
    return float(given)


def _ends_in_text(text: str) -> tuple[Any, Any]:
    """The two ends, as `_moment` gives them. An end without a day is on the day of the first."""
    if numbers := _NUMBERS.fullmatch(text):
        return _moment(numbers[1]), _moment(numbers[2])
    match = _DATES.fullmatch(text)
    if match is None:
        return _moment(text), _moment(text)
    day, clock, zone, last_day, last_clock, last_zone = match.groups()
    seconds = parse_clock(clock).seconds if clock else None
    if not last_day and not last_clock:
        return (_at(day, seconds, zone),) * 2
    last_seconds = parse_clock(last_clock).seconds if last_clock else None
    if last_clock and not last_day:
        if last_clock.isdecimal() and not clock:  # 2027-12-24..31 means days
            raise ValueError
        if clock:
            seconds, last_seconds = clock_span(parse_clock(clock), parse_clock(last_clock))
            if last_seconds > DAY:
                raise InputError("it does not end after it begins. Give the day of its end too.")
    return _at(day, seconds, zone), _at(last_day or day, last_seconds, last_zone)


def _at(day: str, seconds: float | None, zone: str | None) -> date:
    numbers = [*map(int, re.split("[-/.]", day))]
    year, month, day_of_month = numbers if day[:4].isdecimal() else numbers[::-1]
    midnight = datetime(year, month, day_of_month, tzinfo=parse_zone(zone))
    return midnight.date() if seconds is None else _later(midnight, seconds)


def _later(moment: datetime, seconds: float) -> datetime:
    with suppress(OverflowError):
        return moment + timedelta(seconds=seconds)
    return _LAST_MINUTE.replace(tzinfo=moment.tzinfo)
