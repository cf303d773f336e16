"""Weighted sums of the objectives, along which the front is pushed forward."""

import random
from itertools import pairwise

import numpy as np

from sifsga.problems.objectives import (
    FLOW_TIME,
    LATE_JOBS,
    MAKESPAN,
    MAX_TARDINESS,
    TOTAL_TARDINESS,
)
from sifsga.search.front import Front
from sifsga.search.kernels import archive
from sifsga.search.kernels.pack import LAST_ENDS, VALUES
from sifsga.search.terrain import Terrain
from sifsga.support.arrays import FloatArray


class Directions:
    """A direction is a row of shares, one for each objective that is optimised."""

    def __init__(self, terrain: Terrain, front: Front, draw: random.Random) -> None:
        self._shop, self._front, self._draw = terrain.shop, front, draw
        self.columns, self.steps = terrain.shop.columns, terrain.steps

    def spread(self, count: int) -> FloatArray:
        """Directions that cover the simplex evenly: of many at random, each time the farthest from those chosen."""
        candidates = self.at_random(4 * count)
        chosen, distances = [], np.full(len(candidates), np.inf)
        for _ in range(count):
            chosen.append(candidates[distances.argmax()])
            distances = np.minimum(distances, np.abs(candidates - chosen[-1]).sum(axis=1))
        return np.array(chosen)

    def at_random(self, count: int) -> FloatArray:
        """Uniform on the simplex, or now and then at a corner."""
        objectives, draw = len(self.columns), self._draw
        rows = []
        for _ in range(count):
            if draw.random() < 0.1:
                row = [draw.choice((1e-3, 0.02))] * objectives
                row[draw.randrange(objectives)] = 1
            else:
                cuts = [0, *sorted(draw.random() for _ in range(objectives - 1)), 1]
                row = [high - low for low, high in pairwise(cuts)]
            rows.append(row)
        return np.array(rows, float)

    def weights(self, shares: FloatArray) -> FloatArray:
        """In units of the front's extent."""
        return shares / np.maximum(
            archive.extent(self._front.archive), 10 * self.steps[self.columns]
        )

    def guided(self, weights: FloatArray) -> FloatArray:
        """Weights for all objectives. A maximum or a count is flat almost everywhere; a sum shows the way across."""
        full, jobs = np.zeros((len(weights), VALUES)), len(self._shop.times)
        full[:, self.columns] = weights
        steps = self.steps
        full[:, TOTAL_TARDINESS] += 0.01 * full[:, MAX_TARDINESS]
        full[:, TOTAL_TARDINESS] += (
            0.1 * steps[LATE_JOBS] / steps[TOTAL_TARDINESS] * full[:, LATE_JOBS]
        )
        if self._shop.units is not None:
            full[:, FLOW_TIME] += 0.2 / jobs * full[:, MAKESPAN]
            full[:, LAST_ENDS] = 0.7 * full[:, MAKESPAN]
            full[:, MAKESPAN] -= full[:, LAST_ENDS]
        return full
