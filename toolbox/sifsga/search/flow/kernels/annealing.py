"""Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983) of up to 16 chains, one per lane.

Each chain minimises a weighted sum of its own, its *cost*. The chains sweep their sequences from
left to right, so the prefix before a move has always been timed already.
"""

from typing import NamedTuple

import numpy as np

from sifsga.search.flow.kernels.lane_buffers import (
    PREFIX,
    VALUES,
    LaneBuffers,
    load_all_jobs,
    load_job,
)
from sifsga.search.flow.kernels.lane_shop import LaneFeatures, LaneShop
from sifsga.search.flow.kernels.moves import Move, MoveMix, apply_move, random_move, undo_move
from sifsga.search.flow.kernels.scoring import (
    ScalarScorer,
    extend_prefix,
    offer_trials,
    reset_prefix,
    score_trials,
)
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
    not_literal,
    splat,
    store,
    where,
)
from sifsga.search.kernels.workspace import (
    SAMPLES,
    SPENT,
    Workspace,
    evaluations_left,
    random_below,
)
from sifsga.support.arrays import FloatArray
from sifsga.support.compiling import inlined, kernel

CURRENT, BEST, TYPICAL_CHANGE = range(3)


class Chains(NamedTuple):
    """The state of the chains. In the arrays, the last axis is the lanes."""

    lane_count: int
    weights: FloatArray
    """A row per objective."""
    values: FloatArray
    """The objectives of the current sequences."""
    costs: FloatArray
    """The CURRENT cost, the BEST so far, and the TYPICAL_CHANGE of the cost in one move."""


class AnnealingSettings(NamedTuple):
    """When a trial is accepted, and when it is offered to the archive."""

    temperature: float
    """In typical changes."""
    offer_margin: float
    """How far above the best cost, in typical changes, a trial is still offered to the archive."""
    follows_archive: bool
    """Whether a chain accepts whatever the archive admits, as in Pareto local search."""
    moves_per_position: int


@kernel
def anneal(
    work: Workspace,
    buffers: LaneBuffers,
    shop: LaneShop | None,
    features: LaneFeatures | None,
    scalar: ScalarScorer | None,
    known: Archive,
    found: Archive,
    chains: Chains,
    settings: AnnealingSettings,
    mix: MoveMix,
    position: int,
) -> int:
    """Anneal the buffers' sequences, sweeping on from `position`, and return the position reached.

    Trials that the archive `known` does not cover go to the archive `found`.
    """
    jobs = len(buffers.order)
    active = (1 << chains.lane_count) - 1
    load_all_jobs(shop, buffers)
    reset_prefix(shop, features, buffers)
    prefix_length = moves_tried = zero = not_literal(0)
    while evaluations_left(work) >= chains.lane_count and not found.state[FULL]:
        if prefix_length < position:
            extend_prefix(shop, features, buffers, prefix_length, position, not_literal(PREFIX))
            prefix_length = position
        move = random_move(work.counters, mix, position, jobs)
        if chains.costs[CURRENT, 0] == np.inf:  # new sequences are first scored as they are
            move = Move(position, position, zero, zero)
        apply_move(buffers.order, move)
        score_trials(shop, features, scalar, buffers, position, chains.lane_count)
        work.counters[SPENT] += chains.lane_count

        cost = _weighted_sum(buffers.values, chains.weights)
        change = load(chains.costs, (TYPICAL_CHANGE, 0))
        best = load(chains.costs, (BEST, 0))
        current = load(chains.costs, (CURRENT, 0))
        promising = active & at_most(cost, change * settings.offer_margin + best)
        admitted = 0
        if promising:
            store(chains.costs, (BEST, 0), minimum(best, cost))
            promising &= ~_no_better(work, buffers.values, chains.values)
            admitted = offer_trials(work, buffers, known, found, promising)

        exponentials = load(work.exponentials, (random_below(work.counters, SAMPLES),))
        accepted = active & at_most(cost, current + exponentials * change * settings.temperature)
        if settings.follows_archive:
            accepted |= admitted
        if accepted:
            store(chains.costs, (CURRENT, 0), where(accepted, cost, current))
            _accept(shop, buffers, chains.values, move, accepted)
        undo_move(buffers.order, move)

        moves_tried += 1
        if moves_tried == settings.moves_per_position:
            position += 1
            moves_tried = 0
        if position == jobs - 1:
            position = prefix_length = 0
            reset_prefix(shop, features, buffers)
    return position


@inlined
def _weighted_sum(values: FloatArray, weights: FloatArray) -> Lanes:
    total = splat(0.0)
    for column in range(VALUES):
        total = load(values, (column, 0)) * load(weights, (column, 0)) + total
    return total


@inlined
def _no_better(work: Workspace, trial: FloatArray, current: FloatArray) -> int:
    """The lanes whose trial gains in no objective. Most do not, and need not visit the archive."""
    lanes = ALL_LANES
    for column in work.columns:
        lanes &= at_least(load(trial, (column, 0)), load(current, (column, 0)))
    return lanes


@inlined
def _accept(
    shop: LaneShop | None, buffers: LaneBuffers, values: FloatArray, move: Move, lanes: int
) -> None:
    """Make the trial the current sequence in a set of lanes."""
    moved = buffers.sequences[WIDTH]
    while lanes:
        lane = lowest_lane(lanes)
        lanes &= lanes - 1
        for column in range(VALUES):
            values[column, lane] = buffers.values[column, lane]
        for row in range(move.first, move.stop):
            moved[row] = buffers.sequences[lane, buffers.order[row]]
        for row in range(move.first, move.stop):
            if buffers.sequences[lane, row] != moved[row]:
                buffers.sequences[lane, row] = moved[row]
                load_job(shop, buffers, lane, row)
