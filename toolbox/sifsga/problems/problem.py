"""What every algorithm needs to know of a problem."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from sifsga.support.arrays import Array, FloatArray
from sifsga.support.errors import InputError, listed


class Problem(ABC):
    """Subclass this for a problem of your own: set `objectives` and `size`, and write `evaluate`."""

    name: str = ""
    """What tables call it; the class's name if empty."""
    objectives: Sequence[str]
    """The objectives' names. All are minimised."""
    size: int
    """The number of variables."""
    bounds: tuple[ArrayLike, ArrayLike] | None = None
    """Lower and upper bounds of real variables. None means permutations of 0..size-1."""

    @abstractmethod
    def evaluate(self, population: Array) -> ArrayLike:
        """One row of objective values for each row of variables."""


def checked_values(problem: Problem, population: Array) -> FloatArray:
    """What `evaluate` returns, which may be the user's code."""
    values, shape = (
        np.asarray(problem.evaluate(population), dtype=float),
        (len(population), len(problem.objectives)),
    )
    if values.shape != shape and (values.shape, 1) != (shape[:1], shape[1]):
        raise InputError(
            f"evaluate must return a row per sequence and a column for each objective ({listed(problem.objectives)}), "
            f"so shape {shape}, not {values.shape}."
        )
    if not np.isfinite(values).all():
        name = problem.objectives[np.isfinite(values.reshape(shape)).all(axis=0).argmin()]
        raise InputError(f"evaluate must return finite numbers, but does not for {name}.")
    return values.reshape(shape)


def name_of(problem: Problem) -> str:
    return problem.name or type(problem).__name__
