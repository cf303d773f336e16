"""A stage whose machines must be told apart, by their set-ups or their past, or which some jobs skip."""

from sifsga.problems.timing.queues import at, join, take_first
from sifsga.problems.timing.quick.keys import LOW, NEVER, SHIFT, merge, sort_keys
from sifsga.problems.timing.ticks import Ticks
from sifsga.problems.timing.workspace import UNIT_BITS, Scratch, entry, visits
from sifsga.support.arrays import Array, IntArray
from sifsga.support.compiling import inlined


@inlined
def serve_unlike(shop: Ticks, state: Scratch, keys: IntArray, count: int, stage: int) -> int:
    """Replace the sorted keys of the jobs' arrivals by those of their ends, and return the sum of the set-ups."""
    arrival, passing, visitors = state.spare[0], state.spare[1], 0
    for turn in range(count):
        key = keys[at(turn)]
        if visits(shop.skips, at(state.sequence[key & LOW]), at(stage)):
            arrival[key & LOW], keys[at(visitors)] = key >> SHIFT, key
            visitors += 1
        else:
            passing[at(turn - visitors)] = key
    setups = _serve(shop, state, keys, visitors, stage, arrival)
    sort_keys(keys, visitors)
    merge(keys, visitors, passing, count - visitors)
    return setups


@inlined
def _serve(
    shop: Ticks, state: Scratch, keys: IntArray, count: int, stage: int, arrival: IntArray
) -> int:
    first, end = state.first[stage], state.first[stage + 1]
    free, last, first_free = state.spare[2], state.last[first:], NEVER
    for unit in range(end - first):
        free[unit] = state.free[first + unit]
        first_free = min(first_free, free[unit])
    free[end - first] = keys[count] = NEVER
    chooses = stage > 0 and end - first > 1
    moment = (
        0 if chooses else (NEVER >> SHIFT) - 1
    )  # by then all have come, so they go in the order of the sequence
    setups, arrived, word = 0, 0, 0
    for turn in range(count):
        moment = max(moment, first_free, keys[at(turn)] >> SHIFT)
        while keys[at(arrived)] >> SHIFT <= moment:
            word = join(state.waiting, word, keys[at(arrived)] & LOW)
            arrived += 1
        position = take_first(state.waiting, word)
        word = position >> 6
        job, there = at(state.sequence[at(position)]), arrival[at(position)]
        work, to_family = shop.times[job, at(stage)], entry(shop.to_family, job, 0)

        best, unit, first_free, second_free = NEVER, 0, NEVER, NEVER
        while free[at(unit)] != NEVER:
            since, setup = (
                free[at(unit)],
                _setup(shop.setups, stage, last[at(unit)], to_family, work),
            )
            best = min(best, (max(there, since + setup) << SHIFT) | (setup << UNIT_BITS) | unit)
            first_free, second_free = (
                min(first_free, since),
                min(second_free, max(first_free, since)),
            )
            unit += 1

        unit, done = best & (2**UNIT_BITS - 1), (best >> SHIFT) + work
        first_free = min(done, second_free) if free[unit] == first_free else first_free
        free[unit], keys[at(turn)] = done, (done << SHIFT) | position
        setups += (best & LOW) >> UNIT_BITS
        if work > 0:
            last[unit] = entry(shop.family, job, 0)
    return setups


@inlined
def _setup(setups: Array | None, stage: int, before: int, after: int, work: int) -> int:
    if setups is None:
        return 0
    return setups[at(min(stage, len(setups) - 1)), at(before), at(after)] if work > 0 else 0
