"""`Replan`: what the result of replanning keeps of the old plan."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from sifsga.problems.jobshop.remaining import RemainingJobShop
from sifsga.problems.jobshop.shop_state import JobShopState, Queued
from sifsga.problems.remaining.problem import RemainingProblem
from sifsga.problems.remaining.shop_state import ShopState
from sifsga.problems.schedule import Schedule
from sifsga.problems.timetable import Timetable, as_schedule
from sifsga.results.handed_out import HandedOut
from sifsga.support.arrays import FloatArray, IntArray

DifferenceKind = Literal[
    "new", "cancelled", "finished", "due", "release", "times", "closed", "shop"
]


class Difference(NamedTuple):
    """One way in which today's shop differs from the old plan's.

    Attributes:
        kind: What differs. "finished" is a job that was done and has left the file, and "shop" is
            a setting.
        subject: The job, machine or setting.
        text: A sentence that tells the difference.
    """

    kind: DifferenceKind
    subject: str
    text: str


@dataclass(frozen=True, eq=False)
class Replan:
    """The shop state from which a replan starts, and the plan with which it is compared.

    Attributes:
        past: The shop state at the moment of replanning.
        differences: How today's shop differs from the old plan's.
        carry_on: Today's shop in the old order and on the old units, with new jobs last. It is a
            `Timetable` for a flow shop.
        carry_on_values: The objectives of that plan.
        handed_out: What the old plan promised. None for a replan of release 1.1.0.
    """

    past: ShopState | JobShopState
    differences: tuple[Difference, ...]
    carry_on: Timetable | Schedule
    carry_on_values: tuple[float, ...]
    handed_out: HandedOut | None = None

    @cached_property
    def carry_on_schedule(self) -> Schedule:
        """`carry_on` with a row per operation."""
        return as_schedule(self.carry_on)

    @property
    def queued(self) -> Queued:
        """The old plan's operations that have not started, as `handed_out` has them."""
        assert self.handed_out
        return self.handed_out.queued

    @property
    def new_jobs(self) -> IntArray:
        """The indices of the jobs that the old plan lacked, in rising order."""
        return np.setdiff1d(self.carry_on.order, self.past.order)

    @cached_property
    def remaining(self) -> RemainingProblem | RemainingJobShop:
        """The problem of scheduling what is left from the shop state."""
        shop: Any = self.carry_on.shop
        if isinstance(self.past, JobShopState):
            return RemainingJobShop(shop, self.past)
        return RemainingProblem(shop, self.past)

    def rows_that_carry_on(self, sequences: IntArray, values: FloatArray) -> dict[int, Timetable]:
        """Map to `carry_on` each row of a front that has its sequence and its values.

        Such a row must keep these times: on parallel machines, its sequence need not give them.
        In a job shop, it does.
        """
        if isinstance(self.carry_on, Schedule):
            return {}
        has_sequence = (sequences == self.carry_on.order).all(axis=1)
        has_values = (values == self.carry_on_values).all(axis=1)
        return dict.fromkeys(np.flatnonzero(has_sequence & has_values).tolist(), self.carry_on)
