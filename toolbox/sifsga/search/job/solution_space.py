"""A job shop's solutions, as the search in Python explores them."""

import math
import random
from collections.abc import Iterator
from itertools import islice, product

import numpy as np

from sifsga.problems.jobshop.problem import JobProblem
from sifsga.problems.jobshop.remaining import RemainingJobShop
from sifsga.search.python_search import swapped_or_moved
from sifsga.support.arrays import IntArray

MAX_ENUMERATED = 50_000


class JobSolutions:
    """The rows that a problem accepts, and that obey `first` if it has any."""

    def __init__(self, problem: JobProblem) -> None:
        self._problem = problem
        self._operations = len(problem.operation_jobs)
        self._lengths = np.bincount(problem.operation_jobs).tolist()
        self._choosers = np.flatnonzero(problem.mode_counts > 1)
        self.count = self._count()

    def __iter__(self) -> Iterator[IntArray]:
        choices = list(product(*map(range, self._problem.mode_counts.tolist())))
        rows = (order + choice for order in _sequences(self._lengths) for choice in choices)
        while some := list(islice(rows, 1000)):
            yield from self._valid(np.array(some, np.int32))

    def neighbour(self, solution: IntArray, rng: random.Random) -> IntArray:
        """A copy with another mode, with a whole job shifted, or with one or two operations moved.

        It is the solution itself if that would delay a job that comes first.
        """
        changed = solution.copy()
        sequence = changed[: self._operations]
        draw = rng.random()
        if draw < 0.3 and len(self._choosers):
            operation = self._choosers[rng.randrange(len(self._choosers))]
            modes = int(self._problem.mode_counts[operation])
            changed[self._operations + operation] += rng.randrange(1, modes)
            changed[self._operations + operation] %= modes
        elif draw < 0.5:
            shift = rng.choice((-1, 1)) * self._operations ** rng.random()
            keys = np.arange(self._operations) + shift * (sequence == rng.choice(sequence))
            sequence[:] = sequence[keys.argsort(kind="stable")]
        elif self._operations > 1:
            sequence[:] = swapped_or_moved(sequence, rng)
        return next(iter(self._valid(changed[None])), solution)

    def _valid(self, rows: IntArray) -> IntArray:
        problem = self._problem
        rows = problem.repair(rows)
        if isinstance(problem, RemainingJobShop) and problem.first:
            return rows[problem.obeys_first(rows)]
        return rows

    def _count(self) -> int | None:
        count = 1
        placed = 0
        for length in self._lengths:
            placed += length
            count *= math.comb(placed, length)
            if count > MAX_ENUMERATED:
                return None
        for modes in self._problem.mode_counts[self._choosers].tolist():
            count *= modes
            if count > MAX_ENUMERATED:
                return None
        return count


def _sequences(lengths: list[int]) -> Iterator[tuple[int, ...]]:
    """All orders in which each job is named so often, by Knuth's Algorithm L."""
    order = [job for job, length in enumerate(lengths) for _ in range(length)]
    while True:
        yield tuple(order)
        pivot = next((at for at in range(len(order) - 2, -1, -1) if order[at] < order[at + 1]), -1)
        if pivot < 0:
            return
        larger = max(at for at in range(pivot, len(order)) if order[at] > order[pivot])
        order[pivot], order[larger] = order[larger], order[pivot]
        order[pivot + 1 :] = order[:pivot:-1]
