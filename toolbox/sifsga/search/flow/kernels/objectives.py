"""The objectives of 16 sequences from their completions, with a short pass for each kind."""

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
from sifsga.search.flow.kernels.lane_buffers import LaneBuffers
from sifsga.search.flow.kernels.lane_shop import (
    DUE,
    INVENTORY_RATE,
    OLD_JOBS,
    OLD_RANK,
    RELEASE,
    TARDINESS_RATE,
    WAITING_RATE,
    LaneShop,
)
from sifsga.search.kernels.lanes import if_negative, load, maximum, splat, store
from sifsga.support.arrays import Array, IntArray
from sifsga.support.compiling import inlined

_NEED_DUE_DATES = 1 << MAX_TARDINESS | 1 << TARDINESS_COST | 1 << TOTAL_TARDINESS | 1 << LATE_JOBS


@inlined
def add_objectives(
    shop: LaneShop, buffers: LaneBuffers, first: int, stop: int, totals: Array
) -> None:
    """Add the jobs at the positions from `first` up to `stop`, already timed, to `totals`."""
    rows = buffers.order[first:stop]
    completions = buffers.completions[first:stop]
    if shop.needed & _NEED_DUE_DATES:
        _add_tardiness(rows, completions, buffers.job_data, totals)
    if shop.needed & 1 << INVENTORY_COST:
        _add_inventory(rows, completions, buffers.job_data, shop.batch_open[first:stop], totals)
    if shop.needed & 1 << MOVED:
        _add_moved(rows, buffers.job_data, totals)
    makespan = load(totals, (MAKESPAN, 0))
    flow_time = load(totals, (FLOW_TIME, 0))
    for index in range(len(rows)):
        completion = load(completions, (index, 0))
        makespan = maximum(makespan, completion)
        if shop.needed & 1 << FLOW_TIME:
            flow_time = completion - load(buffers.job_data, (rows[index], RELEASE, 0)) + flow_time
    store(totals, (MAKESPAN, 0), makespan)
    store(totals, (FLOW_TIME, 0), flow_time)


@inlined
def _add_tardiness(rows: IntArray, completions: Array, job_data: Array, totals: Array) -> None:
    greatest = load(totals, (MAX_TARDINESS, 0))
    cost = load(totals, (TARDINESS_COST, 0))
    total = load(totals, (TOTAL_TARDINESS, 0))
    late_jobs = load(totals, (LATE_JOBS, 0))
    for index in range(len(rows)):
        row = rows[index]
        lateness = load(completions, (index, 0)) - load(job_data, (row, DUE, 0))
        tardiness = maximum(lateness, 0)
        greatest = maximum(greatest, tardiness)
        total = total + tardiness
        cost = tardiness * load(job_data, (row, TARDINESS_RATE, 0)) + cost
        is_late = if_negative(splat(np.float32(0)) - lateness, splat(np.float32(1)), 0)
        late_jobs = is_late + late_jobs
    store(totals, (MAX_TARDINESS, 0), greatest)
    store(totals, (TARDINESS_COST, 0), cost)
    store(totals, (TOTAL_TARDINESS, 0), total)
    store(totals, (LATE_JOBS, 0), late_jobs)


@inlined
def _add_inventory(
    rows: IntArray, completions: Array, job_data: Array, batch_open: Array, totals: Array
) -> None:
    """The cost accrues from one completion to the next, until the batch ships."""
    cost = load(totals, (INVENTORY_COST, 0))
    rate = load(totals, (WAITING_RATE, 0))
    previous = load(totals, (MAKESPAN, 0))
    for index in range(len(rows)):
        completion = load(completions, (index, 0))
        cost = (completion - previous) * rate + cost
        rate = (rate + load(job_data, (rows[index], INVENTORY_RATE, 0))) * batch_open[index]
        previous = completion
    store(totals, (INVENTORY_COST, 0), cost)
    store(totals, (WAITING_RATE, 0), rate)


@inlined
def _add_moved(rows: IntArray, job_data: Array, totals: Array) -> None:
    """How far each job is from its rank in the old plan. New jobs have the rank -1."""
    moved = load(totals, (MOVED, 0))
    rank = load(totals, (OLD_JOBS, 0))
    for index in range(len(rows)):
        old_rank = load(job_data, (rows[index], OLD_RANK, 0))
        moved = if_negative(old_rank, moved, maximum(old_rank - rank, rank - old_rank) + moved)
        rank = if_negative(old_rank, rank, rank + 1)
    store(totals, (MOVED, 0), moved)
    store(totals, (OLD_JOBS, 0), rank)
