"""What every algorithm needs to know of a problem."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from numpy.typing import ArrayLike

from sifsga.support.arrays import Array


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


def name_of(problem: Problem) -> str:
    return problem.name or type(problem).__name__
