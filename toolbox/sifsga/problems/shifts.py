"""Parse weekly shifts, such as `Mon-Fri 08:00-12:00 13:00-17:00; Sat 08:00-12:00`."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import pairwise
from typing import Any

import numpy as np

from sifsga.problems.values import by_stage
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError, within

DAY = 86400
WEEK = 7 * DAY
WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_DAY_RANGES = {
    "daily": "mon-sun",
    "every day": "mon-sun",
    "weekdays": "mon-fri",
    "weekends": "sat-sun",
    "weekend": "sat-sun",
}
_TIME = r"(\d{1,2})(?:[:.h]?(\d\d))?(?::00)? ?(am|pm|h\b)?"
_TOKEN = re.compile(
    rf"(?P<span>{_TIME}-{_TIME})(?!\d)|(?P<off>closed|off|never|none)\b"
    r"|(?P<days>[a-z]+\.?(?:-[a-z]+\.?)?)|(?P<end>[;\n])|[ ,:&+/]"
)
_REMEDY = "Write them as 'Mon-Fri 08:00-12:00 13:00-17:00; Sat 08:00-12:00', or 'always'."

Span = tuple[int, int]
"""From and to, in seconds."""


def parse_shifts(text: str) -> list[Span]:
    """The shifts in order, in seconds from Monday 00:00. The last may end in the next week."""
    if not isinstance(text, str):
        raise InputError(f"The shifts {text!r} are no text. {_REMEDY}")
    if _means_always(text):
        return [(0, WEEK)]
    shifts = sorted(
        (day * DAY + begin, day * DAY + end)
        for days, spans in _days_and_spans(text)
        for day in days
        for begin, end in spans
    )
    if not shifts:
        raise InputError(f"With the shifts {text!r}, a stage never works. {_REMEDY}")
    first_of_next_week = shifts[0][0] + WEEK, shifts[0][1] + WEEK
    for one, other in pairwise([*shifts, first_of_next_week]):
        if one[1] > other[0]:
            raise InputError(
                f"The shifts {_shift_text(one)} and {_shift_text(other)} overlap. "
                "Name each hour once."
            )
    return shifts


def _means_always(text: str) -> bool:
    return text.strip().lower() in ("always", "24/7", "24x7")


def _days_and_spans(text: str) -> Iterator[tuple[Sequence[int], list[Span]]]:
    """Each group of days with its hours. Hours alone are for every day; days alone are whole."""
    days: list[int] = []
    spans: list[Span] = []
    groups = [(days, spans)]
    for token in _tokens(text):
        if token["end"] or (token["days"] and spans):
            if token["days"] and not days:
                raise InputError(f"The shifts {text!r} name days after their hours. {_REMEDY}")
            days, spans = [], []
            groups.append((days, spans))
        if token["days"]:
            days += _parse_days(token["days"], text)
        elif token["span"]:
            begin = _parse_time(text, *token.group(2, 3, 4)) % DAY
            end = _parse_time(text, *token.group(5, 6, 7))
            length = (end - begin) % DAY or DAY
            spans.append((begin, begin + length))
        elif token["off"]:
            spans.append((0, 0))
    for days, spans in groups:
        if days or spans:
            yield days or range(7), [span for span in spans or [(0, DAY)] if span != (0, 0)]


def _tokens(text: str) -> Iterator[re.Match[str]]:
    plain = re.sub(r"[^\S\n]+", " ", text.lower())
    plain = re.sub(r" ?(?:[-\u2010-\u2015\u2212]|\.\.|\bto\b) ?", "-", plain).replace(" and ", " ")
    for word, days in _DAY_RANGES.items():
        plain = plain.replace(word, days)
    while plain:
        token = _TOKEN.match(plain)
        if token is None:
            raise InputError(
                f"The shifts {text!r} cannot be read from {plain[:12]!r} on. {_REMEDY}"
            )
        yield token
        plain = plain[token.end() :]


def _parse_days(words: str, text: str) -> list[int]:
    """The days, with Monday as 0, of `wed` or of a range such as `sat-mon`."""
    ends = []
    for word in words.replace(".", "").split("-"):
        matches = [day for day, name in enumerate(WEEKDAYS) if name.startswith(word)]
        if len(matches) != 1 or len(word) < 2:
            raise InputError(f"In the shifts {text!r}, {word!r} is no day of the week. {_REMEDY}")
        ends += matches
    count = (ends[-1] - ends[0]) % 7 + 1
    return [(ends[0] + offset) % 7 for offset in range(count)]


def _parse_time(text: str, hour: str, minute: str | None, suffix: str | None) -> int:
    """A time of day in seconds."""
    hours = int(hour)
    minutes = int(minute or 0)
    is_12_hour = suffix in ("am", "pm")
    if minutes > 59 or (hours, minutes) > ((12, 59) if is_12_hour else (24, 0)):
        raise InputError(
            f"In the shifts {text!r}, {hour}:{minutes:02}{suffix or ''} is no time of day. "
            f"{_REMEDY}"
        )
    if is_12_hour:
        hours = hours % 12 + (12 if suffix == "pm" else 0)
    return 3600 * hours + 60 * minutes


def _shift_text(shift: Span) -> str:
    hours = "-".join(f"{time % DAY // 3600:02}:{time % 3600 // 60:02}" for time in shift)
    return f"{WEEKDAYS[shift[0] // DAY % 7][:3].title()} {hours}"


def shifts_by_stage(given: Any, machines: Sequence[str]) -> dict[int | None, str]:
    """The checked text of the whole shop's shifts, under None, and then of each machine's own."""
    texts: dict[int | None, Any] = {}
    for machine, text in by_stage("shifts", given, machines):
        texts[machine] = text if texts.get(machine, text) == text else f"{texts[machine]}; {text}"
    for machine, text in texts.items():
        with within("shifts" if machine is None else machines[machine]):
            parse_shifts(text)
        texts[machine] = "always" if _means_always(text) else text.strip()
    return {key: texts[key] for key in (None, *range(len(machines))) if key in texts}


def first_week(text: str, start: datetime) -> FloatArray:
    """A row (from, to) for each shift in the seven days from `start`, in seconds since then."""
    since_monday = start.weekday() * DAY + start.hour * 3600 + start.minute * 60 + start.second
    offset = since_monday + start.microsecond / 1e6
    spans = np.array(parse_shifts(text), dtype=float) - offset
    spans = np.concatenate((spans - WEEK, spans, spans + WEEK)).clip(0, WEEK)
    return spans[spans[:, 1] > spans[:, 0]]
