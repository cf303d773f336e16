"""Search directions: the weights of the weighted sums along which a front is improved."""

import random
from itertools import pairwise

import numpy as np

from sifsga.search.front import Front
from sifsga.search.kernels import archive
from sifsga.support.arrays import FloatArray


class Directions:
    """Draws directions, each a row with a share for each objective, and turns them into weights.

    `typical_changes` says by how much one move changes each of the front's objectives.
    """

    def __init__(self, front: Front, typical_changes: FloatArray, rng: random.Random) -> None:
        self._front = front
        self._least_extent = 10 * typical_changes
        self._rng = rng

    def spread(self, count: int) -> FloatArray:
        """Directions that cover the simplex evenly, by farthest-point sampling of random ones."""
        candidates = self.at_random(4 * count)
        distances = np.full(len(candidates), np.inf)
        chosen = []
        for _ in range(count):
            chosen.append(candidates[distances.argmax()])
            distances = np.minimum(distances, np.abs(candidates - chosen[-1]).sum(axis=1))
        return np.array(chosen)

    def at_random(self, count: int) -> FloatArray:
        """Directions that are uniform on the simplex, or one time in ten near a corner."""
        objectives = len(self._least_extent)
        rng = self._rng
        rows = []
        for _ in range(count):
            if rng.random() < 0.1:
                row = [rng.choice((1e-3, 0.02))] * objectives
                row[rng.randrange(objectives)] = 1
            else:
                cuts = [0, *sorted(rng.random() for _ in range(objectives - 1)), 1]
                row = [high - low for low, high in pairwise(cuts)]
            rows.append(row)
        return np.array(rows, float)

    def weights(self, directions: FloatArray) -> FloatArray:
        """The directions' weights, with each objective scaled by its range on the front."""
        return directions / np.maximum(archive.extent(self._front.archive), self._least_extent)
