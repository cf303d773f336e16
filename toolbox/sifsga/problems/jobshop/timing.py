"""The rule that times a job shop's operations, and the objectives that follow from the times.

Operations are placed one by one. Each joins the end of its unit's queue, takes the copy of its tool
that is free first, and starts as early as it can. Every search and every schedule uses these
functions. They check no index.
"""

from typing import NamedTuple

import numpy as np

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
from sifsga.problems.timing.queues import sort_by_time
from sifsga.problems.timing.working_time import WorkingTime, to_end_time, to_working_time
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.compiling import inlined, kernel, subroutine

SETUP_TOTAL, MOVED_TOTAL = range(2)
"""The entries of `JobState.totals`."""
READY, FREE, SETUP, END = range(4)
"""The rows of `placement_times`: the arguments and the result of `end_time`."""


class JobState(NamedTuple):
    """The shop after the operations that have been placed so far. Each thread needs its own."""

    job_ready: FloatArray
    """For each job, the end of its latest operation and its wait. In the end, its completion."""
    unit_free: FloatArray
    unit_family: IntArray
    workload: FloatArray
    """For each unit, the sum of its operations' times."""
    last_old: IntArray
    """For each unit, its latest operation that is not `NEW`; -1 if there is none."""
    copy_free: FloatArray
    totals: FloatArray
    """The set-up time and the moved operations, without those that are fixed."""
    by_completion: IntArray
    """The jobs in the order in which they last finished, which is a good start for sorting."""


def make_state(shop: JobTicks) -> JobState:
    """Allocate a state. `reset` fills it."""
    jobs = len(shop.ready)
    units = len(shop.machine)
    return JobState(
        job_ready=np.zeros(jobs),
        unit_free=np.zeros(units),
        unit_family=np.zeros(units, np.int32),
        workload=np.zeros(units),
        last_old=np.zeros(units, np.int32),
        copy_free=np.zeros(len(shop.copy_ready)),
        totals=np.zeros(2),
        by_completion=np.arange(jobs, dtype=np.int32),
    )


@inlined
def setup_time(shop: JobTicks, operation: int, mode: int, previous_family: int) -> float:
    """The set-up before an operation, on a unit that is set up for `previous_family`."""
    family = shop.family[operation]
    if not shop.has_setups or shop.time[mode] == 0 or previous_family == -family:
        return 0.0
    previous = max(previous_family, -previous_family)
    if shop.own_setup[mode] >= 0:
        return 0.0 if previous == family else shop.own_setup[mode]
    machine = shop.machine[shop.unit[mode]]
    if shop.setup_table[machine] >= 0:
        return shop.setups[shop.setup_table[machine], previous, family]
    if previous == NO_FAMILY:
        return 0.0
    return 0.0 if previous == family else shop.change_time[machine]


@inlined
def end_time(shop: JobTicks, mode: int, ready: float, free: float, setup: float) -> float:
    """When an operation ends whose job and tool are `ready`, and whose unit is `free`, by then.

    The set-up runs as soon as the unit is free. An operation that takes no time has none, and needs
    no working time.
    """
    machine = shop.machine[shop.unit[mode]]
    time = shop.time[mode]
    if time == 0 or shop.working_time.always_open[machine]:
        return max(ready, free + setup) + time
    return _end_in_working_time(shop.working_time, machine, ready, free, setup, time)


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
def reset(shop: JobTicks, state: JobState) -> None:
    """Take all operations out of the state."""
    for job in range(len(shop.ready)):
        state.job_ready[job] = shop.ready[job]
    for unit in range(len(shop.machine)):
        state.unit_free[unit] = shop.unit_ready[unit]
        state.unit_family[unit] = shop.unit_family[unit]
        state.workload[unit] = shop.unit_workload[unit]
        state.last_old[unit] = -1
    for copy in range(len(shop.copy_ready)):
        state.copy_free[copy] = shop.copy_ready[copy]
    state.totals[SETUP_TOTAL] = 0.0
    state.totals[MOVED_TOTAL] = 0.0


@inlined
def first_free_copy(shop: JobTicks, state: JobState, tool: int) -> int:
    """The copy of a tool that is free first."""
    best = shop.first_copy[tool]
    for copy in range(shop.first_copy[tool] + 1, shop.first_copy[tool + 1]):
        if state.copy_free[copy] < state.copy_free[best]:
            best = copy
    return best


@inlined
def ready_time(shop: JobTicks, state: JobState, operation: int) -> float:
    """When a job's next operation could start, but for its unit."""
    job = shop.job[operation]
    ready = state.job_ready[job]
    if operation == shop.first_operation[job]:
        for index in range(shop.first_after[job], shop.first_after[job + 1]):
            ready = max(ready, state.job_ready[shop.after[index]])
    if shop.tool[operation] >= 0:
        ready = max(ready, state.copy_free[first_free_copy(shop, state, shop.tool[operation])])
    return ready


