"""Times of day on the 24-hour or the 12-hour clock, and time zones, as people write them."""

import re
from datetime import UTC, timedelta, timezone, tzinfo
from functools import lru_cache
from typing import NamedTuple

from sifsga.support.errors import InputError

HOUR = 3600
DAY = 24 * HOUR
_NOON = 12 * HOUR
_EARLIEST_MORNING = 5 * HOUR
"""A day's work that begins at a lower hour, as in 2-10, may as well begin in the afternoon."""
_LONGEST_BREAK = 4 * HOUR

_AM = "上午|早上|午前|오전"
_PM = "下午|晚上|午後|오후"
_CLOCK = re.compile(
    rf"(?:(?P<before>[ap]m|{_AM}|{_PM}) ?)?(?P<hour>\d\d?)"
    r"(?:(?P<mark>[:.h]?)(?P<minute>\d\d)(?:[:.](?P<second>\d\d(?:[.,]\d+)?))?)?"
    rf"(?: ?(?P<after>[ap]\.? ?m\b\.?|h\b|uhr|{_AM}|{_PM}))?",
    re.I,
)
CLOCK = re.sub(r"\?P<\w+>", "?:", _CLOCK.pattern)
"""A pattern without groups for a time of day, such as 08:00, 0800, 8h30, 8 or 5 p.m."""
ZONE = r"(?:z|(?:utc|gmt)(?: ?[-+]\d\d?(?::?[0-5]\d)?)?|[-+]\d\d(?::?[0-5]\d)?)"
"""The same for a time zone, such as Z, UTC+2 or -05:00. Both are for use with `re.I`."""
_DAY_AND_TIME = re.compile(
    rf"(?P<day>.+?)(?:[\s,]+|T)(?!\d+(?:\Z|[-+ ]+\d))(?P<time>{CLOCK}) ?(?P<zone>{ZONE})?", re.I
)


class ClockTime(NamedTuple):
    """A time of day as it was written."""

    text: str
    seconds: float
    """Since midnight, on the 24-hour clock unless it has am or pm."""
    has_half: bool
    """Whether it has am or pm."""
    fits_both_halves: bool
    """Whether it could be am or pm, as 5:00 can and 05:00 cannot."""
    shows_24_hours: bool
    """Whether it is written as only the 24-hour clock writes it: 05:00, 17:00 or 5h."""


@lru_cache(maxsize=2**12)
def parse_clock(text: str) -> ClockTime:
    """The time of day in a text that holds nothing else."""
    match = _CLOCK.fullmatch(text.strip().lower())
    if match is None:
        raise InputError(f"{text} is no time of day.")
    hour = int(match["hour"])
    minute = int(match["minute"] or 0)
    second = float((match["second"] or "0").replace(",", "."))
    word = match["before"] or match["after"] or match["mark"] or ""
    is_pm = bool(re.match(f"p|{_PM}", word))
    has_half = is_pm or bool(re.match(f"a|{_AM}", word))
    if has_half and hour <= 12:
        hour = hour % 12 + 12 * is_pm
    seconds = hour * HOUR + minute * 60 + second
    if max(minute, second) >= 60 or seconds > DAY or (has_half and is_pm != (hour >= 12)):
        raise InputError(f"{text} is no time of day.")
    fits_both = not has_half and hour <= 12 and not match["hour"].startswith("0")
    shows_24_hours = word in ("h", "uhr") or not (has_half or fits_both)
    return ClockTime(text.strip(), seconds, has_half, fits_both, shows_24_hours)


def clock_span(
    first: ClockTime, last: ClockTime, after: float | None = None, is_24_hour: bool = False
) -> tuple[float, float]:
    """The span from one time of day to another, in seconds. It may end on the next day.

    A time that could be am or pm is taken as the nearer to the other end: 9-5, 2-10pm.

    Args:
        first: When it begins.
        last: When it ends.
        after: The end of the day's previous span, which makes 1-5 follow 8-12.
        is_24_hour: Whether other times in the same text show the 24-hour clock.

    Raises:
        InputError: If two readings are likely, as for 2-10 and 7-7.
    """
    begin = first.seconds % DAY
    end = begin + _until(begin, last.seconds, DAY)
    is_clear = True
    if all(re.fullmatch(r"\d\d\D?\d\d(:00)?", time.text) for time in (first, last)):
        pass  # 10:00-10:00 is as zero-padded as it can be
    elif first.fits_both_halves and last.has_half:
        begin = (end - _until(begin, end, _NOON)) % DAY
        end = begin + _until(begin, end, DAY)
    elif first.has_half and last.fits_both_halves:
        end = begin + _until(begin, end, _NOON)
    elif last.fits_both_halves and (first.shows_24_hours or last.shows_24_hours):
        is_clear = not last.seconds <= begin < _NOON + HOUR  # as in 09:00-5:00
    elif first.fits_both_halves and last.fits_both_halves:
        begin, is_clear = _begin_on_either_clock(begin, after, is_24_hour)
        end = begin + _until(begin, end, _NOON)
        is_clear &= first.seconds != last.seconds
    if not is_clear:
        raise InputError(
            f"{first.text}-{last.text} is ambiguous. Add am and pm, or use the 24-hour clock "
            "with two digits, as in 02:00-10:00 or 14:00-22:00."
        )
    return begin, end


def _begin_on_either_clock(
    begin: float, after: float | None, is_24_hour: bool
) -> tuple[float, bool]:
    """When a span without am or pm begins, and whether that is clear."""
    is_early = begin < _EARLIEST_MORNING
    if after is None:
        return begin, is_24_hour or not is_early
    pause = (begin - after) % _NOON
    if pause <= _LONGEST_BREAK and (is_early or not is_24_hour):
        return (after + pause) % DAY, True
    return begin, is_24_hour or after + pause == begin


def _until(begin: float, end: float, period: int) -> float:
    """How long after `begin` a clock with this period next shows `end`."""
    return (end - begin) % period or period


def parse_zone(text: str | None) -> tzinfo | None:
    """The time zone in a text that matches `ZONE`, if there is a text. UTC+2 is ahead of UTC."""
    if not text:
        return None
    match = re.search(r"([-+])(\d\d?):?(\d\d)?$", text)
    if match is None:
        return UTC
    offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
    if offset.days:
        raise InputError(f"{text} is no time zone.")
    return timezone(-offset if match[1] == "-" else offset)


def split_time(text: str) -> tuple[str, timedelta | None, tzinfo | None]:
    """A date's text less the time of day at its end; and that time and its zone, or None."""
    match = _DAY_AND_TIME.fullmatch(text) if len(text) < 100 else None
    if match is None:
        return text, None, None
    try:
        seconds = parse_clock(match["time"]).seconds
        return match["day"], timedelta(seconds=seconds), parse_zone(match["zone"])
    except InputError:
        return text, None, None
