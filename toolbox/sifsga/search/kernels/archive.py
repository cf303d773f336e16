"""A non-dominated set that stays fast at a hundred thousand points.

Points lie in leaves of 64 neighbours, each with a bounding box, like a two-level ND-tree. A newcomer is
compared with the boxes, 16 at a time, and then only with the leaves that could matter. NaN marks a free
slot and an empty leaf, because it fails every comparison.
"""

from typing import NamedTuple

import numpy as np

from sifsga.search.kernels.lanes import (
    ALL_LANES,
    WIDTH,
    at_least,
    at_most,
    load,
    lowest_lane,
    maximum,
    padded,
    splat,
    store,
)
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.compiling import inlined, kernel, subroutine

LEAF = 64
JOB = np.uint32
"""The type of sequences. Unsigned, so that kernels need not allow for negative indices."""


class Archive(NamedTuple):
    points: FloatArray
    """A row per objective and a column per slot."""
    sequences: IntArray
    scales: FloatArray
    """Factors that make the objectives comparable, so that leaves are compact in all of them."""
    low: FloatArray
    high: FloatArray
    """The boxes: a row per objective and a column per leaf."""
    counts: IntArray
    state: IntArray
    """The LEAVES in use; the HINT, which leaf last rejected a point; the flag FULL; how many points were ADMITTED."""
    distances: FloatArray


LEAVES, HINT, FULL, ADMITTED = range(4)


def make_archive(scales: FloatArray, jobs: int, leaves: int) -> Archive:
    objectives = len(scales)
    # The extra vector keeps the rows from falling on the same cache sets.
    return Archive(
        points=np.empty((objectives, leaves * LEAF + WIDTH)),
        sequences=np.empty((leaves * LEAF, jobs), JOB),
        scales=scales,
        low=np.full((objectives, padded(leaves)), np.nan),
        high=np.full((objectives, padded(leaves)), np.nan),
        counts=np.zeros(leaves, np.int64),
        state=np.zeros(4, np.int64),
        distances=np.empty(padded(max(leaves, LEAF))),
    )


def clear(archive: Archive) -> None:
    archive.state[:] = 0
    archive.low[:] = archive.high[:] = np.nan


class Points(NamedTuple):
    """Solutions on their way into or out of an archive, one to a row."""

    values: FloatArray
    sequences: IntArray


def slots(archive: Archive) -> IntArray:
    """The slots that hold a point."""
    return np.flatnonzero(~np.isnan(archive.points[0, : archive.state[LEAVES] * LEAF]))


def points_at(archive: Archive, chosen: IntArray) -> Points:
    return Points(np.ascontiguousarray(archive.points[:, chosen].T), archive.sequences[chosen])


def extent(archive: Archive) -> FloatArray:
    """The range of each objective."""
    return np.fmax.reduce(archive.high, axis=1) - np.fmin.reduce(archive.low, axis=1)


def snapshot(archive: Archive) -> Archive:
    """A copy that is good for `covers` alone, and that another thread may read while the archive changes."""
    points = archive.points[:, : archive.state[LEAVES] * LEAF + WIDTH].copy()
    return archive._replace(points=points, low=archive.low.copy(), state=archive.state.copy())


@kernel
def best_slots(archive: Archive, weights: FloatArray, best: IntArray) -> None:
    """For each row of weights, the point of least weighted sum. Only leaves whose box could hold it are opened."""
    for row in range(len(weights)):
        least = np.inf
        for leaf in range(archive.state[LEAVES]):
            if _weighted(archive.low, leaf, weights[row]) < least:
                for slot in range(leaf * LEAF, (leaf + 1) * LEAF):
                    cost = _weighted(archive.points, slot, weights[row])
                    if cost < least:
                        least, best[row] = cost, slot


@inlined
def _weighted(table: FloatArray, column: int, weights: FloatArray) -> float:
    total = 0.0
    for objective in range(len(weights)):
        total += table[objective, column] * weights[objective]
    return total


@kernel
def merge(archive: Archive, points: FloatArray, sequences: IntArray) -> int:
    """Offer each row until the archive is full; return how many were dealt with."""
    for row in range(len(points)):
        slot = admit(archive, points[row])
        if archive.state[FULL]:
            return row
        if slot >= 0:
            for position in range(sequences.shape[1]):
                archive.sequences[slot, position] = sequences[row, position]
    return len(points)


@subroutine
def admit(archive: Archive, point: FloatArray) -> int:
    """Take in a point and drop what it dominates. Return its slot, for the caller to fill in the sequence.

    Return -1 if a member is at least as good, or if there is no room, which also raises the FULL flag.
    """
    if covers(archive, point):
        return -1
    leaf = _nearest_leaf(archive, point)
    if leaf < 0 or archive.counts[leaf] == LEAF:
        spare = _spare_leaf(archive)
        if spare < 0:
            archive.state[FULL] = 1
            return -1
        if leaf >= 0:
            _split(archive, leaf, spare)
        leaf = _nearest_leaf(archive, point) if leaf >= 0 else spare
        if archive.counts[leaf] == LEAF:
            leaf = spare
    _drop_dominated(archive, point)
    slot = leaf * LEAF
    while not np.isnan(archive.points[0, slot]):
        slot += 1
    for objective in range(len(point)):
        archive.points[objective, slot] = point[objective]
    _enclose(archive, leaf, slot)
    archive.state[ADMITTED] += 1
    return slot


