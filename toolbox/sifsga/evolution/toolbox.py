"""The DEAP toolbox that every algorithm runs through."""

from collections.abc import Callable, Iterable
from typing import Any

from deap import base, tools

from sifsga.evolution import operators
from sifsga.evolution.checks import check_problem, checked_bounds
from sifsga.evolution.decorating import Toolbox
from sifsga.evolution.direction import Direction
from sifsga.evolution.evaluation import Evaluation, map_at_once
from sifsga.evolution.individual import (
    Individual,
    Population,
    check_evaluated,
    clone,
    set_direction,
    set_fitness,
    values_of,
)
from sifsga.evolution.job_operators import JobOperators
from sifsga.ifs import Reference, similarity
from sifsga.problems.jobshop.problem import JobProblem
from sifsga.problems.problem import Problem

ETA = 20.0
"""The distribution index of SBX and of polynomial mutation."""


def make_toolbox(problem: Problem) -> base.Toolbox:
    """Register the paper's operators for one problem.

    Register another function under the same name to change a run.

    Args:
        problem: What the toolbox evaluates. It serves no other problem.

    Returns:
        A `deap.base.Toolbox` with `individual`, `population`, `clone`, `evaluate`, `map`,
        `select`, `mate`, `mutate`, `similarity` and `assign_fitness`. For permutations it also
        has `swap`, `insert` and `textbook_pmx`; for a job shop `pox`, `swap`, `insert`,
        `change_machine` and `swap_and_change_machine`.

    Raises:
        InputError: If the problem lacks a size or objectives, or has unusable bounds.
    """
    check_problem(problem)
    toolbox = Toolbox()
    toolbox.problem = problem
    evaluation = Evaluation(problem)
    direction = Direction(len(problem.objectives), toolbox, evaluation)
    size = problem.size
    if isinstance(problem, JobProblem):
        own = JobOperators(problem)
        toolbox.register("individual", _individual, direction, own.random_individual)
        toolbox.register("mate", own.pox)
        toolbox.register("mutate", own.swap_and_change_machine)
        for name in ("pox", "swap", "insert", "change_machine", "swap_and_change_machine"):
            toolbox.register(name, getattr(own, name))
    elif problem.bounds is None:
        toolbox.register("individual", _individual, direction, operators.random_permutation, size)
        toolbox.register("mate", tools.cxPartialyMatched)
        toolbox.register("mutate", tools.mutShuffleIndexes, indpb=1 / size)
        for alternative in (operators.textbook_pmx, operators.swap, operators.insert):
            toolbox.register(alternative.__name__, alternative)
    else:
        low, up = checked_bounds(problem.bounds, size)
        bounded = {"eta": ETA, "low": low, "up": up}
        toolbox.register("individual", _individual, direction, operators.random_vector, low, up)
        toolbox.register("mate", tools.cxSimulatedBinaryBounded, **bounded)
        toolbox.register("mutate", tools.mutPolynomialBounded, **bounded, indpb=1 / size)
    toolbox.register("population", _population, toolbox)
    toolbox.register("select", tools.selTournament, tournsize=2)
    toolbox.register("clone", clone)
    toolbox.register("evaluate", evaluation.evaluate)
    toolbox.register("map", _map, toolbox, direction)
    toolbox.register("similarity", similarity)
    toolbox.register("assign_fitness", _assign_fitness, toolbox)
    return toolbox


def _individual(
    direction: Direction, make: Callable[..., Individual], *arguments: Any
) -> Individual:
    individual = make(*arguments)
    individual.fitness.direction = direction
    return individual


def _population(toolbox: base.Toolbox, n: int) -> Population:
    return [toolbox.individual() for _ in range(n)]


def _map(
    toolbox: base.Toolbox, direction: Direction, function: Any, items: Any, *more: Any
) -> Iterable[Any]:
    if function is getattr(toolbox, "evaluate", None) and not Evaluation.behind(function):
        items = list(items)
        set_direction(items, direction)
    return map_at_once(function, items, *more)


def _assign_fitness(
    toolbox: base.Toolbox, population: Population, reference: Reference, **options: Any
) -> None:
    """Make each individual's fitness its IFS similarity to the reference."""
    values = values_of(population)
    check_evaluated(population)
    set_fitness(population, toolbox.similarity(values, reference, **options))
