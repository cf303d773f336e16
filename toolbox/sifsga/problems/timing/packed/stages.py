"""Pass the jobs from stage to stage as a sorted row of keys, in each stage's working time."""

from sifsga.problems.timing.packed.distinct_units import time_distinct_units
from sifsga.problems.timing.packed.interchangeable_units import time_interchangeable_units
from sifsga.problems.timing.packed.keys import LOW_BITS, LOW_MASK, sort_keys
from sifsga.problems.timing.queues import sort_by_time
from sifsga.problems.timing.ticks import Ticks
from sifsga.problems.timing.working_time import WEEKLY, WorkingTime, to_end_time, to_working_time
from sifsga.problems.timing.workspace import TimingState
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined


@inlined
def time_packed(
    shop: Ticks,
    state: TimingState,
    count: int,
    distinct_until: int | None,
    interchangeable_from: int | None,
) -> float:
    """Time the first `count` positions into `state.job_end`, and return the total set-up time.

    `state.order` is left nearly in order of completion. The last two arguments are `state`'s.
    """
    keys = state.buffers[3]
    stages = shop.times.shape[1]
    sort_by_time(state.order, count, state.job_end)
    for turn in range(count):
        position = state.order[turn]
        state.arrival[position] = state.job_end[position]
        keys[turn] = (int(state.job_end[position]) << LOW_BITS) | position
    setup_time = 0
    for stage in range(stages):
        _convert_keys(shop.working_time, state, keys, count, stage)
        if distinct_until is not None and stage < distinct_until:
            setup_time += time_distinct_units(shop, state, keys, count, stage)
        if interchangeable_from is not None and stage >= interchangeable_from:
            time_interchangeable_units(shop, state, keys, count, stage)
    for turn in range(count):
        state.order[turn] = keys[turn] & LOW_MASK
        _store_clock_time(shop.working_time, state, keys[turn], stages - 1)
    return float(setup_time)


@inlined
def _convert_keys(
    working_time: WorkingTime | None, state: TimingState, keys: IntArray, count: int, stage: int
) -> None:
    """Convert the keys to a stage's working time, unless the stage before has the same."""
    if working_time is not None and (
        stage == 0 or working_time.bounds[stage, WEEKLY] != working_time.bounds[stage - 1, WEEKLY]
    ):
        for turn in range(count):
            position = keys[turn] & LOW_MASK
            _store_clock_time(working_time, state, keys[turn], stage - 1)
            state.arrival[position] = to_working_time(working_time, stage, state.job_end[position])
            keys[turn] = (int(state.arrival[position]) << LOW_BITS) | position
        sort_keys(keys, count)


@inlined
def _store_clock_time(
    working_time: WorkingTime | None, state: TimingState, key: int, stage: int
) -> None:
    """Set `state.job_end` from a key in a stage's working time.

    A job that has skipped every stage since its key was converted keeps the clock time that it had.
    """
    position = key & LOW_MASK
    time = key >> LOW_BITS
    if time != state.arrival[position]:
        state.job_end[position] = to_end_time(working_time, stage, time)
