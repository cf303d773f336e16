"""A flow shop's sequences, as the search in Python explores them."""

import math
import random
from collections.abc import Iterator
from itertools import permutations

from sifsga.search.flow.shop_views import MAX_ENUMERATED_JOBS
from sifsga.search.python_search import swapped_or_moved
from sifsga.support.arrays import IntArray


class Permutations:
    """The orders of so many jobs."""

    def __init__(self, jobs: int) -> None:
        self._jobs = jobs
        self.count = math.factorial(jobs) if jobs <= MAX_ENUMERATED_JOBS else None

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return permutations(range(self._jobs))

    def neighbour(self, solution: IntArray, rng: random.Random) -> IntArray:
        """A copy with two jobs swapped or one moved."""
        return swapped_or_moved(solution, rng)
