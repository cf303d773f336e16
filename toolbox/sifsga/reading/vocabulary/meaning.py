"""What a column's name says about it."""

import re
from functools import lru_cache
from typing import NamedTuple

from sifsga.reading.vocabulary.measures import BRACKETS, TIME_UNITS, measure_of, time_unit_of
from sifsga.reading.vocabulary.terms import (
    Term,
    Token,
    folded,
    key_of,
    terms_of,
    tokens_of,
    words_of,
)

JOB_DATA = ("due", "release", "tardiness_rate", "inventory_rate")
NAMING = ("job", "order", "name", "product", "serial")
"""What may name the jobs, the likeliest first."""
JOB_NOUNS = ("job", "order", "product")
"""Those of `NAMING` that could not name a machine too."""
WORK = ("slow", "process")
"""The lists of kinds of work, whose words name machines."""

# Of several words in a name, the one that is earlier here decides: an order quantity is a
# quantity, and machine time is time.
_ROLES = (
    "setup",
    "release",
    "due",
    "tardiness_rate",
    "inventory_rate",
    "price",
    "total",
    "average",
    "quantity",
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
)
_ROLES_OF_ONE_WORD = (*WORK, *NAMING[:2], *_ROLES)
"""Of several lists that hold the same word, the one that is earlier here decides."""
_NUMBERED_MACHINE = re.compile(
    r"(?:p|t|time)?(?:on)?(?:m|mc|mach|machine|stage|station|op|operation)"
    r"(?:no|nr|id)?(\d{1,4})(?:time)?"
)
_NOT_TIME = re.compile(
    r"(?i)[(\[]\s*(kg|g|lbs?|t|mm|cm|m[²2³3]|°\s?[cf]|%"
    r"|[€$£¥元円₽]|eur|usd|pcs?|szt|stk|шт)\.?\s*[)\]]"
)
_NO_DATA = ("other", "date", "speed", "serial", "route", "average")
_PARTLY = 5000
"""The least rank of a name of which only a part is known."""
_SYMBOLS = {"d": "due", "r": "release", "w": "tardiness_rate", "q": "quantity"}


_ROLES_IN_WORDS = {
    "kind": "a kind of product",
    "other": "other data",
    "speed": "a speed or a rate",
    "serial": "a number or a code",
    "due": "a due date",
    "release": "a release time",
    "setup": "a set-up",
    "order": "an order",
    "average": "an average",
}


class Meaning(NamedTuple):
    """The role that a name suggests, and how surely."""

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
    """What the name of a column or a sheet means, going by the vocabulary."""
    bare = BRACKETS.sub(" ", name[:200])
    if machine_number(name) is not None:
        return Meaning("process", True)
    meaning = _of_one_term(bare) or _of_tokens(tokens_of(bare), has_time_unit=any(measure_of(bare)))
    if _NOT_TIME.search(name) and meaning.role in ("", "tardiness_rate", "time", *WORK):
        # A weight in kg is no tardiness rate, but a penalty in € is.
        is_money = re.search(r"(?i)[€$£¥元円₽%]|eur|usd", name)
        if meaning.role != "tardiness_rate" or not is_money:
            return Meaning("other", is_sure=meaning.role not in WORK)
    return meaning


@lru_cache(maxsize=4096)
def role_of(name: str) -> str:
    """The role that a name surely has, or nothing."""
    meaning = meaning_of(name)
    return meaning.role if meaning.is_sure else ""


def symbol_role(name: str) -> str:
    """What `d` or `w_i` means in the literature. Among A, B, C and D it means nothing."""
    return _SYMBOLS.get(key_of(name).removesuffix("i").removesuffix("j"), "")


def _of_one_term(name: str) -> Meaning | None:
    """The meaning of a name that is one term of the vocabulary."""
    terms = terms_of(name)
    if key_of(name) == "of":  # ordre de fabrication, and no English filler
        return Meaning("order", False, 999)
    for role in _ROLES_OF_ONE_WORD:
        if role in terms:
            return Meaning(role, not terms[role].is_weak, terms[role].rank)
    if "alone" in terms:
        return Meaning("other", False, 999)
    if terms.keys() & set(TIME_UNITS) and len(key_of(name)) > 1:
        return Meaning("time", True, 999)
    return None


def _of_tokens(tokens: list[Token], has_time_unit: bool) -> Meaning:
    """The meaning of a name that has several words."""
    last = tokens[-1].text if tokens else ""
    is_numbered = last.isdecimal() or (len(last) == 1 and last.isascii() and not has_time_unit)
    telling = [token for token in tokens if not _is_filler(token, has_time_unit)]
    found = {term.kind: term for token in telling if (term := _term(token))}
    is_whole = all(map(_term, telling)) and not is_numbered
    roles = [role for role in _ROLES if role in found]
    if work := next((kind for kind in WORK if kind in found), ""):
        return _with_work(work, roles, telling)
    if not roles or (roles[0] == "average" and not is_whole):  # as in: M1 mean
        return Meaning()
    role = next((role for role in roles if not found[role].is_weak), roles[0])
    if role in ("time", "date") and "due" in found:
        # A weak word such as "delivery" is sure beside these.
        return Meaning("due", is_whole, 1000)
    if role == "step" and "time" in found:
        role = "time"
    if is_numbered and role in ("machine", "step", "time"):
        return Meaning("process", True)
    if is_numbered and role not in ("due", "release", "setup", "priority"):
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


