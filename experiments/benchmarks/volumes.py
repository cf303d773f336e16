"""Hypervolumes of fronts that have no reference of their own."""

import numpy as np

from sifsga.indicators import hypervolume
from sifsga.pareto import nondominated, normalised
from sifsga.support.arrays import FloatArray


def volumes(*fronts: FloatArray) -> list[float]:
    """To the point 1.2, with each objective scaled from 0 to 1 over the best of all the fronts."""
    every = np.vstack(fronts)
    best = every[nondominated(every)]
    return [hypervolume(normalised(front, best), np.full(every.shape[1], 1.2)) for front in fronts]
