"""The rule that times a job shop's operations, and the objectives that follow from the times.

Operations are placed one by one. Each joins the end of its unit's queue, takes the copy of its tool
that is free first, and starts as early as it can. Every value that is reported, and every
schedule, comes from these functions. They check no index.
"""

from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.jobshop.records import ShopRecords, as_records
from sifsga.problems.jobshop.ticks import (
    COUNT,
    MAX_WORKLOAD,
    NEW,
    NO_FAMILY,
    OVERRUN,
    TOTAL_WORKLOAD,
    JobTicks,
)
from sifsga.problems.objectives import (
    FLOW_TIME,
    INVENTORY_COST,
    LATE_JOBS,
    MAKESPAN,
    MAX_TARDINESS,
    MOVED,
    SETUP_TIME,
    TARDINESS_COST,
    TOTAL_TARDINESS,
)
from sifsga.problems.timing.working_time import WorkingTime, to_end_time, to_working_time
from sifsga.support.arrays import Array, FloatArray, IntArray
from sifsga.support.compiling import inlined, kernel, subroutine

SETUP_TOTAL, MOVED_TOTAL = range(2)
"""The entries of `JobState.totals`."""
READY, FREE, SETUP, END = range(4)
"""The rows of `placement_times`: `ready_time`, when the unit is free, the set-up, and the end."""


class JobState(NamedTuple):
    """The shop after some operations have been placed, with the meaning of `ShopRecords`."""

    job_ready: FloatArray
    unit_free: FloatArray
    unit_family: IntArray
    workload: FloatArray
    last_old: IntArray
    copy_free: FloatArray
    totals: FloatArray


@inlined
def setup_time(shop: ShopRecords, operation: int, mode: int) -> float:
    """The set-up that an operation needs as the next on its mode's unit."""
    way = shop.modes[mode]
    unit = shop.units[way.unit]
    family = shop.operations[operation].family
    if way.time == 0 or unit.family == -family:
        return 0.0
    previous = unit.family if unit.family >= 0 else -unit.family
    if way.own_setup >= 0:
        return 0.0 if previous == family else way.own_setup
    if unit.setup_table >= 0:
        return shop.setups[unit.setup_table, previous, family]
    if previous == NO_FAMILY:
        return 0.0
    return 0.0 if previous == family else unit.change_time


@inlined
def end_time(shop: ShopRecords, mode: int, ready: float, setup: float) -> float:
    """When an operation ends as the next on its mode's unit, if its job and tool are `ready` then.

    The set-up runs as soon as the unit is free. An operation that takes no time has none, and needs
    no working time.
    """
    time = shop.modes[mode].time
    unit = shop.units[shop.modes[mode].unit]
    if time == 0 or shop.working_time.always_open[unit.machine]:
        return max(ready, unit.free + setup) + time
    return _end_in_working_time(shop.working_time, unit.machine, ready, unit.free, setup, time)


@subroutine
def _end_in_working_time(
    working_time: WorkingTime, machine: int, ready: float, free: float, setup: float, time: float
) -> float:
    start = 0.0
    if setup > 0 or free >= ready:
        start = to_working_time(working_time, machine, free) + setup
    if ready > free:
        start = max(start, to_working_time(working_time, machine, ready))
    return to_end_time(working_time, machine, start + time)


@inlined
def reset(shop: ShopRecords) -> None:
    """Take all operations out of the shop."""
    for job in range(len(shop.jobs)):
        shop.job_ready[job] = shop.jobs[job].ready
    for index in range(len(shop.units)):
        unit = shop.units[index]
        unit.free = unit.unit_ready
        unit.family = unit.unit_family
        unit.workload = unit.unit_workload
        unit.last_old = -1
    for index in range(len(shop.copies)):
        shop.copies[index].free = shop.copies[index].copy_ready
    shop.totals[SETUP_TOTAL] = 0.0
    shop.totals[MOVED_TOTAL] = 0.0


@inlined
def first_free_copy(copies: Array, step: Any) -> int:
    """The copy of an operation's tool that is free first; -1 if it needs no tool."""
    best = -1
    for copy in range(step.first_copy, step.end_copy):
        if best < 0 or copies[copy].free < copies[best].free:
            best = copy
    return best


@inlined
def ready_time(shop: ShopRecords, operation: int) -> float:
    """When a job's next operation could start, but for its unit."""
    step = shop.operations[operation]
    job = shop.jobs[step.job]
    ready = shop.job_ready[step.job]
    if operation == job.first_operation:
        for index in range(job.first_after, job.end_after):
            ready = max(ready, shop.job_ready[shop.after[index]])
    copy = first_free_copy(shop.copies, step)
    return ready if copy < 0 else max(ready, shop.copies[copy].free)


