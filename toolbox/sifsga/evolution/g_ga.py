"""g_GA: NSGA-II under g-dominance (Molina et al. 2009)."""

import numpy as np
from deap import base

from sifsga.evolution.individual import Population, values_of
from sifsga.evolution.loop import evolve
from sifsga.evolution.nsga2 import crowded_survivors
from sifsga.evolution.reference import reference_for
from sifsga.evolution.run import Run
from sifsga.evolution.settings import Settings
from sifsga.ifs import Reference
from sifsga.pareto import ranks
from sifsga.problems.problem import Problem
from sifsga.results.result import Result
from sifsga.support.arrays import FloatArray, IntArray


def g_ga(
    problem: Problem,
    *,
    seed: int | None = None,
    settings: Settings | None = None,
    toolbox: base.Toolbox | None = None,
    reference: Reference | None = None,
) -> Result:
    """Run NSGA-II under g-dominance (Molina et al. 2009), with the reference solution as g.

    It prefers what is wholly better or wholly worse than that point.

    Args:
        problem: What is optimised.
        seed: A whole number from 0. By default a random one, which the result reports.
        settings: The population, the budget and the probabilities. By default the paper's.
        toolbox: The operators, made for this problem. By default `make_toolbox(problem)`.
        reference: The reference solution. By default it is found first, outside the budget.

    Returns:
        The archive, ranked by similarity to the reference solution.

    Raises:
        InputError: If an argument or a registered operator cannot be used.
    """

    def survive(parents: Population, offspring: Population) -> Population:
        pool = parents + offspring
        return crowded_survivors(pool, g_ranks(values_of(pool), goal), run.settings.population)

    with Run(problem, seed, settings, toolbox) as run:
        reference = reference_for(run, reference)
        goal = np.array(reference.values)
        evolve(run, survive)
    return run.result("g_GA", reference)


def g_ranks(values: FloatArray, goal: FloatArray) -> IntArray:
    """Pareto ranks among the flagged points, and after all those, among the rest."""
    flagged = (values <= goal).all(axis=1) | (values >= goal).all(axis=1)
    rank = np.full(len(values), -1)
    for group in (flagged, ~flagged):
        if group.any():
            rank[group] = rank.max() + 1 + ranks(values[group])
    return rank
