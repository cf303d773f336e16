"""Annealing's moves: swaps and insertions of single jobs, of blocks of jobs and of batches."""

from typing import NamedTuple

from sifsga.search.kernels.workspace import random_below
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined

BLOCK_PERCENT = 10
MAX_BLOCK = 4
"""The most jobs that move together as a block."""


class Move(NamedTuple):
    """Between `first` and `stop`, the first `head` jobs and the last `tail` jobs change places.

    It is an insertion if one of the two is 0, and otherwise a swap.
    """

    first: int
    stop: int
    head: int
    tail: int


class MoveMix(NamedTuple):
    """How moves are drawn."""

    max_distance: int
    swap_percent: int
    """A swap leaves all other jobs in their batches, where an insertion shifts those it passes."""
    batch_percent: int
    batch_size: int


@inlined
def random_move(counters: IntArray, mix: MoveMix, first: int, jobs: int) -> Move:
    """A move that starts at the position `first`, in a sequence of so many `jobs`."""
    room = jobs - first
    kind = random_below(counters, 100)
    distance = random_below(counters, min(mix.max_distance, room - 1))
    # The lesser of two draws favours short moves, which succeed more often.
    length = 2 + min(distance, random_below(counters, mix.max_distance))
    size = 1
    if kind < mix.batch_percent and room >= 2 * mix.batch_size:
        size = mix.batch_size
        length = min(2 + length // size, room // size) * size
    elif kind < mix.batch_percent + BLOCK_PERCENT:
        size = max(1, min(2 + random_below(counters, MAX_BLOCK - 1), length // 2))
    if random_below(counters, 100) < mix.swap_percent:
        return Move(first, first + length, size, size)
    forward = random_below(counters, 2)
    return Move(first, first + length, size * forward, size * (1 - forward))


@inlined
def apply_move(order: IntArray, move: Move) -> None:
    """Turn the order 0, 1, 2, ... into that after the move."""
    first, stop, head, tail = move
    for offset in range(tail):
        order[first + offset] = stop - tail + offset
    for position in range(first + tail, stop - head):
        order[position] = position - tail + head
    for offset in range(head):
        order[stop - head + offset] = first + offset


@inlined
def undo_move(order: IntArray, move: Move) -> None:
    """Turn the order back into 0, 1, 2, ..."""
    for position in range(move.first, move.stop):
        order[position] = position
