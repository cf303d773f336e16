"""`Problem`, the interface between a problem and the algorithms that optimise it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from sifsga.support.arrays import Array, FloatArray
from sifsga.support.errors import InputError, listed


class Problem(ABC):
    """A problem with objectives to minimise.

    For a problem of your own, subclass this, set `objectives` and `size`, and write `evaluate`.

    Attributes:
        name: What tables call the problem. If it is empty, as by default, they use the class name.
        objectives: The names of the objectives.
        size: The number of variables.
        bounds: The lower and upper bounds of real variables. With None, the default, a solution is
            a permutation of 0 to `size` - 1.
    """

    name: str = ""
    objectives: Sequence[str]
    size: int
    bounds: tuple[ArrayLike, ArrayLike] | None = None

    @abstractmethod
    def evaluate(self, population: Array) -> ArrayLike:
        """Compute the objectives of several solutions.

        Args:
            population: A row of `size` variables for each solution.

        Returns:
            A row of finite values for each solution, in the order of `objectives`.
        """


def checked_values(problem: Problem, population: Array) -> FloatArray:
    """Evaluate a population, and check the shape and values that the user's code may return."""
    values = np.asarray(problem.evaluate(population), dtype=float)
    shape = len(population), len(problem.objectives)
    if shape not in (values.shape, (*values.shape, 1)):  # one objective may come as a vector
        raise InputError(
            "evaluate must return a row per sequence and a column for each objective "
            f"({listed(problem.objectives)}), so shape {shape}, not {values.shape}."
        )
    values = values.reshape(shape)
    if not np.isfinite(values).all():
        name = problem.objectives[np.isfinite(values).all(axis=0).argmin()]
        raise InputError(f"evaluate must return finite numbers, but does not for {name}.")
    return values


def name_of(problem: Problem) -> str:
    """The problem's name, or else that of its class."""
    return problem.name or type(problem).__name__
