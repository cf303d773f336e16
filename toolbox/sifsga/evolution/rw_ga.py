"""RW_GA: a genetic algorithm on randomly weighted sums (Murata and Ishibuchi 1995)."""

import numpy as np
from deap import base

from sifsga.evolution.individual import Population, set_fitness_by_cost, values_of
from sifsga.evolution.loop import evolve
from sifsga.evolution.run import Run
from sifsga.evolution.settings import Settings
from sifsga.ifs import Reference
from sifsga.problems.problem import Problem
from sifsga.results.result import Result


def rw_ga(
    problem: Problem,
    *,
    seed: int | None = None,
    settings: Settings | None = None,
    toolbox: base.Toolbox | None = None,
    reference: Reference | None = None,
) -> Result:
    """SIFS_GA's loop with fresh weights for each pair of parents. A `reference` only ranks the result."""

    def select(population: Population, count: int) -> Population:
        weights = np.random.random(((count + 1) // 2, 1, len(problem.objectives)))
        parents: Population = []
        for sums in (values_of(population) * weights).sum(axis=2):
            set_fitness_by_cost(population, sums)
            parents += run.toolbox.select(population, 2)
        return parents[:count]

    with Run(problem, seed, settings, toolbox) as run:
        evolve(run, lambda parents, offspring: offspring, select=select)
    return run.result("RW_GA", reference)
