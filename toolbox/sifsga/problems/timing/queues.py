"""The queue at a stage: positions sorted by time, and a bit set of the positions that wait.

The bit set is an array of 64-bit words. Its user keeps `first_word`, the index of a word before
which no bit is set, so that the search for the lowest bit need not begin at 0.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.compiling import JIT_DISABLED, inlined, subroutine

unsigned: Any = np.uint64
"""Marks an index as not negative, which spares Numba's test for one that counts from the end."""

_ONE = unsigned(1)


@subroutine
def sort_by_time(positions: IntArray, count: int, times: FloatArray) -> None:
    """Sort `positions[:count]` by `times[position]`, and ties by position.

    They are mostly nearly in order, which suits insertion sort. If that takes too many moves,
    Shell sort finishes the work.
    """
    if _insertion_sort(positions, count, times, 1, 12 * count):
        return
    gap = count
    while gap > 1:
        gap = (gap // 3) | 1
        _insertion_sort(positions, count, times, gap, count * count)


@inlined
def _insertion_sort(
    positions: IntArray, count: int, times: FloatArray, gap: int, moves_left: int
) -> bool:
    """Sort the positions that lie `gap` apart, and return whether the moves were enough."""
    for index in range(gap, count):
        position = positions[index]
        time = times[position]
        place = index
        while place >= gap:
            other = positions[place - gap]
            if times[other] < time or (times[other] == time and other < position):
                break
            positions[place] = other
            place -= gap
            moves_left -= 1
        positions[place] = position
        if moves_left < 0:
            return False
    return True


@inlined
def add_waiting(waiting: IntArray, first_word: int, position: int) -> int:
    """Add a position to the bit set, and return the new `first_word`."""
    word = position >> 6
    waiting[unsigned(word)] |= _ONE << unsigned(position & 63)
    return min(first_word, word)


@inlined
def pop_waiting(waiting: IntArray, first_word: int) -> tuple[int, int]:
    """Remove the lowest position, which must exist. Return it and the new `first_word`."""
    while not waiting[unsigned(first_word)]:
        first_word += 1
    bits = waiting[unsigned(first_word)]
    waiting[unsigned(first_word)] = bits & (bits - _ONE)
    return (first_word << 6) + _trailing_zeros(bits), first_word


if JIT_DISABLED:

    def _trailing_zeros(bits: int) -> int:
        return int(bits ^ (bits - _ONE)).bit_length() - 1

else:

    @intrinsic
    def _trailing_zeros(typing_context: Any, bits: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return builder.cttz(arguments[0], ir.IntType(1)(0))

        return types.int64(bits), emit
