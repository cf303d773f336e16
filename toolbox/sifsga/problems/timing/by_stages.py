"""A shop with parallel machines is timed stage by stage.

The first stage, and each with one machine, takes its jobs in the order of the sequence. Any other decides as soon as
it is open, a machine is free and a job is there, and takes the waiting job that is earliest in the sequence. A job
goes to the machine on which it ends first; of several, to that with the least set-up, and then the lowest number.
"""

import math

from sifsga.problems.timing.queues import join, sort_by, take_first
from sifsga.problems.timing.ticks import Ticks
from sifsga.problems.timing.working_time import worked
from sifsga.problems.timing.workspace import (
    OperationTimes,
    Scratch,
    operate,
    reset,
    setup_for,
    visits,
)
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined, kernel


@inlined
def time_by_stages(shop: Ticks, state: Scratch, count: int, log: OperationTimes | None) -> float:
    """Leave each position's completion in `state.done`, and return the sum of the set-ups."""
    setups = 0.0
    for stage in range(shop.times.shape[1]):
        setups += _serve(shop, state, count, stage, state.first[stage], state.first[stage + 1], log)
    return setups


@kernel
def time_as_assigned(
    shop: Ticks, state: Scratch, operations: IntArray, log: OperationTimes
) -> None:
    """Place rows of (position, stage, unit) one after the other. A unit of 0 is left to the rule."""
    reset(state, shop.last)
    for row in range(len(operations)):
        position, stage, unit = operations[row, 0], operations[row, 1], operations[row, 2]
        first, end = state.first[stage], state.first[stage + 1]
        if unit > 0:
            first, end = first + unit - 1, first + unit
        state.arrival[position] = worked(shop.working_time, stage, state.done[position])
        machine, setup = _best_machine(shop, state, position, stage, first, end)
        operate(shop, state, position, stage, machine, setup, log)


@inlined
def _serve(
    shop: Ticks,
    state: Scratch,
    count: int,
    stage: int,
    first: int,
    end: int,
    log: OperationTimes | None,
) -> float:
    """Time a stage, whose machines are those from `first` to before `end`."""
    chooses = stage > 0 and end - first > 1
    visitors = _line_up(shop, state, count, stage, chooses)
    setups, moment, arrived, word = 0.0, -math.inf, 0, 0
    for turn in range(visitors):
        position = state.served[turn]
        if chooses:
            moment = max(moment, state.arrival[position], _first_free(state, first, end))
            while arrived < visitors and state.arrival[state.served[arrived]] <= moment:
                word = join(state.waiting, word, state.served[arrived])
                arrived += 1
            position = take_first(state.waiting, word)
            word = position >> 6
        machine, setup = _best_machine(shop, state, position, stage, first, end)
        operate(shop, state, position, stage, machine, setup, log)
        state.order[count - visitors + turn] = (
            position  # nearly the order of arrival at the next stage
        )
        setups += setup
    return setups


@inlined
def _line_up(shop: Ticks, state: Scratch, count: int, stage: int, by_arrival: bool) -> int:
    """Put the positions that visit a stage in `served` and the others in `order`; return the number of the former."""
    visitors = 0
    for index in range(count):
        position = state.order[index] if by_arrival else index
        if visits(shop.skips, state.sequence[position], stage):
            state.arrival[position] = worked(shop.working_time, stage, state.done[position])
            state.served[visitors] = position
            visitors += 1
        else:
            state.order[index - visitors] = position
    if by_arrival:
        sort_by(state.served, visitors, state.arrival)
    return visitors


@inlined
def _first_free(state: Scratch, first: int, end: int) -> float:
    free = math.inf
    for machine in range(first, end):
        free = min(free, state.free[machine])
    return free


@inlined
def _best_machine(
    shop: Ticks, state: Scratch, position: int, stage: int, first: int, end: int
) -> tuple[int, float]:
    job = state.sequence[position]
    best, earliest, least = first, math.inf, 0.0
    for machine in range(first, end):
        setup = setup_for(shop, state, job, stage, machine)
        if shop.times[job, stage] > 0:
            begin = max(state.arrival[position], state.free[machine] + setup)
        else:
            begin = max(state.done[position], state.left[machine])
        if (begin < earliest) | ((begin == earliest) & (setup < least)):
            best, earliest, least = machine, begin, setup
    return best, least
