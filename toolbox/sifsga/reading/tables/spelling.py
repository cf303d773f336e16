"""Recognise one name that is typed in several ways."""

import re
import unicodedata
from collections import defaultdict
from difflib import SequenceMatcher
from itertools import combinations

from sifsga.reading.options import Options
from sifsga.reading.tables.column import Column, all_different
from sifsga.support.messages import Message, Option


def loose_name(name: str) -> str:
    """A name without letter case, the width of letters, spare spaces and a last full stop."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".")


def unify_spellings(
    column: Column, names: list[str], partners: list[str], options: Options
) -> list[str]:
    """The `names` of a column, each in its commonest spelling, so that `SAW` becomes `Saw`.

    `partners` has each row's job for a machine, or machine for a job. Two spellings that share a
    partner stay apart.
    """
    spellings: dict[str, list[str]] = defaultdict(list)
    for name in dict.fromkeys(names):
        spellings[loose_name(name)].append(name)
    groups = [group for group in spellings.values() if len(group) > 1]
    if not groups:
        return names
    met: dict[str, set[str]] = defaultdict(set)
    for name, partner in zip(names, partners, strict=True):
        met[name].add(partner)
    usual: dict[str, str] = {}
    for group in groups:
        meetings = [partner for name in group for partner in met[name]]
        if all_different(meetings):
            usual |= dict.fromkeys(group, max(group, key=lambda name: len(met[name])))
    for name in [name for name in usual if usual[name] != name][:3]:
        options.note(f"In {column.label}, {name!r} was read as {usual[name]!r}.")
    return [usual.get(name, name) for name in names]


def warn_of_typos(rows: dict[str, list[int]], column: Column, options: Options) -> None:
    """Warn of two machines with nearly one name and no job in common.

    `rows` has, for each machine in `column`, the index of each job's row, or -1.
    """
    users = {
        name: {job for job, row in enumerate(own) if row >= 0}
        for name, own in rows.items()
        if -1 in own
    }
    for one, other in combinations(users, 2):
        is_numbered = re.sub(r"\d+|\b\w$", "", one) == re.sub(r"\d+|\b\w$", "", other)
        is_alike = (
            SequenceMatcher(None, loose_name(one)[:50], loose_name(other)[:50]).ratio() > 0.74
        )
        if (
            is_alike
            and not is_numbered
            and users[one].isdisjoint(users[other])
            and not options.machines
        ):
            options.warn(
                f"{one!r} and {other!r} in {column.label} were read as two machines, although one "
                "may be a slip of the pen. "
                + Message("Spell them alike, or confirm the route with {}.", Option("machines"))
            )
            return
