"""Lengths of time as text, and the cells in which a spreadsheet stores them as dates."""

import re
from datetime import datetime, timedelta
from functools import lru_cache

from sifsga.problems.calendar import DAY_ZERO, FIRST_SPREADSHEET_DAY, SECONDS
from sifsga.reading.vocabulary.measures import parse_time_unit

MOST_DAYS = 1000
"""A larger number in a format of hours is a date whose day is not shown."""
_LONGEST = 10**8 * SECONDS["days"]
_NUMBER = r"[0-9]{1,9}(?:[.,][0-9]+)?"
_ISO = re.compile(
    rf"P(?=.)(?:({_NUMBER})D)?(?:T(?=.)(?:({_NUMBER})H)?(?:({_NUMBER})M)?(?:({_NUMBER})S)?)?"
)
_CLOCK = re.compile(r"(?:(\d{1,3})(?: |\.(?=.*:.*:)))?(\d{1,6}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?")
# Three digits after a mark could be thousands.
_AMOUNT = re.compile(r"([0-9]{1,9}(?:[.,](?![0-9]{3}(?![0-9]))[0-9]+)?) ?([^\d,:]+),? ?")


@lru_cache(maxsize=2**16)
def parse_duration(text: str) -> timedelta | None:
    """The duration in a text such as `1:30`, `1 06:00`, `15 min`, `1h30` or `PT30H`, if any."""
    seconds = _seconds(text) if len(text) < 60 else None
    return timedelta(seconds=seconds) if seconds is not None and seconds < _LONGEST else None


def _seconds(text: str) -> float | None:
    """Amounts with their time units, from the largest down; and then perhaps hours and minutes."""
    total = 0.0
    last_unit = None
    while amount := _AMOUNT.match(text):
        word = amount[2].strip()
        is_short = word == "d" or (word == "m" and (last_unit or text != amount[0]))
        time_unit = {"d": "days", "m": "minutes"}[word] if is_short else parse_time_unit(word)
        if not time_unit or (last_unit and SECONDS[time_unit] >= SECONDS[last_unit]):
            break
        total += _number(amount[1]) * SECONDS[time_unit]
        last_unit = time_unit
        text = text[amount.end() :]
    if last_unit and not text:
        return total
    if last_unit == "hours" and re.fullmatch(r"[0-5]\d", text):
        return total + 60 * int(text)
    parts = _CLOCK.fullmatch(text) or _ISO.fullmatch(text)
    if parts is None or last_unit not in (None, "days"):
        return None
    lengths = reversed(SECONDS.values())
    return total + sum(_number(part) * each for part, each in zip(parts.groups("0"), lengths))  # noqa: B905


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def shows_no_date(number_format: str) -> bool:
    """Whether a number format has hours or seconds and no year or month, as `d hh:mm` does."""
    code = re.sub(r'"[^"]*"|\\.|\[(?![hms]+\])[^]]*\]', "", number_format.lower())
    return bool(re.search("[hs]", code)) and not re.search("y|mmm", code)


def duration_of_days(days: float) -> timedelta:
    """A spreadsheet's number of days, to the millisecond."""
    return timedelta(seconds=round(days * SECONDS["days"], 3))


def duration_in_date(date: datetime) -> timedelta | None:
    """The duration of which a library has made a date early in 1900; None for any other date."""
    elapsed = date.replace(tzinfo=None) - DAY_ZERO
    if not 0 < elapsed.days < MOST_DAYS:
        return None
    return elapsed - timedelta(days=elapsed < FIRST_SPREADSHEET_DAY - DAY_ZERO)
