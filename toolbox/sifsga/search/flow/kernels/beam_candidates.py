"""What both beam searches share: selecting the best children of a level, and tracing paths back.

Only the nodes of two levels are stored in full. A level's *parity* says which is which.
"""

from typing import NamedTuple

import numpy as np

from sifsga.search.kernels.lanes import ALL_LANES, WIDTH, Lanes, at_most, lowest_lane, store
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.compiling import inlined, subroutine

MAX_PATHS = 64
"""The most sequences that one beam search returns."""


class Candidates(NamedTuple):
    """The children of the current level, and the nodes that were kept at earlier ones.

    Children are collected up to twice the beam's width and then pruned. A heap would be slower.
    """

    moves: int
    """The number of different moves that a parent has. A move is side × levels + job."""
    scores: FloatArray
    children: IntArray
    """Each as parent × moves + move."""
    size: IntArray
    cutoff: FloatArray
    """The highest score that a child may have."""
    scratch: FloatArray
    kept: IntArray
    """The children that were kept: a row per level, as long as the beam is wide."""
    counts: IntArray
    """How many were kept at each level."""
    unplaced: IntArray
    """By parity and node: a bit for each job that is still to come, 16 to a block."""


def make_candidates(levels: int, width: int, sides: int) -> Candidates:
    """Room for a beam of this `width` that places `levels` jobs, each on one of so many `sides`."""
    room = 2 * width + WIDTH
    unplaced = np.full((2, width, -(-levels // WIDTH)), ALL_LANES, np.uint16)
    unplaced[0, 0, -1] >>= -levels % WIDTH  # the last block has no jobs beyond the shop's
    return Candidates(
        sides * levels,
        np.empty(room),
        np.empty(room, np.int32),
        np.zeros(1, np.int64),
        np.full(1, np.inf),
        np.empty(WIDTH),
        np.empty((levels, width), np.int32),
        np.zeros(levels, np.int64),
        unplaced,
    )


def best_paths(candidates: Candidates, count: int) -> IntArray:
    """The moves that led to the best of the last level's `count` nodes, a row for each node."""
    nodes = np.argsort(candidates.scores[:count], kind="stable")[:MAX_PATHS]
    paths = np.empty((len(nodes), len(candidates.kept)), np.int64)
    for level in reversed(range(len(candidates.kept))):
        nodes, paths[:, level] = np.divmod(candidates.kept[level, nodes], candidates.moves)
    return paths


@inlined
def add_children(candidates: Candidates, scores: Lanes, lanes: int, first_child: int) -> None:
    """Add the children in a set of lanes, which are numbered from `first_child` in lane 0."""
    lanes &= at_most(scores, candidates.cutoff[0])
    if not lanes:
        return
    store(candidates.scratch, (0,), scores)
    size = candidates.size[0]
    while lanes:
        lane = lowest_lane(lanes)
        lanes &= lanes - 1
        candidates.scores[size] = candidates.scratch[lane]
        candidates.children[size] = first_child + lane
        size += 1
    candidates.size[0] = size
    if size >= 2 * candidates.kept.shape[1]:
        _prune(candidates)


@inlined
def close_level(candidates: Candidates, level: int) -> int:
    """Choose the best children, and return their number. `keep_child` must follow for each."""
    if candidates.size[0] > candidates.kept.shape[1]:
        _prune(candidates)
    count = candidates.counts[level] = candidates.size[0]
    candidates.size[0] = 0
    candidates.cutoff[0] = np.inf
    return count


@inlined
def keep_child(candidates: Candidates, level: int, node: int) -> tuple[int, int]:
    """Make a chosen child a node of its level, and return its parent and its move."""
    child = candidates.kept[level, node] = candidates.children[node]
    parent, move = divmod(child, candidates.moves)
    job = move % len(candidates.kept)
    unplaced = candidates.unplaced
    for block in range(unplaced.shape[2]):
        unplaced[1 - level % 2, node, block] = unplaced[level % 2, parent, block]
    unplaced[1 - level % 2, node, job // WIDTH] ^= 1 << (job % WIDTH)
    return parent, move


@subroutine
def _prune(candidates: Candidates) -> None:
    """Bisect for the cutoff that leaves as many children as the beam is wide, and keep those."""
    scores = candidates.scores[: candidates.size[0]]
    width = candidates.kept.shape[1]
    low = np.inf
    high = -np.inf
    for score in scores:
        low = min(low, score)
        high = max(high, score)
    for _ in range(24):
        middle = (low + high) / 2
        count = 0
        for i in range(len(scores)):
            count += scores[i] <= middle
        if count < width:
            low = middle
        else:
            high = middle
        if width <= count <= width + width // 64:
            break
    size = 0
    for i in range(len(scores)):
        # Every child is copied and only some are counted, which needs no branch.
        score = scores[i]
        scores[size] = score
        candidates.children[size] = candidates.children[i]
        size += score <= high
    candidates.size[0] = min(size, width)
    candidates.cutoff[0] = high
