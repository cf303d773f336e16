"""Compare two schedules job by job, and find when each new job of a replan could be finished."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sifsga.problems.jobshop.frozen import FrozenJobShop
from sifsga.problems.jobshop.remaining import RemainingJobShop
from sifsga.problems.remaining.problem import RemainingProblem
from sifsga.problems.schedule import Schedule
from sifsga.problems.timetable import as_schedule
from sifsga.replanning.insertion import best_insertion
from sifsga.replanning.pinning import with_first
from sifsga.results.planning import Planning
from sifsga.results.replan import Replan
from sifsga.support.arrays import IntArray

EFFORT = 20_000_000
"""How many operations may be timed, for all new jobs together, to find their earliest finishes."""


class JobChange(NamedTuple):
    """A job in two plans. Times are in the shop's time unit.

    Attributes:
        job: Its name.
        is_new: Whether the old plan lacked it.
        place_before: Its position in the first plan, from 1.
        place: Its position in the second.
        moved: How many places later it comes among the old plan's jobs, so negative if it comes
            earlier; 0 for a new job. In a job shop, how many of its operations have moved.
        completion_before: When it is finished in the first plan.
        completion: When it is finished in the second.
        lateness_before: Its lateness in the first plan; None without due dates.
        lateness: Its lateness in the second.
    """

    job: str
    is_new: bool
    place_before: int
    place: int
    moved: int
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


def earliest_schedules(
    replan: Replan, schedule: Schedule, planning: Planning | None = None
) -> Iterator[tuple[int, Schedule]]:
    """Each new job's index, with the schedule in which that job is finished earliest.

    Only that job moves. If no other position is better for it, it gets `schedule` itself. With
    `planning`, that is the finish which `plan` gives a job that is put first.
    """
    new_jobs = schedule.order[np.isin(schedule.order, replan.new_jobs)].tolist()
    problem = replan.remaining
    frozen = np.array(planning.frozen if planning else (), int)
    if new_jobs and len(frozen) and isinstance(problem, RemainingJobShop):
        problem = FrozenJobShop(problem, replan.queued.operation[frozen])
    for job in new_jobs:
        if planning and isinstance(problem, RemainingProblem):
            inserted = as_schedule(problem.timetable(*with_first(replan, frozen, [job], schedule)))
        else:
            inserted = best_insertion(problem, schedule, job, EFFORT // len(new_jobs))
        is_sooner = _completion(inserted, job) < _completion(schedule, job)
        yield job, inserted if is_sooner else schedule


def _completion(schedule: Schedule, job: int) -> float:
    return schedule.jobs.completion[schedule.jobs.job == job].item()


def changes(first: Schedule, second: Schedule, new_jobs: IntArray) -> list[JobChange]:
    """Compare two schedules of a shop: a change for every job, in the order of the second.

    `new_jobs` holds the indices of the jobs that the old plan lacked.
    """
    before, after = first.jobs, second.jobs
    position_before = before.job.argsort()[after.job]
    is_new = np.isin(after.job, new_jobs)
    rank_before = np.cumsum(~np.isin(before.job, new_jobs))[position_before]
    moved = np.where(is_new, 0, np.cumsum(~is_new) - rank_before)
    if second.moved is not None:  # a job shop has no one sequence in which to move
        moved = np.bincount(second.position, second.moved, len(moved)).astype(int)
    unknown = [None] * len(moved)
    columns = (
        [second.shop.jobs[job] for job in after.job],
        is_new.tolist(),
        (position_before + 1).tolist(),
        range(1, len(moved) + 1),
        moved.tolist(),
        before.completion[position_before].tolist(),
        after.completion.tolist(),
        unknown if before.lateness is None else before.lateness[position_before].tolist(),
        unknown if after.lateness is None else after.lateness.tolist(),
    )
    return list(map(JobChange._make, zip(*columns, strict=True)))
