"""Score the trial sequences in the lane buffers, and offer them to an archive.

A shop has either a `LaneShop`, which is timed 16 sequences at once, or a `ScalarScorer`, which
times one after another. Numba compiles no branch for the one that is None.
"""

from typing import Any, NamedTuple

from sifsga.problems.objectives import COUNT
from sifsga.problems.timing.scoring import score
from sifsga.problems.timing.ticks import Ticks
from sifsga.search.flow.kernels.lane_buffers import (
    FREE,
    LAST_FAMILY,
    MEAN_LAST_END,
    PREFIX,
    TRIAL,
    LaneBuffers,
)
from sifsga.search.flow.kernels.lane_shop import TOTALS, LaneFeatures, LaneShop
from sifsga.search.flow.kernels.objectives import add_objectives
from sifsga.search.flow.kernels.timing import time_positions
from sifsga.search.kernels.archive import Archive, admit, covers
from sifsga.search.kernels.lanes import WIDTH, as_float64, load, lowest_lane, not_literal, store
from sifsga.search.kernels.workspace import Workspace
from sifsga.support.arrays import FloatArray
from sifsga.support.compiling import inlined


class ScalarScorer(NamedTuple):
    """The arguments of the exact `score`, for shops that the lanes cannot time."""

    ticks: Ticks
    scratch: Any
    values: FloatArray
    last_units: int
    """The number of units at the last stage."""


@inlined
def reset_prefix(
    shop: LaneShop | None, features: LaneFeatures | None, buffers: LaneBuffers
) -> None:
    """Make the prefix empty."""
    if shop is not None:
        for machine in range(len(shop.ready)):
            store(buffers.machines, (FREE, PREFIX, machine, 0), shop.ready[machine])
            if features is not None:
                family = features.last_families[machine]
                store(buffers.machines, (LAST_FAMILY, PREFIX, machine, 0), family)
        for total in range(TOTALS):
            store(buffers.totals, (PREFIX, total, 0), shop.initial_totals[total])


@inlined
def extend_prefix(
    shop: LaneShop | None,
    features: LaneFeatures | None,
    buffers: LaneBuffers,
    first: int,
    stop: int,
    target: int,
) -> None:
    """Append the positions from `first` up to `stop`, to give the new PREFIX or a TRIAL."""
    if shop is not None:
        for total in range(TOTALS):
            store(buffers.totals, (target, total, 0), load(buffers.totals, (PREFIX, total, 0)))
        time_positions(features, buffers, first, stop, target)
        add_objectives(shop, buffers, first, stop, buffers.totals[target])


@inlined
def score_trials(
    shop: LaneShop | None,
    features: LaneFeatures | None,
    scalar: ScalarScorer | None,
    buffers: LaneBuffers,
    first: int,
    count: int,
) -> None:
    """Fill in the values of the trials in the first `count` lanes, whose prefix ends at `first`."""
    jobs = len(buffers.order)
    if shop is not None:
        extend_prefix(shop, features, buffers, first, jobs, not_literal(TRIAL))
        for column in range(COUNT):
            if shop.needed >> column & 1:
                total = as_float64(load(buffers.totals, (TRIAL, column, 0)))
                value = total * shop.factors[column] + shop.offsets[column]
                store(buffers.values, (column, 0), value)
    if scalar is not None:
        for lane in range(count):
            for position, row in enumerate(buffers.order):
                buffers.sequences[WIDTH, position] = buffers.sequences[lane, row]
            score(scalar.ticks, buffers.sequences[WIDTH], scalar.scratch, scalar.values)
            for column in range(COUNT):
                buffers.values[column, lane] = scalar.values[column]
            last_ends = 0.0
            for position in scalar.scratch.order[jobs - scalar.last_units :]:
                last_ends += scalar.scratch.job_end[position]
            buffers.values[MEAN_LAST_END, lane] = last_ends / scalar.last_units


@inlined
def offer_trials(
    work: Workspace, buffers: LaneBuffers, known: Archive, found: Archive, lanes: int
) -> int:
    """Add to `found` the trials in a set of lanes that are new to `known` and `found`.

    Return the set of lanes whose trial was added.
    """
    admitted = 0
    while lanes:
        lane = lowest_lane(lanes)
        lanes &= lanes - 1
        for objective in range(len(work.point)):
            work.point[objective] = buffers.values[work.columns[objective], lane]
        slot = -1 if covers(known, work.point) else admit(found, work.point)
        if slot >= 0:
            admitted |= 1 << lane
            for position in range(len(buffers.order)):
                found.sequences[slot, position] = buffers.sequences[lane, buffers.order[position]]
    return admitted