def _with_work(work: str, roles: list[str], tokens: list[Token]) -> Meaning:
    """The meaning of a name in which a word is a kind of work.

    Its main word decides: `Order picking` and `Colour coating` are machines, while `Paint colour`
    and `Cutting cost` may well be none.
    """
    roles = [role for role in roles if role not in ("time", "machine", "step", "total", "average")]
    terms = [term for token in tokens if (term := _term(token)) and term.kind in (*WORK, *roles)]
    head = terms[0] if any(term.head_first for term in terms) else terms[-1]
    if "setup" in roles:
        return Meaning("setup", False, _PARTLY)
    if "speed" in roles:
        return Meaning("speed", False, 1000 if head.kind in WORK else _PARTLY)
    if head.kind in WORK or not roles or tokens[-1].text.isdecimal():
        return Meaning(work, True)
    return Meaning(roles[0], False, _PARTLY)


def _is_filler(token: Token, has_time_unit: bool) -> bool:
    """Whether a word adds nothing to the meaning of the others."""
    if (
        has_time_unit
        and (time_unit_of(token) or "piece" in token.terms)
        and "time" not in token.terms
    ):
        return True
    return "filler" in token.terms or (
        not _term(token) and bool(token.terms.keys() & {"per", "piece"})
    )


def _term(token: Token) -> Term | None:
    """The term that a token stands for. An unknown English word in -ing is a kind of work."""
    term = next((token.terms[role] for role in _ROLES_OF_ONE_WORD if role in token.terms), None)
    if (
        term is None
        and re.fullmatch("[a-z]{3,}ing", token.text)
        and token.text not in ("remaining", "rating", "drawing")
    ):
        return Term("process", 0, head_first=False, is_weak=False)
    return term


@lru_cache(maxsize=4096)
def machine_number(name: str) -> int | None:
    """The number in a machine's name: 3 for `M3`, `Machine 3` or `机器3`."""
    if not any(map(str.isdecimal, name)):
        return None
    bare = BRACKETS.sub(" ", name[:200])
    if match := _NUMBERED_MACHINE.fullmatch(key_of(bare).replace("м", "m")):
        return int(match[1])
    return _numbered(bare, "machine", also=("time", "serial", "filler", "step"))


def job_number(name: str) -> int | None:
    """The number in a job's name: 3 for `J3`, `Job 3` or `Auftrag 3`."""
    if match := re.fullmatch(r"j(\d{1,4})", key_of(name)):
        return int(match[1])
    numbers = (_numbered(name, kind, also=("serial",)) for kind in NAMING[:-1])
    return next((number for number in numbers if number is not None), None)


def _numbered(name: str, kind: str, also: tuple[str, ...]) -> int | None:
    """The one number in a name whose words are all of the list `kind`, or of those in `also`."""
    tokens = tokens_of(name)
    numbers = [token.text for token in tokens if token.text.isdecimal()]
    words = [token.terms for token in tokens if not token.text.isdecimal()]
    fits = any(kind in terms for terms in words) and all(
        terms.keys() & {kind, *also} for terms in words
    )
    return int(numbers[0]) if fits and len(numbers) == 1 and len(numbers[0]) < 5 else None


@lru_cache(maxsize=4096)
def stem_of(name: str) -> str:
    """The part of a name that names a machine: "saw" in `Saw setup (min)` and in `Saw time`."""
    tokens = tokens_of(BRACKETS.sub(" ", name))
    idle = {"setup", "time", "filler", "per", "piece", *TIME_UNITS}
    kept = [
        token.text
        for token in tokens
        if re.fullmatch("[a-z]", token.text) or not token.terms.keys() & idle
    ]
    return folded("".join(kept))


def is_known(name: str) -> bool:
    """Whether a cell reads like the name of a column that the plan needs."""
    return (
        role_of(name) in (*NAMING, *JOB_DATA, "machine", "step", "time")
        or machine_number(name) is not None
    )


def is_term(name: str) -> bool:
    """Whether the vocabulary knows a whole name, in whatever meaning."""
    return bool(role_of(name) or terms_of(BRACKETS.sub(" ", name)))


@lru_cache(maxsize=2**14)
def kinds_in(name: str) -> frozenset[str]:
    """The lists of the vocabulary that hold any word of a name."""
    terms = [*(token.terms for token in tokens_of(name)), *map(terms_of, words_of(name))]
    return frozenset().union(*terms)


def mentions(kind: str, name: str) -> bool:
    """Whether any word of a name is in the vocabulary's list `kind`."""
    return kind in kinds_in(name)


@lru_cache(maxsize=2**14)
def is_a(kind: str, name: str) -> bool:
    """Whether a whole name, but for what stands in brackets, is in the vocabulary's list `kind`."""
    return kind in terms_of(BRACKETS.sub(" ", name))


@lru_cache(maxsize=4096)
def corner_roles(name: str) -> tuple[str, ...]:
    """What the rows and the columns are, going by a corner such as `Job/Machine`."""
    halves = re.split(r"\s*(?:[/\\|]+|\bvs\b\.?|\bx\b)\s*", name)
    roles = tuple("job" if role_of(half) in NAMING else role_of(half) for half in halves)
    return roles if set(roles) == {"job", "machine"} else ()


def role_in_words(role: str) -> str:
    """A role as a sentence names it, such as "a due date"."""
    return _ROLES_IN_WORDS.get(role, f"a {role.replace('_', ' ')}")
