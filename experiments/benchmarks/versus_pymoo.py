"""Four objectives: one second of the solver against 100 seconds of pymoo.

pymoo gets our compiled evaluation, its own permutation operators, about 100 individuals, and a core
for each algorithm. It is credited with every point that it evaluates, not only its last population.
"""

from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize
from pymoo.termination.max_time import TimeBasedTermination
from pymoo.util.ref_dirs import get_reference_directions

import sifsga
from harness import WORKERS, judge, row, solve
from sifsga.pareto import nondominated, normalised
from sifsga.support.arrays import Array, FloatArray

SIZES = [(30, 10), (60, 10), (100, 20)]
PEER_SECONDS = 100


class Recorded(Problem):
    def __init__(self, shop: sifsga.FlowShop) -> None:
        super().__init__(n_var=shop.size, n_obj=4, xl=0, xu=shop.size - 1, vtype=int)
        self.shop = shop
        self.seen = list[FloatArray]()

    def _evaluate(self, x: Array, out: dict[str, Any]) -> None:
        out["F"] = self.shop.evaluate(x.astype(np.int32))
        self.seen.append(out["F"])


def peer_front(name: str, shop: sifsga.FlowShop) -> FloatArray:
    operators = {
        "sampling": PermutationRandomSampling(),
        "crossover": OrderCrossover(),
        "mutation": InversionMutation(),
    }
    directions = get_reference_directions("das-dennis", 4, n_partitions=7)
    problem = Recorded(shop)
    algorithm = (
        NSGA2(pop_size=100, **operators) if name == "NSGA-II" else NSGA3(directions, **operators)
    )
    minimize(problem, algorithm, TimeBasedTermination(PEER_SECONDS), seed=1)
    seen = np.concatenate(problem.seen)
    return seen[nondominated(seen)]


def main() -> None:
    leads = []
    print("Hypervolume up to 1.1, with each objective scaled to 0..1 over all the fronts.")
    row("shop", "ours", "our 50", "NSGA-II", "NSGA-III")
    for shop in (
        sifsga.random_shop(*size, seed=7, due=due) for due in ("paper", "random") for size in SIZES
    ):
        fronts = [solve(shop, time_limit=1, front_size=size).values for size in ("all", 50)]
        with ProcessPoolExecutor(WORKERS) as processes:
            fronts += processes.map(peer_front, ("NSGA-II", "NSGA-III"), (shop, shop))
        everything = np.concatenate(fronts)
        volumes = [
            sifsga.indicators.hypervolume(normalised(front, everything), [1.1] * 4)
            for front in fronts
        ]
        leads.append(volumes[0] / max(volumes[2:]))
        row(shop.name, *volumes)
    judge("Least ratio of ours to pymoo's better", min(leads), ">", 1)


if __name__ == "__main__":
    main()
