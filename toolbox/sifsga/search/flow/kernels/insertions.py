"""Taillard's acceleration (1990): the makespan of every insertion of 16 jobs, in two passes.

Each lane moves one job, and so times the sequence without that job. A delivery time is added to
each job's completion. With delivery times that are longer the earlier a job is due, the makespan
is the maximum lateness plus a constant, so the same code serves for that.
"""

from typing import NamedTuple

import numpy as np

from sifsga.search.flow.kernels.lane_shop import FAMILY, TO_FAMILY, LaneFeatures, LaneShop
from sifsga.search.kernels.lanes import (
    WIDTH,
    Lanes,
    aligned,
    as_int32,
    load,
    maximum,
    signed,
    splat,
    store,
    unsigned,
    where,
)
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined

MAX_TABLE_BYTES = 2**26


class InsertionTables(NamedTuple):
    """A shop with its jobs across the lanes, which are the last axis."""

    times: IntArray
    """A row per machine, and one of release times."""
    setups_before: IntArray
    """The set-up before each job, by the family before it and the machine."""
    setups_after: IntArray
    """The set-up after each job, by the family after it and the machine. A last row of zeros
    serves at the end of the sequence."""


class Insertions(NamedTuple):
    """One worker's scratch space and results. The last axis is the lanes."""

    tails: IntArray
    """By position and machine: the time from that operation's start to the schedule's end."""
    release_bounds: IntArray
    """By position: the makespan that the release times from there on force."""
    heads: IntArray
    """When each machine is free, and in a last row when the jobs so far are delivered."""
    delivery_times: IntArray
    """By job."""
    makespans: IntArray
    """By position: the makespan with each lane's job moved in front of the job that is there."""


