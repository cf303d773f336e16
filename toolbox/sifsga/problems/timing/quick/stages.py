"""The jobs go from stage to stage as a sorted row of keys, in the working time of the stage at hand."""

from sifsga.problems.timing.queues import sort_by
from sifsga.problems.timing.quick.alike import serve_alike
from sifsga.problems.timing.quick.keys import LOW, SHIFT, sort_keys
from sifsga.problems.timing.quick.unlike import serve_unlike
from sifsga.problems.timing.ticks import Ticks
from sifsga.problems.timing.working_time import WEEKLY, WorkingTime, ending, worked
from sifsga.problems.timing.workspace import Scratch
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined


@inlined
def time_quickly(
    shop: Ticks, state: Scratch, count: int, unlike_until: int | None, alike_from: int | None
) -> float:
    """Leave the completions in `state.done`, nearly sorted in `state.order`, and return the sum of the set-ups."""
    keys, stages, setups = state.spare[3], shop.times.shape[1], 0
    sort_by(state.order, count, state.done)
    for turn in range(count):
        position = state.order[turn]
        state.arrival[position] = state.done[position]
        keys[turn] = (int(state.done[position]) << SHIFT) | position
    for stage in range(stages):
        _change_calendar(shop.working_time, state, keys, count, stage)
        if unlike_until is not None and stage < unlike_until:
            setups += serve_unlike(shop, state, keys, count, stage)
        if alike_from is not None and stage >= alike_from:
            serve_alike(shop, state, keys, count, stage)
    for turn in range(count):
        state.order[turn] = keys[turn] & LOW
        _note_end(shop.working_time, state, keys[turn], stages - 1)
    return float(setups)


@inlined
def _change_calendar(
    working_time: WorkingTime | None, state: Scratch, keys: IntArray, count: int, stage: int
) -> None:
    """Stages in a row that share their working time need no clock between them."""
    if working_time is not None and (
        stage == 0 or working_time.bounds[stage, WEEKLY] != working_time.bounds[stage - 1, WEEKLY]
    ):
        for turn in range(count):
            position = keys[turn] & LOW
            _note_end(working_time, state, keys[turn], stage - 1)
            state.arrival[position] = worked(working_time, stage, state.done[position])
            keys[turn] = (int(state.arrival[position]) << SHIFT) | position
        sort_keys(keys, count)


@inlined
def _note_end(working_time: WorkingTime | None, state: Scratch, key: int, stage: int) -> None:
    """Set `state.done`, unless the job has skipped every stage since it came to this calendar."""
    position, time = key & LOW, key >> SHIFT
    if time != state.arrival[position]:
        state.done[position] = ending(working_time, stage, time)
