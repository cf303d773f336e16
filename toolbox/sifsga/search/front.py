"""The search's one front, which all tasks start from and report to."""

import numpy as np

from sifsga.search.kernels import archive
from sifsga.search.kernels.archive import FOREIGN, FRESH, JOB, LEAF, SEEN, Points
from sifsga.support.arrays import FloatArray, IntArray

MEMORY = 2**27
MOST_LEAVES = 4096
NEARBY_LEAVES = 6


class Front:
    def __init__(self, scales: FloatArray, jobs: int) -> None:
        leaves = MEMORY // (LEAF * jobs * np.dtype(JOB).itemsize)
        self.archive = archive.make_archive(scales, jobs, max(16, min(MOST_LEAVES, leaves)))
        self.whole = True
        """False once a point has been dropped for lack of room."""

    def add(self, points: Points) -> None:
        while (done := archive.merge(self.archive, *points)) < len(points.values):
            points = Points(points.values[done:], points.sequences[done:], points.marks[done:])
            self._thin()

    def is_ideal(self) -> bool:
        """Whether the front is a point at which every objective is 0, so that nothing is left to find."""
        return not np.fmax.reduce(self.archive.high, axis=1).any()

    def best(self, weights: FloatArray) -> int:
        return archive.best_slot(self.archive, weights)

    def values(self, slot: int) -> FloatArray:
        return self.archive.points[:, slot].copy()

    def sequence(self, slot: int) -> IntArray:
        return self.archive.sequences[slot].copy()

    def around(self, slot: int) -> Points:
        """A point's neighbours, for a task to filter its finds with."""
        values = archive.values_at(self.archive, archive.slots_near(self.archive, slot, NEARBY_LEAVES))
        return Points(values, np.empty((len(values), 0), JOB), np.full(len(values), FOREIGN, np.int8))

    def take_fresh(self, weights: FloatArray) -> int | None:
        """The best point near the weights' optimum whose neighbourhood is unexplored, now marked as explored."""
        near = archive.slots_near(self.archive, self.best(weights), NEARBY_LEAVES)
        fresh = near[self.archive.marks[near] == FRESH]
        if not len(fresh):
            return None
        slot = int(fresh[(archive.values_at(self.archive, fresh) * weights).sum(axis=1).argmin()])
        self.archive.marks[slot] = SEEN
        return slot

    def _thin(self) -> None:
        """Keep each objective's best and every third point, which the leaves' order spreads evenly."""
        self.whole = False
        held = archive.slots(self.archive)
        best = held[self.archive.points[:, held].argmin(axis=1)]
        kept = archive.points_at(self.archive, np.concatenate((best, held[::3])))
        archive.clear(self.archive)
        archive.merge(self.archive, *kept)
