"""Time a flow shop without parallel machines, job by job. A unit's number is then its stage.

Functions here take `flow`, which is `shop.flow`, and `record`, which gets the operations' times.
"""

from sifsga.problems.timing.ticks import BLOCKING, NO_IDLE, NO_WAIT, Ticks
from sifsga.problems.timing.working_time import to_start_time, to_working_time
from sifsga.problems.timing.workspace import (
    OperationTimes,
    TimingState,
    item_or,
    place_operation,
    setup_for,
    visits,
)
from sifsga.support.compiling import inlined


@inlined
def time_single_machines(
    shop: Ticks, state: TimingState, count: int, flow: int | None, record: OperationTimes | None
) -> float:
    """Time the first `count` positions into `state.job_end`, and return the total set-up time."""
    if flow is not None and flow == NO_IDLE:
        _delay_machines_for_no_idle(shop, state, count)
    setup_time = 0.0
    for position in range(count):
        setup_time += _time_job(shop, state, position, flow, record)
    return setup_time


@inlined
def _time_job(
    shop: Ticks, state: TimingState, position: int, flow: int | None, record: OperationTimes | None
) -> float:
    """Pass the job at a position through the shop, and return its total set-up time."""
    job = state.sequence[position]
    blocked_stage = item_or(shop.blocked_stage, job, -1)
    state.job_end[position] = shop.release[job]
    if flow is not None and flow == NO_WAIT:
        _delay_job_for_no_wait(shop, state, position)
    setup_time = 0.0
    for stage in range(shop.times.shape[1]):
        if visits(shop.skips, job, stage):
            setup = setup_for(shop, state, job, stage, stage)
            work_start = place_operation(shop, state, position, stage, stage, setup, record)
            setup_time += setup
            if flow is not None and flow == BLOCKING and blocked_stage >= 0:
                if shop.times[job, stage] > 0:
                    start = to_start_time(shop.working_time, stage, work_start)
                else:
                    start = state.job_end[position]
                _unblock(shop, state, position, blocked_stage, start, record)
            blocked_stage = stage
    return setup_time


@inlined
def _unblock(
    shop: Ticks,
    state: TimingState,
    position: int,
    stage: int,
    time: float,
    record: OperationTimes | None,
) -> None:
    """Let the job at a position leave a stage that it has blocked until this time."""
    state.free_clock[stage] = max(state.free_clock[stage], time)
    state.free_work[stage] = to_working_time(shop.working_time, stage, state.free_clock[stage])
    if record is not None and len(record.leave):
        record.leave[position, stage] = time


@inlined
def _delay_job_for_no_wait(shop: Ticks, state: TimingState, position: int) -> None:
    """Start a job so late that it finds every machine free and set up."""
    job = state.sequence[position]
    work_before = 0.0
    for stage in range(shop.times.shape[1]):
        if visits(shop.skips, job, stage):
            ready = state.free_work[stage] + setup_for(shop, state, job, stage, stage)
            state.job_end[position] = max(state.job_end[position], ready - work_before)
            work_before += shop.times[job, stage]


@inlined
def _delay_machines_for_no_idle(shop: Ticks, state: TimingState, count: int) -> None:
    """Start each machine so late that it never has to wait for a job."""
    for stage in range(shop.times.shape[1]):
        time = state.free_work[stage]
        work_before = 0.0
        for position in range(count):
            job = state.sequence[position]
            if visits(shop.skips, job, stage):
                time = max(time, state.job_end[position] - work_before)
                work_before += shop.times[job, stage]
        state.free_clock[stage] = state.free_work[stage] = time
        # The next machine's start depends on when the jobs leave this one.
        for position in range(count):
            job = state.sequence[position]
            if visits(shop.skips, job, stage):
                time += shop.times[job, stage]
                state.job_end[position] = time
