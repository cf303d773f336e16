"""The objectives of a sequence, for any shop."""

import math

import numpy as np

from sifsga.problems.objectives import COUNT, LATE_JOBS, MOVED, SETUP_TIME
from sifsga.problems.recurrence import account, empty_tally, fills_batch, score_plain
from sifsga.problems.ticks import Head, Pending, Tally, Ticks, is_plain
from sifsga.problems.timing.by_jobs import time_by_jobs
from sifsga.problems.timing.by_stages import time_by_stages
from sifsga.problems.timing.queues import sort_by
from sifsga.problems.timing.quick import is_quick, releases_rise, time_quickly
from sifsga.problems.timing.state import Log, Scratch, make_log, make_scratch, reset
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.compiling import inlined, kernel, subroutine

__all__ = ["Scratch", "logged", "make_scratch", "score", "score_sequences", "scores"]


def scores(ticks: Ticks, sequences: IntArray) -> FloatArray:
    """The nine objectives of each row of job indices, in ticks."""
    values = np.empty((len(sequences), COUNT))
    if is_plain(ticks):
        score_plain(ticks, sequences, np.empty(ticks.times.shape[1], ticks.times.dtype), values)
    else:
        score_sequences(ticks, sequences, make_scratch(ticks), values)
    return values


def logged(ticks: Ticks, sequence: IntArray) -> tuple[IntArray, Log]:
    """The sequence as it is run, with its head in place, and the times of its operations."""
    state, log = make_scratch(ticks), make_log(len(sequence), ticks.times.shape[1])
    _fill_log(ticks, np.array(sequence, np.int32), state, log)
    if ticks.units is not None:  # the kernels number the machines through
        log.unit[:] = np.maximum(log.unit - (np.cumsum(ticks.units) - ticks.units), 0)
    else:
        log.unit[:] = log.unit > 0
    return state.sequence[: len(sequence)], log


@subroutine
def score(shop: Ticks, sequence: IntArray, state: Scratch, values: FloatArray) -> None:
    """Fill `values` with the nine objectives, in ticks. The sequence may lack some of the jobs."""
    count = _arrange(shop.head, sequence, state.sequence)
    setups = _time(shop, state, count, shop.units, None)
    tally = _account_all(shop, state, count, shop.pending)
    for objective in range(COUNT):
        values[objective] = tally[objective]
    values[LATE_JOBS] *= shop.dated
    values[SETUP_TIME] += setups
    values[MOVED] += _moved(shop.rank, shop.slots, state.sequence, count)


@kernel
def score_sequences(shop: Ticks, sequences: IntArray, state: Scratch, values: FloatArray) -> None:
    """Fill a row of `values` for each sequence."""
    for row in range(len(sequences)):
        score(shop, sequences[row], state, values[row])


@kernel
def _fill_log(shop: Ticks, sequence: IntArray, state: Scratch, log: Log) -> None:
    _time(shop, state, _arrange(shop.head, sequence, state.sequence), shop.units, log)


@inlined
def _arrange(head: Head | None, sequence: IntArray, arranged: IntArray) -> int:
    """Copy a sequence, with the jobs of the head moved to their place. Returns its length."""
    count, headed = 0, False
    for job in sequence:
        if head is not None:
            if not headed and not head.exempt[job]:
                headed = True
                for pinned in head.jobs:
                    arranged[count] = pinned
                    count += 1
            if head.pinned[job]:
                continue
        arranged[count] = job
        count += 1
    return count


@inlined
def _time(shop: Ticks, state: Scratch, count: int, units: IntArray | None, log: Log | None) -> float:
    reset(state, shop.last)
    if units is None:
        for position in range(count):
            state.order[position] = position
        return time_by_jobs(shop, state, count, shop.flow, log)
    quick = log is None and is_quick(shop)
    slow_stages = len(units) if not quick else 0 if releases_rise(shop, state, count) else 1
    setups = time_by_stages(shop, state, count, units, slow_stages, log)
    if quick:
        time_quickly(shop, state, count, units, slow_stages)
    return setups


@inlined
def _account_all(shop: Ticks, state: Scratch, count: int, pending: Pending | None) -> Tally:
    """Add the jobs to what is past, in order of completion."""
    if shop.skips is not None or shop.units is not None:
        sort_by(state.order, count, state.done)
    tally, fixed = _past(shop.past), 0
    for turn in range(count):
        position = state.order[turn]
        completion = state.done[position]
        if pending is not None:
            tally, fixed = _store_pending(shop, pending, tally, fixed, turn, completion)
        ships = fills_batch(shop, shop.placed + fixed + turn)
        tally = account(shop, tally, state.sequence[position], completion, ships)
    if pending is not None:
        tally, fixed = _store_pending(shop, pending, tally, fixed, count, math.inf)
    return tally


@inlined
def _past(past: Tally | None) -> Tally:
    if past is None:
        return empty_tally()
    return past


@inlined
def _store_pending(
    shop: Ticks, pending: Pending, tally: Tally, fixed: int, free: int, until: float
) -> tuple[Tally, int]:
    """Put into batches the fixed jobs that end by `until`, after so many fixed and free ones."""
    time, cost, rate = tally.makespan, tally.inventory_cost, tally.waiting_rate
    while fixed < len(pending.completion) and pending.completion[fixed] <= until:
        cost += rate * (pending.completion[fixed] - time)
        time = pending.completion[fixed]
        rate = 0.0 if fills_batch(shop, shop.placed + fixed + free) else rate + pending.inventory_rate[fixed]
        fixed += 1
    return Tally(time, tally[1], cost, tally[3], tally[4], tally[5], tally[6], tally[7], tally[8], rate), fixed


@inlined
def _moved(rank: IntArray | None, slots: IntArray | None, sequence: IntArray, count: int) -> float:
    if rank is None or slots is None:
        return 0.0
    moved, old = 0, 0
    for position in range(count):
        if rank[sequence[position]] >= 0:
            moved += abs(slots[old] - rank[sequence[position]])
            old += 1
    return float(moved)
