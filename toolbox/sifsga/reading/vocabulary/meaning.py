"""What a column's name says about it."""

import re
from functools import lru_cache
from typing import NamedTuple

from sifsga.reading.vocabulary.terms import (
    Piece,
    Term,
    folded,
    key_of,
    pieces_of,
    terms_of,
    words_of,
)
from sifsga.reading.vocabulary.units import BRACKETS, UNITS, measure_of, unit_in

JOB_DATA = ("due", "release", "tardiness_rate", "inventory_rate")
NAMING = ("job", "order", "name", "product", "serial")
"""What may name the jobs, the likeliest first."""
WORK = ("slow", "process")

# Of several words in a name, the earlier here decides: an order quantity is a quantity, and machine time is time.
_ROLES = (
    *(
        "setup",
        "release",
        "due",
        "tardiness_rate",
        "inventory_rate",
        "price",
        "total",
        "average",
        "quantity",
    ),
    *(
        "priority",
        "route",
        "family",
        "other",
        "kind",
        "step",
        "time",
        "date",
        "speed",
        "machine",
        *NAMING,
    ),
)
_NUMBERED_MACHINE = re.compile(
    r"(?:p|t|time)?(?:on)?(?:m|mc|mach|machine|stage|station|op|operation)(?:no|nr|id)?(\d{1,4})(?:time)?"
)
_NOT_TIME = re.compile(
    r"(?i)[(\[]\s*(kg|g|lbs?|t|mm|cm|m[²2³3]|°\s?[cf]|%|[€$£¥元円₽]|eur|usd|pcs?|szt|stk|шт)\.?\s*[)\]]"
)
_NO_DATA = ("other", "date", "speed", "serial", "route", "average")
_PARTLY = 5000
_SYMBOLS = {"d": "due", "r": "release", "w": "tardiness_rate", "q": "quantity"}


class Meaning(NamedTuple):
    role: str = ""
    """One of the lists of `words.toml`, or nothing."""
    is_sure: bool = False
    """False if only a part of the name is known, or if it may also name a machine."""
    rank: int = 0
    """Lower for the plainer names of a role."""

    @property
    def is_partial(self) -> bool:
        return self.rank >= _PARTLY


@lru_cache(maxsize=4096)
def meaning_of(name: str) -> Meaning:
    bare = BRACKETS.sub(" ", name[:200])
    if machine_number(name) is not None:
        return Meaning("process", True)
    meaning = _of_whole(bare) or _of_pieces(pieces_of(bare), has_unit=any(measure_of(bare)))
    if _NOT_TIME.search(name) and meaning.role in ("", "tardiness_rate", "time", *WORK):
        is_weight = meaning.role == "tardiness_rate" and not re.search(
            r"(?i)[€$£¥元円₽%]|eur|usd", name
        )
        if is_weight or meaning.role != "tardiness_rate":
            return Meaning("other", is_sure=meaning.role not in WORK)
    return meaning


def role_of(name: str) -> str:
    """The role that a name surely has, or nothing."""
    meaning = meaning_of(name)
    return meaning.role if meaning.is_sure else ""


def symbol_role(name: str) -> str:
    """What `d` or `w_i` means in the literature. Among A, B, C and D it means nothing."""
    return _SYMBOLS.get(key_of(name).removesuffix("i").removesuffix("j"), "")


def _of_whole(name: str) -> Meaning | None:
    terms = terms_of(name)
    if key_of(name) == "of":  # ordre de fabrication, and no English filler
        return Meaning("order", False, 999)
    for role in (*WORK, *NAMING[:2], *_ROLES):
        if role in terms:
            return Meaning(role, not terms[role].is_weak, terms[role].rank)
    if "alone" in terms:
        return Meaning("other", False, 999)
    return (
        Meaning("time", True, 999) if terms.keys() & set(UNITS) and len(key_of(name)) > 1 else None
    )


def _of_pieces(pieces: list[Piece], has_unit: bool) -> Meaning:
    last = pieces[-1].text if pieces else ""
    is_numbered = last.isdecimal() or (len(last) == 1 and last.isascii() and not has_unit)
    telling = [piece for piece in pieces if not _is_idle(piece, has_unit)]
    found = {term.kind: term for piece in telling if (term := _term(piece))}
    is_whole = all(map(_term, telling)) and not is_numbered
    roles = [role for role in _ROLES if role in found]
    if work := next((kind for kind in WORK if kind in found), ""):
        return _with_work(work, roles, telling)
    if not roles or (roles[0] == "average" and not is_whole):  # as in: M1 mean
        return Meaning()
    role = next((role for role in roles if not found[role].is_weak), roles[0])
    if (
        role in ("time", "date") and "due" in found
    ):  # a weak word such as "delivery" is sure beside these
        return Meaning("due", is_whole, 1000)
    if role == "step" and "time" in found:
        role = "time"
    if is_numbered and role in ("machine", "step", "time"):
        return Meaning("process", True)
    if is_numbered and role not in ("due", "release", "setup"):
        return Meaning()
    if role.endswith("_rate") and not (
        is_whole and set(roles) <= {role, *NAMING, "speed", "price"}
    ):
        return Meaning("other", is_whole, 1000)
    if (
        not is_whole
        and role in _NO_DATA
        and not _term(telling[0 if found[role].head_first else -1])
    ):
        return Meaning(role, False, 1000)  # its main word is another: an `End cap` is no end
    return Meaning(
        role,
        is_whole and not found[role].is_weak,
        found[role].rank + (1000 if is_whole else _PARTLY),
    )


