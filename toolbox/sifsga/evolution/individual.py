"""Individuals, as plain classes: DEAP's `creator` classes lose their identity across processes."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from deap import base

from sifsga.support.arrays import FloatArray


class Fitness(base.Fitness):
    """One number, larger for a better mate, so that any DEAP selection suits any algorithm here.

    DEAP's tournament would compare several objectives lexicographically.
    """

    weights = (1.0,)

    def __gt__(self, other: base.Fitness) -> bool:
        return bool(self.wvalues > other.wvalues)  # DEAP's takes two calls, and tournaments make many


class Individual(list[Any]):
    """A list of genes with its objective `values` and its mating `fitness`."""

    __slots__ = ("fitness", "values")

    def __init__(self, genes: Iterable[Any] = ()) -> None:
        super().__init__(genes)
        self.values: Sequence[float] = ()
        self.fitness = Fitness()


Population = list[Individual]


def clone(individual: Individual) -> Individual:
    """A copy. DEAP's default, a deep copy, costs more than an evaluation."""
    copy, fitness = list.__new__(Individual), object.__new__(Fitness)  # skips two constructors on a hot path
    copy += individual
    copy.values, copy.fitness, fitness.wvalues = individual.values, fitness, individual.fitness.wvalues
    return copy


def values_of(population: Population) -> FloatArray:
    return np.array([individual.values for individual in population], dtype=float)


def set_fitness(population: Population, scores: FloatArray) -> None:
    for individual, score in zip(population, scores.tolist(), strict=True):
        individual.fitness.wvalues = (score,)


def set_fitness_by_cost(population: Population, costs: FloatArray) -> None:
    """The lowest cost is the fittest. Fitness stays above 0, as roulette selection needs."""
    set_fitness(population, costs.max() - costs + 1e-300)
