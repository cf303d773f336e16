"""NSGA-II (Deb et al. 2002)."""

import numpy as np
from deap import base

from sifsga.evolution.individual import Population, set_fitness_by_cost, values_of
from sifsga.evolution.loop import evolve
from sifsga.evolution.run import Run
from sifsga.evolution.settings import Settings
from sifsga.ifs import Reference
from sifsga.pareto import crowding_distance, ranks
from sifsga.problems.problem import Problem
from sifsga.results.result import Result
from sifsga.support.arrays import IntArray


def nsga2(
    problem: Problem,
    *,
    seed: int | None = None,
    settings: Settings | None = None,
    toolbox: base.Toolbox | None = None,
    reference: Reference | None = None,
) -> Result:
    """Crowded binary tournament and elitist survival. A `reference` only ranks the result."""

    def survive(parents: Population, offspring: Population) -> Population:
        pool = parents + offspring
        return crowded_survivors(pool, ranks(values_of(pool)), run.settings.population)

    with Run(problem, seed, settings, toolbox) as run:
        evolve(run, survive)
    return run.result("NSGA-II", reference)


def crowded_survivors(pool: Population, rank: IntArray, count: int) -> Population:
    """The best by rank and then by crowding distance, with a fitness that orders them the same way."""
    values, crowding = values_of(pool), np.zeros(len(pool))
    for level in np.unique(np.sort(rank)[:count]):
        crowding[rank == level] = crowding_distance(values[rank == level])
    cost = rank + 1 / (2 + crowding)
    kept = np.argsort(cost, kind="stable")[:count]
    survivors = [pool[row] for row in kept]
    set_fitness_by_cost(survivors, cost[kept])
    return survivors
