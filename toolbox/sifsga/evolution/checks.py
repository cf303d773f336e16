"""Refuse a problem or a toolbox that an algorithm cannot use, and say what to write instead."""

import pickle
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
from deap import base, tools
from numpy.typing import ArrayLike

from sifsga.evolution.evaluation import Evaluation
from sifsga.evolution.individual import Population
from sifsga.problems.problem import Problem, name_of
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError, check_whole


def check_problem(problem: Problem) -> None:
    """Refuse what is no `Problem`, or lacks a size or objectives."""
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


def checked_bounds(
    bounds: tuple[ArrayLike, ArrayLike], size: int
) -> tuple[list[float], list[float]]:
    """The lower and the upper bound of each of `size` variables."""
    try:
        low, up = (np.broadcast_to(np.asarray(bound, dtype=float), size) for bound in bounds)
    except ValueError:
        raise InputError(
            f"bounds must be (lower, upper), each one number or {size} of them."
        ) from None
    if not (np.isfinite([low, up]).all() and (low < up).all()):
        raise InputError("Bounds must be finite, with each lower bound below its upper bound.")
    return low.tolist(), up.tolist()


def check_selection(toolbox: base.Toolbox) -> None:
    """Refuse a `select` that cannot choose mates by one score, as the algorithms here do."""
    select = getattr(toolbox.select, "func", toolbox.select)
    if select is tools.selTournamentDCD:
        name, ours = "selTournamentDCD", "nsga2"
    elif select is tools.selNSGA3 or isinstance(select, tools.selNSGA3WithMemory):
        name, ours = "selNSGA3", "nsga3"
    else:
        return
    raise InputError(
        f"{name} needs a fitness of several objectives, but this algorithm's `select` chooses "
        "mates by one score. Register selTournament, selRoulette or selBest; or call "
        f"sifsga.{ours} with the stock `select`; or use {name} in a DEAP loop of your own on "
        "this toolbox."
    )


def other_problem(toolbox: base.Toolbox, problem: Problem) -> Problem | None:
    """The problem that a toolbox was made for, unless that is the given one or a copy of it."""
    evaluation = Evaluation.within(toolbox.evaluate)
    other = evaluation.problem if evaluation else getattr(toolbox, "problem", None)
    if not isinstance(other, Problem) or other is problem:
        return None
    with suppress(Exception):  # a problem need not be picklable
        if pickle.dumps(other) == pickle.dumps(problem):
            return None
    return other


def check_scored_problem(
    toolbox: base.Toolbox,
    other: Problem,
    problem: Problem,
    individuals: Population,
    values: FloatArray,
) -> None:
    """Refuse `values` that are those of the `other` problem, where this one's would differ.

    An `evaluate` that the user has registered for the right problem passes.
    """
    try:
        theirs = Evaluation(other).rows(individuals)
    except InputError:  # genes that only the user's own `evaluate` can decode
        return
    differs = np.ones(len(theirs), bool)
    with suppress(InputError):
        ours = Evaluation(problem).rows(individuals)
        if ours.shape == theirs.shape:
            differs = (ours != theirs).any(axis=1)
    if not Evaluation.within(toolbox.evaluate):
        differs &= values.shape == theirs.shape and (values == theirs).all(axis=1)
    if differs.any():
        raise InputError(
            f"This toolbox was made for another problem, and would score {name_of(other)} in "
            f"place of {name_of(problem)}. Make one for each problem, with "
            "`sifsga.make_toolbox(problem)`. A study takes a function that does so: "
            "`Study(..., toolbox=make)`."
        )
