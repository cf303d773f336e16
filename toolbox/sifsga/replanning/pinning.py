"""Obey a frozen period and `first` in a flow shop, by pinning jobs to the head of its sequence."""

from collections.abc import Sequence

import numpy as np

from sifsga.problems.remaining.problem import RemainingProblem
from sifsga.problems.schedule import Schedule
from sifsga.problems.timetable import Timetable, as_schedule
from sifsga.results.replan import Replan
from sifsga.support.arrays import IntArray


def pinned_jobs(replan: Replan, frozen: IntArray, first: Sequence[int]) -> list[int]:
    """The old sequence up to its last job with a `frozen` operation, and then the jobs `first`.

    Jobs that have started, or that have their place before one that has, are left out.
    """
    remaining = replan.remaining
    assert isinstance(remaining, RemainingProblem) and remaining.state
    order = remaining.state.order
    frozen_jobs = replan.queued.operation[frozen] // len(remaining.shop.machines)
    count = np.flatnonzero(np.isin(order, frozen_jobs)).max(initial=-1) + 1
    is_started = remaining.state.log.unit.max(axis=1) > 0
    can_be_pinned = set(remaining.free[~is_started[remaining.free]].tolist())
    jobs = dict.fromkeys((*order[:count].tolist(), *first))
    return [job for job in jobs if job in can_be_pinned]


def with_first(
    replan: Replan, frozen: IntArray, first: Sequence[int], table: Timetable | Schedule
) -> tuple[IntArray, IntArray | None]:
    """A replan's timetable with jobs put first, as the arguments of `RemainingProblem.timetable`.

    On parallel machines a sequence alone would let others pass them, or move what is frozen. There,
    the operations are placed one by one: the frozen ones, those of `first`, and the others.
    """
    remaining = replan.remaining
    assert isinstance(remaining, RemainingProblem) and replan.handed_out
    shop = remaining.shop
    pinned = RemainingProblem(shop, remaining.state, pinned_jobs(replan, frozen, first))
    sequence = pinned.sequence(pinned.order(table.order))
    if not shop.parallel:
        return sequence, None
    schedule = as_schedule(table)
    last_frozen_step = np.zeros(shop.size, int)
    frozen_rows = replan.handed_out.queued_rows(schedule)[frozen]
    np.maximum.at(last_frozen_step, schedule.job[frozen_rows], schedule.step[frozen_rows])
    urgency = np.full(shop.size, len(first))
    urgency[list(first)] = np.arange(len(first))
    turn = np.where(schedule.step <= last_frozen_step[schedule.job], -1, urgency[schedule.job])
    unit = np.where((turn >= 0) & (turn < len(first)), 0, schedule.unit)
    rows = np.lexsort((schedule.end, schedule.start, turn))
    rows = rows[schedule.start[rows] >= replan.past.now]
    return sequence, np.column_stack((schedule.job, schedule.machine, unit))[rows]