@inlined
def place(shop: JobTicks, state: JobState, operation: int, mode: int) -> float:
    """Add a job's next operation to the state, and return its end."""
    unit = shop.unit[mode]
    setup = setup_time(shop, operation, mode, state.unit_family[unit])
    end = end_time(shop, mode, ready_time(shop, state, operation), state.unit_free[unit], setup)
    state.job_ready[shop.job[operation]] = end + shop.wait[operation]
    state.unit_free[unit] = end
    state.workload[unit] += shop.time[mode]
    state.totals[SETUP_TOTAL] += setup
    if shop.time[mode] > 0:
        state.unit_family[unit] = shop.family[operation]
    if shop.tool[operation] >= 0:
        state.copy_free[first_free_copy(shop, state, shop.tool[operation])] = end
    if shop.old_unit[operation] != NEW:
        if unit != shop.old_unit[operation] or state.last_old[unit] != shop.old_previous[operation]:
            state.totals[MOVED_TOTAL] += 1
        state.last_old[unit] = operation
    return end


@subroutine
def objective_values(shop: JobTicks, state: JobState, values: FloatArray) -> None:
    """Fill `values` with all `COUNT` values, in ticks, once every operation is placed.

    Jobs that end together are batched in the order of their indices.
    """
    for column in range(COUNT):
        values[column] = 0.0
    sort_by_time(state.by_completion, len(shop.ready), state.job_ready)
    waiting_rate = 0.0
    for turn in range(len(shop.ready)):
        job = state.by_completion[turn]
        completion = state.job_ready[job]
        values[INVENTORY_COST] += waiting_rate * (completion - values[MAKESPAN])
        ships = (turn + 1) % shop.batch_size == 0
        waiting_rate = 0.0 if ships else waiting_rate + shop.inventory_rate[job]
        values[MAKESPAN] = completion
        values[FLOW_TIME] += completion - shop.release[job]
        values[OVERRUN] += max(completion - shop.deadline[job], 0.0)
        tardiness = completion - shop.due[job]
        if shop.has_due_dates and tardiness > 0:
            values[MAX_TARDINESS] = max(values[MAX_TARDINESS], tardiness)
            values[TARDINESS_COST] += shop.tardiness_rate[job] * tardiness
            values[TOTAL_TARDINESS] += tardiness
            values[LATE_JOBS] += 1.0
    for unit in range(len(shop.machine)):
        values[TOTAL_WORKLOAD] += state.workload[unit]
        values[MAX_WORKLOAD] = max(values[MAX_WORKLOAD], state.workload[unit])
    values[SETUP_TIME] = shop.fixed_setup_time + state.totals[SETUP_TOTAL]
    values[MOVED] = shop.fixed_moved + state.totals[MOVED_TOTAL]


@kernel
def _time_rows(
    shop: JobTicks,
    state: JobState,
    operations: IntArray,
    modes: IntArray,
    values: FloatArray,
    record: FloatArray,
) -> None:
    for row in range(len(operations)):
        reset(shop, state)
        for index in range(operations.shape[1]):
            # As int64, like the dispatcher's, so that Numba compiles each callee once for both.
            operation = operations[row, index] + 0
            mode = modes[row, operation]
            if record.shape[1]:
                family = state.unit_family[shop.unit[mode]]
                record[READY, operation] = ready_time(shop, state, operation)
                record[FREE, operation] = state.unit_free[shop.unit[mode]]
                record[SETUP, operation] = setup_time(shop, operation, mode, family)
            end = place(shop, state, operation, mode)
            if record.shape[1]:
                record[END, operation] = end
        objective_values(shop, state, values[row])


def scores(shop: JobTicks, operations: IntArray, modes: IntArray) -> FloatArray:
    """All `COUNT` values, in ticks, of each order of operations, with each operation's mode."""
    values = np.empty((len(operations), COUNT))
    no_record = np.empty((4, 0))
    _time_rows(shop, make_state(shop), _as_rows(operations), _as_rows(modes), values, no_record)
    return values


def placement_times(
    shop: JobTicks, operations: IntArray, modes: IntArray
) -> tuple[FloatArray, JobState]:
    """Place some operations, or all, in this order.

    Returns:
        The rows `READY`, `FREE`, `SETUP` and `END`, with a column for each of the shop's
        operations, and the state afterwards.
    """
    state = make_state(shop)
    record = np.zeros((4, len(shop.job)))
    _time_rows(shop, state, _as_rows(operations), _as_rows(modes), np.empty((1, COUNT)), record)
    return record, state


def _as_rows(indices: IntArray) -> IntArray:
    return np.require(np.atleast_2d(indices), np.int32, ["C", "W"])
