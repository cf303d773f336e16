"""The shop's state while a sequence is timed, and the one step that adds an operation to it.

Numba drops a branch on `x is None` only where `x` is an argument. So the small steps here take the parts of a
shop that may be absent one by one.
"""

from typing import NamedTuple

import numpy as np

from sifsga.problems.timing.ticks import Ticks, first_machines, stage_of_machines
from sifsga.problems.timing.working_time import (
    TO_END,
    TO_WORK,
    beginning,
    converted,
    ending,
    worked,
)
from sifsga.support.arrays import Array, BoolArray, FloatArray, IntArray
from sifsga.support.compiling import inlined

UNIT_BITS = 10
"""Enough to number the machines of a stage."""


class Scratch(NamedTuple):
    """One thread's space."""

    left: FloatArray
    """When each machine's last job left it."""
    free: FloatArray
    """The same in the working time of its stage."""
    last: IntArray
    """The family that each machine is set up for."""
    outset: FloatArray
    """`left` and `free` before the first job."""
    sequence: IntArray
    done: FloatArray
    """For each position, when its job's latest operation ends."""
    arrival: FloatArray
    """The same in the working time of the next stage."""
    order: IntArray
    """Positions, in order of arrival or completion."""
    served: IntArray
    waiting: IntArray
    """A bit for each position."""
    spare: IntArray
    """Four rows for `quick/`."""
    first: IntArray
    """Each stage's first machine, and then the number of machines."""

    # The ways in which the shop is timed. One that is None is not compiled.
    by_jobs: bool | None
    by_stages: bool | None
    quickly: bool | None
    unlike_until: int | None
    alike_from: int | None
    """These two divide the stages of a shop that is timed quickly."""


class OperationTimes(NamedTuple):
    """What a timetable is made of, in ticks, with a row per position and a column per stage, or with no rows."""

    start: FloatArray
    end: FloatArray
    leave: FloatArray
    setup: FloatArray
    setup_start: FloatArray
    setup_end: FloatArray
    unit: IntArray
    """From 1; 0 where there is no operation."""


def make_scratch(ticks: Ticks, quick: bool = True) -> Scratch:
    """The quick way, for parallel machines, keeps no log."""
    jobs, stages = len(ticks.times), stage_of_machines(ticks)
    machines = len(stages)
    outset = np.zeros((2, machines))
    if ticks.ready is not None:
        outset[:] = ticks.ready
    if ticks.working_time is not None and outset.any():
        for stage in np.flatnonzero(~ticks.working_time.always).tolist():
            outset[1, stages == stage] = converted(
                ticks.working_time, stage, TO_WORK, outset[0, stages == stage]
            )
    quick = quick and ticks.units is not None and _fits_keys(ticks)
    unlike_until, alike_from = _division(ticks) if quick else (None, None)
    return Scratch(
        left=np.zeros(machines),
        free=np.zeros(machines),
        last=np.zeros(machines, np.int32),
        outset=outset,
        sequence=np.zeros(jobs, np.int32),
        done=np.zeros(jobs),
        arrival=np.zeros(jobs),
        order=np.zeros(jobs, np.int32),
        served=np.zeros(jobs, np.int32),
        waiting=np.zeros(jobs // 64 + 1, np.int64),
        spare=np.zeros((4, jobs + machines + 4), np.int64),
        first=first_machines(ticks),
        by_jobs=True if ticks.units is None else None,
        by_stages=True if ticks.units is not None and not quick else None,
        quickly=quick or None,
        unlike_until=unlike_until,
        alike_from=alike_from,
    )


def _fits_keys(ticks: Ticks) -> bool:
    """Whether all times are whole and small, and every operation that a calendar governs takes working time."""
    setup = 0 if ticks.setups is None else int(ticks.setups.max())
    if ticks.times.dtype != np.int32 or setup >= 2 ** (32 - UNIT_BITS):
        return False
    latest = float(
        ticks.release.max() if ticks.ready is None else max(ticks.release.max(), ticks.ready.max())
    )
    for stage, work in enumerate(ticks.times.sum(axis=0, dtype=float) + setup * len(ticks.times)):
        latest = float(
            converted(
                ticks.working_time,
                stage,
                TO_END,
                converted(ticks.working_time, stage, TO_WORK, latest) + work + 1,
            )
        )
    instant = ticks.times == 0 if ticks.skips is None else (ticks.times == 0) & ~ticks.skips
    return latest < 2**31 - 2 and (
        ticks.working_time is None or (ticks.working_time.slack == 0.5 and not instant.any())
    )


def _division(ticks: Ticks) -> tuple[int | None, int | None]:
    if ticks.setups is not None or ticks.skips is not None or ticks.ready is not None:
        return ticks.times.shape[1], None
    # The first stage waits for its next job in the sequence. With equal releases that is the first that is there.
    return (1, 1) if np.ptp(ticks.release) else (None, 0)


def make_operation_times(jobs: int, stages: int) -> OperationTimes:
    start, end, leave, setup, setup_start, setup_end = np.zeros((6, jobs, stages))
    return OperationTimes(
        start, end, leave, setup, setup_start, setup_end, np.zeros((jobs, stages), np.int32)
    )


@inlined
def reset(state: Scratch, last: IntArray | None) -> None:
    for machine in range(len(state.free)):
        state.left[machine], state.free[machine] = (
            state.outset[0, machine],
            state.outset[1, machine],
        )
        if last is not None:
            state.last[machine] = last[machine]


@inlined
def visits(skips: BoolArray | None, job: int, stage: int) -> bool:
    if skips is None:
        return True
    return not skips[job, stage]


@inlined
def entry(array: IntArray | None, index: int, default: int) -> int:
    if array is None:
        return default
    return array[index]


@inlined
def setup_for(shop: Ticks, state: Scratch, job: int, stage: int, machine: int) -> float:
    """The set-up that a machine needs before it takes this job."""
    return _setup(
        shop.setups,
        stage,
        state.last[machine],
        entry(shop.to_family, job, 0),
        shop.times[job, stage],
    )


@inlined
def _setup(setups: Array | None, stage: int, before: int, after: int, work: float) -> float:
    if setups is None:
        return 0.0
    return float(setups[min(stage, len(setups) - 1), before, after]) if work > 0 else 0.0


@inlined
def operate(
    shop: Ticks,
    state: Scratch,
    position: int,
    stage: int,
    machine: int,
    setup: float,
    log: OperationTimes | None,
) -> float:
    """Put a job's next operation on a machine, as early as can be. Returns its start in working time."""
    job, working_time = state.sequence[position], shop.working_time
    work, free = shop.times[job, stage], state.free[machine]
    begin = max(worked(working_time, stage, state.done[position]), free + setup)
    if work > 0:
        end = ending(working_time, stage, begin + work)
        state.last[machine] = entry(shop.family, job, 0)
    else:  # it keeps its place in the queue, but needs no working time
        end = max(state.done[position], state.left[machine])
    state.done[position], state.left[machine], state.free[machine] = end, end, begin + work
    if log is not None and len(log.start):
        start = beginning(working_time, stage, begin) if work > 0 else end
        log.start[position, stage], log.end[position, stage], log.leave[position, stage] = (
            start,
            end,
            end,
        )
        log.unit[position, stage], log.setup[position, stage] = machine + 1, setup
        log.setup_start[position, stage] = (
            beginning(working_time, stage, free) if setup > 0 else start
        )
        log.setup_end[position, stage] = (
            ending(working_time, stage, free + setup) if setup > 0 else start
        )
    return begin
