"""Score every place for a job at once: one position to a lane, on top of the common prefix."""

from typing import NamedTuple

import numpy as np

from sifsga.problems.objectives import FLOW_TIME, INVENTORY_COST, MAX_TARDINESS, TARDINESS_COST, TOTAL_TARDINESS
from sifsga.problems.ticks import Ticks
from sifsga.search.kernels.lanes import WIDTH, Lanes, aligned, load, maximum, minimum, padded, splat, store, widen
from sifsga.search.kernels.recurrence import Tally, account, advance
from sifsga.support.arrays import Array, FloatArray, IntArray
from sifsga.support.compiling import inlined, kernel

GATE = WIDTH + 4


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
    limits: Array
    switches: FloatArray
    """Masks, from column GATE − k on for the first k lanes: the longest time or 0; and 1 or 0."""
    needs_tardiness: bool
    needs_inventory: bool
    needs_flow_time: bool


def make_inserter(shop: Ticks, columns: IntArray) -> Inserter:
    jobs, machines = shop.times.shape
    length, wanted = padded(jobs), set(columns.tolist())
    switches = np.repeat([1.0, 0.0], GATE)
    return Inserter(
        heads=aligned((machines, length), shop.times.dtype),
        tallies=aligned((len(Tally._fields), length), float),
        holds=np.sign(np.arange(1.0, length + 1) % shop.batch_size),
        free=aligned((machines, WIDTH), shop.times.dtype),
        values=aligned((6, length), float),
        limits=(switches * max(shop.times.max(), shop.release.max())).astype(shop.times.dtype),
        switches=switches,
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
        for row in range(block - (block - length) % 4, length, 4):
            active = row - block + 1  # the lanes in which this row's job comes after the inserted one
            if active < WIDTH:
                tally = _follow(shop, work, tally, sequence, row, GATE - active, True)
            else:
                tally = _follow(shop, work, tally, sequence, row, GATE, False)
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
    return _account(shop, work, tally, job, end, load(work.holds, (block,)), splat(1.0))


@inlined
def _follow(shop: Ticks, work: Inserter, tally: Tally, sequence: IntArray, row: int, gate: int, masked: bool) -> Tally:
    """Append four jobs in one pass over the machines, so that most values stay in registers.

    If `masked`, an inactive lane gets a job of no length and no release time, which changes nothing.
    """
    a, b, c, d = sequence[max(row, 0)], sequence[max(row + 1, 0)], sequence[max(row + 2, 0)], sequence[row + 3]
    end_a, end_b = _time(work, shop.release[a], gate, masked), _time(work, shop.release[b], gate - 1, masked)
    end_c, end_d = _time(work, shop.release[c], gate - 2, masked), _time(work, shop.release[d], gate - 3, masked)
    for machine in range(len(work.free)):
        end_a = maximum(end_a, load(work.free, (machine, 0))) + _time(work, shop.times[a, machine], gate, masked)
        end_b = maximum(end_b, end_a) + _time(work, shop.times[b, machine], gate - 1, masked)
        end_c = maximum(end_c, end_b) + _time(work, shop.times[c, machine], gate - 2, masked)
        end_d = maximum(end_d, end_c) + _time(work, shop.times[d, machine], gate - 3, masked)
        store(work.free, (machine, 0), end_d)
    tally = _account(shop, work, tally, a, end_a, splat(work.holds[row + 1]), _switch(work, gate, masked))
    tally = _account(shop, work, tally, b, end_b, splat(work.holds[row + 2]), _switch(work, gate - 1, masked))
    tally = _account(shop, work, tally, c, end_c, splat(work.holds[row + 3]), _switch(work, gate - 2, masked))
    return _account(shop, work, tally, d, end_d, splat(work.holds[row + 4]), _switch(work, gate - 3, masked))


@inlined
def _time(work: Inserter, time: float, gate: int, masked: bool) -> Lanes:
    # Masks come from a table, because without AVX-512 it is slow to make them from bits.
    return minimum(splat(time), load(work.limits, (gate,))) if masked else splat(time)


@inlined
def _switch(work: Inserter, gate: int, masked: bool) -> Lanes:
    return load(work.switches, (gate,)) if masked else splat(1.0)


@inlined
def _account(shop: Ticks, work: Inserter, tally: Tally, job: int, end: Lanes, holds: Lanes, on: Lanes) -> Tally:
    """`recurrence.account` in the lanes where `on` is 1, with the same roundings."""
    before, max_tardiness, inventory_cost, tardiness_cost, total_tardiness, flow_time, waiting_rate = tally
    completion = widen(end)
    if work.needs_tardiness:
        tardiness = (maximum(completion, shop.due[job]) - shop.due[job]) * on
        max_tardiness = maximum(tardiness, max_tardiness)
        tardiness_cost = tardiness * shop.tardiness_rate[job] + tardiness_cost
        total_tardiness = tardiness + total_tardiness
    if work.needs_inventory:
        inventory_cost = (completion - before) * waiting_rate + inventory_cost
        waiting_rate = (on * shop.inventory_rate[job] + waiting_rate) * maximum(holds, splat(1.0) - on)
    if work.needs_flow_time:
        flow_time = (completion - shop.release[job]) * on + flow_time
    return Tally(completion, max_tardiness, inventory_cost, tardiness_cost, total_tardiness, flow_time, waiting_rate)
