"""Time a stage at which it makes no difference which of the free units takes a job.

The units are a short sorted row of keys: each unit's is the end and position of its last job.
Always taking the first unit yields those jobs in order of their ends, so the next stage need not
sort them.
"""

from sifsga.problems.timing.packed.keys import LOW_BITS, LOW_MASK, SENTINEL
from sifsga.problems.timing.queues import add_waiting, pop_waiting, unsigned
from sifsga.problems.timing.ticks import Ticks
from sifsga.problems.timing.workspace import TimingState
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined


@inlined
def time_interchangeable_units(
    shop: Ticks, state: TimingState, keys: IntArray, count: int, stage: int
) -> None:
    """Replace `keys[:count]`, the jobs' sorted arrivals at a stage, by their sorted ends."""
    units = state.first_unit[stage + 1] - state.first_unit[stage]
    if units == 1:
        _time_one_unit(shop, state, keys, count, stage)
    else:
        _time_several_units(shop, state, keys, count, stage, min(units, count))


@inlined
def _time_one_unit(shop: Ticks, state: TimingState, keys: IntArray, count: int, stage: int) -> None:
    arrival = state.buffers[0]
    for turn in range(count):
        key = keys[unsigned(turn)]
        arrival[key & LOW_MASK] = key >> LOW_BITS
    end = 0
    for position in range(count):
        job = state.sequence[unsigned(position)]
        end = max(end, arrival[unsigned(position)]) + shop.times[unsigned(job), unsigned(stage)]
        keys[unsigned(position)] = (end << LOW_BITS) | position


@inlined
def _time_several_units(
    shop: Ticks, state: TimingState, keys: IntArray, count: int, stage: int, units: int
) -> None:
    unit_keys = state.buffers[0]
    unit_keys[:units] = -1
    unit_keys[units] = keys[count] = SENTINEL
    first_key = -1  # `unit_keys[0]`, kept in a register
    time = arrived = first_word = 0
    for turn in range(count):
        time = max(time, max(first_key, keys[unsigned(turn)]) >> LOW_BITS)
        while keys[unsigned(arrived)] <= (time << LOW_BITS) | LOW_MASK:
            first_word = add_waiting(state.waiting, first_word, keys[unsigned(arrived)] & LOW_MASK)
            arrived += 1
        # The first unit gives up its last job. In the first turns it has none, and what is
        # written here is overwritten.
        keys[unsigned(max(turn - units, 0))] = first_key
        position, first_word = pop_waiting(state.waiting, first_word)
        job = state.sequence[unsigned(position)]
        end = time + shop.times[unsigned(job), unsigned(stage)]
        key = (end << LOW_BITS) | position

        # Drop the first unit's key and insert the new one. A counted loop would be vectorised,
        # which is slower for so few.
        unit = 1
        next_key = unit_keys[1]
        first_key = min(key, next_key)
        while next_key != SENTINEL:
            larger = max(next_key, key)
            next_key = unit_keys[unsigned(unit + 1)]
            unit_keys[unsigned(unit)] = min(larger, next_key)
            unit += 1
    unit_keys[0] = first_key
    for unit in range(units):
        keys[count - units + unit] = unit_keys[unit]
