"""Iterated greedy (Ruiz and Stützle 2007) for the makespan, in a form that can pause after any step."""

from typing import NamedTuple

import numpy as np

from sifsga.search.kernels.archive import JOB
from sifsga.search.kernels.lanes import WIDTH, at_most, load, lowest_lane, minimum, signed, store
from sifsga.search.kernels.line import Features, Line
from sifsga.search.kernels.makespan import Mover, Tables, score_moves
from sifsga.search.kernels.workspace import NOISE, SPENT, Workspace, allowance, draw
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined, kernel

CURRENT, ACCEPTED, BEST = 0, 1, 2
LENGTH, CURSOR, STALE = 0, 1, 2
NEVER = 2**31 - 1


class Walker(NamedTuple):
    temperature: float
    removals: int
    sequences: IntArray
    makespans: IntArray
    """Of the CURRENT sequence, the last local optimum that was ACCEPTED, and the BEST."""
    state: IntArray
    """The LENGTH that is placed, behind which jobs wait for their turn; the descent's CURSOR; how long it is STALE."""


def make_walker(sequence: IntArray, temperature: float, removals: int) -> Walker:
    jobs = len(sequence)
    sequences, state = np.tile(sequence.astype(JOB), (3, 1)), np.array([jobs - 1, 0, 0], np.int64)
    return Walker(
        temperature, min(removals, jobs - 1), sequences, np.full(3, NEVER, np.int64), state
    )


@kernel
def walk(
    work: Workspace,
    line: Line,
    features: Features | None,
    tables: Tables,
    mover: Mover,
    walker: Walker,
) -> None:
    """Descend by moving single jobs; at a local optimum, remove a few jobs and insert each at its best place."""
    sequence, state, makespans = walker.sequences[CURRENT], walker.state, walker.makespans
    jobs = len(sequence)
    while allowance(work) > WIDTH * jobs:
        if state[STALE] >= jobs:
            _restart(work, walker)
        length = state[LENGTH]
        if length < jobs:
            lane = signed(sequence[length]) % WIDTH
            first, lanes, count = signed(sequence[length]) - lane, 1 << lane, 1
            state[LENGTH] += 1
        else:
            first, count = state[CURSOR], min(WIDTH, jobs - state[CURSOR])
            lanes, state[CURSOR] = (1 << count) - 1, (first + WIDTH) * (first + WIDTH < jobs)
        score_moves(line, features, tables, mover, sequence[:length], first)
        work.counters[SPENT] += count * length
        job, row, makespan = _shortest(work, mover, sequence[:length], first, lanes)
        if length < jobs or makespan <= makespans[CURRENT]:
            _move(sequence, job, row)
        if state[LENGTH] == jobs:
            state[STALE] = 0 if makespan < makespans[CURRENT] else state[STALE] + count
            makespans[CURRENT] = min(makespan, makespans[CURRENT])
            if makespan < makespans[BEST]:
                _copy(walker, CURRENT + 0 * job, BEST + 0 * job)


@inlined
def _restart(work: Workspace, walker: Walker) -> None:
    """Keep the local optimum or go back to the last one, as in annealing, and then remove some jobs."""
    sequence, jobs = walker.sequences[CURRENT], walker.sequences.shape[1]
    tolerance = walker.temperature * work.noise[draw(work.counters, NOISE)]
    kept = (
        CURRENT if walker.makespans[CURRENT] <= walker.makespans[ACCEPTED] + tolerance else ACCEPTED
    )
    _copy(walker, kept, CURRENT + ACCEPTED - kept)
    for removed in range(walker.removals):
        _move(sequence, signed(sequence[draw(work.counters, jobs - removed)]), jobs - removed)
    walker.state[LENGTH], walker.state[STALE], walker.makespans[CURRENT] = (
        jobs - walker.removals,
        0,
        NEVER,
    )


@inlined
def _shortest(
    work: Workspace, mover: Mover, sequence: IntArray, first: int, lanes: int
) -> tuple[int, int, int]:
    """The move of least makespan, as (job, row, makespan); of equals, a random one."""
    for row in range(len(sequence)):
        lane = signed(sequence[row]) - first
        if 0 <= lane < WIDTH:  # staying put is no move
            mover.makespans[row, lane] = mover.makespans[row + 1, lane] = NEVER
    least = load(mover.makespans, (0, 0))
    for row in range(1, len(sequence) + 1):
        least = minimum(least, load(mover.makespans, (row, 0)))
    store(mover.free, (0, 0), least)
    makespan = NEVER
    for lane in range(WIDTH):
        if lanes >> lane & 1:
            makespan = min(makespan, mover.free[0, lane])
    job, target, ties = first, 0, 0
    for row in range(len(sequence) + 1):
        bits = at_most(load(mover.makespans, (row, 0)), makespan) & lanes
        while bits:
            ties += 1
            if draw(work.counters, ties) == 0:
                job, target = first + lowest_lane(bits), row
            bits &= bits - 1
    return job, target, makespan


@inlined
def _move(sequence: IntArray, job: int, row: int) -> None:
    """Put a job in front of the one now at `row`."""
    place = 0
    while sequence[place] != job:
        place += 1
    while place < row - 1:
        sequence[place] = sequence[place + 1]
        place += 1
    while place > row:
        sequence[place] = sequence[place - 1]
        place -= 1
    sequence[place] = job


@inlined
def _copy(walker: Walker, source: int, target: int) -> None:
    walker.makespans[target] = walker.makespans[source]
    for position in range(walker.sequences.shape[1]):
        walker.sequences[target, position] = walker.sequences[source, position]
