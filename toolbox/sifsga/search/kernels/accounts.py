"""The objectives of a pack's sequences, from their completions: a short pass for each kind."""

import numpy as np

from sifsga.problems.objectives import (
    FLOW_TIME,
    INVENTORY_COST,
    LATE_JOBS,
    MAKESPAN,
    MAX_TARDINESS,
    MOVED,
    TARDINESS_COST,
    TOTAL_TARDINESS,
)
from sifsga.search.kernels.lanes import if_negative, load, maximum, splat, store
from sifsga.search.kernels.line import (
    DUE,
    INVENTORY_RATE,
    RANK,
    RANKED,
    RELEASE,
    TARDINESS_RATE,
    WAITING_RATE,
    Line,
)
from sifsga.search.kernels.pack import Pack
from sifsga.support.arrays import Array, IntArray
from sifsga.support.compiling import inlined

_DATED = 1 << MAX_TARDINESS | 1 << TARDINESS_COST | 1 << TOTAL_TARDINESS | 1 << LATE_JOBS


@inlined
def account(line: Line, pack: Pack, first: int, stop: int, tally: Array) -> None:
    """Add the positions from `first` up to `stop` to a tally."""
    rows, completions = pack.order[first:stop], pack.completions[first:stop]
    if line.wanted & _DATED:
        _tardiness(rows, completions, pack.facts, tally)
    if line.wanted & 1 << INVENTORY_COST:
        _inventory(rows, completions, pack.facts, line.holds[first:stop], tally)
    if line.wanted & 1 << MOVED:
        _moved(rows, pack.facts, tally)
    makespan, flow_time = load(tally, (MAKESPAN, 0)), load(tally, (FLOW_TIME, 0))
    for index in range(len(rows)):
        completion = load(completions, (index, 0))
        makespan = maximum(makespan, completion)
        if line.wanted & 1 << FLOW_TIME:
            flow_time = completion - load(pack.facts, (rows[index], RELEASE, 0)) + flow_time
    store(tally, (MAKESPAN, 0), makespan)
    store(tally, (FLOW_TIME, 0), flow_time)


@inlined
def _tardiness(rows: IntArray, completions: Array, facts: Array, tally: Array) -> None:
    most, cost = load(tally, (MAX_TARDINESS, 0)), load(tally, (TARDINESS_COST, 0))
    total, late = load(tally, (TOTAL_TARDINESS, 0)), load(tally, (LATE_JOBS, 0))
    for index in range(len(rows)):
        row = rows[index]
        lateness = load(completions, (index, 0)) - load(facts, (row, DUE, 0))
        tardiness = maximum(lateness, 0)
        most, total = maximum(most, tardiness), total + tardiness
        cost = tardiness * load(facts, (row, TARDINESS_RATE, 0)) + cost
        late = if_negative(splat(np.float32(0)) - lateness, splat(np.float32(1)), 0) + late
    store(tally, (MAX_TARDINESS, 0), most)
    store(tally, (TARDINESS_COST, 0), cost)
    store(tally, (TOTAL_TARDINESS, 0), total)
    store(tally, (LATE_JOBS, 0), late)


@inlined
def _inventory(
    rows: IntArray, completions: Array, facts: Array, holds: Array, tally: Array
) -> None:
    """The cost accrues from one completion to the next, until the batch ships."""
    cost, waiting, before = (
        load(tally, (INVENTORY_COST, 0)),
        load(tally, (WAITING_RATE, 0)),
        load(tally, (MAKESPAN, 0)),
    )
    for index in range(len(rows)):
        completion = load(completions, (index, 0))
        cost = (completion - before) * waiting + cost
        waiting = (waiting + load(facts, (rows[index], INVENTORY_RATE, 0))) * holds[index]
        before = completion
    store(tally, (INVENTORY_COST, 0), cost)
    store(tally, (WAITING_RATE, 0), waiting)


@inlined
def _moved(rows: IntArray, facts: Array, tally: Array) -> None:
    moved, ranked = load(tally, (MOVED, 0)), load(tally, (RANKED, 0))
    for index in range(len(rows)):
        old = load(facts, (rows[index], RANK, 0))
        moved = if_negative(old, moved, maximum(old - ranked, ranked - old) + moved)
        ranked = if_negative(old, ranked, ranked + 1)
    store(tally, (MOVED, 0), moved)
    store(tally, (RANKED, 0), ranked)
