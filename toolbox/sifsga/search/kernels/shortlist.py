"""What both beam searches share: keeping the best children of a level, and tracing sequences back."""

from typing import NamedTuple

import numpy as np

from sifsga.search.kernels.lanes import WIDTH, Lanes, at_most, lowest_lane, store
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.compiling import inlined, subroutine

TRACED = 64


class Shortlist(NamedTuple):
    """Children pile up to twice the width and are then cut back, which is much faster than a heap."""

    scores: FloatArray
    items: IntArray
    """Each child as parent × moves + move."""
    size: IntArray
    bar: FloatArray
    """The score that a child must reach."""
    lanes: FloatArray
    history: IntArray
    """The items kept at each level."""
    counts: IntArray
    """How many those are."""


def make_shortlist(levels: int, width: int) -> Shortlist:
    room = 2 * width + WIDTH
    return Shortlist(
        np.empty(room),
        np.empty(room, np.int32),
        np.zeros(1, np.int64),
        np.full(1, np.inf),
        np.empty(WIDTH),
        np.empty((levels, width), np.int32),
        np.zeros(levels, np.int64),
    )


def trace(shortlist: Shortlist, count: int, moves: int) -> IntArray:
    """The moves that led to the best of the last level's `count` nodes, a row for each."""
    nodes = np.argsort(shortlist.scores[:count], kind="stable")[:TRACED]
    paths = np.empty((len(nodes), len(shortlist.history)), np.int64)
    for level in reversed(range(len(shortlist.history))):
        nodes, paths[:, level] = np.divmod(shortlist.history[level, nodes], moves)
    return paths


@inlined
def propose(shortlist: Shortlist, scores: Lanes, bits: int, first_item: int) -> None:
    """Put forward the children in the lanes whose bit is set."""
    bits &= at_most(scores, shortlist.bar[0])
    if not bits:
        return
    store(shortlist.lanes, (0,), scores)
    size = shortlist.size[0]
    while bits:
        lane = lowest_lane(bits)
        bits &= bits - 1
        shortlist.scores[size], shortlist.items[size] = shortlist.lanes[lane], first_item + lane
        size += 1
    shortlist.size[0] = size
    if size >= 2 * shortlist.history.shape[1]:
        _cut(shortlist)


@inlined
def close_level(shortlist: Shortlist, level: int) -> int:
    """Record the level's nodes in the history, and return their number."""
    if shortlist.size[0] > shortlist.history.shape[1]:
        _cut(shortlist)
    count = shortlist.counts[level] = shortlist.size[0]
    for node in range(count):
        shortlist.history[level, node] = shortlist.items[node]
    shortlist.size[0], shortlist.bar[0] = 0, np.inf
    return count


@subroutine
def _cut(shortlist: Shortlist) -> None:
    """Bisect for the score that the width's worth of children reach, and keep those."""
    scores, width = shortlist.scores[: shortlist.size[0]], shortlist.history.shape[1]
    low, high = np.inf, -np.inf
    for score in scores:
        low, high = min(low, score), max(high, score)
    for _ in range(24):
        middle, count = (low + high) / 2, 0
        for i in range(len(scores)):
            count += scores[i] <= middle
        low, high = (middle, high) if count < width else (low, middle)
        if width <= count <= width + width // 64:
            break
    kept = 0
    for i in range(len(scores)):
        score = scores[i]
        scores[kept], shortlist.items[kept] = score, shortlist.items[i]
        kept += score <= high
    shortlist.size[0], shortlist.bar[0] = min(kept, width), high
