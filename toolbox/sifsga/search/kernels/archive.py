"""An archive of non-dominated points that stays fast at a hundred thousand of them.

Points lie in leaves of 64 neighbours, each with a bounding box, like an ND-tree (Jaszkiewicz and
Lust 2018) of two levels. A new point is compared with the boxes, 16 at a time, and then only with
the leaves that could matter. NaN marks a free slot and an empty leaf, as it fails every comparison.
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
    """The points, their sequences and the leaves' boxes. Leaf i has the slots from 64 i on."""

    points: FloatArray
    """A row per objective and a column per slot."""
    sequences: IntArray
    """A row per slot."""
    scales: FloatArray
    """Factors that make the objectives comparable, so that leaves are compact in all of them."""
    low: FloatArray
    high: FloatArray
    """The corners of the boxes: a row per objective and a column per leaf."""
    counts: IntArray
    """The number of points in each leaf."""
    state: IntArray
    """The LEAVES in use, the leaf that last rejected a point (HINT), whether the archive is FULL,
    and how many points it has ADMITTED."""
    scratch: FloatArray


LEAVES, HINT, FULL, ADMITTED = range(4)


def make_archive(scales: FloatArray, jobs: int, leaves: int) -> Archive:
    """An empty archive with room for so many leaves, for sequences of length `jobs`."""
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
        scratch=np.empty(padded(max(leaves, LEAF))),
    )


def clear(archive: Archive) -> None:
    """Remove all points."""
    archive.state[:] = 0
    archive.low[:] = archive.high[:] = np.nan


class Points(NamedTuple):
    """Solutions on their way into or out of an archive, one to a row."""

    values: FloatArray
    sequences: IntArray


def used_slots(archive: Archive) -> IntArray:
    """The slots that hold a point."""
    return np.flatnonzero(~np.isnan(archive.points[0, : archive.state[LEAVES] * LEAF]))


def points_at(archive: Archive, slots: IntArray) -> Points:
    """Copies of the points in these slots."""
    return Points(np.ascontiguousarray(archive.points[:, slots].T), archive.sequences[slots])


def all_points(archive: Archive) -> Points:
    """Copies of all points, leaf by leaf."""
    return points_at(archive, used_slots(archive))


def extent(archive: Archive) -> FloatArray:
    """The range of each objective."""
    return np.fmax.reduce(archive.high, axis=1) - np.fmin.reduce(archive.low, axis=1)


def snapshot(archive: Archive) -> Archive:
    """A copy for `covers` alone, which another thread may read while the archive changes."""
    points = archive.points[:, : archive.state[LEAVES] * LEAF + WIDTH].copy()
    return archive._replace(points=points, low=archive.low.copy(), state=archive.state.copy())


@kernel
def best_slots(archive: Archive, weights: FloatArray, best: IntArray) -> None:
    """For each row of weights, put the slot of the least weighted sum into `best`."""
    for row in range(len(weights)):
        least = np.inf
        for leaf in range(archive.state[LEAVES]):
            if _weighted_sum(archive.low, leaf, weights[row]) < least:
                for slot in range(leaf * LEAF, (leaf + 1) * LEAF):
                    cost = _weighted_sum(archive.points, slot, weights[row])
                    if cost < least:
                        least = cost
                        best[row] = slot


@inlined
def _weighted_sum(table: FloatArray, column: int, weights: FloatArray) -> float:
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
    """Add a point, drop what it dominates, and return its slot. The caller fills in the sequence.

    Return -1 if a member is at least as good, or if there is no room, which also sets FULL.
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
def _columns_at_most(table: FloatArray, start: int, point: FloatArray) -> int:
    """Which of 16 columns are nowhere above the point."""
    bits = ALL_LANES
    for objective in range(len(point)):
        bits &= at_most(load(table, (objective, start)), point[objective])
    return bits


@inlined
def _columns_at_least(table: FloatArray, start: int, point: FloatArray) -> int:
    """Which of 16 columns are nowhere below the point."""
    bits = ALL_LANES
    for objective in range(len(point)):
        bits &= at_least(load(table, (objective, start)), point[objective])
    return bits


@inlined
def _leaf_covers(archive: Archive, leaf: int, point: FloatArray) -> bool:
    bits = 0
    for start in range(leaf * LEAF, (leaf + 1) * LEAF, WIDTH):
        bits |= _columns_at_most(archive.points, start, point)
    return bits != 0


@inlined
def covers(archive: Archive, point: FloatArray) -> bool:
    """Whether some member is at least as good as the point."""
    # Successive candidates are alike, so what rejected the last one usually rejects this one.
    if archive.state[LEAVES] and _leaf_covers(archive, archive.state[HINT], point):
        return True
    for start in range(0, archive.state[LEAVES], WIDTH):
        bits = _columns_at_most(archive.low, start, point)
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
        leaves = _columns_at_least(archive.high, start, point)
        while leaves:
            leaf = start + lowest_lane(leaves)
            leaves &= leaves - 1
            dropped = False
            for first in range(leaf * LEAF, (leaf + 1) * LEAF, WIDTH):
                bits = _columns_at_least(archive.points, first, point)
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
            low = load(archive.low, (objective, start))
            high = load(archive.high, (objective, start))
            gap = maximum(low - point[objective], splat(point[objective]) - high)
            # With the operands in this order, an empty leaf's NaN carries through.
            growth = maximum(splat(0.0), gap) * archive.scales[objective] + growth
        store(archive.scratch, (start,), growth)
    nearest = -1
    least = np.inf
    for leaf in range(archive.state[LEAVES]):
        if archive.scratch[leaf] < least:
            nearest = leaf
            least = archive.scratch[leaf]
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
    axis = 0
    longest = 0.0
    for objective in range(len(archive.low)):
        side = archive.high[objective, leaf] - archive.low[objective, leaf]
        side *= archive.scales[objective]
        if side > longest:
            axis = objective
            longest = side
    keys = archive.scratch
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
    """Grow a leaf's box to hold a new point. The negated tests also replace an empty box's NaN."""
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
        least = np.inf
        most = -np.inf
        count = 0
        for slot in range(leaf * LEAF, (leaf + 1) * LEAF):
            if not np.isnan(points[0, slot]):
                least = min(least, points[objective, slot])
                most = max(most, points[objective, slot])
                count += 1
        low[objective, leaf] = least if count else np.nan
        high[objective, leaf] = most if count else np.nan
        counts[leaf] = count
