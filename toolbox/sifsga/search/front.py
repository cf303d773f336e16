"""The search's one front, which all tasks start from and report to."""

import random

import numpy as np

from sifsga.search.kernels import archive
from sifsga.search.kernels.archive import JOB, LEAF, Points
from sifsga.support.arrays import FloatArray

MEMORY = 2**27
MOST_LEAVES = 4096


class Front:
    def __init__(self, scales: FloatArray, jobs: int) -> None:
        leaves = MEMORY // (LEAF * jobs * np.dtype(JOB).itemsize)
        self.archive = archive.make_archive(scales, jobs, max(16, min(MOST_LEAVES, leaves)))
        self.whole = True
        """False once a point has been dropped for lack of room."""

    def add(self, points: Points) -> bool:
        """Whether any of the points was new."""
        admitted = self.archive.state[archive.ADMITTED]
        while (done := archive.merge(self.archive, *points)) < len(points.values):
            points = Points(points.values[done:], points.sequences[done:])
            self._thin()
        return bool(self.archive.state[archive.ADMITTED] != admitted)

    def is_ideal(self) -> bool:
        """Whether the front is a point at which every objective is 0, so that nothing is left to find."""
        return not np.fmax.reduce(self.archive.high, axis=1).any()

    def best(self, weights: FloatArray) -> Points:
        """For each row of weights, the point of least weighted sum."""
        slots = np.zeros(len(weights), np.int64)
        archive.best_slots(self.archive, np.ascontiguousarray(weights), slots)
        return archive.points_at(self.archive, slots)

    def sample(self, draw: random.Random, count: int) -> Points:
        held = archive.slots(self.archive)
        return archive.points_at(
            self.archive, held[[draw.randrange(len(held)) for _ in range(count)]]
        )

    def _thin(self) -> None:
        """Keep each objective's best and every third point, which the leaves' order spreads evenly."""
        self.whole = False
        held = archive.slots(self.archive)
        best = held[self.archive.points[:, held].argmin(axis=1)]
        kept = archive.points_at(self.archive, np.concatenate((best, held[::3])))
        archive.clear(self.archive)
        archive.merge(self.archive, *kept)
