"""Searches that offer the archive every sequence they score: Pareto local search, and full enumeration."""

import numpy as np

from sifsga.search.kernels.archive import FRESH, FULL, LEAF, LEAVES, SEEN
from sifsga.search.kernels.workspace import (
    KNOWN,
    Workspace,
    allowance,
    copy,
    draw,
    offer,
    put_in,
    score_parked,
    take_out,
    window,
)
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined, kernel


@kernel
def explore(work: Workspace, sequence: IntArray, reach: int) -> None:
    """Pareto local search: offer every move of one job, and go on from a find that is still fresh."""
    jobs = len(sequence)
    while True:
        start = draw(work.counters, jobs)
        for step in range(jobs):
            origin = (start + step) % jobs
            first, last = window(origin, reach, jobs - 1)
            if allowance(work) <= last - first:
                return
            take_out(work.counters, sequence, jobs, origin)
            score_parked(work, sequence, jobs - 1, first, last)
            offer(work, sequence, first, last)
            put_in(work.counters, sequence, jobs - 1, origin)
        slot = _fresh_slot(work)
        if slot < 0:
            return
        work.finds.marks[slot] = SEEN
        copy(work.finds.sequences[slot], sequence)
        work.counters[KNOWN] = 0


@inlined
def _fresh_slot(work: Workspace) -> int:
    chosen, count = -1, 0
    for slot in range(work.finds.state[LEAVES] * LEAF):
        if work.finds.marks[slot] == FRESH and not np.isnan(work.finds.points[0, slot]):
            count += 1
            if draw(work.counters, count) == 0:
                chosen = slot
    return chosen


@kernel
def enumerate_from(work: Workspace, sequence: IntArray, fixed: int) -> bool:
    """Put the last job at every place of every later order of the others, whose first `fixed` stay.

    Return whether that is done. If not, `sequence` is where to go on.
    """
    others = len(sequence) - 1
    first = 0 * others  # for a literal 0, Numba would compile the callees again
    while not work.halt[0]:
        score_parked(work, sequence, others, first, others)
        offer(work, sequence, first, others)
        if work.finds.state[FULL]:
            break
        changed = _next_order(sequence[fixed:others])
        if changed < 0:
            return True
        work.counters[KNOWN] = fixed + changed
    return False


@inlined
def _next_order(jobs: IntArray) -> int:
    """Step to the next permutation in lexicographic order; return the first place that changed, or -1."""
    pivot = len(jobs) - 2
    while pivot >= 0 and jobs[pivot] > jobs[pivot + 1]:
        pivot -= 1
    if pivot < 0:
        return -1
    larger = len(jobs) - 1
    while jobs[larger] < jobs[pivot]:
        larger -= 1
    jobs[pivot], jobs[larger] = jobs[larger], jobs[pivot]
    for step in range(1, (len(jobs) - pivot + 1) // 2):
        jobs[pivot + step], jobs[-step] = jobs[-step], jobs[pivot + step]
    return pivot
