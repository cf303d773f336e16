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
    """Run NSGA-II (Deb et al. 2002): crowded binary tournament and elitist survival.

    Args:
        problem: What is optimised.
        seed: A whole number from 0. By default a random one, which the result reports.
        settings: The population, the budget and the probabilities. By default the paper's.
        toolbox: The operators, made for this problem. By default `make_toolbox(problem)`.
        reference: It only ranks the result. By default, the run's own best values do.

    Returns:
        The archive, ranked by similarity to the reference solution.

    Raises:
        InputError: If an argument or a registered operator cannot be used.
    """

    def survive(parents: Population, offspring: Population) -> Population:
        pool = parents + offspring
        return crowded_survivors(pool, ranks(values_of(pool)), run.settings.population)

    with Run(problem, seed, settings, toolbox) as run:
        evolve(run, survive)
    return run.result("NSGA-II", reference)


def crowded_survivors(pool: Population, rank: IntArray, count: int) -> Population:
    """The best `count` by rank and then by crowding distance, with a fitness in that order."""
    values = values_of(pool)
    crowding = np.zeros(len(pool))
    for level in np.unique(np.sort(rank)[:count]):
        crowding[rank == level] = crowding_distance(values[rank == level])
    cost = rank + 1 / (2 + crowding)
    kept = np.argsort(cost, kind="stable")[:count]
    survivors = [pool[row] for row in kept]
    set_fitness_by_cost(survivors, cost[kept])
    return survivors
