"""Iterated greedy (Ruiz and Stützle 2007) on a weighted sum, in a form that can pause after any step."""

from typing import NamedTuple

import numpy as np

from sifsga.search.kernels.archive import JOB
from sifsga.search.kernels.lanes import WIDTH, at_most, load, lowest_lane, minimum, store
from sifsga.search.kernels.makespan import Mover, score_moves
from sifsga.search.kernels.workspace import (
    KNOWN,
    NOISE,
    SPENT,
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
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.compiling import inlined, kernel, subroutine

LENGTH, CURSOR, STALE = 0, 1, 2
COST, ACCEPTED_COST = 0, 1


class Style(NamedTuple):
    weights: FloatArray
    """One for each of the six objectives."""
    temperature: float
    removals: int
    reach: int
    """How far a job may move at once."""
    span: int
    """The length of the stretch that the removed jobs come from."""


class Walker(NamedTuple):
    style: Style
    sequence: IntArray
    """The first LENGTH jobs are placed; the rest wait for their turn."""
    origins: IntArray
    """Where each waiting job came from."""
    accepted: IntArray
    state: IntArray
    """LENGTH; the CURSOR of the descent; and for how many jobs it has been STALE."""
    costs: FloatArray


def make_walker(style: Style, sequence: IntArray, *, construct: bool) -> Walker:
    """With `construct`, the sequence is only the order in which NEH inserts the jobs."""
    jobs = len(sequence)
    state = np.array([0, 0, 0] if construct else [jobs, 0, jobs - 1], np.int64)
    return Walker(style, sequence.astype(JOB), np.arange(jobs), sequence.astype(JOB), state, np.full(2, np.inf))


@kernel
def walk(work: Workspace, walker: Walker) -> None:
    """Descend by moving single jobs; at a local optimum, remove a few jobs and insert each at its best place."""
    sequence, state, jobs = walker.sequence, walker.state, len(walker.sequence)
    while allowance(work) >= min(jobs, 2 * walker.style.reach):
        if state[STALE] >= jobs:
            _restart(work, walker)
        if state[LENGTH] < jobs:
            length, origin = state[LENGTH], walker.origins[state[LENGTH]]
            state[LENGTH] += 1
        else:
            length, origin = jobs - 1, state[CURSOR]
            state[CURSOR] = (origin + 1) % jobs
            take_out(work.counters, sequence, jobs, origin)
        first, last = window(origin, walker.style.reach, length)
        score_parked(work, sequence, length, first, last)
        position, cost = _cheapest(work, walker.style.weights, first, last)
        if length == jobs - 1:
            if jobs <= WIDTH:  # a small shop can afford it, and it finds points that no weighted sum favours
                offer(work, sequence, first, last)
            elif cost != walker.costs[COST] or position != origin:
                offer(work, sequence, position, position)
            _note(walker, cost, tried=1)
        put_in(work.counters, sequence, length, position)


@kernel
def walk_makespan(work: Workspace, mover: Mover, walker: Walker) -> None:
    """`walk` for the makespan alone, in which one step tries every move of 16 jobs."""
    sequence, state, jobs = walker.sequence, walker.state, len(walker.sequence)
    best = np.inf
    while allowance(work) > WIDTH * jobs:
        if state[STALE] >= jobs:
            _restart(work, walker)
        if state[LENGTH] < jobs:
            first, count = state[LENGTH], 1
            state[LENGTH] += 1
        else:
            first, count = min(state[CURSOR], max(jobs - WIDTH, 0)), min(WIDTH, jobs)
            state[CURSOR] = 0 if first + count == jobs else first + count
        length = state[LENGTH]
        score_moves(work.shop, mover, sequence, length, first)
        work.counters[SPENT] += count * length
        source, target, makespan = _shortest(work, mover, length, first, count)
        take_out(work.counters, sequence, length, source)
        if length == jobs:
            _note(walker, makespan, tried=count)
            if makespan < best:
                best = makespan
                score_parked(work, sequence, jobs - 1, target, target)
                offer(work, sequence, target, target)
        put_in(work.counters, sequence, length - 1, target)


@inlined
def _note(walker: Walker, cost: float, tried: int) -> None:
    walker.state[STALE] = 0 if cost < walker.costs[COST] else walker.state[STALE] + tried
    walker.costs[COST] = cost


@subroutine
def _restart(work: Workspace, walker: Walker) -> None:
    """Keep the local optimum or go back to the last one, as in annealing, and then remove some jobs."""
    style, counters, jobs = walker.style, work.counters, len(walker.sequence)
    tolerance = style.temperature * max(-work.noise[draw(counters, NOISE)], 0.0)
    if walker.costs[COST] <= walker.costs[ACCEPTED_COST] + tolerance:
        copy(walker.sequence, walker.accepted)
        walker.costs[ACCEPTED_COST] = walker.costs[COST]
    else:
        copy(walker.accepted, walker.sequence)
        counters[KNOWN] = 0
    span = min(style.span, jobs)
    start, removals = draw(counters, jobs - span + 1), min(style.removals, span)
    for removed in range(removals):
        origin = start + draw(counters, span - removed)
        take_out(counters, walker.sequence, jobs - removed, origin)
        walker.origins[jobs - removed - 1] = origin
    walker.state[LENGTH], walker.state[STALE], walker.costs[COST] = jobs - removals, 0, np.inf
    walker.state[CURSOR] = start


@inlined
def _cheapest(work: Workspace, weights: FloatArray, first: int, last: int) -> tuple[int, float]:
    """The position of least weighted sum; of equals, a random one."""
    values, costs = work.inserter.values, work.costs
    for block in range(first, last + 1, WIDTH):
        sums = load(values, (0, block)) * weights[0]
        for objective in range(1, 6):
            sums = load(values, (objective, block)) * weights[objective] + sums
        store(costs, (block,), sums)
    best, least, ties = first, np.inf, 0
    for position in range(first, last + 1):
        if costs[position] <= least:
            ties = ties + 1 if costs[position] == least else 1
            if ties == 1 or draw(work.counters, ties) == 0:
                best, least = position, costs[position]
    return best, least


@inlined
def _shortest(work: Workspace, mover: Mover, length: int, first: int, count: int) -> tuple[int, int, float]:
    """The move of least makespan, as (from, to, makespan); of equals, a random one."""
    least = load(mover.makespans, (0, 0))
    for row in range(1, length + 1):
        least = minimum(least, load(mover.makespans, (row, 0)))
    store(mover.free, (0, 0), least)
    makespan = mover.free[0, 0]
    for lane in range(count):
        makespan = min(makespan, mover.free[0, lane])
    source, target, ties = first, first, 0
    for row in range(length + 1):
        bits = at_most(load(mover.makespans, (row, 0)), makespan) & ((1 << count) - 1)
        while bits:
            position = first + lowest_lane(bits)
            bits &= bits - 1
            # Staying put is no move, unless the job is only now being inserted.
            if row != position + 1 and (row != position or count == 1):
                ties += 1
                if draw(work.counters, ties) == 0:
                    source, target = position, row - (row > position)
    return source, target, float(makespan)
