"""The scale on which the search weighs the objectives."""

import numpy as np

from sifsga.problems.timing.ticks import Ticks
from sifsga.support.arrays import FloatArray


def typical_steps(shop: Ticks) -> FloatArray:
    """How much one move near an optimum changes each objective, roughly, in ticks."""
    jobs, machines = shop.times.shape
    time = float((shop.times / (1 if shop.units is None else shop.units)).mean()) or 1
    inventory, tardiness = shop.inventory_rate.mean() or 1, shop.tardiness_rate.mean() or 1
    setup = 0 if shop.setups is None else float(shop.setups.mean())
    times = time * np.array([4, 4, 20 * inventory, jobs * tardiness, jobs, 2 * jobs]) / 200
    return np.append(times, [0.05, (setup or time) * machines / 50, 0.5, times[0]])
