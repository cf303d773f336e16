"""What a new plan changes for each job, and when each new job can be delivered."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sifsga.problems.remaining.problem import RemainingProblem
from sifsga.problems.schedule import Schedule
from sifsga.problems.timetable import Timetable, as_schedule
from sifsga.results.replan import Replan
from sifsga.results.result import Result, timetable_of
from sifsga.support.arrays import IntArray
from sifsga.support.errors import InputError

EFFORT = 20_000_000
"""How many operations may be timed in looking for the new jobs' earliest places."""


class JobChange(NamedTuple):
    """A job in two plans. Places count from 1, and lateness is None without due dates."""

    job: str
    is_new: bool
    place_before: int
    place: int
    moved: int
    """Places later among the old plan's jobs, or earlier if negative; 0 for a new job."""
    completion_before: float
    completion: float
    lateness_before: float | None
    lateness: float | None

    @property
    def delay(self) -> float:
        return self.completion - self.completion_before

    @property
    def added_tardiness(self) -> float:
        return max(self.lateness or 0, 0) - max(self.lateness_before or 0, 0)

    @property
    def becomes_late(self) -> bool:
        return (self.lateness or 0) > 0 >= (self.lateness_before or 0)

    @property
    def becomes_on_time(self) -> bool:
        return (self.lateness_before or 0) > 0 >= (self.lateness or 0)


class Promise(NamedTuple):
    """When a new job is finished in a plan, and the earliest that any place in that plan's sequence allows."""

    job: str
    completion: float
    earliest: float
    lateness: float | None
    others: tuple[JobChange, ...]
    """The other jobs whose completion changes, from the plan to that in which this job is earliest."""


def changes(result: Result, row: int | None = None) -> list[JobChange]:
    """Every job, from carrying on to one row of the front (by default the recommended), in the new order."""
    replan = _replan_of(result)
    return _compare(replan.carry_on, timetable_of(result, row), replan.past.order)


def promises(result: Result, row: int | None = None) -> list[Promise]:
    """One for each new job, in the order of the plan."""
    replan, table = _replan_of(result), timetable_of(result, row)
    return [_promise(replan, table, job, plan) for job, plan in earliest_plans(replan, table)]


def earliest_schedules(result: Result, row: int | None = None) -> Iterator[tuple[int, Schedule]]:
    """Each new job's index, with the schedule in which it is finished earliest."""
    for job, table in earliest_plans(_replan_of(result), timetable_of(result, row)):
        yield job, as_schedule(table)


def earliest_plans(replan: Replan, table: Timetable) -> Iterator[tuple[int, Timetable]]:
    """Each new job, with the plan in which it is finished earliest: the given one, if no other place is better."""
    rest, new = replan.rest, table.order[~np.isin(table.order, replan.past.order)].tolist()
    for job in new:
        hurried = rest.timetable(
            rest.sequence(_hurried(rest, table.order, job, EFFORT // len(new)))
        )
        is_sooner = hurried.completion[hurried.order == job] < table.completion[table.order == job]
        yield job, hurried if is_sooner else table


def _promise(replan: Replan, table: Timetable, job: int, plan: Timetable) -> Promise:
    name, compared = table.shop.jobs[job], _compare(table, plan, replan.past.order)
    [own] = (change for change in compared if change.job == name)
    others = tuple(change for change in compared if change.delay and change is not own)
    return Promise(name, own.completion_before, own.completion, own.lateness_before, others)


def _hurried(rest: RemainingProblem, sequence: IntArray, job: int, effort: int) -> IntArray:
    """With a job at the place where it ends first; of several, at the last, which disturbs the fewest."""
    order, [index] = rest.order(sequence), rest.order(np.array([job]))
    others, tries = order[order != index], max(2, effort // (rest.ticks.times.size + 5000))
    places = np.arange(len(order))
    if tries < len(order):
        places = np.unique(np.geomspace(1, len(order), tries).astype(int)) - 1
    orders = [np.insert(others, place, index) for place in places[::-1]]
    return min(orders, key=lambda candidate: rest.completions(candidate)[index])


def _compare(before: Timetable, after: Timetable, old: IntArray) -> list[JobChange]:
    then, is_old = before.order.argsort()[after.order], np.isin(after.order, old)
    moved = (np.cumsum(is_old) - np.cumsum(np.isin(before.order, old))[then]) * is_old
    unknown = [None] * len(then)
    columns = (
        [after.shop.jobs[job] for job in after.order],
        (~is_old).tolist(),
        (then + 1).tolist(),
        range(1, len(then) + 1),
        moved.tolist(),
        before.completion[then].tolist(),
        after.completion.tolist(),
        unknown if before.lateness is None else before.lateness[then].tolist(),
        unknown if after.lateness is None else after.lateness.tolist(),
    )
    return list(map(JobChange._make, zip(*columns, strict=True)))


def _replan_of(result: Result) -> Replan:
    if result.replan is None:
        raise InputError("This needs the result of replanning: solve(shop, previous=...).")
    return result.replan
