"""When each operation of a sequence starts and ends."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from sifsga.problems.schedule import Schedule, ScheduledJobs
from sifsga.problems.timing.recurrence import fill_ends
from sifsga.problems.timing.ticks import Ticks, is_plain
from sifsga.problems.timing.workspace import OperationTimes
from sifsga.support.arrays import BoolArray, FloatArray, IntArray

if TYPE_CHECKING:
    from sifsga.problems.flowshop import FlowShop


class Operations(NamedTuple):
    """A timetable as columns, with an entry per operation. `job` and `stage` are indices."""

    position: IntArray
    job: IntArray
    stage: IntArray
    unit: IntArray
    start: FloatArray
    end: FloatArray
    setup: FloatArray
    setup_start: FloatArray
    setup_end: FloatArray
    leave: FloatArray
    work: FloatArray


_ABSENT: Any = None
"""For a program that makes a timetable of the first six fields alone."""


@dataclass(frozen=True)
class Timetable:
    """Every array has a row for each position in the sequence, and those of operations a column for each stage.

    At a stage that a job skips, its start and end are the time at which it passes by.
    """

    order: IntArray
    start: FloatArray
    end: FloatArray
    batch: IntArray
    """Counted from 1, in order of completion."""
    shipping: FloatArray
    """The completion of the batch's last job (eq. 9)."""
    lateness: FloatArray | None
    """Completion minus due date: negative for an early job."""
    _: KW_ONLY
    shop: FlowShop = field(default=_ABSENT, repr=False)
    unit: IntArray = field(default=_ABSENT, repr=False)
    """Which of the stage's machines, from 1; 0 where the stage is skipped."""
    work: FloatArray = field(default=_ABSENT, repr=False)
    """The working time from start to end."""
    setup: FloatArray = field(default=_ABSENT, repr=False)
    """The working time of the set-up, which runs as soon as the machine is free."""
    setup_start: FloatArray = field(default=_ABSENT, repr=False)
    setup_end: FloatArray = field(default=_ABSENT, repr=False)
    leave: FloatArray = field(default=_ABSENT, repr=False)
    """When the job frees the machine: after its end, if it is blocked."""
    now: float | None = field(default=_ABSENT, repr=False)
    """The moment of replanning, before which all is fixed."""

    @property
    def completion(self) -> FloatArray:
        return self.end[:, -1]

    @property
    def present(self) -> BoolArray:
        return self.unit > 0

    @cached_property
    def operations(self) -> Operations:
        """By position, and then by stage."""
        position, stage = np.nonzero(self.present)
        columns = (getattr(self, name)[position, stage] for name in Operations._fields[3:])
        return Operations(position, self.order[position], stage, *columns)

    def closed(self, stage: int, until: float | None = None) -> FloatArray:
        """A row (from, to) for each stretch in which a stage is closed, from 0 to `until` or to the makespan."""
        return self.shop.closed_spans(stage, self._until(until))

    def open_time(self, stage: int, until: float | None = None) -> float:
        """The working time of one of a stage's machines, from 0 to `until` or to the makespan."""
        return self.shop.open_time(stage, self._until(until))

    def _until(self, until: float | None) -> float:
        return float(self.completion.max()) if until is None else until


def timetable(shop: FlowShop, sequence: Iterable[str] | Iterable[int] | None = None) -> Timetable:
    """The schedule that starts every operation as early as the sequence allows."""
    return timetable_in_order(shop, shop.indices(sequence))


def timetable_in_order(shop: FlowShop, order: IntArray) -> Timetable:
    """`timetable` for job indices that are known to be a permutation."""
    ticks = shop.ticks
    if not is_plain(ticks):
        return from_log(shop, ticks, order, shop.scorer.log(order), ticks.times[order])
    ends = np.zeros((shop.size + 1, len(shop.machines)), dtype=ticks.times.dtype)
    fill_ends(ticks, order, ends)
    start, end = (ends[1:] - ticks.times[order]) / ticks.per_time, ends[1:] / ticks.per_time
    batch = np.arange(shop.size) // ticks.batch_size + 1
    return Timetable(
        order,
        start,
        end,
        batch,
        shipping=end[np.minimum(batch * ticks.batch_size, shop.size) - 1, -1],
        lateness=None if shop.due is None else (ends[1:, -1] - ticks.due[order]) / ticks.per_time,
        shop=shop,
        unit=np.ones(end.shape, np.int32),
        work=shop.times[order],
        setup=np.zeros(end.shape),
        setup_start=start,
        setup_end=start,
        leave=end,
    )


def from_log(
    shop: FlowShop,
    ticks: Ticks,
    order: IntArray,
    log: OperationTimes,
    work: FloatArray,
    now: float | None = None,
) -> Timetable:
    """From times in ticks. Jobs that end together are batched by position."""
    present = log.unit > 0
    times = {
        name: getattr(log, name) for name in ("start", "end", "leave", "setup_start", "setup_end")
    }
    if not present.all():
        passing = np.maximum.accumulate(np.where(present, log.end, -np.inf), axis=1)
        first_start = np.where(present, log.start, np.inf).min(axis=1)
        passing = np.where(
            np.isinf(passing), np.minimum(ticks.release[order], first_start)[:, None], passing
        )
        times = {name: np.where(present, array, passing) for name, array in times.items()}
    completion = times["end"][:, -1]
    finishing = completion.argsort(kind="stable")
    batch = finishing.argsort() // ticks.batch_size + 1
    last_of_batch = finishing[np.minimum(batch * ticks.batch_size, len(order)) - 1]
    return Timetable(
        order,
        batch=batch,
        shipping=completion[last_of_batch] / ticks.per_time,
        lateness=None if shop.due is None else (completion - ticks.due[order]) / ticks.per_time,
        shop=shop,
        unit=log.unit,
        work=work / ticks.per_time,
        setup=log.setup / ticks.per_time,
        now=now,
        **{name: array / ticks.per_time for name, array in times.items()},
    )


def as_schedule(table: Timetable) -> Schedule:
    """The same times with a row per operation."""
    present = table.present
    position, stage = np.nonzero(present)
    first_stage = present.argmax(axis=1)
    jobs = ScheduledJobs(
        job=table.order,
        start=table.start[np.arange(len(table.order)), first_stage],
        completion=table.completion,
        due=None if table.shop.due is None else table.shop.due[table.order],
        lateness=table.lateness,
        batch=table.batch,
        shipping=table.shipping,
    )
    return Schedule(
        shop=table.shop,
        jobs=jobs,
        job=table.order[position],
        step=present.cumsum(axis=1)[present],
        machine=stage,
        now=table.now,
        **{name: getattr(table, name)[present] for name in Operations._fields[3:]},
    )
