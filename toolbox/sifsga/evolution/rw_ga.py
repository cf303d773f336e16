"""RW_GA: a genetic algorithm on randomly weighted sums (Murata and Ishibuchi 1995)."""

import random

import numpy as np
from deap import base

from sifsga.evolution.individual import Population, set_fitness_by_cost, values_of
from sifsga.evolution.loop import evolve
from sifsga.evolution.run import Run
from sifsga.evolution.settings import Settings
from sifsga.ifs import Reference
from sifsga.problems.problem import Problem
from sifsga.results.result import Result
from sifsga.support.errors import InputError, check_whole


def rw_ga(
    problem: Problem,
    *,
    seed: int | None = None,
    settings: Settings | None = None,
    toolbox: base.Toolbox | None = None,
    reference: Reference | None = None,
    elites: int = 0,
) -> Result:
    """SIFS_GA's loop with fresh weights for each pair of parents. A `reference` only ranks the result.

    In each generation, `elites` random members of the archive take the places of random offspring. The
    algorithm's authors had three, and roulette selection: register `deap.tools.selRoulette` as `select`.
    """
    check_whole("elites", elites, least=0)
    size = (settings or Settings()).population
    if elites >= size:
        raise InputError(f"elites must be fewer than the population of {size}, not {elites}.")

    def select(population: Population, count: int) -> Population:
        weights = np.random.random(((count + 1) // 2, 1, len(problem.objectives)))
        parents: Population = []
        for sums in (values_of(population) * weights).sum(axis=2):
            set_fitness_by_cost(population, sums)
            parents += run.toolbox.select(population, 2)
        return parents[:count]

    def survive(parents: Population, offspring: Population) -> Population:
        if not (elites and parents):
            return offspring
        count = min(elites, len(run.archive), len(offspring))
        kept = random.sample(offspring, len(offspring) - count)
        return kept + [run.toolbox.clone(member) for member in random.sample(run.archive, count)]

    with Run(problem, seed, settings, toolbox) as run:
        evolve(run, survive, select=select)
    return run.result("RW_GA", reference)
