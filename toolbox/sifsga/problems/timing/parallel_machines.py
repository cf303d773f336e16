"""Time a flow shop with parallel machines (a hybrid flow shop), stage by stage.

The first stage, and each with one unit, takes its jobs in the order of the sequence. Any other
dispatches without delay: as soon as it is open, a unit is free and a job has arrived, it takes the
waiting job that is earliest in the sequence.

A job goes to the unit on which it ends first. Ties go to the least set-up, and then to the lowest
number. Functions here take `record`, which gets the operations' times.
"""

import math

from sifsga.problems.timing.queues import add_waiting, pop_waiting, sort_by_time
from sifsga.problems.timing.ticks import Ticks
from sifsga.problems.timing.working_time import to_working_time
from sifsga.problems.timing.workspace import (
    OperationTimes,
    TimingState,
    place_operation,
    reset_units,
    setup_for,
    visits,
)
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined, kernel


@inlined
def time_parallel_machines(
    shop: Ticks, state: TimingState, count: int, record: OperationTimes | None
) -> float:
    """Time the first `count` positions into `state.job_end`, and return the total set-up time."""
    setup_time = 0.0
    for stage in range(shop.times.shape[1]):
        setup_time += _time_stage(shop, state, count, stage, record)
    return setup_time


@kernel
def time_as_assigned(
    shop: Ticks, state: TimingState, operations: IntArray, record: OperationTimes
) -> None:
    """Place operations in a given order and on given units.

    `operations` has rows (position, stage, unit). Units count from 1 within the stage, and 0 asks
    for the best. `state` must hold the sequence, and the releases in `job_end`.
    """
    reset_units(state, shop.initial_family)
    for row in range(len(operations)):
        position = operations[row, 0]
        stage = operations[row, 1]
        assigned = operations[row, 2]
        first = state.first_unit[stage]
        end = state.first_unit[stage + 1]
        if assigned > 0:
            end = first + assigned
            first = end - 1
        state.arrival[position] = to_working_time(shop.working_time, stage, state.job_end[position])
        unit, setup = _best_unit(shop, state, position, stage, first, end)
        place_operation(shop, state, position, stage, unit, setup, record)


@inlined
def _time_stage(
    shop: Ticks, state: TimingState, count: int, stage: int, record: OperationTimes | None
) -> float:
    """Place all operations of a stage, and return their total set-up time."""
    first = state.first_unit[stage]
    end = state.first_unit[stage + 1]
    dispatches = stage > 0 and end - first > 1
    queued = _fill_queue(shop, state, count, stage, dispatches)
    setup_time = 0.0
    time = -math.inf
    arrived = first_word = 0
    for turn in range(queued):
        position = state.queue[turn]
        if dispatches:
            time = max(time, state.arrival[position], _earliest_free(state, first, end))
            while arrived < queued and state.arrival[state.queue[arrived]] <= time:
                first_word = add_waiting(state.waiting, first_word, state.queue[arrived])
                arrived += 1
            position, first_word = pop_waiting(state.waiting, first_word)
        unit, setup = _best_unit(shop, state, position, stage, first, end)
        place_operation(shop, state, position, stage, unit, setup, record)
        # This is nearly the order of arrival at the next stage, which makes that quick to sort.
        state.order[count - queued + turn] = position
        setup_time += setup
    return setup_time


@inlined
def _fill_queue(shop: Ticks, state: TimingState, count: int, stage: int, by_arrival: bool) -> int:
    """Put the positions that visit a stage into `state.queue`, and return how many they are.

    The positions that skip the stage go to the front of `state.order`.
    """
    queued = 0
    for index in range(count):
        position = state.order[index] if by_arrival else index
        if visits(shop.skips, state.sequence[position], stage):
            arrival = to_working_time(shop.working_time, stage, state.job_end[position])
            state.arrival[position] = arrival
            state.queue[queued] = position
            queued += 1
        else:
            state.order[index - queued] = position
    if by_arrival:
        sort_by_time(state.queue, queued, state.arrival)
    return queued


@inlined
def _earliest_free(state: TimingState, first: int, end: int) -> float:
    """The working time at which one of the units in `range(first, end)` is free."""
    earliest = math.inf
    for unit in range(first, end):
        earliest = min(earliest, state.free_work[unit])
    return earliest


@inlined
def _best_unit(
    shop: Ticks, state: TimingState, position: int, stage: int, first: int, end: int
) -> tuple[int, float]:
    """The unit in `range(first, end)` that gets the job at a position, and the set-up there."""
    job = state.sequence[position]
    best_unit = first
    best_start = math.inf
    best_setup = 0.0
    for unit in range(first, end):
        setup = setup_for(shop, state, job, stage, unit)
        if shop.times[job, stage] > 0:
            start = max(state.arrival[position], state.free_work[unit] + setup)
        else:
            start = max(state.job_end[position], state.free_clock[unit])
        # Unlike `or` and `and`, `|` and `&` need no branch.
        if (start < best_start) | ((start == best_start) & (setup < best_setup)):
            best_unit = unit
            best_start = start
            best_setup = setup
    return best_unit, best_setup
