"""One name, typed in several ways."""

import re
import unicodedata
from collections import defaultdict
from difflib import SequenceMatcher
from itertools import combinations

from sifsga.reading.options import Options
from sifsga.reading.tables.column import Column


def loosely(name: str) -> str:
    """Without letter case, the width of letters, spare spaces and a full stop."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".")


def unified(column: Column, names: list[str], partners: list[str], options: Options) -> list[str]:
    """`SAW` as `Saw`, unless one partner (a job, for a machine) has both, and so tells them apart."""
    spellings: dict[str, list[str]] = defaultdict(list)
    for name in dict.fromkeys(names):
        spellings[loosely(name)].append(name)
    groups = [group for group in spellings.values() if len(group) > 1]
    if not groups:
        return names
    met: dict[str, set[str]] = defaultdict(set)
    for name, partner in zip(names, partners, strict=True):
        met[name].add(partner)
    usual: dict[str, str] = {}
    for group in groups:
        if sum(len(met[name]) for name in group) == len(
            set().union(*(met[name] for name in group))
        ):
            usual |= dict.fromkeys(group, max(group, key=lambda name: len(met[name])))
    for name in [name for name in usual if usual[name] != name][:3]:
        options.note(f"In {column.label}, {name!r} was read as {usual[name]!r}.")
    return [usual.get(name, name) for name in names]


def warn_of_slips(rows: dict[str, list[int]], column: Column, options: Options) -> None:
    """`rows` has each machine's row for each job, or -1. Two with nearly one name and no job in common may be one."""
    users = {
        name: {job for job, row in enumerate(own) if row >= 0}
        for name, own in rows.items()
        if -1 in own
    }
    for one, other in combinations(users, 2):
        is_numbered = re.sub(r"\d+|\b\w$", "", one) == re.sub(r"\d+|\b\w$", "", other)
        is_alike = SequenceMatcher(None, loosely(one)[:50], loosely(other)[:50]).ratio() > 0.74
        if (
            is_alike
            and not is_numbered
            and users[one].isdisjoint(users[other])
            and not options.machines
        ):
            options.warn(
                f"{one!r} and {other!r} in {column.label} were read as two machines, although one may be a slip of "
                "the pen. Spell them alike, or confirm the route with --machines."
            )
            return
