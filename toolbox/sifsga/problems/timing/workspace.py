"""The arrays that are filled while a sequence is timed, and the placing of one operation."""

from typing import NamedTuple

import numpy as np

from sifsga.problems.timing.packed.keys import LOW_BITS, PADDING, UNIT_BITS
from sifsga.problems.timing.queues import unsigned
from sifsga.problems.timing.ticks import Ticks, first_units, latest_release, stage_of_units
from sifsga.problems.timing.working_time import (
    TO_END,
    TO_WORK,
    convert_times,
    to_end_time,
    to_start_time,
    to_working_time,
)
from sifsga.support.arrays import Array, BoolArray, FloatArray, IntArray
from sifsga.support.compiling import inlined


class TimingState(NamedTuple):
    """The arrays that one thread needs to time a sequence. Kernels allocate nothing themselves."""

    free_clock: FloatArray
    """For each unit, the clock time at which its last job left it."""
    free_work: FloatArray
    """The same in the unit's working time."""
    family: IntArray
    """For each unit, the row of `Ticks.setups` that its last job left it in."""
    initial_free: FloatArray
    """Two rows: `free_clock` and `free_work` before the first job."""
    sequence: IntArray
    """The job at each position."""
    job_end: FloatArray
    """For each position, the end of its job's latest operation; at first, its release."""
    arrival: FloatArray
    """The same in the working time of the stage that is being timed."""
    order: IntArray
    """Positions, in order of arrival or completion."""
    queue: IntArray
    """The positions that visit the stage that is being timed."""
    waiting: IntArray
    """A bit for each position, which is set while its job waits at that stage."""
    buffers: IntArray
    """Four rows of int64 for `packed/`."""
    first_unit: IntArray
    """The number of each stage's first unit, followed by the count of all units."""

    # One of these three is True, and names the module that times the shop. The other two are None
    # rather than False, so that their modules are not compiled.
    single_machines: bool | None
    parallel_machines: bool | None
    packed: bool | None

    distinct_until: int | None
    """In `packed/`, the stages before this one have distinct units. None if no stage has."""
    interchangeable_from: int | None
    """In `packed/`, the stages from this one on have interchangeable units. None if none has."""


class OperationTimes(NamedTuple):
    """The times of all operations, with a row per position (or job) and a column per stage.

    The kernels fill it in ticks, and record nothing in one that has no rows. `Timetable` describes
    the fields.
    """

    start: FloatArray
    end: FloatArray
    leave: FloatArray
    setup: FloatArray
    setup_start: FloatArray
    setup_end: FloatArray
    unit: IntArray
    """From 1; 0 where there is no operation."""


