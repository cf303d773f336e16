"""`HandedOut`: what the old plan promised, against which a replan's changes are told."""

from typing import NamedTuple

import numpy as np

from sifsga.problems.jobshop.schedules import operation_indices
from sifsga.problems.jobshop.shop_state import Queued, previous_on_unit
from sifsga.problems.schedule import Schedule
from sifsga.support.arrays import BoolArray, FloatArray, IntArray


class HandedOut(NamedTuple):
    """The old plan as it was handed out, before any correction. Times are in today's time unit.

    Attributes:
        jobs: The jobs that are in both plans, as indices in today's shop.
        completion: When each was to be finished.
        is_late: Whether that was after the due date that it had then.
        queued: Its operations that have not started, by their rows in the shop's `route_table`.
    """

    jobs: IntArray
    completion: FloatArray
    is_late: BoolArray
    queued: Queued

    def queued_rows(self, schedule: Schedule) -> IntArray:
        """For each of `queued`, its row in a schedule of today's shop."""
        operation: IntArray
        if schedule.operation is None:
            operation = schedule.job * len(schedule.shop.machines) + schedule.machine
        else:
            operation = operation_indices(schedule)
        rows = operation.argsort()
        return rows[operation[rows].searchsorted(self.queued.operation)]

    def is_on_other_unit(self, schedule: Schedule) -> BoolArray:
        """For each of `queued`, whether a schedule has it on another machine or unit."""
        rows = self.queued_rows(schedule)
        old = self.queued
        return np.asarray(
            (schedule.machine[rows] != old.machine) | (schedule.unit[rows] != old.unit)
        )

    def moved(self, schedule: Schedule) -> BoolArray:
        """For each of `queued`, whether it counts in a schedule's `moved_operations`."""
        rows = self.queued_rows(schedule)
        if schedule.moved is not None:
            return schedule.moved[rows]
        old_unit = self.queued.machine + self.queued.unit * len(schedule.shop.machines)
        unit = schedule.machine[rows] + schedule.unit[rows] * len(schedule.shop.machines)
        old_previous = previous_on_unit(np.arange(len(rows)), old_unit)
        previous = previous_on_unit(np.lexsort((schedule.end[rows], schedule.start[rows])), unit)
        return np.asarray((unit != old_unit) | (previous != old_previous))
