"""Split a cell that lists several things: a choice of machines, a route, names or times."""

import csv
import re
from collections.abc import Container

from sifsga.reading.grids.durations import parse_duration

_BRACKETED = re.compile(r"[\[({](.*)[\])}]")
_LIST = r"[,;|、，；]"
_CHOICE = (_LIST, r"\s(?:or|oder|ou|или)\s|或", "/")
_ROUTE = (r"[-=]*>+|→|⇒|➔", ";|；", "[,、，]", r"\|", r"\s[-–]\s", "[-–]")
_TIMED = re.compile(r"(.+?)\s*(?:[:=：]\s*(\d.*)|[(（]\s*(\d[^)）]*)[)）])")
_WITH_UNIT = re.compile(r"(.*[^\s:=：]) (\d[\d.,]* ?[^\W\d]+)")
_PAIR = re.compile(r"\(\s*['\"]?([^,()'\"]+)['\"]?\s*,\s*([\d.]+)\s*\)")


def split_choice(text: str, known: Container[str] = ()) -> list[str]:
    """The names in `M1, M2`, `K2/K3` or `[0 1]`. A name that is `known` stays whole."""
    return [text] if text in known else _split(text, _CHOICE, known)


def split_route(text: str, known: Container[str] = ()) -> list[str]:
    """The steps in `Saw > Drill`, `M2-M1` or `[2, 1]`. A name that is `known` stays whole."""
    return [text] if text in known else _split(text, _ROUTE, known)


def split_times(text: str) -> list[str]:
    """The numbers in `3, 5`, `3-5` or `[3 5]`."""
    return _split(text, (*_ROUTE, "/"), ())


def with_time(part: str) -> tuple[str, str]:
    """The machine and its time in `Saw (3)`, `Saw: 3` or `Saw 3 min`. It is "" if there is none."""
    if (match := _WITH_UNIT.fullmatch(part)) and parse_duration(match[2]) is not None:
        return match[1], match[2]
    match = _TIMED.fullmatch(part)
    return (match[1], match[2] or match[3]) if match else (part, "")


def _split(text: str, separators: tuple[str, ...], known: Container[str]) -> list[str]:
    """Split at the first of `separators` that occurs, or at spaces between codes or known names."""
    if text.isalnum() and "或" not in text:
        return [text]
    if (pairs := _PAIR.findall(text)) and not _PAIR.sub("", text).strip("[]{}, "):
        return [f"{machine}: {time}" for machine, time in pairs]
    if match := _BRACKETED.fullmatch(text):
        text = match[1]
    parts = [text]
    if separators is _CHOICE and re.search('(^|, ?)"', text):  # a name that holds a comma
        return [name for name in next(csv.reader([text], skipinitialspace=True)) if name]
    if separator := next((each for each in separators if re.search(each, text)), None):
        parts = re.split(separator, text)
    elif all(word in known or re.search(r"\d|^['\"].*['\"]$", word) for word in text.split()):
        parts = text.split()
    return [name for part in parts if (name := part.strip(" '\""))]
