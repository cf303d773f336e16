"""A key is a time with a position in its low bits, so that one comparison orders by both."""

from sifsga.problems.timing.queues import at
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined

SHIFT = 32
LOW = 2**SHIFT - 1
NEVER = 2**63 - 1
HELD = 4
"""A row of keys has so many spare places at its end."""


@inlined
def sort_keys(keys: IntArray, count: int) -> None:
    """Sort keys that are nearly in order. Holding back the largest four needs no branch, and leaves little to move."""
    a = b = c = d = -1
    keys[count : count + HELD] = NEVER
    for index in range(count + HELD):
        key = keys[at(index)]
        least = min(key, a)
        a, b, c, d = min(max(a, key), b), min(max(b, key), c), min(max(c, key), d), max(d, key)
        place = max(index - HELD, 0)
        while place > 0 and keys[at(place - 1)] > least:
            keys[at(place)] = keys[at(place - 1)]
            place -= 1
        keys[at(place)] = least


@inlined
def merge(keys: IntArray, count: int, others: IntArray, more: int) -> None:
    """Add so many more sorted keys to a sorted row."""
    while more:
        key = keys[at(count - 1)] if count else -1
        other = others[at(more - 1)]
        keys[at(count + more - 1)] = max(key, other)
        count, more = count - (key > other), more - (key < other)
