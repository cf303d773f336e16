"""The completions of `by_stages.py`, several times faster, where times are whole and need no set-up or calendar.

It then makes no difference which of the free machines takes a job. A stage's machines are a short sorted row of keys,
each a time with the position of the job that ends then. Taking the first machine yields those jobs in order of their
ends, so that the next stage need not sort them.
"""

from sifsga.problems.ticks import Ticks
from sifsga.problems.timing.queues import join, sort_by, take_first
from sifsga.problems.timing.state import Scratch
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined

SHIFT = 32
NOBODY = 2**SHIFT - 1
NEVER = 2**63 - 1


@inlined
def time_quickly(shop: Ticks, state: Scratch, count: int, first_stage: int) -> None:
    """Go on from `state.done` and `state.order`, and leave the completions and their order there."""
    arrivals, ends, machines = state.keys[0], state.keys[1], state.keys[2]
    sort_by(state.order, count, state.done)
    for turn in range(count):
        arrivals[turn] = (int(state.done[state.order[turn]]) << SHIFT) | state.order[turn]
    for stage in range(first_stage, shop.times.shape[1]):
        units = state.first[stage + 1] - state.first[stage]
        if units == 1:
            _one_machine(shop, state, count, stage, arrivals, ends)
        else:
            _several_machines(shop, state, count, stage, arrivals, ends, machines[: min(units, count) + 1])
        arrivals, ends = ends, arrivals
    for turn in range(count):
        position = arrivals[turn] & NOBODY
        state.order[turn], state.done[position] = position, arrivals[turn] >> SHIFT


@inlined
def _one_machine(shop: Ticks, state: Scratch, count: int, stage: int, arrivals: IntArray, ends: IntArray) -> None:
    for turn in range(count):
        ends[arrivals[turn] & NOBODY] = arrivals[turn] >> SHIFT
    end = 0
    for position in range(count):
        end = max(end, ends[position]) + shop.times[state.sequence[position], stage]
        ends[position] = (end << SHIFT) | position


@inlined
def _several_machines(
    shop: Ticks, state: Scratch, count: int, stage: int, arrivals: IntArray, ends: IntArray, machines: IntArray
) -> None:
    units = len(machines) - 1
    machines[:] = -1
    machines[units] = arrivals[count] = NEVER
    moment, arrived, word = 0, 0, 0
    for turn in range(count):
        ends[max(turn - units, 0)] = machines[0]  # the first few are machines that have had no job
        moment = max(moment, max(machines[0], arrivals[turn]) >> SHIFT)
        while arrivals[arrived] < (moment << SHIFT) + NOBODY:
            word = join(state.waiting, word, arrivals[arrived] & NOBODY)
            arrived += 1
        position = take_first(state.waiting, word)
        word = position >> 6
        key = ((moment + shop.times[state.sequence[position], stage]) << SHIFT) | position
        machines[0] = min(key, machines[1])
        for unit in range(1, units):
            machines[unit] = min(max(machines[unit], key), machines[unit + 1])
    for unit in range(units):
        ends[count - units + unit] = machines[unit]
