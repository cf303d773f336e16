"""The scale of each objective, on which temperatures and weights are set."""

import numpy as np

from sifsga.problems.timing.ticks import Ticks
from sifsga.support.arrays import FloatArray


def typical_changes(ticks: Ticks) -> FloatArray:
    """Roughly how much one move near an optimum changes each of the lanes' VALUES, in ticks."""
    jobs, machines = ticks.times.shape
    time = (ticks.times / (1 if ticks.units is None else ticks.units)).mean() or 1
    inventory = ticks.inventory_rate.mean() or 1
    tardiness = ticks.tardiness_rate.mean() or 1
    setup = 0 if ticks.setups is None else ticks.setups.mean()
    # Makespan, max tardiness, inventory cost, tardiness cost, total tardiness and flow time.
    changes = time * np.array([4, 4, 20 * inventory, jobs * tardiness, jobs, 2 * jobs]) / 200
    # Late jobs, set-up time, moved, and the mean last end.
    return np.append(changes, [0.05, (setup or time) * machines / 50, 0.5, changes[0]])
