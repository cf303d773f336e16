"""Time a stage whose units differ in their set-ups or ready times, or which some jobs skip."""

from sifsga.problems.timing.packed.keys import (
    LOW_BITS,
    LOW_MASK,
    SENTINEL,
    UNIT_BITS,
    merge_keys,
    sort_keys,
)
from sifsga.problems.timing.queues import add_waiting, pop_waiting, unsigned
from sifsga.problems.timing.ticks import Ticks
from sifsga.problems.timing.workspace import TimingState, item_or, look_up_setup, visits
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined


@inlined
def time_distinct_units(
    shop: Ticks, state: TimingState, keys: IntArray, count: int, stage: int
) -> int:
    """Replace `keys[:count]`, the jobs' sorted arrivals at a stage, by their sorted ends.

    Returns:
        The stage's total set-up time.
    """
    arrival = state.buffers[0]
    skipping = state.buffers[1]
    queued = 0
    for turn in range(count):
        key = keys[unsigned(turn)]
        position = key & LOW_MASK
        if visits(shop.skips, unsigned(state.sequence[position]), unsigned(stage)):
            arrival[position] = key >> LOW_BITS
            keys[unsigned(queued)] = key
            queued += 1
        else:
            skipping[unsigned(turn - queued)] = key
    setup_time = _time_queue(shop, state, keys, queued, stage, arrival)
    sort_keys(keys, queued)
    merge_keys(keys, queued, skipping, count - queued)
    return setup_time


@inlined
def _time_queue(
    shop: Ticks, state: TimingState, keys: IntArray, count: int, stage: int, arrival: IntArray
) -> int:
    """Time the jobs that visit a stage. The keys of their ends are left in order of dispatch."""
    first = state.first_unit[stage]
    units = state.first_unit[stage + 1] - first
    family = state.family[first:]
    free = state.buffers[2]
    earliest_free = SENTINEL
    for unit in range(units):
        free[unit] = state.free_work[first + unit]
        earliest_free = min(earliest_free, free[unit])
    free[units] = keys[count] = SENTINEL

    # A stage that keeps to the sequence acts as if all jobs had arrived before its first choice.
    dispatches = stage > 0 and units > 1
    time = 0 if dispatches else (SENTINEL >> LOW_BITS) - 1
    setup_time = arrived = first_word = 0
    for turn in range(count):
        time = max(time, earliest_free, keys[unsigned(turn)] >> LOW_BITS)
        while keys[unsigned(arrived)] >> LOW_BITS <= time:
            first_word = add_waiting(state.waiting, first_word, keys[unsigned(arrived)] & LOW_MASK)
            arrived += 1
        position, first_word = pop_waiting(state.waiting, first_word)
        job = unsigned(state.sequence[unsigned(position)])
        job_arrival = arrival[unsigned(position)]
        work = shop.times[job, unsigned(stage)]
        to_family = item_or(shop.to_family, job, 0)

        # `best` packs (start, set-up, unit), so that its minimum also settles ties. The same pass
        # finds the two earliest free times, which spares a second pass once the job is placed.
        best = earliest_free = second_free = SENTINEL
        unit = 0
        while free[unsigned(unit)] != SENTINEL:
            unit_free = free[unsigned(unit)]
            setup = look_up_setup(shop.setups, stage, family[unsigned(unit)], to_family, work)
            start = max(job_arrival, unit_free + setup)
            best = min(best, (start << LOW_BITS) | (setup << UNIT_BITS) | unit)
            second_free = min(second_free, max(earliest_free, unit_free))
            earliest_free = min(earliest_free, unit_free)
            unit += 1

        unit = best & (2**UNIT_BITS - 1)
        end = (best >> LOW_BITS) + work
        earliest_free = min(end, second_free) if free[unit] == earliest_free else earliest_free
        free[unit] = end
        keys[unsigned(turn)] = (end << LOW_BITS) | position
        setup_time += (best & LOW_MASK) >> UNIT_BITS
        if work > 0:
            family[unit] = item_or(shop.family, job, 0)
    return setup_time
