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
    """Run RW_GA (Murata and Ishibuchi 1995): fresh random weights for each pair of parents.

    Its authors had three elites, and roulette selection: register `selRoulette` as `select`.

    Args:
        problem: What is optimised.
        seed: A whole number from 0. By default a random one, which the result reports.
        settings: The population, the budget and the probabilities. By default the paper's.
        toolbox: The operators, made for this problem. By default `make_toolbox(problem)`.
        reference: It only ranks the result. By default, the run's own best values do.
        elites: So many random members of the archive replace random offspring in each generation.

    Returns:
        The archive, ranked by similarity to the reference solution.

    Raises:
        InputError: If an argument or a registered operator cannot be used.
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
