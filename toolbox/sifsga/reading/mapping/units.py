"""A column's unit as a mapping words it, such as "minutes per piece"."""

import re

from sifsga.problems.calendar import unit_name
from sifsga.reading.tables.dates import DAY_FIRST, MONTH_FIRST
from sifsga.reading.vocabulary.measures import PER_ORDER, PER_PIECE, PERCENT, RATE, Measure
from sifsga.support.errors import InputError

EXAMPLES = (
    "'hours', 'minutes per piece', 'minutes per 100 pieces', 'per order', 'pieces per hour', "
    f"{PERCENT!r}, {DAY_FIRST!r} or {MONTH_FIRST!r}"
)
_TIME = re.compile(r"(?:(\w+) ?)??(?:per (?:(order)|(?:([1-9]\d{0,8}) )?pieces?))?")


def unit_text(measure: Measure) -> str:
    """The words for a measure, or "" if it says nothing."""
    if measure.basis == RATE:
        return f"pieces per {(measure.time_unit or 'hours').removesuffix('s')}"
    words = {
        PER_ORDER: "per order",
        PER_PIECE: f"per {measure.pieces} pieces" if measure.pieces else "per piece",
    }
    basis = words.get(measure.basis or "")
    return measure.form or " ".join(filter(None, (measure.time_unit, basis)))


def parse_unit(text: str) -> Measure:
    """The inverse of `unit_text`."""
    words = " ".join(text.lower().replace("-", " ").split())
    if words in (PERCENT, DAY_FIRST, MONTH_FIRST):
        return Measure(form=words)
    if words.startswith("pieces per "):
        return Measure(unit_name(words.removeprefix("pieces per ")), RATE)
    match = _TIME.fullmatch(words)
    if match is None:
        raise InputError(f"Unknown unit {text!r}. Write it like {EXAMPLES}.")
    time_unit, order, pieces = match.groups()
    basis = None
    if "per " in words:
        basis = PER_ORDER if order else PER_PIECE
    return Measure(time_unit and unit_name(time_unit), basis, int(pieces) if pieces else None)
