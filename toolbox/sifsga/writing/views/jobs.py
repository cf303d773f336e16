"""The jobs of a timetable. Every array has an entry for each position in the sequence."""

import re
from collections.abc import Sequence
from os.path import commonprefix

import numpy as np

from sifsga.problems.timetable import Timetable
from sifsga.results.result import Result
from sifsga.support.arrays import Array, BoolArray, FloatArray
from sifsga.writing.formats.sheet import objects


def names(table: Timetable) -> Array:
    return objects(table.shop.jobs)[table.order]


def families(table: Timetable) -> Array | None:
    return None if table.shop.families is None else objects(table.shop.families)[table.order]


def starts(table: Timetable) -> FloatArray:
    """On the first stage that the job does not skip."""
    return table.start[np.arange(len(table.order)), table.present.argmax(axis=1)]


def due(table: Timetable) -> FloatArray | None:
    return None if table.shop.due is None else table.shop.due[table.order]


def late(table: Timetable) -> BoolArray:
    return np.zeros(len(table.order), bool) if table.lateness is None else table.lateness > 0


def new(result: Result) -> list[int]:
    """The jobs that a replan's old plan did not have, as indices."""
    if result.replan is None:
        return []
    return sorted(set(range(result.problem.size)) - set(result.replan.past.order.tolist()))


def stubs(full: Sequence[str]) -> list[str]:
    """Names for a narrow bar, without the start that all share: 1041 for ORD-1041. No number or word is split."""
    shared = commonprefix(list(full))  # noqa: RUF071 (letter by letter is meant)
    if shared[-1:].isdigit() or all(name[len(shared) :][:1].isdigit() for name in full):
        shared = shared.rstrip("0123456789")
    else:
        shared = re.sub(r"[^\W_]+$", "", shared)
    return [name[len(shared) :] or name for name in full]