@inlined
def _below(table: FloatArray, start: int, point: FloatArray) -> int:
    """Which of 16 columns are nowhere above the point."""
    bits = ALL_LANES
    for objective in range(len(point)):
        bits &= at_most(load(table, (objective, start)), point[objective])
    return bits


@inlined
def _above(table: FloatArray, start: int, point: FloatArray) -> int:
    bits = ALL_LANES
    for objective in range(len(point)):
        bits &= at_least(load(table, (objective, start)), point[objective])
    return bits


@inlined
def _leaf_covers(archive: Archive, leaf: int, point: FloatArray) -> bool:
    bits = 0
    for start in range(leaf * LEAF, (leaf + 1) * LEAF, WIDTH):
        bits |= _below(archive.points, start, point)
    return bits != 0


@inlined
def covers(archive: Archive, point: FloatArray) -> bool:
    """Whether some member is at least as good as the point."""
    # Successive candidates are alike, so what rejected the last one usually rejects this one.
    if archive.state[LEAVES] and _leaf_covers(archive, archive.state[HINT], point):
        return True
    for start in range(0, archive.state[LEAVES], WIDTH):
        bits = _below(archive.low, start, point)
        while bits:
            leaf = start + lowest_lane(bits)
            bits &= bits - 1
            if _leaf_covers(archive, leaf, point):
                archive.state[HINT] = leaf
                return True
    return False


@inlined
def _drop_dominated(archive: Archive, point: FloatArray) -> None:
    for start in range(0, archive.state[LEAVES], WIDTH):
        leaves = _above(archive.high, start, point)
        while leaves:
            leaf = start + lowest_lane(leaves)
            leaves &= leaves - 1
            dropped = False
            for first in range(leaf * LEAF, (leaf + 1) * LEAF, WIDTH):
                bits = _above(archive.points, first, point)
                while bits:
                    archive.points[0, first + lowest_lane(bits)] = np.nan
                    bits &= bits - 1
                    dropped = True
            if dropped:
                _refit(archive.points, archive.low, archive.high, archive.counts, leaf)


@inlined
def _nearest_leaf(archive: Archive, point: FloatArray) -> int:
    """The leaf whose box has to grow least, or -1 if there is none."""
    for start in range(0, archive.state[LEAVES], WIDTH):
        growth = splat(0.0)
        for objective in range(len(point)):
            low, high = (
                load(archive.low, (objective, start)),
                load(archive.high, (objective, start)),
            )
            gap = maximum(low - point[objective], splat(point[objective]) - high)
            growth = (
                maximum(splat(0.0), gap) * archive.scales[objective] + growth
            )  # in this order, NaN carries through
        store(archive.distances, (start,), growth)
    nearest, least = -1, np.inf
    for leaf in range(archive.state[LEAVES]):
        if archive.distances[leaf] < least:
            nearest, least = leaf, archive.distances[leaf]
    return nearest


@inlined
def _spare_leaf(archive: Archive) -> int:
    """An emptied leaf, or else a new one, or -1."""
    used = archive.state[LEAVES]
    for leaf in range(used):
        if archive.counts[leaf] == 0:
            return leaf
    if used == len(archive.counts):
        return -1
    archive.points[0, used * LEAF : (used + 1) * LEAF] = np.nan
    archive.counts[used] = 0
    archive.state[LEAVES] += 1
    return used


@inlined
def _split(archive: Archive, leaf: int, spare: int) -> None:
    """Move the upper half of a full leaf, along its box's longest side, to a spare one."""
    axis, longest = 0, 0.0
    for objective in range(len(archive.low)):
        side = (archive.high[objective, leaf] - archive.low[objective, leaf]) * archive.scales[
            objective
        ]
        if side > longest:
            axis, longest = objective, side
    keys = archive.distances
    for i in range(LEAF):
        keys[i] = archive.points[axis, leaf * LEAF + i]
    for i in range(LEAF):
        rank = 0
        for other in range(LEAF):
            rank += (keys[other] < keys[i]) | ((keys[other] == keys[i]) & (other < i))
        if rank >= LEAF // 2:
            _move(archive, leaf * LEAF + i, spare * LEAF + i)
    for half in (leaf, spare):
        _refit(archive.points, archive.low, archive.high, archive.counts, half)


@inlined
def _move(archive: Archive, source: int, target: int) -> None:
    for objective in range(len(archive.points)):
        archive.points[objective, target] = archive.points[objective, source]
    for position in range(archive.sequences.shape[1]):
        archive.sequences[target, position] = archive.sequences[source, position]
    archive.points[0, source] = np.nan


@inlined
def _enclose(archive: Archive, leaf: int, slot: int) -> None:
    for objective in range(len(archive.points)):
        value = archive.points[objective, slot]
        if not archive.low[objective, leaf] <= value:
            archive.low[objective, leaf] = value
        if not archive.high[objective, leaf] >= value:
            archive.high[objective, leaf] = value
    archive.counts[leaf] += 1


@subroutine
def _refit(
    points: FloatArray, low: FloatArray, high: FloatArray, counts: IntArray, leaf: int
) -> None:
    """Recount a leaf, and shrink its box to the points that are left."""
    for objective in range(len(points)):
        least, most, count = np.inf, -np.inf, 0
        for slot in range(leaf * LEAF, (leaf + 1) * LEAF):
            if not np.isnan(points[0, slot]):
                least, most, count = (
                    min(least, points[objective, slot]),
                    max(most, points[objective, slot]),
                    count + 1,
                )
        low[objective, leaf], high[objective, leaf] = (least, most) if count else (np.nan, np.nan)
        counts[leaf] = count
