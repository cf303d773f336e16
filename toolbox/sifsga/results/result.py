"""What an algorithm returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from sifsga.ifs import Reference
from sifsga.problems.flowshop import FlowShop
from sifsga.problems.problem import Problem
from sifsga.problems.schedule import Schedule
from sifsga.problems.timetable import Timetable, as_schedule, timetable_in_order
from sifsga.results.replan import Replan
from sifsga.support.arrays import Array, FloatArray
from sifsga.support.errors import InputError

if TYPE_CHECKING:
    import pandas as pd
    from deap.tools import Logbook


@dataclass(frozen=True)
class Solution:
    """One point of a front."""

    sequence: tuple[Any, ...]
    """Job names in order; for a problem that is no flow shop, its variables."""
    values: tuple[float, ...]
    similarity: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """A front of mutually non-dominated solutions, one to a row of each array, and how it was found."""

    problem: Problem
    algorithm: str
    seed: int
    variables: Array = field(repr=False)
    """For a flow shop, job indices in order."""
    values: FloatArray = field(repr=False)
    similarity: FloatArray = field(repr=False)
    reference: Reference
    """What `similarity` is measured against."""
    evaluations: int
    seconds: float
    proven: bool = False
    """Whether every sequence was tried, so that each point is Pareto-optimal."""
    interrupted: bool = False
    logbook: Logbook | None = field(default=None, repr=False)
    """A row per generation, from the evolutionary algorithms."""
    timetables: Mapping[int, Timetable] = field(default_factory=dict, repr=False)
    """The rows whose times are kept as they are, and not worked out from the sequence."""
    replan: Replan | None = field(default=None, repr=False)
    """The past and the old plan, if this one replaces another."""

    def __post_init__(self) -> None:
        count = len(self.similarity)
        expected = (count, self.problem.size), (count, len(self.objectives))
        if count == 0 or (self.variables.shape, self.values.shape) != expected:
            raise InputError(
                "A result needs at least one solution, each with variables, values and a similarity."
            )

    @property
    def objectives(self) -> tuple[str, ...]:
        return tuple(self.problem.objectives)

    @cached_property
    def front(self) -> tuple[Solution, ...]:
        return tuple(map(self._solution, range(len(self.values))))

    @property
    def recommended(self) -> Solution:
        """The solution most similar to the reference."""
        return self._solution(int(self.similarity.argmax()))

    def schedule(self, row: int | None = None) -> Schedule:
        """Where and when each operation runs. For a replan, that includes what had started.

        Args:
            row: A row of the front, from 0. By default, the recommended one.

        Returns:
            The schedule whose objectives are `values[row]`.

        Raises:
            InputError: If the problem is no shop.
            IndexError: If the front has no such row.
        """
        return as_schedule(timetable_of(self, row))

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"timetables": {}} | state)  # a pickle of 1.0.0 has none

    def to_frame(self) -> pd.DataFrame:
        """A row per solution: its objectives, similarity, whether it is recommended, and its sequence."""
        import pandas as pd  # slow to load, and solving does not need it

        return pd.DataFrame(self.values, columns=list(self.objectives)).assign(
            similarity=self.similarity,
            recommended=np.arange(len(self.values)) == self.similarity.argmax(),
            sequence=pd.Series([solution.sequence for solution in self.front], dtype=object),
        )

    def summary(self) -> str:
        """The run and its recommended solution, in a few lines."""
        best = self.recommended
        values = ", ".join(
            f"{name} {value:.12g}" for name, value in zip(self.objectives, best.values, strict=True)
        )
        return (
            f"{self.algorithm}: {len(self.values)} solutions{', proven optimal,' if self.proven else ''} from "
            f"{self.evaluations:,} evaluations in {self.seconds:.2f} s (seed {self.seed})\n"
            f"Recommended: {', '.join(map(str, best.sequence))}\n{values}, similarity {best.similarity:.3f}"
        )

    def _solution(self, row: int) -> Solution:
        genes = self.variables[row].tolist()
        if isinstance(self.problem, FlowShop):
            genes = [self.problem.jobs[job] for job in genes]
        return Solution(tuple(genes), tuple(self.values[row].tolist()), float(self.similarity[row]))


def shop_of(result: Result) -> FlowShop:
    if not isinstance(result, Result) or not isinstance(result.problem, FlowShop):
        raise InputError("This needs the result of a flow shop.")
    return result.problem


def timetable_of(result: Result, row: int | None = None) -> Timetable:
    """The schedule of one row of the front; by default, of the recommended one."""
    shop = shop_of(result)
    row = int(result.similarity.argmax()) if row is None else range(len(result.values))[row]
    if row in result.timetables:
        return result.timetables[row]
    order = shop.indices(result.variables[row].tolist())
    return (
        timetable_in_order(shop, order)
        if result.replan is None
        else result.replan.rest.timetable(order)
    )
