"""What a result keeps of the plan that it replaces."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from sifsga.problems.running.past import Past
from sifsga.problems.running.rest import Rest
from sifsga.problems.timetable import Timetable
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
    past: Past
    differences: tuple[Difference, ...]
    carry_on: Timetable
    """Today's shop in the old order and on the old machines, with new jobs last."""
    carry_on_values: tuple[float, ...]

    @cached_property
    def rest(self) -> Rest:
        return Rest(self.carry_on.shop, self.past)

    def rows_that_carry_on(self, sequences: IntArray, values: FloatArray) -> dict[int, Timetable]:
        """On parallel machines, a sequence alone need not give the old plan's times."""
        same = (sequences == self.carry_on.order).all(axis=1) & (values == self.carry_on_values).all(axis=1)
        return dict.fromkeys(np.flatnonzero(same).tolist(), self.carry_on)
