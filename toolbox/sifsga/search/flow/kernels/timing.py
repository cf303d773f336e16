"""Completion times of 16 sequences at once: the vector form of `problems/timing`.

Each function that times a job reads the machines' state at `source` and writes it at `target`,
which are PREFIX or TRIAL. It returns when the job ends on its last machine.
"""

import numpy as np

from sifsga.problems.objectives import SETUP_TIME
from sifsga.search.flow.kernels.lane_buffers import FREE, LAST_FAMILY, PREFIX, LaneBuffers
from sifsga.search.flow.kernels.lane_shop import FAMILY, TO_FAMILY, LaneFeatures
from sifsga.search.kernels.lanes import (
    ALL_LANES,
    Lanes,
    as_float32,
    equal,
    gather,
    if_negative,
    load,
    lowest_lane,
    maximum,
    not_literal,
    shift_right,
    signed,
    splat,
    store,
    unsigned,
)
from sifsga.support.compiling import inlined


@inlined
def time_positions(
    features: LaneFeatures | None, buffers: LaneBuffers, first: int, stop: int, target: int
) -> None:
    """Time the positions from `first` up to `stop` after the prefix, and keep their completions."""
    source = not_literal(PREFIX)
    for position in range(first, stop):
        if features is None:
            completion = as_float32(_time_plain(buffers, buffers.order[position], source, target))
        else:
            completion = _time_with_features(features, buffers, position, source, target)
        store(buffers.completions, (position, 0), completion)
        source = target


@inlined
def _time_plain(buffers: LaneBuffers, row: int, source: int, target: int) -> Lanes:
    machines = buffers.machines.shape[2]
    end = load(buffers.times, (row, machines, 0))  # the earliest start
    for machine in range(machines):
        start = maximum(end, load(buffers.machines, (FREE, source, machine, 0)))
        end = start + load(buffers.times, (row, machine, 0))
        store(buffers.machines, (FREE, target, machine, 0), end)
    return end


@inlined
def _time_with_features(
    features: LaneFeatures, buffers: LaneBuffers, position: int, source: int, target: int
) -> Lanes:
    row = buffers.order[position]
    if features.has_skips:
        end = _time_with_skips(features, buffers, row, source, target)
    elif features.has_setups or features.blocking:
        end = _time_with_setups(features, buffers, position, source, target)
    else:
        end = _time_plain(buffers, row, source, target)
    if features.blocking:
        _block_machines(buffers, row, target, end)
    if len(features.closed_time):
        index = shift_right(end, features.closed_time_shift)
        return as_float32(end) + gather(features.closed_time, index)
    return as_float32(end)


@inlined
def _time_with_setups(
    features: LaneFeatures, buffers: LaneBuffers, position: int, source: int, target: int
) -> Lanes:
    row = buffers.order[position]
    machines = buffers.machines.shape[2]
    cached = 0
    if features.has_setups:
        cached = _cache_setups(features, buffers, position, source, target)
    per_machine = buffers.setups.shape[1] > 1
    end = load(buffers.times, (row, machines, 0))
    setup_time = splat(np.int32(0))
    for machine in range(machines):
        setup = load(buffers.setups, (cached, machine * per_machine, 0))
        start = maximum(end, load(buffers.machines, (FREE, source, machine, 0)) + setup)
        end = start + load(buffers.times, (row, machine, 0))
        setup_time = setup_time + setup
        store(buffers.machines, (FREE, target, machine, 0), end)
    _add_setup_time(buffers, target, setup_time)
    return end


@inlined
def _cache_setups(
    features: LaneFeatures, buffers: LaneBuffers, position: int, source: int, target: int
) -> int:
    """Return the row of the cache that holds the set-ups before a position.

    Only the lanes whose pair of families has changed are looked up again.
    """
    row = buffers.order[position]
    machines = buffers.machines.shape[2]
    _, families, tables = features.setups.shape
    to_family = load(buffers.times, (row, machines + TO_FAMILY, 0))
    pairs = load(buffers.machines, (LAST_FAMILY, source, 0, 0)) * families + to_family
    family = load(buffers.times, (row, machines + FAMILY, 0))
    store(buffers.machines, (LAST_FAMILY, target, 0, 0), family)
    unmoved_row = buffers.order[position - 1] + 1 if position else 0
    cached = signed(row) if row == unmoved_row else len(buffers.order)
    stale = ALL_LANES ^ equal(pairs, load(buffers.family_pairs, (cached, 0)))
    store(buffers.family_pairs, (cached, 0), pairs)
    setups = features.setups.flat
    while stale:
        lane = lowest_lane(stale)
        stale &= stale - 1
        first = buffers.family_pairs[cached, lane] * tables
        for table in range(tables):
            buffers.setups[unsigned(cached), table, unsigned(lane)] = setups[first + table]
    return cached


@inlined
def _time_with_skips(
    features: LaneFeatures, buffers: LaneBuffers, row: int, source: int, target: int
) -> Lanes:
    """Where jobs skip machines, each machine has a last family of its own."""
    machines = buffers.machines.shape[2]
    _, families, tables = features.setups.shape
    end = load(buffers.times, (row, machines, 0))
    family = load(buffers.times, (row, machines + FAMILY, 0))
    to_family = load(buffers.times, (row, machines + TO_FAMILY, 0))
    setup_time = zero = splat(np.int32(0))
    for machine in range(machines):
        time = load(buffers.times, (row, machine, 0))
        free = load(buffers.machines, (FREE, source, machine, 0))
        setup = zero
        if features.has_setups:
            last = load(buffers.machines, (LAST_FAMILY, source, machine, 0))
            index = (last * families + to_family) * tables + machine * (tables > 1)
            # An operation that takes no time needs no set-up, and leaves the family as it is.
            setup = if_negative(time - 1, zero, gather(features.setups, index))
            last = if_negative(time - 1, last, family)
            store(buffers.machines, (LAST_FAMILY, target, machine, 0), last)
        end = if_negative(time, end, maximum(end, free + setup) + time)
        setup_time = setup_time + setup
        store(buffers.machines, (FREE, target, machine, 0), if_negative(time, free, end))
    _add_setup_time(buffers, target, setup_time)
    return end


@inlined
def _add_setup_time(buffers: LaneBuffers, target: int, setup_time: Lanes) -> None:
    index = (target, SETUP_TIME, 0)
    store(buffers.totals, index, load(buffers.totals, index) + as_float32(setup_time))


@inlined
def _block_machines(buffers: LaneBuffers, row: int, target: int, departure: Lanes) -> None:
    """Keep each machine busy until the job starts on its next one."""
    for machine in range(buffers.machines.shape[2] - 1, -1, -1):
        time = load(buffers.times, (row, machine, 0))
        end = load(buffers.machines, (FREE, target, machine, 0))
        store(buffers.machines, (FREE, target, machine, 0), if_negative(time, end, departure))
        departure = if_negative(time, departure, end - time)
