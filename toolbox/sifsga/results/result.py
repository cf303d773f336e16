"""`Result`: the front that an algorithm returns, and the schedule of each of its solutions."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Integral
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
    """One solution of a front.

    Attributes:
        sequence: The job names in order. For a problem that is no flow shop, its variables.
        values: The objectives, in the order of `Result.objectives`.
        similarity: Its IFS similarity to the reference solution, from 0 to 1. More is better.
    """

    sequence: tuple[Any, ...]
    values: tuple[float, ...]
    similarity: float


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """A front of solutions of which none dominates another, and how it was found.

    Attributes:
        problem: The problem that was solved.
        algorithm: The name of the algorithm.
        seed: The seed of the run.
        variables: A row for each solution. For a flow shop, job indices in order.
        values: A row of objectives for each solution.
        similarity: Each solution's IFS similarity to `reference`, from 0 to 1.
        reference: The best and worst values against which similarity is measured.
        evaluations: How many solutions the search evaluated.
        seconds: How long it took.
        proven: Whether every sequence was tried, so that each solution is Pareto-optimal.
        interrupted: Whether the search was stopped before its budget was spent.
        logbook: From the evolutionary algorithms, DEAP's logbook with a row per generation.
        timetables: By row, the times that are kept as they are and not derived from the sequence.
        replan: The shop state and what differs from the old plan; None for a first plan.

    Raises:
        InputError: If there is no solution, or the shapes of the arrays do not fit the problem.
    """

    problem: Problem
    algorithm: str
    seed: int
    variables: Array = field(repr=False)
    values: FloatArray = field(repr=False)
    similarity: FloatArray = field(repr=False)
    reference: Reference
    evaluations: int
    seconds: float
    proven: bool = False
    interrupted: bool = False
    logbook: Logbook | None = field(default=None, repr=False)
    timetables: Mapping[int, Timetable] = field(default_factory=dict, repr=False)
    replan: Replan | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        count = len(self.similarity)
        expected = (count, self.problem.size), (count, len(self.objectives))
        if count == 0 or (self.variables.shape, self.values.shape) != expected:
            raise InputError(
                "A result needs at least one solution, "
                "each with variables, values and a similarity."
            )

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update({"timetables": {}} | state)  # a pickle of 1.0.0 has none

    @property
    def objectives(self) -> tuple[str, ...]:
        """The names of the columns of `values`."""
        return tuple(self.problem.objectives)

    @cached_property
    def front(self) -> tuple[Solution, ...]:
        """A `Solution` for each row."""
        return tuple(map(self._solution, range(len(self.values))))

    @property
    def recommended(self) -> Solution:
        """The solution that is most similar to the reference."""
        return self._solution(int(self.similarity.argmax()))

    def schedule(self, row: int | None = None) -> Schedule:
        """Where and when each operation runs. For a replan, that includes what had started.

        Args:
            row: A row of the front, from 0, or from the end if it is negative. By default, the
                recommended one.

        Returns:
            The schedule whose objectives are `values[row]`.

        Raises:
            InputError: If the problem is no shop, or the front has no such row.
        """
        return as_schedule(timetable_of(self, row))

    def to_frame(self) -> pd.DataFrame:
        """The front as a table.

        Returns:
            A row per solution, with a column for each objective, and `similarity`, `recommended`
            and `sequence`.
        """
        import pandas as pd  # slow to load, and solving does not need it

        return pd.DataFrame(self.values, columns=list(self.objectives)).assign(
            similarity=self.similarity,
            recommended=np.arange(len(self.values)) == self.similarity.argmax(),
            sequence=pd.Series([solution.sequence for solution in self.front], dtype=object),
        )

    def summary(self) -> str:
        """Describe the run and its recommended solution.

        Returns:
            Three lines of text.
        """
        best = self.recommended
        values = zip(self.objectives, best.values, strict=True)
        shown = ", ".join(f"{name} {value:.12g}" for name, value in values)
        proof = ", proven optimal," if self.proven else ""
        return (
            f"{self.algorithm}: {len(self.values)} solutions{proof} from "
            f"{self.evaluations:,} evaluations in {self.seconds:.2f} s (seed {self.seed})\n"
            f"Recommended: {', '.join(map(str, best.sequence))}\n"
            f"{shown}, similarity {best.similarity:.3f}"
        )

    def _solution(self, row: int) -> Solution:
        sequence = self.variables[row].tolist()
        if isinstance(self.problem, FlowShop):
            sequence = [self.problem.jobs[job] for job in sequence]
        values = self.values[row].tolist()
        return Solution(tuple(sequence), tuple(values), float(self.similarity[row]))


def shop_of(result: Result) -> FlowShop:
    """The result's shop. Raises InputError for anything but the result of a flow shop."""
    if not isinstance(result, Result) or not isinstance(result.problem, FlowShop):
        raise InputError("This needs the result of a flow shop.")
    return result.problem


def timetable_of(result: Result, row: int | None = None) -> Timetable:
    """`Result.schedule` as jobs × stages matrices."""
    shop = shop_of(result)
    count = len(result.values)
    if row is None:
        row = int(result.similarity.argmax())
    if isinstance(row, bool) or not isinstance(row, Integral) or not -count <= row < count:
        raise InputError(f"The front has no row {row!r}. Its rows run from 0 to {count - 1}.")
    if row % count in result.timetables:
        return result.timetables[row % count]
    order = shop.indices(result.variables[row].tolist())
    if result.replan:
        return result.replan.remaining.timetable(order)
    return timetable_in_order(shop, order)
