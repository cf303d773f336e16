"""One kind of move, of which swaps and insertions are cases: the two ends of a stretch change places."""

from typing import NamedTuple

from sifsga.search.kernels.workspace import draw
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined


class Move(NamedTuple):
    """Between `first` and `stop`, the first `head` jobs go to the end, and the last `tail` jobs to the start."""

    first: int
    stop: int
    head: int
    tail: int


class Mix(NamedTuple):
    """Which moves are drawn. The shares are in hundredths."""

    reach: int
    swaps: int
    """A swap leaves all other jobs in their batches, where an insertion shifts those that it passes."""
    blocks: int
    block: int
    """The most jobs that move together."""
    batches: int
    batch: int


@inlined
def draw_move(counters: IntArray, mix: Mix, first: int, jobs: int) -> Move:
    """A move that leaves the jobs before `first` alone."""
    room, kind = jobs - first, draw(counters, 100)
    # The lesser of two draws favours short moves, which succeed more often.
    reach = min(mix.reach, room - 1)
    length = 2 + min(draw(counters, reach), draw(counters, mix.reach))
    size = 1
    if kind < mix.batches and room >= 2 * mix.batch:
        size = mix.batch
        length = min(2 + length // size, room // size) * size
    elif kind < mix.batches + mix.blocks:
        size = max(1, min(2 + draw(counters, mix.block - 1), length // 2))
    if draw(counters, 100) < mix.swaps:
        return Move(first, first + length, size, size)
    forward = draw(counters, 2)
    return Move(first, first + length, size * forward, size * (1 - forward))


@inlined
def arrange(order: IntArray, move: Move) -> None:
    first, stop, head, tail = move
    for place in range(tail):
        order[first + place] = stop - tail + place
    for place in range(first + tail, stop - head):
        order[place] = place - tail + head
    for place in range(head):
        order[stop - head + place] = first + place


@inlined
def restore(order: IntArray, move: Move) -> None:
    for place in range(move.first, move.stop):
        order[place] = place
