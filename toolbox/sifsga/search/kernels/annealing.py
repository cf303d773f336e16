"""Simulated annealing of up to 16 chains, each on a weighted sum of its own.

The chains sweep their sequences from left to right, so the prefix before a move is always timed already.
"""

from typing import NamedTuple

import numpy as np

from sifsga.search.kernels.archive import FULL, Archive
from sifsga.search.kernels.lanes import (
    ALL_LANES,
    WIDTH,
    Lanes,
    at_least,
    at_most,
    load,
    lowest_lane,
    minimum,
    splat,
    store,
    where,
)
from sifsga.search.kernels.line import Features, Line
from sifsga.search.kernels.moves import Mix, Move, arrange, draw_move, restore
from sifsga.search.kernels.pack import PREFIX, VALUES, Pack, seat
from sifsga.search.kernels.scoring import Rule, extend, offer, rewind, score_trial
from sifsga.search.kernels.workspace import NOISE, SPENT, Workspace, allowance, draw
from sifsga.support.arrays import FloatArray
from sifsga.support.compiling import inlined, kernel

COST, BEST, STEP = 0, 1, 2


class Chains(NamedTuple):
    """In the arrays, the last axis is the lanes."""

    lanes: int
    weights: FloatArray
    """A row per objective."""
    values: FloatArray
    """The objectives of the sequences as they stand."""
    costs: FloatArray
    """The weighted sum's present COST, the BEST that is known, and the STEP that one move typically makes."""


class Style(NamedTuple):
    heat: float
    """The temperature, in steps."""
    margin: float
    """How far above the best, in steps, a trial is still offered to the archive."""
    roams: bool
    """Whether a chain follows whatever the archive admits, which makes this a Pareto local search."""
    tries: int
    """Moves at each position of a sweep."""


@kernel
def anneal(
    work: Workspace,
    pack: Pack,
    line: Line | None,
    features: Features | None,
    rule: Rule | None,
    known: Archive,
    finds: Archive,
    chains: Chains,
    style: Style,
    mix: Mix,
    position: int,
) -> int:
    """Anneal the pack's sequences, sweeping on from `position`. Return where the sweep stands."""
    jobs, active = len(pack.order), (1 << chains.lanes) - 1
    for lane in range(WIDTH):
        for row in range(jobs):
            seat(line, pack, lane, row)
    rewind(line, features, pack)
    timed = tried = 0 * position  # for a literal, Numba would compile the callees twice
    while allowance(work) >= chains.lanes and not finds.state[FULL]:
        if timed < position:
            extend(line, features, pack, timed, position, 0 * timed + PREFIX)
            timed = position
        move = draw_move(work.counters, mix, position, jobs)
        if chains.costs[COST, 0] == np.inf:  # the sequences are new, and must be scored as they are
            move = Move(position, position, 0 * position, 0 * position)
        arrange(pack.order, move)
        score_trial(line, features, rule, pack, position, chains.lanes)
        work.counters[SPENT] += chains.lanes

        cost, step = _weigh(pack.values, chains.weights), load(chains.costs, (STEP, 0))
        best, current = load(chains.costs, (BEST, 0)), load(chains.costs, (COST, 0))
        promising = active & at_most(cost, step * style.margin + best)
        if promising:
            store(chains.costs, (BEST, 0), minimum(best, cost))
            promising = offer(
                work, pack, known, finds, promising & ~_no_better(work, pack.values, chains.values)
            )
        tolerance = load(work.noise, (draw(work.counters, NOISE),)) * step * style.heat
        accepted = active & at_most(cost, current + tolerance) | promising * style.roams
        if accepted:
            store(chains.costs, (COST, 0), where(accepted, cost, current))
            _accept(line, pack, chains.values, move, accepted)
        restore(pack.order, move)

        tried += 1
        if tried == style.tries:
            position, tried = position + 1, 0
        if position == jobs - 1:
            position = timed = 0
            rewind(line, features, pack)
    return position


@inlined
def _weigh(values: FloatArray, weights: FloatArray) -> Lanes:
    total = splat(0.0)
    for column in range(VALUES):
        total = load(values, (column, 0)) * load(weights, (column, 0)) + total
    return total


@inlined
def _no_better(work: Workspace, trial: FloatArray, current: FloatArray) -> int:
    """The lanes whose trial gains in no objective. Most do not, which spares the archive."""
    lanes = ALL_LANES
    for column in work.columns:
        lanes &= at_least(load(trial, (column, 0)), load(current, (column, 0)))
    return lanes


@inlined
def _accept(line: Line | None, pack: Pack, values: FloatArray, move: Move, lanes: int) -> None:
    spare = pack.sequences[WIDTH]
    while lanes:
        lane = lowest_lane(lanes)
        lanes &= lanes - 1
        for column in range(VALUES):
            values[column, lane] = pack.values[column, lane]
        for row in range(move.first, move.stop):
            spare[row] = pack.sequences[lane, pack.order[row]]
        for row in range(move.first, move.stop):
            if pack.sequences[lane, row] != spare[row]:
                pack.sequences[lane, row] = spare[row]
                seat(line, pack, lane, row)
