"""A shop with one machine to a stage is timed job by job."""

from sifsga.problems.timing.ticks import BLOCKING, NO_IDLE, NO_WAIT, Ticks
from sifsga.problems.timing.working_time import beginning, worked
from sifsga.problems.timing.workspace import (
    OperationTimes,
    Scratch,
    entry,
    operate,
    setup_for,
    visits,
)
from sifsga.support.compiling import inlined


@inlined
def time_by_jobs(
    shop: Ticks, state: Scratch, count: int, flow: int | None, log: OperationTimes | None
) -> float:
    """Leave each position's completion in `state.done`, and return the sum of the set-ups."""
    if flow is not None and flow == NO_IDLE:
        _hold_machines_back(shop, state, count)
    setups = 0.0
    for position in range(count):
        setups += append(shop, state, position, flow, log)
    return setups


@inlined
def append(
    shop: Ticks, state: Scratch, position: int, flow: int | None, log: OperationTimes | None
) -> float:
    """Pass the job at this position through the shop, and return the sum of its set-ups."""
    job, setups = state.sequence[position], 0.0
    held = entry(shop.holds, job, -1)
    state.done[position] = shop.release[job]
    if flow is not None and flow == NO_WAIT:
        _hold_job_back(shop, state, position)
    for stage in range(shop.times.shape[1]):
        if visits(shop.skips, job, stage):
            setup = setup_for(shop, state, job, stage, stage)
            begin = operate(shop, state, position, stage, stage, setup, log)
            setups += setup
            if flow is not None and flow == BLOCKING and held >= 0:
                start = (
                    beginning(shop.working_time, stage, begin)
                    if shop.times[job, stage] > 0
                    else state.done[position]
                )
                _let_go(shop, state, position, held, start, log)
            held = stage
    return setups


@inlined
def _let_go(
    shop: Ticks, state: Scratch, position: int, stage: int, time: float, log: OperationTimes | None
) -> None:
    state.left[stage] = max(state.left[stage], time)
    state.free[stage] = worked(shop.working_time, stage, state.left[stage])
    if log is not None and len(log.leave):
        log.leave[position, stage] = time


@inlined
def _hold_job_back(shop: Ticks, state: Scratch, position: int) -> None:
    """Start a job so late that it finds every machine free and set up."""
    job, lead = state.sequence[position], 0.0
    for stage in range(shop.times.shape[1]):
        if visits(shop.skips, job, stage):
            ready = state.free[stage] + setup_for(shop, state, job, stage, stage)
            state.done[position] = max(state.done[position], ready - lead)
            lead += shop.times[job, stage]


@inlined
def _hold_machines_back(shop: Ticks, state: Scratch, count: int) -> None:
    """Start each machine so late that it finds every job there."""
    for stage in range(shop.times.shape[1]):
        start, lead = state.free[stage], 0.0
        for position in range(count):
            if visits(shop.skips, state.sequence[position], stage):
                start = max(start, state.done[position] - lead)
                lead += shop.times[state.sequence[position], stage]
        state.left[stage] = state.free[stage] = start
        for position in range(count):
            if visits(shop.skips, state.sequence[position], stage):
                start += shop.times[state.sequence[position], stage]
                state.done[position] = start