def _with_work(work: str, roles: list[str], pieces: list[Piece]) -> Meaning:
    """`Order picking` and `Colour coating` are machines; `Paint colour` and `Cutting cost` may well be none."""
    roles = [role for role in roles if role not in ("time", "machine", "step", "total", "average")]
    terms = [term for piece in pieces if (term := _term(piece)) and term.kind in (*WORK, *roles)]
    head = terms[0] if any(term.head_first for term in terms) else terms[-1]
    if "setup" in roles:
        return Meaning("setup", False, _PARTLY)
    if "speed" in roles:
        return Meaning("speed", False, 1000 if head.kind in WORK else _PARTLY)
    if head.kind in WORK or not roles or pieces[-1].text.isdecimal():
        return Meaning(work, True)
    return Meaning(roles[0], False, _PARTLY)


def _is_idle(piece: Piece, has_unit: bool) -> bool:
    """Whether a word adds nothing to the meaning of the others."""
    if has_unit and (unit_in(piece) or "piece" in piece.terms) and "time" not in piece.terms:
        return True
    return "filler" in piece.terms or (
        not _term(piece) and bool(piece.terms.keys() & {"per", "piece"})
    )


def _term(piece: Piece) -> Term | None:
    term = next(
        (piece.terms[role] for role in (*WORK, *NAMING[:2], *_ROLES) if role in piece.terms), None
    )
    if (
        term is None
        and re.fullmatch("[a-z]{3,}ing", piece.text)
        and piece.text not in ("remaining", "rating", "drawing")
    ):
        return Term("process", 0, head_first=False, is_weak=False)
    return term


@lru_cache(maxsize=4096)
def machine_number(name: str) -> int | None:
    """3 for `M3`, `Machine 3` or `机器3`."""
    if not any(map(str.isdecimal, name)):
        return None
    bare = BRACKETS.sub(" ", name[:200])
    if match := _NUMBERED_MACHINE.fullmatch(key_of(bare).replace("м", "m")):
        return int(match[1])
    return _numbered(bare, "machine", also=("time", "serial", "filler", "step"))


def job_number(name: str) -> int | None:
    """3 for `J3`, `Job 3` or `Auftrag 3`."""
    if match := re.fullmatch(r"j(\d{1,4})", key_of(name)):
        return int(match[1])
    numbers = (_numbered(name, kind, also=("serial",)) for kind in NAMING[:-1])
    return next((number for number in numbers if number is not None), None)


def _numbered(name: str, kind: str, also: tuple[str, ...]) -> int | None:
    pieces = pieces_of(name)
    numbers = [piece.text for piece in pieces if piece.text.isdecimal()]
    words = [piece.terms for piece in pieces if not piece.text.isdecimal()]
    fits = any(kind in terms for terms in words) and all(
        terms.keys() & {kind, *also} for terms in words
    )
    return int(numbers[0]) if fits and len(numbers) == 1 and len(numbers[0]) < 5 else None


def stem_of(name: str) -> str:
    """The machine in `Saw setup (min)` and in `Saw time`."""
    pieces = pieces_of(BRACKETS.sub(" ", name))
    idle = {"setup", "time", "filler", "per", "piece", *UNITS}
    kept = [
        piece.text
        for piece in pieces
        if re.fullmatch("[a-z]", piece.text) or not piece.terms.keys() & idle
    ]
    return folded("".join(kept))


def is_known(name: str) -> bool:
    """Whether a cell reads like the name of a column that the plan needs."""
    return (
        role_of(name) in (*NAMING, *JOB_DATA, "machine", "step", "time")
        or machine_number(name) is not None
    )


def mentions(kind: str, name: str) -> bool:
    """Whether a word of a name is in a list of the vocabulary."""
    return any(kind in piece.terms for piece in pieces_of(name)) or any(
        kind in terms_of(w) for w in words_of(name)
    )


def is_a(kind: str, name: str) -> bool:
    """Whether a whole name, but for what stands in brackets, is in a list of the vocabulary."""
    return kind in terms_of(BRACKETS.sub(" ", name))


def corner_roles(name: str) -> tuple[str, ...]:
    """What the rows and the columns are, going by a corner such as `Job/Machine`."""
    halves = re.split(r"\s*(?:[/\\|]+|\bvs\b\.?|\bx\b)\s*", name)
    roles = tuple("job" if role_of(half) in NAMING else role_of(half) for half in halves)
    return roles if set(roles) == {"job", "machine"} else ()
