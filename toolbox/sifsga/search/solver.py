"""The solver from start to finish."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.search.budget import Budget
from sifsga.search.enumeration import MOST_JOBS, Enumeration
from sifsga.search.front import Front
from sifsga.search.kernels import archive
from sifsga.search.kernels.workspace import make_workspace
from sifsga.search.methods import typical_steps
from sifsga.search.pool import Pool
from sifsga.search.rules import dispatch_rules
from sifsga.search.strategy import Strategy
from sifsga.search.tasks import Score, Worker
from sifsga.support.arrays import FloatArray, IntArray


class Found(NamedTuple):
    sequences: IntArray
    values: FloatArray
    evaluations: int
    proven: bool


def search(
    shop: FlowShop, budget: Budget, *, seed: int, workers: int, stop: Callable[[], bool], exact: bool = True
) -> Found:
    """The best front that the budget buys, or that is there when `stop` first says so.

    Without `exact`, even a small shop is searched heuristically.
    """
    scales, halt = 1 / typical_steps(shop)[shop.ticks.columns], np.zeros(1, np.int64)
    crew = [Worker(make_workspace(shop.ticks, shop.ticks.columns, scales, halt)) for _ in range(workers)]
    front = Front(scales, shop.size)
    rules = np.array(list(dispatch_rules(shop).values()))
    first = Score(quota=int(min(len(rules), budget.left)), sequences=rules)
    budget.promise(first)
    first.run(crew[0])
    budget.settle(first)
    front.add(first.finds)

    enumeration = Enumeration(shop.size, front, budget) if exact and shop.size <= MOST_JOBS else None
    planner = enumeration or Strategy(shop, front, budget, seed)
    Pool(planner, crew, halt, repeatable=bool(enumeration or budget.evaluations)).run(stop)

    values, sequences, _ = archive.points_at(front.archive, archive.slots(front.archive))
    proven = front.is_ideal() or bool(enumeration and enumeration.complete and front.whole)
    return Found(sequences.view(np.int32), values / shop.ticks.per_unit, budget.spent, proven)
