"""The DEAP toolbox that every algorithm runs through."""

import struct
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from deap import base, tools
from numpy.typing import ArrayLike

from sifsga.evolution import operators
from sifsga.evolution.individual import Population, clone, set_fitness, values_of
from sifsga.ifs import Reference, similarity
from sifsga.problems.problem import Problem, name_of
from sifsga.support.arrays import Array
from sifsga.support.errors import InputError, check_whole

ETA = 20.0


def make_toolbox(problem: Problem) -> base.Toolbox:
    """A `deap.base.Toolbox` with the paper's operators. Register another under the same name to change a run."""
    check_problem(problem)
    toolbox = base.Toolbox()
    if problem.bounds is None:
        toolbox.register("individual", operators.random_permutation, problem.size)
        toolbox.register("mate", tools.cxPartialyMatched)
        toolbox.register("mutate", tools.mutShuffleIndexes, indpb=1 / problem.size)
        for alternative in (operators.textbook_pmx, operators.swap, operators.insert):
            toolbox.register(alternative.__name__, alternative)
    else:
        low, up = _bounds(problem.bounds, problem.size)
        toolbox.register("individual", operators.random_vector, low, up)
        toolbox.register("mate", tools.cxSimulatedBinaryBounded, eta=ETA, low=low, up=up)
        toolbox.register("mutate", tools.mutPolynomialBounded, eta=ETA, low=low, up=up, indpb=1 / problem.size)
    toolbox.register("population", _population, toolbox)
    toolbox.register("select", tools.selTournament, tournsize=2)
    toolbox.register("clone", clone)
    toolbox.register("evaluate", _evaluate, problem)
    toolbox.register("map", _map)
    toolbox.register("similarity", similarity)
    toolbox.register("assign_fitness", _assign_fitness, toolbox)
    return toolbox


def check_problem(problem: Problem) -> None:
    if not isinstance(problem, Problem):
        raise InputError(f"Expected an instance of sifsga.Problem, such as a FlowShop, not {problem!r}.")
    check_whole(f"{name_of(problem)}.size", getattr(problem, "size", None))
    names = getattr(problem, "objectives", None)
    if isinstance(names, str) or not isinstance(names, Sequence) or not names:
        raise InputError(f"{name_of(problem)}.objectives must be a sequence of names, not {names!r}.")


def _bounds(bounds: tuple[ArrayLike, ArrayLike], size: int) -> tuple[list[float], list[float]]:
    try:
        low, up = (np.broadcast_to(np.asarray(bound, dtype=float), size) for bound in bounds)
    except ValueError:
        raise InputError(f"bounds must be (lower, upper), each one number or {size} of them.") from None
    if not (np.isfinite([low, up]).all() and (low < up).all()):
        raise InputError("Bounds must be finite, with each lower bound below its upper bound.")
    return low.tolist(), up.tolist()


def _population(toolbox: base.Toolbox, n: int) -> Population:
    return [toolbox.individual() for _ in range(n)]


def _assign_fitness(toolbox: base.Toolbox, population: Population, reference: Reference, **options: Any) -> None:
    """Make each individual's fitness its IFS similarity to the reference."""
    set_fitness(population, toolbox.similarity(values_of(population), reference, **options))


def _evaluate(problem: Problem, individual: Sequence[Any]) -> tuple[float, ...]:
    return tuple(np.asarray(problem.evaluate(_genes(problem, [individual])))[0].tolist())


def _map(function: Callable[[Any], Any], items: Iterable[Any]) -> Iterable[Any]:
    """`map`, except that the stock `evaluate` gets the whole population in one call."""
    if getattr(function, "func", None) is not _evaluate:
        return map(function, items)
    (problem,) = function.args  # type: ignore[attr-defined]
    return np.asarray(problem.evaluate(_genes(problem, list(items))))


def _genes(problem: Problem, population: Sequence[Sequence[Any]]) -> Array:
    # Packing is three times as fast as `np.array` on a list of lists.
    code = "i" if problem.bounds is None else "d"
    pack = struct.Struct(f"{problem.size}{code}").pack
    try:
        packed = bytearray().join([pack(*individual) for individual in population])
    except struct.error:
        kind = "whole numbers" if problem.bounds is None else "real numbers"
        raise InputError(f"Each individual must be {problem.size} {kind}: check the registered operators.") from None
    return np.frombuffer(packed, dtype=code).reshape(-1, problem.size)