def make_timing_state(ticks: Ticks, allow_packed: bool = True) -> TimingState:
    """Allocate one thread's arrays for a shop, and choose the module that will time it.

    Args:
        ticks: The shop.
        allow_packed: Whether `packed/` may time parallel machines. It is faster, but records no
            `OperationTimes`.
    """
    jobs = len(ticks.times)
    stage_of_unit = stage_of_units(ticks)
    units = len(stage_of_unit)
    initial_free = np.zeros((2, units))
    if ticks.ready is not None:
        initial_free[:] = ticks.ready
    if ticks.working_time is not None and initial_free.any():
        clock, work = initial_free
        for stage in np.flatnonzero(~ticks.working_time.always_open).tolist():
            at_stage = stage_of_unit == stage
            work[at_stage] = convert_times(ticks.working_time, stage, TO_WORK, clock[at_stage])
    parallel = ticks.units is not None
    packed = allow_packed and parallel and _fits_packed_keys(ticks)
    distinct_until, interchangeable_from = _split_stages(ticks) if packed else (None, None)
    return TimingState(
        free_clock=np.zeros(units),
        free_work=np.zeros(units),
        family=np.zeros(units, np.int32),
        initial_free=initial_free,
        sequence=np.zeros(jobs, np.int32),
        job_end=np.zeros(jobs),
        arrival=np.zeros(jobs),
        order=np.zeros(jobs, np.int32),
        queue=np.zeros(jobs, np.int32),
        waiting=np.zeros(jobs // 64 + 1, np.uint64),
        buffers=np.zeros((4, jobs + units + PADDING), np.int64),
        first_unit=first_units(ticks),
        single_machines=not parallel or None,
        parallel_machines=(parallel and not packed) or None,
        packed=packed or None,
        distinct_until=distinct_until,
        interchangeable_from=interchangeable_from,
    )


def _fits_packed_keys(ticks: Ticks) -> bool:
    """Whether `packed/` can time a shop.

    All times must be whole and fit its keys. If the shop ever closes, every operation must also
    take some working time.
    """
    working_time = ticks.working_time
    setup = 0 if ticks.setups is None else int(ticks.setups.max())
    if ticks.times.dtype != np.int32 or setup >= 2 ** (LOW_BITS - UNIT_BITS):
        return False
    if working_time is not None:
        takes_time = ticks.times > 0 if ticks.skips is None else (ticks.times > 0) | ticks.skips
        if working_time.tolerance != 0.5 or not takes_time.all():  # 0.5 marks whole ticks
            return False
    # At worst, each stage starts when the one before has finished every job.
    latest = latest_release(ticks)
    for stage, work in enumerate(ticks.times.sum(axis=0, dtype=float) + setup * len(ticks.times)):
        start = convert_times(working_time, stage, TO_WORK, latest)
        latest = float(convert_times(working_time, stage, TO_END, start + work + 1))
    return latest < 2**31 - 2


def _split_stages(ticks: Ticks) -> tuple[int | None, int | None]:
    """`TimingState.distinct_until` and `TimingState.interchangeable_from`."""
    if ticks.setups is not None or ticks.skips is not None or ticks.ready is not None:
        return ticks.times.shape[1], None
    # The first stage waits for the sequence's next job, which `interchangeable_units.py` does not.
    # That makes no difference if all jobs are released together.
    return (1, 1) if np.ptp(ticks.release) else (None, 0)


def make_operation_times(jobs: int, stages: int) -> OperationTimes:
    """Arrays for so many jobs and stages, with no operation in them."""
    return OperationTimes._make((*np.zeros((6, jobs, stages)), np.zeros((jobs, stages), np.int32)))


@inlined
def reset_units(state: TimingState, initial_family: IntArray | None) -> None:
    """Put every unit back as it is before the first job."""
    for unit in range(len(state.free_work)):
        state.free_clock[unit] = state.initial_free[0, unit]
        state.free_work[unit] = state.initial_free[1, unit]
        if initial_family is not None:
            state.family[unit] = initial_family[unit]


@inlined
def visits(skips: BoolArray | None, job: int, stage: int) -> bool:
    """Whether a job has an operation at a stage."""
    if skips is None:
        return True
    return not skips[job, stage]


@inlined
def item_or(array: IntArray | None, index: int, default: int) -> int:
    """`array[index]`, or the default if there is no array."""
    if array is None:
        return default
    return array[index]


@inlined
def setup_for(shop: Ticks, state: TimingState, job: int, stage: int, unit: int) -> float:
    """The set-up that a unit of a stage needs before it takes a job."""
    to_family = item_or(shop.to_family, job, 0)
    work = shop.times[job, stage]
    return float(look_up_setup(shop.setups, stage, state.family[unit], to_family, work))


@inlined
def look_up_setup(setups: Array | None, stage: int, row: int, column: int, work: float) -> int:
    """An entry of `Ticks.setups`, in its type. An operation that takes no `work` needs none."""
    if setups is None:
        return 0
    table = min(stage, len(setups) - 1)
    return setups[unsigned(table), unsigned(row), unsigned(column)] if work > 0 else 0


@inlined
def place_operation(
    shop: Ticks,
    state: TimingState,
    position: int,
    stage: int,
    unit: int,
    setup: float,
    record: OperationTimes | None,
) -> float:
    """Put the next operation of the job at a position on a unit, as early as possible.

    The set-up runs as soon as the unit is free, even before the job has arrived. `record` gets the
    operation's times, with the unit's number in the whole shop, from 1.

    Returns:
        The operation's start in working time.
    """
    working_time = shop.working_time
    job = state.sequence[position]
    work = shop.times[job, stage]
    free = state.free_work[unit]
    work_start = max(to_working_time(working_time, stage, state.job_end[position]), free + setup)
    if work > 0:
        end = to_end_time(working_time, stage, work_start + work)
        state.family[unit] = item_or(shop.family, job, 0)
    else:  # it keeps its place in the queue, but needs no working time
        end = max(state.job_end[position], state.free_clock[unit])
    state.job_end[position] = state.free_clock[unit] = end
    state.free_work[unit] = work_start + work
    if record is not None and len(record.start):
        start = to_start_time(working_time, stage, work_start) if work > 0 else end
        setup_start = setup_end = start
        if setup > 0:
            setup_start = to_start_time(working_time, stage, free)
            setup_end = to_end_time(working_time, stage, free + setup)
        record.start[position, stage] = start
        record.end[position, stage] = record.leave[position, stage] = end
        record.setup[position, stage] = setup
        record.setup_start[position, stage] = setup_start
        record.setup_end[position, stage] = setup_end
        record.unit[position, stage] = unit + 1
    return work_start
