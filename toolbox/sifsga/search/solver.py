"""The solver from start to finish."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sifsga.search.budget import Budget
from sifsga.search.enumeration import Enumeration
from sifsga.search.front import Front
from sifsga.search.kernels import archive
from sifsga.search.kernels.archive import JOB
from sifsga.search.pool import Pool
from sifsga.search.rules import dispatch_rules
from sifsga.search.strategy import Strategy
from sifsga.search.tasks import Score
from sifsga.search.terrain import Terrain
from sifsga.search.worker import Worker
from sifsga.support.arrays import FloatArray, IntArray


class Found(NamedTuple):
    sequences: IntArray
    values: FloatArray
    evaluations: int
    proven: bool


def search(
    terrain: Terrain,
    budget: Budget,
    *,
    seed: int,
    workers: int,
    stop: Callable[[], bool],
    starts: IntArray,
) -> Found:
    """The best front that the budget buys, or that is there when `stop` first says so. It matches the `starts`."""
    shop, halt = terrain.shop, np.zeros(1, np.int64)
    crew, front = (
        [Worker(terrain, halt) for _ in range(workers)],
        Front(terrain.scales, terrain.jobs),
    )

    sequences = np.vstack((starts, *dispatch_rules(shop).values())).astype(JOB)
    first = Score(
        quota=max(len(starts), int(min(len(sequences), budget.left))), sequences=sequences
    )
    budget.promise(first)
    first.run(crew[0])
    budget.settle(first)
    front.add(first.finds)

    enumeration = Enumeration(terrain.jobs, front, budget) if terrain.enumerates else None
    planner = enumeration or Strategy(terrain, front, budget, seed)
    Pool(planner, crew, halt, repeatable=bool(enumeration or budget.evaluations)).run(stop)

    points = archive.points_at(front.archive, archive.slots(front.archive))
    # With parallel machines, the best timetables need not come from any sequence.
    proven = front.is_ideal() or bool(
        enumeration and enumeration.complete and front.whole and shop.units is None
    )
    return Found(
        points.sequences.view(np.int32), points.values / shop.per_objective, budget.spent, proven
    )
