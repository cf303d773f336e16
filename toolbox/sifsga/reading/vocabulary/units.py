"""The unit in a column's name: `Cut (min)`, `Cut (min/pc)`, `pcs_h_cut`."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from sifsga.reading.vocabulary.terms import Piece, pieces_of

PER_ORDER, PER_PIECE, RATE = "per-order", "per-piece", "pieces-per-hour"
UNITS = ("seconds", "minutes", "hours", "days")
BRACKETS = re.compile(r"(?<=.)[(\[（【](.*?)[)\]）】]")


class Measure(NamedTuple):
    unit: str | None = None
    """Of time; for a rate, the time in which so many pieces are made."""
    basis: str | None = None
    """`PER_ORDER`, `PER_PIECE` or `RATE`, if the name says so."""
    pieces: int | None = None
    """How many pieces a time is for, as in `min/100 pcs`."""


def unit_in(piece: Piece) -> str | None:
    return next((unit for unit in UNITS if unit in piece.terms), None)


@lru_cache(maxsize=4096)
def measure_of(name: str) -> Measure:
    name = unicodedata.normalize("NFKC", name[:200])
    brackets = [pieces_of(text) for text in BRACKETS.findall(name)]
    outside = pieces_of(BRACKETS.sub(" ", name))
    is_plain = len(name) > 1 and not any(
        "time" in piece.terms for piece in outside
    )  # H may be a machine
    unit = next(
        filter(None, map(_unit_alone, [*brackets, outside] if is_plain else brackets)), None
    )
    unit = unit or _unit_at_end(outside)
    for pieces in (*brackets, outside):
        if found := _ratio(pieces):
            return found._replace(unit=found.unit or unit)
    return Measure(unit)


def unit_alone(text: str) -> str | None:
    """The unit in a cell that holds nothing else."""
    return _unit_alone(pieces_of(text))


def without_measure(name: str) -> str:
    """`Cut (min/pc)` as `Cut`."""
    return (
        BRACKETS.sub(
            lambda match: "" if any(measure_of(f"x{match[0]}")) else match[0], name
        ).strip()
        or name
    )


def _unit_alone(pieces: list[Piece]) -> str | None:
    """As in `min`, `in hours` or `h.`."""
    rest = [piece for piece in pieces if "filler" not in piece.terms] or pieces
    return unit_in(rest[0]) if len(rest) == 1 else None


def _unit_at_end(pieces: list[Piece]) -> str | None:
    """As in `cut_min`. A lone letter, as in `Line H`, is a unit only after a word such as `time` or `due`."""
    if (
        len(pieces) < 2
        or pieces[-1].terms.keys() & {"time", "date", "filler"}
        or not (unit := unit_in(pieces[-1]))
    ):
        return None
    speaks_of_time = any(
        piece.terms.keys() & {"time", "due", "release", "setup"} for piece in pieces[:-1]
    )
    is_clear = len(pieces[-1].text) > 1 and unit != "days"
    return unit if is_clear or (speaks_of_time and unit != "days") else None


def _ratio(pieces: list[Piece]) -> Measure | None:
    """A unit of time over pieces, or the reverse."""
    kinds = "".join(
        "u" if unit_in(p) else "/" if "per" in p.terms else "p" if "piece" in p.terms else "."
        for p in pieces
    )
    unit = next(filter(None, map(unit_in, reversed(pieces))), None)
    if kinds in ("pu", "up") and min(len(piece.text) for piece in pieces) < 2:  # as in: Unit H
        return None
    if match := re.search(r"u/\.", kinds):
        divisor = pieces[match.end() - 1]
        if divisor.text.isdecimal() and len(divisor.text) < 8 and int(divisor.text):
            digits = "".join(
                piece.text for piece in pieces[match.end() - 1 :][:2] if piece.text.isdecimal()
            )  # 1,000
            return Measure(unit, PER_PIECE, int(digits))
        if "whole" in divisor.terms:
            return Measure(unit, PER_ORDER)
    if re.search(r"u/p", kinds):
        return Measure(unit, PER_PIECE)
    if re.search(r"p/?u|/u", kinds) and not (
        kinds.endswith("pu") and any("time" in p.terms for p in pieces)
    ):
        return Measure(unit, RATE)
    if re.search(r"up|/p", kinds):
        return Measure(unit, PER_PIECE)
    if any(piece.text in ("uph", "pph") for piece in pieces):
        return Measure("hours", RATE)
    return None
