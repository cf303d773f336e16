"""Sort and merge keys. A key is an int64 with a time in its high bits and a position in its low.

One comparison of keys thus orders by time, and ties by position.
"""

from sifsga.problems.timing.queues import unsigned
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined

LOW_BITS = 32
LOW_MASK = 2**LOW_BITS - 1
UNIT_BITS = 10
"""Enough bits to number the units of a stage."""
SENTINEL = 2**63 - 1
"""Greater than any key. It ends a row, so that a loop need not count."""
PADDING = 4
"""The spare places that a row of keys needs at its end."""


@inlined
def sort_keys(keys: IntArray, count: int) -> None:
    """Sort `keys[:count]`, which are nearly in order, by insertion sort.

    The four largest keys so far are held back in a ≤ b ≤ c ≤ d. Inserting a key among those needs
    no branch, and the least of the five seldom has to move further.
    """
    a = b = c = d = -1
    keys[count : count + PADDING] = SENTINEL
    for index in range(count + PADDING):
        key = keys[unsigned(index)]
        least = min(key, a)
        a = min(max(a, key), b)
        b = min(max(b, key), c)
        c = min(max(c, key), d)
        d = max(d, key)
        place = max(index - PADDING, 0)
        while place > 0 and keys[unsigned(place - 1)] > least:
            keys[unsigned(place)] = keys[unsigned(place - 1)]
            place -= 1
        keys[unsigned(place)] = least


@inlined
def merge_keys(keys: IntArray, count: int, others: IntArray, other_count: int) -> None:
    """Merge the sorted `others[:other_count]` into the sorted `keys[:count]`, from the end."""
    while other_count:
        key = keys[unsigned(count - 1)] if count else -1
        other = others[unsigned(other_count - 1)]
        keys[unsigned(count + other_count - 1)] = max(key, other)
        count -= key > other
        other_count -= key < other
