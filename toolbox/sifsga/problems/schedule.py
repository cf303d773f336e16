"""A schedule of any kind of shop: where and when each operation runs."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from sifsga.problems.shop import Shop
from sifsga.support.arrays import Array, BoolArray, FloatArray, IntArray

if TYPE_CHECKING:
    import pandas as pd

OPERATION_COLUMNS = ("start", "end", "unit", "work", "setup", "setup_start", "setup_end", "leave")
"""The columns of a `Schedule` that a `Timetable` has as matrices."""


class ScheduledJobs(NamedTuple):
    """Columns with a row per job, in the schedule's order of jobs. Times are in time units.

    Attributes:
        job: The job's index in `shop.jobs`.
        start: When its first operation starts.
        completion: When it is finished.
        due: Its due date; None if the shop has no due dates.
        lateness: Completion minus due date, so negative for an early job; None without due dates.
        batch: Its shipping batch, counted from 1 in order of completion.
        shipping: When that batch ships.
    """

    job: IntArray
    start: FloatArray
    completion: FloatArray
    due: FloatArray | None
    lateness: FloatArray | None
    batch: IntArray
    shipping: FloatArray


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Schedule:
    """Columns with a row per operation, keyed by `job` and `step`. `Result.schedule` makes one.

    The rows come job by job, in the order of `jobs`, and within a job by step. Times are in the
    shop's time unit, counted from its start.

    Attributes:
        shop: The shop that is scheduled.
        jobs: The start, completion, lateness and shipping of each job.
        job: The job's index in `shop.jobs`.
        step: The operation's place on the job's route, from 1. A skipped stage is no step.
        operation: The operation's label, such as "10". None for a flow shop, which has none.
        machine: The machine's index in `shop.machines`.
        unit: Which of that machine's identical copies runs it, from 1.
        start: When the operation starts.
        end: When it ends.
        work: The working time from start to end, which leaves out closed time.
        setup: The working time of the set-up before it.
        setup_start: When that set-up starts.
        setup_end: When it ends.
        leave: When the job frees the machine: later than `end` if it is blocked.
        turn: In a job shop, the operation's place in the sequence, from 0. Otherwise None.
        moved: In a job shop's replan, whether the operation counts in `moved_operations`. Otherwise
            None.
        now: The moment of replanning, before which nothing can change; None for a first plan.
    """

    shop: Shop
    jobs: ScheduledJobs
    job: IntArray
    step: IntArray
    machine: IntArray
    unit: IntArray
    start: FloatArray
    end: FloatArray
    work: FloatArray
    setup: FloatArray
    setup_start: FloatArray
    setup_end: FloatArray
    leave: FloatArray
    operation: Array | None = None
    turn: IntArray | None = None
    moved: BoolArray | None = None
    now: float | None = None

    def __len__(self) -> int:
        return len(self.job)

    def __repr__(self) -> str:
        size = f"{len(self.jobs.job)} jobs, {len(self)} operations"
        return f"Schedule({size}, makespan {self.makespan:g})"

    @property
    def makespan(self) -> float:
        """When the last job is finished."""
        return float(self.jobs.completion.max())

    @property
    def order(self) -> IntArray:
        """`jobs.job`. As with the next two, the name is a `Timetable`'s, for objectives of both."""
        return self.jobs.job

    @property
    def completion(self) -> FloatArray:
        """`jobs.completion`."""
        return self.jobs.completion

    @property
    def lateness(self) -> FloatArray | None:
        """`jobs.lateness`."""
        return self.jobs.lateness

    @cached_property
    def position(self) -> IntArray:
        """For each operation, the row of its job in `jobs`."""
        return self.jobs.job.argsort()[self.job]

    def to_frame(self) -> pd.DataFrame:
        """The schedule as a table.

        Returns:
            A row per operation, with the names of its `job` and `machine`, its other columns,
            and the job's `completion`, `due`, `lateness`, `batch` and `shipping`. `due` and
            `lateness` are left out if the shop has no due dates. If the shop has a start,
            `start_date` and `end_date` follow.
        """
        import pandas as pd  # slow to load, and solving does not need it

        columns: dict[str, Any] = {
            "job": np.array(self.shop.jobs, object)[self.job],
            "step": self.step,
            "machine": np.array(self.shop.machines, object)[self.machine],
        }
        if self.operation is not None:
            columns["operation"] = self.operation
        for name in OPERATION_COLUMNS:
            columns[name] = getattr(self, name)
        for name in ("completion", "due", "lateness", "batch", "shipping"):
            if (values := getattr(self.jobs, name)) is not None:
                columns[name] = values[self.position]
        if calendar := self.shop.calendar:
            for name in ("start", "end"):
                columns[f"{name}_date"] = [calendar.date(time) for time in columns[name].tolist()]
        return pd.DataFrame(columns)