@inlined
def place(shop: ShopRecords, operation: int, mode: int, setup: float, end: float) -> None:
    """Add a job's next operation to the shop, with its `setup_time` and its `end_time`."""
    step = shop.operations[operation]
    way = shop.modes[mode]
    unit = shop.units[way.unit]
    shop.job_ready[step.job] = end + step.wait
    shop.totals[SETUP_TOTAL] += setup
    unit.free = end
    unit.workload += way.time
    if way.time > 0:
        unit.family = step.family
    copy = first_free_copy(shop.copies, step)
    if copy >= 0:
        shop.copies[copy].free = end
    if step.old_unit != NEW:
        if way.unit != step.old_unit or unit.last_old != step.old_previous:
            shop.totals[MOVED_TOTAL] += 1
        unit.last_old = operation


@kernel
def _time_rows(
    shop: ShopRecords,
    operations: IntArray,
    modes: IntArray,
    outcomes: FloatArray,
    record: FloatArray,
) -> None:
    """Fill a row of `outcomes` with the completions, the units' workloads and the `totals`."""
    jobs = len(shop.jobs)
    for row in range(len(operations)):
        reset(shop)
        for index in range(operations.shape[1]):
            # As int64, like the dispatcher's, so that Numba compiles each callee once for both.
            operation = operations[row, index] + 0
            mode = modes[row, operation] + 0
            ready = ready_time(shop, operation)
            setup = setup_time(shop, operation, mode)
            end = end_time(shop, mode, ready, setup)
            if record.shape[1]:
                record[READY, operation] = ready
                record[FREE, operation] = shop.units[shop.modes[mode].unit].free
                record[SETUP, operation] = setup
                record[END, operation] = end
            place(shop, operation, mode, setup, end)
        for job in range(jobs):
            outcomes[row, job] = shop.job_ready[job]
        for unit in range(len(shop.units)):
            outcomes[row, jobs + unit] = shop.units[unit].workload
        outcomes[row, -2] = shop.totals[SETUP_TOTAL]
        outcomes[row, -1] = shop.totals[MOVED_TOTAL]


def scores(ticks: JobTicks, operations: IntArray, modes: IntArray) -> FloatArray:
    """All `COUNT` values, in ticks, of each order of operations, with each operation's mode.

    Jobs that end together are batched in the order of their indices.
    """
    outcomes, _ = _outcomes(ticks, operations, modes, np.empty((4, 0)))
    jobs = len(ticks.ready)
    completion, workload = outcomes[:, :jobs], outcomes[:, jobs:-2]
    order = completion.argsort(axis=1, kind="stable")
    in_order = np.take_along_axis(completion, order, axis=1)
    last_of_batch = ((np.arange(jobs) // ticks.batch_size + 1) * ticks.batch_size).clip(
        max=jobs
    ) - 1
    tardiness = np.maximum(completion - ticks.due, 0) * ticks.has_due_dates
    values = np.empty((len(outcomes), COUNT))
    values[:, MAKESPAN] = in_order[:, -1]
    values[:, MAX_TARDINESS] = tardiness.max(axis=1)
    waits = in_order[:, last_of_batch] - in_order
    values[:, INVENTORY_COST] = (ticks.inventory_rate[order] * waits).sum(axis=1)
    values[:, TARDINESS_COST] = (ticks.tardiness_rate * tardiness).sum(axis=1)
    values[:, TOTAL_TARDINESS] = tardiness.sum(axis=1)
    values[:, FLOW_TIME] = (completion - ticks.release).sum(axis=1)
    values[:, LATE_JOBS] = (tardiness > 0).sum(axis=1)
    values[:, SETUP_TIME] = ticks.fixed_setup_time + outcomes[:, -2]
    values[:, MOVED] = ticks.fixed_moved + outcomes[:, -1]
    values[:, TOTAL_WORKLOAD] = workload.sum(axis=1)
    values[:, MAX_WORKLOAD] = workload.max(axis=1)
    values[:, OVERRUN] = np.maximum(completion - ticks.deadline, 0).sum(axis=1)
    return values


def placement_times(
    ticks: JobTicks, operations: IntArray, modes: IntArray
) -> tuple[FloatArray, JobState]:
    """Place some operations, or all, in this order.

    Returns:
        The rows `READY`, `FREE`, `SETUP` and `END`, with a column for each of the shop's
        operations, and the state afterwards.
    """
    record = np.zeros((4, len(ticks.job)))
    _, shop = _outcomes(ticks, operations, modes, record)
    of_units = (shop.units[name].copy() for name in ("free", "family", "workload", "last_old"))
    return record, JobState._make(
        (shop.job_ready, *of_units, shop.copies["free"].copy(), shop.totals)
    )


def _outcomes(
    ticks: JobTicks, operations: IntArray, modes: IntArray, record: FloatArray
) -> tuple[FloatArray, ShopRecords]:
    shop = as_records(ticks)
    operations, modes = (
        np.require(np.atleast_2d(each), np.int32, ["C", "W"]) for each in (operations, modes)
    )
    outcomes = np.empty((len(operations), len(shop.jobs) + len(shop.units) + 2))
    _time_rows(shop, operations, modes, outcomes, record)
    return outcomes, shop
