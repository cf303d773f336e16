"""Weekly shifts, as in `Mon-Fri 08:00-12:00 13:00-17:00; Sat 08:00-12:00`."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import pairwise
from typing import Any

import numpy as np

from sifsga.problems.values import by_stage
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError, within

DAY, WEEK = 86400, 7 * 86400
DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_GROUPS = {
    "daily": "mon-sun",
    "every day": "mon-sun",
    "weekdays": "mon-fri",
    "weekends": "sat-sun",
    "weekend": "sat-sun",
}
_ALWAYS = ("always", "24/7", "24x7")
_TIME = r"(\d{1,2})(?:[:.h]?(\d\d))?(?::00)? ?(am|pm|h\b)?"
_TOKEN = re.compile(
    rf"(?P<span>{_TIME}-{_TIME})(?!\d)|(?P<off>closed|off|never|none)\b|(?P<days>[a-z]+\.?(?:-[a-z]+\.?)?)|(?P<end>[;\n])"
    r"|[ ,:&+/]"
)
_MEND = "Write them as 'Mon-Fri 08:00-12:00 13:00-17:00; Sat 08:00-12:00', or 'always'."


def parse_shifts(text: str) -> list[tuple[int, int]]:
    """Each shift's start and end, in seconds from Monday 00:00, in order. The last may end in the next week."""
    if not isinstance(text, str):
        raise InputError(f"The shifts {text!r} are no text. {_MEND}")
    if text.strip().lower() in _ALWAYS:
        return [(0, WEEK)]
    shifts = sorted(
        (day * DAY + begin, day * DAY + end)
        for days, spans in _rules(text)
        for day in days
        for begin, end in spans
    )
    if not shifts:
        raise InputError(f"With the shifts {text!r}, a stage never works. {_MEND}")
    for one, other in pairwise([*shifts, (shifts[0][0] + WEEK, shifts[0][1] + WEEK)]):
        if one[1] > other[0]:
            raise InputError(
                f"The shifts {_shown(*one)} and {_shown(*other)} overlap. Name each hour once."
            )
    return shifts


def _rules(text: str) -> Iterator[tuple[list[int], list[tuple[int, int]]]]:
    """Days, with their hours. Hours alone are for every day, and days alone are worked around the clock."""
    rules: list[tuple[list[int], list[tuple[int, int]]]] = [([], [])]
    for token in _tokens(text):
        if token["end"] or (token["days"] and rules[-1][1]):
            if token["days"] and not rules[-1][0]:  # the hours came first
                raise InputError(f"The shifts {text!r} name days after their hours. {_MEND}")
            rules.append(([], []))
        if token["days"]:
            rules[-1][0].extend(_days(token["days"], text))
        elif token["span"]:
            begin, end = (
                _seconds(text, *token.group(2, 3, 4)),
                _seconds(text, *token.group(5, 6, 7)),
            )
            rules[-1][1].append((begin % DAY, begin % DAY + ((end - begin) % DAY or DAY)))
        elif token["off"]:
            rules[-1][1].append((0, 0))
    for days, spans in rules:
        if days or spans:
            yield days or list(range(7)), [span for span in spans or [(0, DAY)] if span != (0, 0)]


def _tokens(text: str) -> Iterator[re.Match[str]]:
    plain = re.sub(r"[^\S\n]+", " ", text.lower())
    plain = re.sub(r" ?(?:[-\u2010-\u2015\u2212]|\.\.|\bto\b) ?", "-", plain).replace(" and ", " ")
    for group, days in _GROUPS.items():
        plain = plain.replace(group, days)
    place = 0
    while place < len(plain):
        token = _TOKEN.match(plain, place)
        if token is None:
            raise InputError(
                f"The shifts {text!r} cannot be read from {plain[place : place + 12]!r} on. {_MEND}"
            )
        yield token
        place = token.end()


def _days(words: str, text: str) -> list[int]:
    ends = []
    for word in words.replace(".", "").split("-"):
        matches = [day for day, name in enumerate(DAYS) if name.startswith(word)]
        if len(matches) != 1 or len(word) < 2:
            raise InputError(f"In the shifts {text!r}, {word!r} is no day of the week. {_MEND}")
        ends += matches
    return [(ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1)]


def _seconds(text: str, hour: str, minute: str | None, half: str | None) -> int:
    hours, minutes, twelve = int(hour), int(minute or 0), half in ("am", "pm")
    if minutes > 59 or hours * 60 + minutes > (13 * 60 - 1 if twelve else 24 * 60):
        raise InputError(
            f"In the shifts {text!r}, {hour}:{minutes:02}{half or ''} is no time of day. {_MEND}"
        )
    if twelve:
        hours = hours % 12 + (12 if half == "pm" else 0)
    return 3600 * hours + 60 * minutes


def _shown(begin: int, end: int) -> str:
    clock = [f"{time % DAY // 3600:02}:{time % 3600 // 60:02}" for time in (begin, end)]
    return f"{DAYS[begin // DAY % 7][:3].title()} {'-'.join(clock)}"


def shifts_by_stage(given: Any, stages: Sequence[str]) -> dict[int | None, str]:
    """The checked text of the whole shop (under None), and then of each stage that has its own."""
    texts: dict[int | None, Any] = {}
    for stage, text in by_stage("shifts", given, stages):
        texts[stage] = f"{texts[stage]}; {text}" if texts.get(stage, text) != text else text
    for stage, text in texts.items():
        with within("shifts" if stage is None else stages[stage]):
            parse_shifts(text)
    tidy = {
        stage: "always" if text.strip().lower() in _ALWAYS else text.strip()
        for stage, text in texts.items()
    }
    return {stage: tidy[stage] for stage in (None, *range(len(stages))) if stage in tidy}


def first_week(text: str, start: datetime) -> FloatArray:
    """The open spans of the seven days from `start`, in seconds."""
    phase = (
        start.weekday() * DAY
        + start.hour * 3600
        + start.minute * 60
        + start.second
        + start.microsecond / 1e6
    )
    spans = np.array(parse_shifts(text), dtype=float) - phase
    spans = np.concatenate((spans - WEEK, spans, spans + WEEK)).clip(0, WEEK)
    return spans[spans[:, 1] > spans[:, 0]]
