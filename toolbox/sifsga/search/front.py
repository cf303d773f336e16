"""A search's front, which all its tasks start from and add to."""

import random

import numpy as np

from sifsga.search.kernels import archive
from sifsga.search.kernels.archive import JOB, LEAF, Points
from sifsga.support.arrays import FloatArray

MAX_BYTES = 2**27
MAX_LEAVES = 4096


class Front:
    """An archive of sequences of length `jobs`, which is thinned when it is full.

    `scales` are factors that make the objectives comparable.
    """

    def __init__(self, scales: FloatArray, jobs: int, most_bytes: int | None = None) -> None:
        leaves = (most_bytes or MAX_BYTES) // (LEAF * jobs * np.dtype(JOB).itemsize)
        self.archive = archive.make_archive(scales, jobs, max(2, min(MAX_LEAVES, leaves)))
        self.thinned = False
        self.ideal = np.full(len(scales), np.inf)
        """The best value of each objective. Another thread may read it while points are added."""

    def add(self, points: Points) -> bool:
        """Add the points that no member is as good as, and return whether there were any."""
        self.ideal = np.minimum(self.ideal, points.values.min(axis=0, initial=np.inf))
        admitted = self.archive.state[archive.ADMITTED]
        while (merged := archive.merge(self.archive, *points)) < len(points.values):
            points = Points(points.values[merged:], points.sequences[merged:])
            self._thin()
        return bool(self.archive.state[archive.ADMITTED] != admitted)

    def is_zero(self) -> bool:
        """Whether it is one point at which every objective is 0, so nothing is left to find."""
        return not np.fmax.reduce(self.archive.high, axis=1).any()

    def best(self, weights: FloatArray) -> Points:
        """For each row of weights, the point of least weighted sum."""
        slots = np.zeros(len(weights), np.int64)
        archive.best_slots(self.archive, np.ascontiguousarray(weights), slots)
        return archive.points_at(self.archive, slots)

    def sample(self, rng: random.Random, count: int) -> Points:
        """So many random points, drawn with replacement."""
        slots = archive.used_slots(self.archive)
        chosen = [rng.randrange(len(slots)) for _ in range(count)]
        return archive.points_at(self.archive, slots[chosen])

    def _thin(self) -> None:
        """Keep each objective's best and every third point, which the leaves spread evenly."""
        self.thinned = True
        slots = archive.used_slots(self.archive)
        best = slots[self.archive.points[:, slots].argmin(axis=1)]
        kept = archive.points_at(self.archive, np.concatenate((best, slots[::3])))
        archive.clear(self.archive)
        archive.merge(self.archive, *kept)
