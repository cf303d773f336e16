"""Parse weekly shifts, such as `Mon-Fri 08:00-12:00 13:00-17:00; Wed off`, and write them.

A text is translated into the grammar's words, split into tokens, and these are grouped into rules.
The *normal form*, which a shop keeps, has English days, the 24-hour clock and no days off.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import groupby, pairwise
from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.clock import CLOCK, DAY, HOUR, ClockTime, clock_span, parse_clock
from sifsga.problems.shift_words import DAYS, translations
from sifsga.problems.values import by_stage
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError, within

WEEK = 7 * DAY
ALWAYS = "always"

_DAY_NAME = f"(?:{'|'.join(DAYS)})"
_TOKEN = re.compile(
    rf"(?P<D>{_DAY_NAME}(?:-{_DAY_NAME})?)|(?P<H>{CLOCK}-{CLOCK}(?!\d)|ALWAYS)"
    r"|(?P<O>OFF)|(?P<X>EXCEPT)|(?P<E>[;\n|]|(?<=OFF) ?,)"
    r"|[ ,:&+/()、・]|(?<=[A-Z])-(?=OFF|\d)"
)
# The grammar, over a letter for each token: Days, Hours, Off, eXcept, and the End of a rule.
_RULE = re.compile(
    r"""
    (?P<off> D++ O (?! H | D++E )        # Wed off
           | [OX]++ D++ (?!H) )          # closed on Wed
    | (?: D++ (?!O) (?:X+ D++)? H*+      # Mon-Fri except Wed 8-16
        | H++ D++ (?=[EX])               # 8-16 Mon-Fri
        | H++ (?! D[DH] ) )              # 8-16
      (?: X+ D++ (?!H) )?                # ... except Wed
    | E
    """,
    re.VERBOSE,
)
_SEPARATE = "Put a semicolon between the rules."
_REMEDY = "Write them as 'Mon-Fri 08:00-12:00 13:00-17:00; Sat 08:00-12:00; Wed off', or 'always'."

Span = tuple[int, int]
"""From and to, in seconds."""


class _Token(NamedTuple):
    kind: str
    text: str


class _Rule(NamedTuple):
    """Days with their hours, or days that are off. Monday is 0."""

    days: frozenset[int]
    exceptions: frozenset[int]
    hours: list[list[ClockTime]]
    is_off: bool


def parse_shifts(text: str) -> list[Span]:
    """The shifts in order, in seconds from Monday 00:00. The last may end in the next week."""
    if not isinstance(text, str):
        raise InputError(f"The shifts {text!r} are no text. {_REMEDY}")
    with within(f"In the shifts {text[:200]!r}"):
        tokens = _tokens(text)
        if {token.text for token in tokens if token.kind != "E"} == {"ALWAYS"}:
            return [(0, WEEK)]
        has_days_or_hours = any(token.kind in "DH" for token in tokens)
        shifts = sorted(_shifts(list(_rules(tokens)))) if has_days_or_hours else []
    if not shifts:
        raise InputError(f"With the shifts {text!r}, a stage never works. {_REMEDY}")
    first_of_next_week = shifts[0][0] + WEEK, shifts[0][1] + WEEK
    for one, other in pairwise([*shifts, first_of_next_week]):
        if one[1] > other[0]:
            raise InputError(
                f"The shifts {shifts_text([one])} and {shifts_text([other])} overlap. "
                "Name each hour once."
            )
    return shifts


def _tokens(text: str) -> list[_Token]:
    """The tokens in English, or else in the one language that has all the words."""
    readings = set()
    rests: list[tuple[int, int, str]] = []  # sorts the language that got farthest first
    for translation in translations(text):
        translation = re.sub(r"\( ?([-A-Z, ]+) OFF ?\)", r" EXCEPT \1", translation)
        tokens = []
        place = 0
        while match := _TOKEN.match(translation, place):
            place = match.end()
            if match.lastgroup:
                tokens.append(_Token(match.lastgroup, match[0]))
        if place < len(translation):
            rests.append((-len(tokens), len(rests), translation[place:].lstrip("-").lower()))
        elif not rests:
            return tokens
        else:
            readings.add(tuple(tokens))
    if len(readings) > 1:
        raise InputError("the days differ from language to language. Write their names in full.")
    if readings:
        return list(readings.pop())
    rest = min(rests)[-1]
    if word := re.match(r"[^\W\d]+", rest):
        raise InputError(f"{word[0][:20]!r} is no day of the week. {_REMEDY}")
    raise InputError(f"nothing can be read from {rest[:12]!r} on. {_REMEDY}")


def _rules(tokens: list[_Token]) -> Iterator[_Rule]:
    """Hours without days are for every day, and days without hours are worked around the clock."""
    kinds = "".join(token.kind for token in tokens) + "E"
    place = 0
    while place < len(kinds):
        match = _RULE.match(kinds, place)
        if match is None:
            raise InputError(
                f"it is not clear which days and hours go together. {_SEPARATE} "
                f"For a break, name the hours before and after it. {_REMEDY}"
            )
        own = tokens[place : match.end()]
        place = match.end()
        if match[0] == "E":
            continue
        split = len(own) if match["off"] else len(match[0].partition("X")[0])
        days = _days(own[:split]) or frozenset(range(7))
        exceptions = _days(own[split:])
        spans = [token.text for token in own if token.kind == "H"] or ["ALWAYS"]
        hours = [
            [*map(parse_clock, span.replace("ALWAYS", "00:00-24:00").split("-"))] for span in spans
        ]
        yield _Rule(days, exceptions, [] if match["off"] else hours, bool(match["off"]))
        if exceptions and days.isdisjoint(exceptions):  # then they are meant for all rules
            yield _Rule(exceptions, frozenset(), [], True)


def _days(tokens: list[_Token]) -> frozenset[int]:
    days: set[int] = set()
    for token in tokens:
        if token.kind == "D":
            first = DAYS.index(token.text[:3])
            count = (DAYS.index(token.text[-3:]) - first) % 7 + 1
            more = {(first + offset) % 7 for offset in range(count)}
            if twice := days & more:
                raise InputError(f"one rule names {_days_text(twice)} twice. {_SEPARATE} {_REMEDY}")
            days |= more
    return frozenset(days)


def _shifts(rules: list[_Rule]) -> Iterator[Span]:
    """A day that is off loses the shifts that begin on it, but not those of a narrower rule."""
    all_off = {rule.days for rule in rules if rule.is_off}
    is_24_hour = any(time.shows_24_hours for rule in rules for span in rule.hours for time in span)
    last_end: dict[frozenset[int], float] = {}
    for rule in rules:
        if rule.hours and rule.days in all_off:
            raise InputError(f"{_days_text(rule.days)} has hours and is off. Keep one of the two.")
        off = rule.exceptions.union(*(days for days in all_off if not rule.days < days))
        for first, last in rule.hours:
            if first.seconds % 60 or last.seconds % 60:
                raise InputError(f"{first.text}-{last.text} has seconds. Give whole minutes.")
            begin, end = clock_span(first, last, last_end.get(rule.days), is_24_hour)
            last_end[rule.days] = end
            yield from ((day * DAY + int(begin), day * DAY + int(end)) for day in rule.days - off)


def normal_shifts(text: str) -> str:
    """The normal form of any text of shifts."""
    return shifts_text(parse_shifts(text))


def shifts_text(shifts: Sequence[Span]) -> str:
    """The normal form of shifts that are in order. Days with the same hours share a rule."""
    if list(shifts) == [(0, WEEK)]:
        return ALWAYS
    days_by_hours: dict[str, list[int]] = {}
    for day, own in groupby(shifts, key=lambda shift: shift[0] // DAY % 7):
        hours = " ".join(map(_hours_text, own)).replace("00:00-24:00", "")
        days_by_hours.setdefault(hours, []).append(day)
    return "; ".join(f"{_days_text(days)} {hours}".strip() for hours, days in days_by_hours.items())


def _hours_text(shift: Span) -> str:
    begin = shift[0] % DAY
    end = shift[1] % DAY or DAY
    return "-".join(f"{time // HOUR:02}:{time % HOUR // 60:02}" for time in (begin, end))


def _days_text(days: Iterable[int]) -> str:
    ranges = []
    for _, run in groupby(enumerate(sorted(days)), key=lambda pair: pair[1] - pair[0]):
        names = [DAYS[day].title() for _, day in run]
        ranges.append("-".join(dict.fromkeys((names[0], names[-1]))))
    return ",".join(ranges)


def shifts_by_stage(given: Any, machines: Sequence[str]) -> dict[int | None, str]:
    """The normal form of the whole shop's shifts, under None, and then of each machine's own."""
    texts: dict[int | None, Any] = {}
    for machine, text in by_stage("shifts", given, machines):
        texts[machine] = text if texts.get(machine, text) == text else f"{texts[machine]}; {text}"
    for machine, text in texts.items():
        with within("shifts" if machine is None else machines[machine]):
            texts[machine] = normal_shifts(text)
    return {key: texts[key] for key in (None, *range(len(machines))) if key in texts}


def first_week(text: str, start: datetime) -> FloatArray:
    """A row (from, to) for each shift in the seven days from `start`, in seconds since then."""
    since_monday = start.weekday() * DAY + start.hour * HOUR + start.minute * 60 + start.second
    offset = since_monday + start.microsecond / 1e6
    spans = np.array(parse_shifts(text), dtype=float) - offset
    spans = np.concatenate((spans - WEEK, spans, spans + WEEK)).clip(0, WEEK)
    return spans[spans[:, 1] > spans[:, 0]]
