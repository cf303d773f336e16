"""Score every place for a job at once: one position to a lane, on top of the common prefix."""

from typing import NamedTuple

import numpy as np

from sifsga.arrays import Array, FloatArray, IntArray
from sifsga.compiling import inlined, kernel
from sifsga.problems.objectives import FLOW_TIME, INVENTORY_COST, MAX_TARDINESS, TARDINESS_COST, TOTAL_TARDINESS
from sifsga.problems.recurrence import Tally, account, advance
from sifsga.problems.ticks import Ticks
from sifsga.search.lanes import ALL_LANES, WIDTH, Lanes, aligned, load, maximum, padded, splat, store, where, widen


class Inserter(NamedTuple):
    """Scratch space, in which column p belongs to position p."""

    heads: Array
    """When each machine is free of the first p jobs."""
    tallies: FloatArray
    """The tally of the first p jobs."""
    holds: FloatArray
    """0 where a batch ships, else 1."""
    free: Array
    """When each machine is free, in each lane."""
    values: FloatArray
    """The answer: the six objectives with the job at p. Those that were not asked for are meaningless."""
    needs_tardiness: bool
    needs_inventory: bool
    needs_flow_time: bool


def make_inserter(shop: Ticks, columns: IntArray) -> Inserter:
    jobs, machines = shop.times.shape
    length, wanted = padded(jobs), set(columns.tolist())
    return Inserter(
        heads=aligned((machines, length), shop.times.dtype),
        tallies=aligned((len(Tally._fields), length), float),
        holds=np.sign(np.arange(1.0, length + 1) % shop.batch_size),
        free=aligned((machines, WIDTH), shop.times.dtype),
        values=aligned((6, length), float),
        needs_tardiness=bool(wanted & {MAX_TARDINESS, TARDINESS_COST, TOTAL_TARDINESS}),
        needs_inventory=INVENTORY_COST in wanted,
        needs_flow_time=FLOW_TIME in wanted,
    )


@kernel
def score_insertions(
    shop: Ticks, work: Inserter, sequence: IntArray, length: int, job: int, first: int, last: int, known: int
) -> None:
    """Score `job` at each position from `first` to `last` of `sequence[:length]`.

    `known` says how many leading jobs are as they were when the prefixes were last computed.
    """
    _extend_prefixes(shop, work, sequence, known, last)
    for block in range(first, last + 1, WIDTH):
        tally = _place(shop, work, job, block)
        for row in range(block, length, 4):
            if row - block < WIDTH or row + 4 > length:
                tally = _follow(shop, work, tally, sequence, row, _active(row, block, length))
            else:
                tally = _follow(shop, work, tally, sequence, row, (ALL_LANES, ALL_LANES, ALL_LANES, ALL_LANES))
        for objective in range(6):
            store(work.values, (objective, block), tally[objective])


@inlined
def _extend_prefixes(shop: Ticks, work: Inserter, sequence: IntArray, known: int, last: int) -> None:
    t = work.tallies[:, known]
    tally = Tally(t[0], t[1], t[2], t[3], t[4], t[5], t[6])
    for position in range(known, last):
        job = sequence[position]
        completion = advance(shop, job, work.heads[:, position], work.heads[:, position + 1])
        tally = account(shop, tally, job, completion, work.holds[position] == 0)
        for field in range(len(tally)):
            work.tallies[field, position + 1] = tally[field]


@inlined
def _place(shop: Ticks, work: Inserter, job: int, block: int) -> Tally:
    """Put the job behind 16 consecutive prefixes."""
    end = splat(shop.release[job])
    for machine in range(len(work.free)):
        end = maximum(end, load(work.heads, (machine, block))) + shop.times[job, machine]
        store(work.free, (machine, 0), end)
    t = work.tallies
    tally = Tally(
        load(t, (0, block)),
        load(t, (1, block)),
        load(t, (2, block)),
        load(t, (3, block)),
        load(t, (4, block)),
        load(t, (5, block)),
        load(t, (6, block)),
    )
    return _account(shop, work, tally, job, end, load(work.holds, (block,)), ALL_LANES)


@inlined
def _active(row: int, block: int, length: int) -> tuple[int, int, int, int]:
    """For four rows, the lanes in which that row's job comes after the inserted one."""
    lanes = (2 << min(row - block, WIDTH)) - 1
    return (
        lanes,
        (2 * lanes + 1) * (row + 1 < length),
        (4 * lanes + 3) * (row + 2 < length),
        (8 * lanes + 7) * (row + 3 < length),
    )


@inlined
def _follow(
    shop: Ticks, work: Inserter, tally: Tally, sequence: IntArray, row: int, active: tuple[int, int, int, int]
) -> Tally:
    """Append four jobs in one pass over the machines, so that most values stay in registers.

    An inactive lane gets a job of no length and no release time, which changes nothing.
    """
    last = len(sequence) - 1
    a, b, c, d = (
        sequence[row],
        sequence[min(row + 1, last)],
        sequence[min(row + 2, last)],
        sequence[min(row + 3, last)],
    )
    end_a, end_b = _only(active[0], shop.release[a]), _only(active[1], shop.release[b])
    end_c, end_d = _only(active[2], shop.release[c]), _only(active[3], shop.release[d])
    for machine in range(len(work.free)):
        end_a = maximum(end_a, load(work.free, (machine, 0))) + _only(active[0], shop.times[a, machine])
        end_b = maximum(end_b, end_a) + _only(active[1], shop.times[b, machine])
        end_c = maximum(end_c, end_b) + _only(active[2], shop.times[c, machine])
        end_d = maximum(end_d, end_c) + _only(active[3], shop.times[d, machine])
        store(work.free, (machine, 0), end_d)
    tally = _account(shop, work, tally, a, end_a, work.holds[row + 1], active[0])
    tally = _account(shop, work, tally, b, end_b, work.holds[row + 2], active[1])
    tally = _account(shop, work, tally, c, end_c, work.holds[row + 3], active[2])
    return _account(shop, work, tally, d, end_d, work.holds[row + 4], active[3])


@inlined
def _only(active: int, value: float) -> Lanes:
    return where(active, splat(value), 0)


@inlined
def _account(shop: Ticks, work: Inserter, tally: Tally, job: int, end: Lanes, holds: Lanes, active: int) -> Tally:
    """`recurrence.account` in the active lanes, with the same operations in the same order."""
    before, max_tardiness, inventory_cost, tardiness_cost, total_tardiness, flow_time, waiting_rate = tally
    completion = widen(end)
    if work.needs_tardiness:
        tardiness = where(active, maximum(completion - shop.due[job], 0), 0)
        max_tardiness = maximum(tardiness, max_tardiness)
        tardiness_cost = tardiness * shop.tardiness_rate[job] + tardiness_cost
        total_tardiness = tardiness + total_tardiness
    if work.needs_inventory:
        inventory_cost = (completion - before) * waiting_rate + inventory_cost
        waiting_rate = where(active, (splat(shop.inventory_rate[job]) + waiting_rate) * holds, waiting_rate)
    if work.needs_flow_time:
        flow_time = where(active, completion - shop.release[job] + flow_time, flow_time)
    return Tally(completion, max_tardiness, inventory_cost, tardiness_cost, total_tardiness, flow_time, waiting_rate)
