"""SPEA2 (Zitzler et al. 2001). DEAP's `selSPEA2` miscounts density and gives no mating fitness."""

import math

import numpy as np
from deap import base

from sifsga.evolution.individual import Population, set_fitness_by_cost, values_of
from sifsga.evolution.loop import evolve
from sifsga.evolution.run import Run
from sifsga.evolution.settings import Settings
from sifsga.ifs import Reference
from sifsga.pareto import normalised, weakly_dominates
from sifsga.problems.problem import Problem
from sifsga.results.result import Result
from sifsga.support.arrays import FloatArray, IntArray


def spea2(
    problem: Problem,
    *,
    seed: int | None = None,
    settings: Settings | None = None,
    toolbox: base.Toolbox | None = None,
    reference: Reference | None = None,
) -> Result:
    """Run SPEA2 (Zitzler et al. 2001): mating and survival by strength and density.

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
        kept, cost = spea2_select(values_of(pool), run.settings.population)
        survivors = [pool[row] for row in kept]
        set_fitness_by_cost(survivors, cost[kept])
        return survivors

    with Run(problem, seed, settings, toolbox) as run:
        evolve(run, survive)
    return run.result("SPEA2", reference)


def spea2_select(values: FloatArray, count: int) -> tuple[IntArray, FloatArray]:
    """The rows that survive, and each row's raw fitness plus density (lower is better)."""
    weakly = weakly_dominates(values, values)
    dominates = weakly & ~weakly.T
    raw = (dominates * dominates.sum(axis=1, keepdims=True)).sum(axis=0)
    # Scaled, or the objective with the largest unit would decide the density alone.
    points = normalised(values)
    distances = np.sqrt(np.square(points[:, None] - points).sum(axis=2))
    np.fill_diagonal(distances, np.inf)
    cost = raw + 1 / (2 + np.sort(distances, axis=1)[:, math.isqrt(len(values)) - 1])
    kept = np.flatnonzero(raw == 0)
    if len(kept) <= count:
        return np.argsort(cost, kind="stable")[:count], cost
    while len(kept) > count:
        neighbours = np.sort(distances[kept][:, kept], axis=1)
        closest = np.flatnonzero(neighbours[:, 0] == neighbours[:, 0].min())
        kept = np.delete(kept, min(closest, key=lambda row: neighbours[row].tolist()))
    return kept, cost