def make_tables(shop: LaneShop, features: LaneFeatures | None) -> InsertionTables | None:
    """The shop's tables; None if the acceleration does not hold, or would take too much memory."""
    jobs = len(shop.times)
    machines = len(shop.ready)
    setups = np.zeros((1, 1, 1), np.int32) if features is None else features.setups
    before, after, depth = setups.shape
    if (features and features.has_skips) or 4 * jobs * depth * (before + after) > MAX_TABLE_BYTES:
        return None
    width = -(-jobs // WIDTH) * WIDTH
    shapes = (machines + 1, width), (before, depth, width), (after + 1, depth, width)
    tables = InsertionTables(*(aligned(shape, np.int32) for shape in shapes))
    to_families, families = shop.times[:, machines + TO_FAMILY :].T
    tables.times[:, :jobs] = shop.times[:, : machines + 1].T
    tables.setups_before[:, :, :jobs] = setups[:, to_families].transpose(0, 2, 1)
    tables.setups_after[:-1, :, :jobs] = setups[families].transpose(1, 2, 0)
    return tables


def make_insertions(shop: LaneShop) -> Insertions:
    """Scratch space for `score_insertions`, with delivery times of 0."""
    rows = len(shop.times) + 1
    machines = len(shop.ready)
    shapes = (
        (rows, machines, WIDTH),
        (rows, WIDTH),
        (machines + 1, WIDTH),
        (rows + WIDTH,),
        (rows, WIDTH),
    )
    return Insertions(*(aligned(shape, np.int32) for shape in shapes))


@inlined
def score_insertions(
    shop: LaneShop,
    features: LaneFeatures | None,
    tables: InsertionTables,
    insertions: Insertions,
    sequence: IntArray,
    first: int,
) -> None:
    """Fill in `insertions.makespans` for the 16 jobs from `first` on, in the sequence or not.

    For a job in the sequence, the two positions that would leave it where it is mean nothing.
    """
    machines = len(shop.ready)
    _fill_tails(shop, features, insertions, sequence, first)
    for machine in range(machines):
        store(insertions.heads, (machine, 0), shop.ready[machine])
    store(insertions.heads, (machines, 0), 0)
    for position in range(len(sequence) + 1):
        _score_position(shop, features, tables, insertions, sequence, position, first)
        if position < len(sequence):
            _advance_heads(shop, features, insertions, sequence, position, first)


@inlined
def _score_position(
    shop: LaneShop,
    features: LaneFeatures | None,
    tables: InsertionTables,
    insertions: Insertions,
    sequence: IntArray,
    position: int,
    first: int,
) -> None:
    """Put each lane's job between the heads and the tails at a position."""
    machines = len(shop.ready)
    heads = insertions.heads
    end = load(tables.times, (machines, first))
    makespan = load(insertions.release_bounds, (position, 0))
    if features is not None:
        per_machine = tables.setups_before.shape[1] > 1
        before = _family_at(shop, features, sequence, position - 1)
        after = len(tables.setups_after) - 1
        if position < len(sequence):
            after = shop.times[sequence[position], machines + TO_FAMILY]
        upstream_tail = end - end
    for machine in range(machines):
        free = load(heads, (machine, 0))
        tail = load(insertions.tails, (position, machine, 0))
        if features is not None:
            free = free + load(tables.setups_before, (before, machine * per_machine, first))
            tail = tail + load(tables.setups_after, (after, machine * per_machine, first))
        start = maximum(end, free)
        end = start + load(tables.times, (machine, first))
        makespan = maximum(makespan, end + tail)
        if features is not None and features.blocking:
            makespan = maximum(makespan, start + upstream_tail)
            upstream_tail = tail
    delivered = maximum(load(heads, (machines, 0)), end + load(insertions.delivery_times, (first,)))
    store(insertions.makespans, (position, 0), maximum(makespan, delivered))


@inlined
def _advance_heads(
    shop: LaneShop,
    features: LaneFeatures | None,
    insertions: Insertions,
    sequence: IntArray,
    position: int,
    first: int,
) -> None:
    """Add the job at a position to the heads, in all lanes but its own."""
    machines = len(shop.ready)
    heads = insertions.heads
    job = sequence[position]
    present = ~_lane_of(job, first)
    in_all_lanes = _lane_of(job, first) == 0
    end = splat(shop.times[job, machines])
    if features is not None:
        # In the lane that moves the job before, the set-up is from the job before that one.
        gap = _lane_of(sequence[position - 1], first) if position else 0
        per_machine = features.setups.shape[2] > 1
        to_family = shop.times[job, machines + TO_FAMILY]
        direct = features.setups[_family_at(shop, features, sequence, position - 1), to_family]
        across = features.setups[_family_at(shop, features, sequence, position - 2), to_family]
        upstream_free = end
    for machine in range(machines):
        ready = free = load(heads, (machine, 0))
        if features is not None:
            table = machine * per_machine
            ready = free + _select(gap, across[table], direct[table])
        start = maximum(end, ready)
        end = start + shop.times[job, machine]
        store(heads, (machine, 0), end if in_all_lanes else where(present, end, free))
        if features is not None and features.blocking:
            if machine:
                departure = start if in_all_lanes else where(present, start, upstream_free)
                store(heads, (unsigned(machine - 1), 0), departure)
            upstream_free = free
    delivered = load(heads, (machines, 0))
    with_job = maximum(delivered, end + insertions.delivery_times[job])
    store(heads, (machines, 0), where(present, with_job, delivered))


@inlined
def _fill_tails(
    shop: LaneShop,
    features: LaneFeatures | None,
    insertions: Insertions,
    sequence: IntArray,
    first: int,
) -> None:
    """Compute the tails and the release bounds, from the last position to the first."""
    machines = len(shop.ready)
    length = len(sequence)
    tails = insertions.tails
    for machine in range(machines):
        store(tails, (length, machine, 0), 0)
    bound = splat(np.int32(0))
    store(insertions.release_bounds, (length, 0), bound)
    for position in range(length - 1, -1, -1):
        job = sequence[position]
        tail = splat(insertions.delivery_times[job])
        present = ~_lane_of(job, first)
        in_all_lanes = _lane_of(job, first) == 0
        if features is not None:
            # In the lane that moves the next job, the set-up is to the job after that one.
            has_direct = position + 1 < length
            has_across = position + 2 < length
            gap = _lane_of(sequence[position + 1], first) if has_direct else 0
            per_machine = features.setups.shape[2] > 1
            setups = features.setups[shop.times[job, machines + FAMILY]]
            next_job = sequence[min(position + 1, length - 1)]
            job_after_next = sequence[min(position + 2, length - 1)]
            direct = setups[shop.times[next_job, machines + TO_FAMILY]]
            across = setups[shop.times[job_after_next, machines + TO_FAMILY]]
        for from_last in range(machines):
            machine = unsigned(machines - 1 - from_last)
            onward = next_tail = load(tails, (position + 1, machine, 0))
            if features is not None:
                table = machine if per_machine else unsigned(0)
                # Past the end of the sequence there is no set-up, so the factor is 0.
                across_setup = as_int32(across[table] * has_across)
                direct_setup = as_int32(direct[table] * has_direct)
                onward = next_tail + _select(gap, across_setup, direct_setup)
                if features.blocking and from_last:
                    # The next job waits for this one to start on the machine downstream.
                    tail = maximum(tail, onward)
                    downstream = (position, machine + unsigned(1), 0)
                    store(tails, downstream, where(present, tail, load(tails, downstream)))
            tail = maximum(tail, onward) + shop.times[job, machine]
            kept = tail if in_all_lanes else where(present, tail, next_tail)
            store(tails, (position, machine, 0), kept)
        bound = where(present, maximum(bound, tail + shop.times[job, machines]), bound)
        store(insertions.release_bounds, (position, 0), bound)


@inlined
def _lane_of(job: int, first: int) -> int:
    """The bit of the lane that moves the job, or 0 if none does."""
    lane = signed(job) - first
    return 1 << lane if 0 <= lane < WIDTH else 0


@inlined
def _select(lanes: int, chosen: int, otherwise: int) -> Lanes:
    return where(lanes, splat(chosen), otherwise) if lanes else splat(otherwise)


@inlined
def _family_at(shop: LaneShop, features: LaneFeatures, sequence: IntArray, position: int) -> int:
    """The family of the job at a position; before the first, the one that machines start with."""
    if position >= 0:
        return shop.times[sequence[position], len(shop.ready) + FAMILY]
    return features.last_families[0]
