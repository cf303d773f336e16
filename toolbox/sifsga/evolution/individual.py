"""Individuals, as a plain class: DEAP's `creator` classes lose their identity across processes."""

from collections.abc import Iterable, Sequence
from copy import deepcopy
from typing import Any
from weakref import ref

import numpy as np

from sifsga.evolution.direction import Direction
from sifsga.evolution.evaluation import Objectives, has_stale_values, set_values
from sifsga.evolution.fitness import ByHand, Fitness, Negated
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError


class Individual(list[Any]):
    """A list of genes with its objective `values` and its `fitness`. It takes other attributes."""

    __slots__ = ("__dict__", "__weakref__", "evaluated", "fitness", "values")

    def __init__(self, genes: Iterable[Any] = ()) -> None:
        super().__init__(genes)
        self.values: Sequence[float] = ()
        self.evaluated: tuple[Any, Any] = (None, None)
        self.fitness = Fitness()
        self.fitness.owner = ref(self)

    def __setstate__(self, state: tuple[dict[str, Any] | None, dict[str, Any]]) -> None:
        """Unpickling and deep copying end here."""
        others, slots = state
        self.evaluated = (None, None)  # older pickles lack it
        for name, value in ((others or {}) | slots).items():
            setattr(self, name, value)
        if isinstance(self.fitness, Fitness) and self.fitness.owner is None:
            self.fitness.owner = ref(self)


Population = list[Individual]


def clone(individual: Individual) -> Individual:
    """A copy. DEAP's deep copy costs more than an evaluation, so only other classes get it."""
    if (
        type(individual) is not Individual
        or type(individual.fitness) is not Fitness
        or individual.__dict__
    ):
        return deepcopy(individual)
    copy = list.__new__(Individual)  # the constructors are slow too
    copy += individual
    copy.values = individual.values
    copy.evaluated = individual.evaluated
    copy.fitness = fitness = object.__new__(Fitness)
    fitness.wvalues = individual.fitness.wvalues
    fitness.direction = individual.fitness.direction
    fitness.owner = ref(copy)
    return copy


def values_of(population: Population) -> FloatArray:
    """The objectives, a row for each individual."""
    rows = [getattr(individual, "values", None) for individual in population]
    try:
        values = np.array(rows, dtype=float)
    except ValueError:
        values = np.empty(0)
    if population and (values.ndim != 2 or not values.size):
        raise InputError(
            "An individual has no objective `values` yet. "
            "Pass the population to `Run.evaluate` first."
        )
    return values


def check_evaluated(population: Population) -> None:
    """Refuse offspring that still carry their parents' objective values."""
    for individual in population:
        if has_stale_values(individual):
            raise InputError(
                "An individual has changed since it was evaluated, so its `values` are still its "
                "parent's. Evaluate the offspring first: with `run.evaluate(offspring)`, or with "
                "`individual.fitness.values = toolbox.evaluate(individual)`."
            )
        if getattr(individual, "evaluated", (None,))[0] is not individual.values:
            set_values(individual, individual.values)  # the user has assigned them


def set_direction(population: Population, direction: Direction) -> None:
    """Tell individuals their problem, if they come from their class or from a checkpoint."""
    for individual in population:
        fitness = getattr(individual, "fitness", None)
        if type(fitness) is Fitness and not fitness.direction.has_problem:
            fitness.direction = direction


def scores_by_hand(population: Population) -> list[float]:
    """The user's own scores, if every individual has one; else none."""
    scores: list[float] = []
    for individual in population:
        wvalues = getattr(getattr(individual, "fitness", None), "wvalues", None)
        if not isinstance(wvalues, ByHand):
            return []
        scores += wvalues
    return scores


def expect_objectives(population: Population, count: int) -> None:
    """Make the weights those of `count` objectives, for a penalty on `evaluate` to read."""
    for individual in population:
        fitness = getattr(individual, "fitness", None)
        if type(fitness) is Fitness:
            del fitness.values
            if not fitness.direction.objectives:
                fitness.direction = Direction(count)


def set_objectives(population: Population, values: FloatArray) -> None:
    """Give each individual its row, as `values` and as its fitness."""
    kind = Objectives if values.shape[1] == 1 else tuple  # NumPy reads plain tuples faster
    for individual, row, negated in zip(
        population, values.tolist(), (-values).tolist(), strict=True
    ):
        set_values(individual, kind(row))
        fitness: Any = getattr(individual, "fitness", None)
        if type(fitness) is Fitness:
            fitness.wvalues = fitness.offered = Negated(negated)
            fitness.penalised = False
        elif _is_for_objectives(fitness, len(row)):
            fitness.values = individual.values


def _is_for_objectives(fitness: Any, count: int) -> bool:
    """Whether a `creator` fitness takes `count` objectives. One positive weight means a score."""
    weights: Any = getattr(fitness, "weights", ())
    return len(weights) == count and (count > 1 or weights[0] < 0)


def set_fitness(population: Population, scores: FloatArray) -> None:
    """Give each individual a score, of which more is better."""
    for individual, score in zip(population, scores.tolist(), strict=True):
        if type(individual.fitness) is not Fitness and tuple(individual.fitness.weights) != (1.0,):
            individual.fitness = Fitness()  # the weights of a `creator` class cannot change
        individual.fitness.wvalues = (score,)


def set_fitness_by_cost(population: Population, costs: FloatArray) -> None:
    """Make the lowest cost the fittest. Fitness stays above 0, as roulette selection needs."""
    set_fitness(population, costs.max() - costs + 1e-300)
