"""Orders of positions: by time, and the earliest of those that wait."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.compiling import inlined, subroutine

at: Callable[[int], int] = cast(Any, np.uint64)
"""Marks an index as not negative, which spares Numba's test for one that counts from the end."""


@subroutine
def sort_by(order: IntArray, count: int, times: FloatArray) -> None:
    """Sort positions by their times, and ties by position. Mostly they are nearly in order; if not, Shell's sort."""
    if _insertion_sort(order, count, times, 1, 12 * count):
        return
    gap = count
    while gap > 1:
        gap = (gap // 3) | 1
        _insertion_sort(order, count, times, gap, count * count)


@inlined
def _insertion_sort(order: IntArray, count: int, times: FloatArray, gap: int, moves: int) -> bool:
    """Whether so many moves were enough."""
    for index in range(gap, count):
        position, place = order[index], index
        time = times[position]
        while place >= gap:
            other = order[place - gap]
            if times[other] < time or (times[other] == time and other < position):
                break
            order[place] = other
            place -= gap
            moves -= 1
        order[place] = position
        if moves < 0:
            return False
    return True


@inlined
def join(waiting: IntArray, word: int, position: int) -> int:
    """Add a position. `word`, here and in what is returned, is one before which no bit is set."""
    waiting[at(position >> 6)] |= 1 << (position & 63)
    return min(word, position >> 6)


@inlined
def take_first(waiting: IntArray, word: int) -> int:
    while waiting[at(word)] == 0:
        word += 1
    bits = waiting[at(word)]
    waiting[at(word)] = bits & (bits - 1)
    return (word << 6) + trailing_zeros(bits)
