"""Keep the working time of a shop that release 1.1.0 stored.

That release stored shifts as they were typed, and read some otherwise than today: `9-5` as 09:00 to
05:00, and `Wed off` as nothing. Its plans were made with that reading. The normal form, which is
stored now, means the same by both.
"""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from sifsga.problems.clock import DAY, parse_clock
from sifsga.problems.shift_words import DAYS
from sifsga.problems.shifts import normal_shifts, shifts_text
from sifsga.support.errors import InputError

_WARNING = "Release 1.1.0 read the shifts"
_RANGES = {"daily|every day": "mon-sun", "weekdays": "mon-fri", "weekends?": "sat-sun"}
_TIME = r"\d{1,2}(?:[:.h]?\d\d)?(?::00)? ?(?:am|pm|h\b)?"
_TOKEN = re.compile(
    rf"(?P<span>{_TIME}-{_TIME})(?!\d)|(?P<off>closed|off|never|none)\b"
    r"|(?P<days>[a-z]+\.?(?:-[a-z]+\.?)?)|(?P<end>[;\n])"
)


def with_stored_shifts(arguments: dict[str, Any]) -> dict[str, Any]:
    """A stored shop's arguments, with its shifts as they were read then and any warning."""
    shifts = []
    warnings = list(arguments.get("warnings", ()))
    for entry in arguments.get("shifts", ()):
        machine, mark, text = entry.rpartition("=")
        then = _normal_form_then(text) or text
        today = None
        with suppress(InputError):
            today = normal_shifts(text)
        if then not in (text, today):
            warnings.append(
                f"{_WARNING} {entry!r} as {then!r}, and this plan keeps those hours. "
                "If they are not what you meant, solve the shop again."
            )
        shifts.append(machine + mark + then)
    return arguments | {"shifts": shifts, "warnings": warnings} if shifts else arguments


def old_shifts_warnings(warnings: Iterable[str]) -> list[str]:
    """Those of a shop's warnings that `with_stored_shifts` added."""
    return [warning for warning in warnings if warning.startswith(_WARNING)]


def _normal_form_then(text: str) -> str | None:
    """What release 1.1.0 made of a text that it accepted. None for `always` and foreign words."""
    plain = re.sub(r"[^\S\n]+", " ", text.lower())
    plain = re.sub(r" ?(?:[-\u2010-\u2015\u2212]|\.\.|\bto\b) ?", "-", plain).replace(" and ", " ")
    for words, days in _RANGES.items():
        plain = re.sub(words, days, plain)
    rules: list[tuple[list[int], list[list[float]]]] = [([], [])]
    for token in _TOKEN.finditer(plain):
        if token["end"] or (token["days"] and rules[-1][1]):
            rules.append(([], []))
        if token["days"]:
            names = [name[:2].upper() for name in token["days"].split("-")]
            ends = [index for name in names for index, day in enumerate(DAYS) if day[:2] == name]
            if len(ends) != len(names):
                return None
            rules[-1][0].extend(range(ends[0], ends[0] + (ends[-1] - ends[0]) % 7 + 1))
        elif token["span"]:
            begin, end = (parse_clock(time).seconds for time in token["span"].split("-"))
            rules[-1][1].append([begin % DAY, begin % DAY + ((end - begin) % DAY or DAY)])
        elif token["off"]:
            rules[-1][1].append([0, 0])
    shifts = [
        (int(day % 7 * DAY + begin), int(day % 7 * DAY + end))
        for days, spans in rules
        if days or spans
        for day in days or range(7)
        for begin, end in spans or [[0, DAY]]
        if end
    ]
    return shifts_text(sorted(shifts))
