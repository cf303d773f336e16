"""NSGA-III (Deb and Jain 2014). DEAP's `selNSGA3` subtracts the ideal point twice."""

import math
import random

import numpy as np
from deap import base, tools

from sifsga.evolution.individual import Population, set_fitness, values_of
from sifsga.evolution.loop import evolve
from sifsga.evolution.reference import reference_for
from sifsga.evolution.run import Run
from sifsga.evolution.settings import Settings
from sifsga.ifs import Reference
from sifsga.pareto import ranks
from sifsga.problems.problem import Problem
from sifsga.results.result import Result
from sifsga.support.arrays import BoolArray, FloatArray, IntArray


def nsga3(
    problem: Problem,
    *,
    seed: int | None = None,
    settings: Settings | None = None,
    toolbox: base.Toolbox | None = None,
    reference: Reference | None = None,
) -> Result:
    """Run NSGA-III (Deb and Jain 2014): survival by niches around Das–Dennis directions.

    Each individual mates once, at random. The reference solution starts the ideal point.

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
        survivors = [pool[row] for row in niches.select(values_of(pool))]
        set_fitness(survivors, np.ones(len(survivors)))
        return survivors

    with Run(problem, seed, settings, toolbox) as run:
        reference = reference_for(run, reference)
        niches = Niches(np.array(reference.values), run.settings.population)
        # A tournament among equals would pick some twice and others never, and lose diversity.
        stock = getattr(run.toolbox.select, "func", None) is tools.selTournament
        evolve(run, survive, select=random.sample if stock else None)
    return run.result("NSGA-III", reference)


class Niches:
    """Selection along reference directions. It remembers the ideal and extreme points."""

    def __init__(self, ideal: FloatArray, count: int) -> None:
        self.ideal, self.count = ideal, count
        self.extremes = np.empty((0, len(ideal)))
        self.directions = _directions(len(ideal), count)

    def select(self, values: FloatArray) -> list[int]:
        rank = ranks(values)
        last = np.sort(rank)[: self.count][-1]
        niche, distance = self._associate(self._normalise(values, rank == 0, rank <= last))
        chosen = np.flatnonzero(rank < last).tolist()
        crowd = np.bincount(niche[chosen], minlength=len(self.directions)).tolist()
        waiting: dict[int, list[int]] = {}
        for row in sorted(np.flatnonzero(rank == last).tolist(), key=distance.tolist().__getitem__):
            waiting.setdefault(int(niche[row]), []).append(row)
        while len(chosen) < self.count and waiting:
            fewest = min(crowd[direction] for direction in waiting)
            direction = random.choice(sorted(d for d in waiting if crowd[d] == fewest))
            rows = waiting[direction]
            chosen.append(rows.pop(random.randrange(len(rows)) if fewest else 0))
            crowd[direction] += 1
            if not rows:
                del waiting[direction]
        return chosen

    def _normalise(self, values: FloatArray, best: BoolArray, considered: BoolArray) -> FloatArray:
        self.ideal = np.minimum(self.ideal, values.min(axis=0))
        candidates = np.concatenate((self.extremes, values[best]))
        off_axis = np.where(np.eye(len(self.ideal), dtype=bool), 1, 1e6)
        achievement = ((candidates - self.ideal) * off_axis[:, None]).max(axis=2)
        self.extremes = candidates[achievement.argmin(axis=1)]
        shifted = values - self.ideal
        worst = shifted[considered].max(axis=0)
        span = _intercepts(self.extremes - self.ideal)
        span = shifted[best].max(axis=0) if span is None else np.minimum(span, shifted.max(axis=0))
        span = np.where(span > 1e-12, span, worst)
        return shifted / np.where(span > 1e-12, span, 1)

    def _associate(self, points: FloatArray) -> tuple[IntArray, FloatArray]:
        """Each point's nearest direction, and its squared distance from that line."""
        along = (points[:, None] * self.directions).sum(axis=2, keepdims=True)
        distances = np.square(points[:, None] - along * self.directions).sum(axis=2)
        return distances.argmin(axis=1), distances.min(axis=1)


def _directions(objectives: int, population: int) -> FloatArray:
    """The finest Das–Dennis lattice that the population can fill, as unit vectors."""
    divisions = 1
    while objectives > 1 and math.comb(objectives + divisions, divisions + 1) <= population:
        divisions += 1
    points = tools.uniform_reference_points(objectives, divisions)
    return points / np.sqrt(np.square(points).sum(axis=1, keepdims=True))


def _intercepts(extremes: FloatArray) -> FloatArray | None:
    """Where the plane through the extreme points cuts the axes, if it cuts each above 0.

    Gauss–Jordan elimination by hand, because LAPACK's last bits depend on the CPU.
    """
    system = np.hstack((extremes, np.ones((len(extremes), 1))))
    negligible = 1e-10 * np.abs(extremes).max(axis=0)
    for column in range(len(system)):
        pivot = column + int(np.abs(system[column:, column]).argmax())
        if abs(system[pivot, column]) <= negligible[column]:
            return None
        row = system[pivot] / system[pivot, column]
        system[pivot] = system[column]
        system -= system[:, [column]] * row
        system[column] = row
    return 1 / system[:, -1] if (system[:, -1] > 0).all() else None
