"""What a result keeps of the plan that it replaces."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from sifsga.problems.remaining.problem import RemainingProblem
from sifsga.problems.remaining.shop_state import ShopState
from sifsga.problems.schedule import Schedule
from sifsga.problems.timetable import Timetable, as_schedule
from sifsga.support.arrays import FloatArray, IntArray

Kind = Literal["new", "cancelled", "finished", "due", "release", "times", "closed", "shop"]


class Difference(NamedTuple):
    """One way in which today's shop differs from the old plan's."""

    kind: Kind
    """`finished` is a job that was done and has left the file; `shop` is a setting."""
    subject: str
    """The job, stage or setting."""
    text: str


@dataclass(frozen=True, eq=False)
class Replan:
    past: ShopState
    differences: tuple[Difference, ...]
    carry_on: Timetable
    """Today's shop in the old order and on the old machines, with new jobs last."""
    carry_on_values: tuple[float, ...]

    @cached_property
    def carry_on_schedule(self) -> Schedule:
        """`carry_on` with a row per operation."""
        return as_schedule(self.carry_on)

    @property
    def new_jobs(self) -> IntArray:
        """The indices of the jobs that the old plan lacked, in rising order."""
        return np.setdiff1d(self.carry_on.order, self.past.order)

    @cached_property
    def rest(self) -> RemainingProblem:
        return RemainingProblem(self.carry_on.shop, self.past)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # A pickle of 1.1.0 may hold the cached `rest`, in a form that is gone.
        vars(self).update({name: value for name, value in state.items() if name != "rest"})

    def rows_that_carry_on(self, sequences: IntArray, values: FloatArray) -> dict[int, Timetable]:
        """On parallel machines, a sequence alone need not give the old plan's times."""
        same = (sequences == self.carry_on.order).all(axis=1) & (
            values == self.carry_on_values
        ).all(axis=1)
        return dict.fromkeys(np.flatnonzero(same).tolist(), self.carry_on)
