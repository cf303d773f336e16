"""The DEAP toolbox that every algorithm runs through."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from deap import base, tools
from numpy.typing import ArrayLike

from sifsga.evolution import operators
from sifsga.evolution.direction import Direction
from sifsga.evolution.evaluation import Evaluation, map_at_once
from sifsga.evolution.individual import Individual, Population, adopt, clone, set_fitness, values_of
from sifsga.ifs import Reference, similarity
from sifsga.problems.problem import Problem, name_of
from sifsga.support.errors import InputError, check_whole

ETA = 20.0


def make_toolbox(problem: Problem) -> base.Toolbox:
    """A `deap.base.Toolbox` with the paper's operators. Register another under the same name to change a run."""
    check_problem(problem)
    toolbox, evaluation = base.Toolbox(), Evaluation(problem)
    direction = Direction(len(problem.objectives), toolbox, evaluation)
    if problem.bounds is None:
        toolbox.register(
            "individual", _individual, direction, operators.random_permutation, problem.size
        )
        toolbox.register("mate", tools.cxPartialyMatched)
        toolbox.register("mutate", tools.mutShuffleIndexes, indpb=1 / problem.size)
        for alternative in (operators.textbook_pmx, operators.swap, operators.insert):
            toolbox.register(alternative.__name__, alternative)
    else:
        low, up = _bounds(problem.bounds, problem.size)
        toolbox.register("individual", _individual, direction, operators.random_vector, low, up)
        toolbox.register("mate", tools.cxSimulatedBinaryBounded, eta=ETA, low=low, up=up)
        toolbox.register(
            "mutate", tools.mutPolynomialBounded, eta=ETA, low=low, up=up, indpb=1 / problem.size
        )
    toolbox.register("population", _population, toolbox)
    toolbox.register("select", tools.selTournament, tournsize=2)
    toolbox.register("clone", clone)
    toolbox.register("evaluate", evaluation.evaluate)
    toolbox.register("map", _map, toolbox, direction)
    toolbox.register("similarity", similarity)
    toolbox.register("assign_fitness", _assign_fitness, toolbox)
    return toolbox


def check_problem(problem: Problem) -> None:
    if not isinstance(problem, Problem):
        raise InputError(
            f"Expected an instance of sifsga.Problem, such as a FlowShop, not {problem!r}."
        )
    check_whole(f"{name_of(problem)}.size", getattr(problem, "size", None))
    names = getattr(problem, "objectives", None)
    if isinstance(names, str) or not isinstance(names, Sequence) or not names:
        raise InputError(
            f"{name_of(problem)}.objectives must be a sequence of names, not {names!r}."
        )


def check_selection(toolbox: base.Toolbox) -> None:
    """Refuse a `select` that cannot choose mates by one score, which is how the algorithms here use it."""
    select = getattr(toolbox.select, "func", toolbox.select)
    if select is tools.selTournamentDCD:
        name, ours = "selTournamentDCD", "nsga2"
    elif select is tools.selNSGA3 or isinstance(select, tools.selNSGA3WithMemory):
        name, ours = "selNSGA3", "nsga3"
    else:
        return
    raise InputError(
        f"{name} needs a fitness of several objectives, but this algorithm's `select` chooses mates by one score. "
        f"Register selTournament, selRoulette or selBest; or call sifsga.{ours} with the stock `select`; or use "
        f"{name} in a DEAP loop of your own on this toolbox."
    )


def _bounds(bounds: tuple[ArrayLike, ArrayLike], size: int) -> tuple[list[float], list[float]]:
    try:
        low, up = (np.broadcast_to(np.asarray(bound, dtype=float), size) for bound in bounds)
    except ValueError:
        raise InputError(
            f"bounds must be (lower, upper), each one number or {size} of them."
        ) from None
    if not (np.isfinite([low, up]).all() and (low < up).all()):
        raise InputError("Bounds must be finite, with each lower bound below its upper bound.")
    return low.tolist(), up.tolist()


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
        adopt(items, direction)
    return map_at_once(function, items, *more)


def _assign_fitness(
    toolbox: base.Toolbox, population: Population, reference: Reference, **options: Any
) -> None:
    """Make each individual's fitness its IFS similarity to the reference."""
    set_fitness(population, toolbox.similarity(values_of(population), reference, **options))
