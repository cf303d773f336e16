"""Iterated greedy (Ruiz and Stützle 2007) for the makespan, in a form that can pause anywhere."""

from typing import NamedTuple

import numpy as np

from sifsga.search.flow.kernels.insertions import Insertions, InsertionTables, score_insertions
from sifsga.search.flow.kernels.lane_shop import LaneFeatures, LaneShop
from sifsga.search.kernels.lanes import (
    WIDTH,
    at_most,
    load,
    lowest_lane,
    minimum,
    not_literal,
    signed,
    store,
)
from sifsga.search.kernels.workspace import (
    SAMPLES,
    SPENT,
    Workspace,
    evaluations_left,
    random_below,
)
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined, kernel

CURRENT, ACCEPTED, BEST = range(3)
PLACED, NEXT_JOB, FAILURES = range(3)
INFINITE = 2**31 - 1


class GreedyState(NamedTuple):
    """The settings of one search, and all that it needs to go on after a pause."""

    temperature: float
    removals: int
    """The number of jobs that each destruction removes."""
    sequences: IntArray
    makespans: IntArray
    """Of the CURRENT sequence, the last local optimum that was ACCEPTED, and the BEST."""
    counters: IntArray
    """How many jobs are PLACED (the removed ones follow them), the NEXT_JOB that the local search
    moves, and its FAILURES: the jobs that it has tried since the last improvement."""


def make_greedy_state(sequence: IntArray, temperature: float, removals: int) -> GreedyState:
    """A search from `sequence`. Its last job is inserted again, which finds its makespan."""
    last = len(sequence) - 1
    return GreedyState(
        temperature,
        min(removals, last),
        np.tile(sequence, (3, 1)),
        np.full(3, INFINITE, np.int64),
        np.array([last, 0, 0], np.int64),
    )


@kernel
def iterated_greedy(
    work: Workspace,
    shop: LaneShop,
    features: LaneFeatures | None,
    tables: InsertionTables,
    insertions: Insertions,
    state: GreedyState,
) -> None:
    """Move single jobs until none gains; then remove a few, and insert each where it is best."""
    sequence = state.sequences[CURRENT]
    counters = state.counters
    makespans = state.makespans
    jobs = len(sequence)
    while evaluations_left(work) > WIDTH * jobs:
        if counters[FAILURES] >= jobs:
            _accept_and_destroy(work, state)
        placed = counters[PLACED]
        if placed < jobs:  # construction: insert the next removed job
            lane = signed(sequence[placed]) % WIDTH
            first = signed(sequence[placed]) - lane
            count = 1
            lanes = 1 << lane
            counters[PLACED] += 1
        else:  # local search: try to move the next 16 jobs
            first = counters[NEXT_JOB]
            count = min(WIDTH, jobs - first)
            lanes = (1 << count) - 1
            counters[NEXT_JOB] = first + WIDTH if first + WIDTH < jobs else 0
        score_insertions(shop, features, tables, insertions, sequence[:placed], first)
        work.counters[SPENT] += count * placed
        job, position, makespan = _best_insertion(work, insertions, sequence[:placed], first, lanes)
        if placed < jobs or makespan <= makespans[CURRENT]:
            _move_job(sequence, job, position)
        if counters[PLACED] == jobs:
            counters[FAILURES] = 0 if makespan < makespans[CURRENT] else counters[FAILURES] + count
            makespans[CURRENT] = min(makespan, makespans[CURRENT])
            if makespan < makespans[BEST]:
                _copy(state, not_literal(CURRENT), not_literal(BEST))


@inlined
def _accept_and_destroy(work: Workspace, state: GreedyState) -> None:
    """Keep this local optimum or the last one, by the Metropolis rule, and remove some jobs."""
    sequence = state.sequences[CURRENT]
    makespans = state.makespans
    jobs = len(sequence)
    tolerance = state.temperature * work.exponentials[random_below(work.counters, SAMPLES)]
    kept = CURRENT if makespans[CURRENT] <= makespans[ACCEPTED] + tolerance else ACCEPTED
    _copy(state, kept, CURRENT + ACCEPTED - kept)
    for placed in range(jobs, jobs - state.removals, -1):
        _move_job(sequence, signed(sequence[random_below(work.counters, placed)]), placed)
    state.counters[PLACED] = jobs - state.removals
    state.counters[FAILURES] = 0
    makespans[CURRENT] = INFINITE


@inlined
def _best_insertion(
    work: Workspace, insertions: Insertions, sequence: IntArray, first: int, lanes: int
) -> tuple[int, int, int]:
    """The job, position and makespan of the best insertion in a set of lanes. Ties are drawn."""
    makespans = insertions.makespans
    for position in range(len(sequence)):
        lane = signed(sequence[position]) - first
        if 0 <= lane < WIDTH:  # leaving a job where it is would be no move
            makespans[position, lane] = makespans[position + 1, lane] = INFINITE
    least = load(makespans, (0, 0))
    for position in range(1, len(sequence) + 1):
        least = minimum(least, load(makespans, (position, 0)))
    store(insertions.heads, (0, 0), least)  # as scratch space, to read single lanes
    makespan = INFINITE
    for lane in range(WIDTH):
        if lanes >> lane & 1:
            makespan = min(makespan, insertions.heads[0, lane])
    job = first
    target = ties = 0
    for position in range(len(sequence) + 1):
        tied = at_most(load(makespans, (position, 0)), makespan) & lanes
        while tied:
            ties += 1
            if random_below(work.counters, ties) == 0:
                job = first + lowest_lane(tied)
                target = position
            tied &= tied - 1
    return job, target, makespan


@inlined
def _move_job(sequence: IntArray, job: int, target: int) -> None:
    """Put a job in front of the one that is now at the position `target`."""
    position = 0
    while sequence[position] != job:
        position += 1
    while position < target - 1:
        sequence[position] = sequence[position + 1]
        position += 1
    while position > target:
        sequence[position] = sequence[position - 1]
        position -= 1
    sequence[position] = job


@inlined
def _copy(state: GreedyState, source: int, target: int) -> None:
    state.makespans[target] = state.makespans[source]
    for position in range(state.sequences.shape[1]):
        state.sequences[target, position] = state.sequences[source, position]
