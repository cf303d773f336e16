"""MOEA/D with the Tchebycheff approach (Zhang and Li 2007)."""

import math
import random

import numpy as np
from deap import base, tools
from deap.algorithms import varAnd

from sifsga.evolution.individual import Population, values_of
from sifsga.evolution.run import Run
from sifsga.evolution.settings import Settings
from sifsga.ifs import Reference
from sifsga.problems.problem import Problem
from sifsga.results.result import Result
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import check_whole

LOCAL_SHARE = 0.9
MOST_REPLACED = 2
"""With `LOCAL_SHARE`, Li and Zhang's (2009) guard against one child taking over."""
LEAST_WEIGHT = 1e-3


def moead(
    problem: Problem,
    *,
    seed: int | None = None,
    settings: Settings | None = None,
    toolbox: base.Toolbox | None = None,
    reference: Reference | None = None,
    neighbours: int = 10,
) -> Result:
    """Run MOEA/D with the Tchebycheff approach (Zhang and Li 2007).

    Each individual solves one weighted subproblem. A generation's children are evaluated together.

    Args:
        problem: What is optimised.
        seed: A whole number from 0. By default a random one, which the result reports.
        settings: The population, the budget and the probabilities. By default the paper's.
        toolbox: The operators, made for this problem. By default `make_toolbox(problem)`.
        reference: It only ranks the result. By default, the run's own best values do.
        neighbours: With so many nearest subproblems an individual mates and shares its child.

    Returns:
        The archive, ranked by similarity to the reference solution.

    Raises:
        InputError: If an argument or a registered operator cannot be used.
    """
    check_whole("neighbours", neighbours, least=2)
    with Run(problem, seed, settings, toolbox) as run:
        subproblems = Subproblems(run.random_generation(), neighbours)
        while not run.finished:
            pools = subproblems.pools()
            children = []
            for pool in pools:
                parents = [subproblems.population[place] for place in random.sample(pool, 2)]
                pair = varAnd(parents, run.toolbox, run.settings.crossover, run.settings.mutation)
                children.append(pair[0])
            subproblems.offer(run.evaluate(children), pools)
    return run.result("MOEA/D", reference)


class Subproblems:
    """The weight vectors, and the best individual so far for each."""

    def __init__(self, population: Population, neighbours: int) -> None:
        self.population = population
        self._values = values_of(population)
        self._ideal = self._values.min(axis=0)
        weights = weight_vectors(self._values.shape[1], len(population))
        distances = np.square(weights[:, None] - weights).sum(axis=2)
        nearest_first = distances.argsort(axis=1, kind="stable")
        self._neighbours: list[list[int]] = nearest_first[:, :neighbours].tolist()
        self._weights = np.maximum(weights, LEAST_WEIGHT)

    def pools(self) -> list[list[int]]:
        """For each subproblem, in a random order, the places where it mates and replaces."""
        everyone = list(range(len(self.population)))
        order = random.sample(everyone, len(everyone))
        return [
            self._neighbours[place] if random.random() < LOCAL_SHARE else everyone
            for place in order
        ]

    def offer(self, children: Population, pools: list[list[int]]) -> None:
        """Each child replaces some of those in its pool whose subproblems it solves better."""
        values = values_of(children)
        self._ideal = np.minimum(self._ideal, values.min(axis=0))
        # Scaled, or the objective with the largest unit would decide every subproblem.
        span = np.concatenate((self._values, values)).max(axis=0) - self._ideal
        weights = self._weights / np.where(span > 0, span, 1)
        held = (weights * (self._values - self._ideal)).max(axis=1).tolist()
        offered = (weights * (values - self._ideal)[:, None]).max(axis=2).tolist()
        for child, costs, pool in zip(children, offered, pools, strict=False):
            improved = [place for place in pool if costs[place] < held[place]]
            for place in random.sample(improved, min(len(improved), MOST_REPLACED)):
                self.population[place] = child
                self._values[place] = child.values
                held[place] = costs[place]


def weight_vectors(objectives: int, count: int) -> FloatArray:
    """The `count` points of a Das–Dennis lattice that lie furthest apart."""
    if objectives == 1:
        return np.ones((count, 1))
    divisions = 1
    while math.comb(objectives + divisions - 1, divisions) < count:
        divisions += 1
    lattice = tools.uniform_reference_points(objectives, divisions)
    chosen = []
    distance = np.full(len(lattice), np.inf)
    for _ in range(count):
        chosen.append(int(distance.argmax()))
        distance = np.minimum(distance, np.square(lattice - lattice[chosen[-1]]).sum(axis=1))
    return lattice[sorted(chosen)]
