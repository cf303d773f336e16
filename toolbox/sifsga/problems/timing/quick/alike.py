"""A stage at which it makes no difference which of the free machines takes a job.

The machines are a short sorted row of keys, each with the position of the job that ends then. Taking the first
machine yields those jobs in order of their ends, so that the next stage need not sort them.
"""

from sifsga.problems.timing.queues import at, join, take_first
from sifsga.problems.timing.quick.keys import LOW, NEVER, SHIFT
from sifsga.problems.timing.ticks import Ticks
from sifsga.problems.timing.workspace import Scratch
from sifsga.support.arrays import IntArray
from sifsga.support.compiling import inlined


@inlined
def serve_alike(shop: Ticks, state: Scratch, keys: IntArray, count: int, stage: int) -> None:
    """Replace the sorted keys of the jobs' arrivals by those of their ends."""
    units = state.first[stage + 1] - state.first[stage]
    if units == 1:
        _one_machine(shop, state, keys, count, stage)
    else:
        _several_machines(shop, state, keys, count, stage, min(units, count))


@inlined
def _one_machine(shop: Ticks, state: Scratch, keys: IntArray, count: int, stage: int) -> None:
    arrival, end = state.spare[0], 0
    for turn in range(count):
        arrival[keys[at(turn)] & LOW] = keys[at(turn)] >> SHIFT
    for position in range(count):
        end = (
            max(end, arrival[at(position)])
            + shop.times[at(state.sequence[at(position)]), at(stage)]
        )
        keys[at(position)] = (end << SHIFT) | position


@inlined
def _several_machines(
    shop: Ticks, state: Scratch, keys: IntArray, count: int, stage: int, units: int
) -> None:
    machines = state.spare[0]
    machines[:units] = -1
    machines[units] = keys[count] = NEVER
    moment, arrived, word, first = 0, 0, 0, -1
    for turn in range(count):
        moment = max(moment, max(first, keys[at(turn)]) >> SHIFT)
        while keys[at(arrived)] <= (moment << SHIFT) | LOW:
            word = join(state.waiting, word, keys[at(arrived)] & LOW)
            arrived += 1
        keys[at(max(turn - units, 0))] = first  # the first few are machines that have had no job
        position = take_first(state.waiting, word)
        word = position >> 6
        key = (
            (moment + shop.times[at(state.sequence[at(position)]), at(stage)]) << SHIFT
        ) | position
        unit, following = 1, machines[1]
        first = min(key, following)
        while following != NEVER:  # a counted loop would be vectorised, which is slower for so few
            larger = max(following, key)
            following = machines[at(unit + 1)]
            machines[at(unit)] = min(larger, following)
            unit += 1
    machines[0] = first
    for unit in range(units):
        keys[count - units + unit] = machines[unit]
