"""Non-delay dispatching by a priority of the jobs, as a simulation of discrete events.

An operation can start once its job is ready, its tool is free, and one of its units is free and
open. Of those that can start first, the one with the best priority goes to the free unit on which
it ends first. A tie goes to the least set-up, and then to the lowest number.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sifsga.problems.jobshop.records import ShopRecords, as_records, record_type
from sifsga.problems.jobshop.ticks import JobTicks, owners
from sifsga.problems.jobshop.timing import (
    end_time,
    first_free_copy,
    place,
    ready_time,
    reset,
    setup_time,
)
from sifsga.problems.timing.working_time import WorkingTime, to_start_time, to_working_time
from sifsga.support.arrays import Array, IntArray
from sifsga.support.compiling import inlined, kernel, subroutine

ANY_MODE = -1
"""Leaves the choice to the dispatcher."""
_UNKNOWN = -1
"""The rank of an event that must be looked at before any operation starts at its time."""
_BITS = 32
"""The ranks in one word of a unit's queue."""
_int64: Any = np.int64
"""Numba would compile a subroutine once more for a constant or an int32."""


_EVENT = record_type("rank winner", "time")
"""A node of a tournament tree, whose root is node 1. The leaves come last, one for each job and
then for each unit, and hold its next event. A node's `winner` is the first leaf below it.

A job's event is its arrival at the units of its next operation. A unit's event is a lower bound on
when it can next take a job, and on that job's rank.
"""
_PROGRESS = record_type("rank job_of_rank next_operation blockers", "")
"""For each job. `blockers` counts the jobs that it comes after, until they are all placed."""


def dispatch(
    shop: JobTicks, priority: ArrayLike, first: ArrayLike = (), modes: IntArray | None = None
) -> tuple[IntArray, IntArray]:
    """Order all operations, and choose their modes.

    Args:
        shop: The shop.
        priority: A number for each job. The least goes first, and of equal ones the earlier job.
        first: Operations that are placed before all others, in this order, which must be valid.
        modes: For each operation, the mode to use if it is among `first`. With `ANY_MODE`, the
            default, it takes the one in which it ends first.

    Returns:
        The operations in order, and the mode of each of the shop's operations.
    """
    given = np.asarray(first, np.int32)
    operations = np.zeros(len(shop.job), np.int32)
    operations[: len(given)] = given
    chosen = np.full(len(shop.job), ANY_MODE, np.int32)
    if modes is not None:
        chosen[given] = modes[given]
    _fill(shop, priority, operations, chosen, len(given))
    return operations, chosen


def choose_modes(shop: JobTicks, operations: IntArray) -> IntArray:
    """Place some operations in this order, each in the mode in which it ends first.

    Returns:
        The mode of each of the shop's operations; `ANY_MODE` for those that were not placed.
    """
    modes = np.full(len(shop.job), ANY_MODE, np.int32)
    _fill(shop, shop.due, np.array(operations, np.int32), modes, len(operations))
    return modes


def _fill(
    shop: JobTicks, priority: ArrayLike, operations: IntArray, modes: IntArray, given: int
) -> None:
    """Fill in the operations after the first `given`, and the modes that are `ANY_MODE`."""
    jobs = len(shop.ready)
    units = len(shop.machine)
    progress = np.zeros(jobs, _PROGRESS)
    progress["job_of_rank"] = np.argsort(priority, kind="stable")
    progress["rank"] = progress["job_of_rank"].argsort()
    progress["next_operation"] = shop.first_operation[:-1]
    progress["blockers"] = np.diff(shop.first_after)
    events = np.zeros(2 * (jobs + units), _EVENT)
    events["time"] = np.inf
    events["winner"] = _any_leaf_below(len(events))
    waiting = np.zeros((units, jobs // _BITS + 1), np.int64)  # for each unit, a bit for each rank
    followers = owners(shop.first_after)
    _dispatch(as_records(shop), progress, followers, waiting, events, operations, modes, given)


def _any_leaf_below(nodes: int) -> IntArray:
    leaf = np.arange(nodes).clip(min=1)
    while (is_inner := leaf < nodes // 2).any():
        leaf[is_inner] *= 2
    return leaf


@kernel
def _dispatch(
    shop: ShopRecords,
    progress: Array,
    followers: IntArray,
    waiting: IntArray,
    events: Array,
    operations: IntArray,
    modes: IntArray,
    given: int,
) -> None:
    reset(shop)
    now = 0.0
    for job in range(len(shop.jobs)):
        _set_arrival(shop, progress, events, job, now)
    for index in range(len(operations)):
        operation = _int64(operations[index])
        if index >= given:
            operation, now = _next_operation(shop, progress, waiting, events)
        mode = _place_best(shop, operation, modes[operation], now if index >= given else np.inf)
        operations[index] = operation
        modes[operation] = mode
        job = shop.operations[operation].job
        progress[job].next_operation += 1
        _set_arrival(shop, progress, events, job, now)
        if operation + 1 == shop.jobs[job].end_operation:
            for entry in range(len(shop.after)):
                if shop.after[entry] == job:
                    progress[followers[entry]].blockers -= 1
                    _set_arrival(shop, progress, events, _int64(followers[entry]), now)


@subroutine
def _set_arrival(shop: ShopRecords, progress: Array, events: Array, job: int, now: float) -> None:
    """Enter when a job arrives at its next operation, if it has one and that time is known."""
    operation = progress[job].next_operation
    time = np.inf
    if operation < shop.jobs[job].end_operation and progress[job].blockers == 0:
        time = max(now, ready_time(shop, operation))
    _set_event(events, job, time, _int64(_UNKNOWN))


@inlined
def _next_operation(
    shop: ShopRecords, progress: Array, waiting: IntArray, events: Array
) -> tuple[int, float]:
    """Run the events until an operation can start. Return it and that time."""
    jobs = len(shop.jobs)
    while True:
        leaf = events[1].winner
        event = leaf - len(events) // 2
        now = events[leaf].time
        time = np.inf
        rank = _UNKNOWN
        if event < jobs:
            step = shop.operations[progress[event].next_operation]
            for mode in range(step.first_mode, step.end_mode):
                unit = shop.modes[mode].unit
                waiting[unit, progress[event].rank // _BITS] += 1 << (progress[event].rank % _BITS)
                _set_event(events, jobs + unit, max(now, shop.units[unit].free), _int64(_UNKNOWN))
        else:
            time, rank = _first_in_queue(shop, progress, waiting, event - jobs, now)
            if rank != _UNKNOWN and rank == events[leaf].rank:
                operation = progress[progress[rank].job_of_rank].next_operation
                step = shop.operations[operation]
                for mode in range(step.first_mode, step.end_mode):
                    waiting[shop.modes[mode].unit, rank // _BITS] -= 1 << (rank % _BITS)
                return operation, now
        _set_event(events, event, time, rank)


@inlined
def _first_in_queue(
    shop: ShopRecords, progress: Array, waiting: IntArray, unit: int, now: float
) -> tuple[float, int]:
    """`now` and the best rank that a unit can take now, or else when to look again."""
    time = _next_open(shop.working_time, shop.units[unit].machine, max(now, shop.units[unit].free))
    if time > now:
        return time, _UNKNOWN
    time = np.inf
    for word in range(waiting.shape[1]):
        bits = waiting[unit, word]
        rank = word * _BITS
        while bits:
            if bits & 1:
                operation = progress[progress[rank].job_of_rank].next_operation
                copy = first_free_copy(shop.copies, shop.operations[operation])
                if copy < 0 or shop.copies[copy].free <= now:
                    return now, rank
                time = min(time, shop.copies[copy].free)
            bits >>= 1
            rank += 1
    return time, _UNKNOWN


@inlined
def _place_best(shop: ShopRecords, operation: int, wanted: int, now: float) -> int:
    """Place an operation in the `wanted` mode, and return that.

    With `ANY_MODE`, it takes the one in which it ends first, of the units that are free and open
    by `now`.
    """
    ready = ready_time(shop, operation)
    best = ANY_MODE
    best_end = np.inf
    best_setup = np.inf
    for mode in range(shop.operations[operation].first_mode, shop.operations[operation].end_mode):
        unit = shop.units[shop.modes[mode].unit]
        if unit.free > now or (wanted != ANY_MODE and wanted != mode):
            continue
        if now < np.inf and _next_open(shop.working_time, unit.machine, now) > now:
            continue
        setup = setup_time(shop, operation, mode)
        end = end_time(shop, mode, ready, setup)
        if end < best_end or (end == best_end and setup < best_setup):
            best = mode
            best_end = end
            best_setup = setup
    place(shop, operation, best, best_setup, best_end)
    return best


@subroutine
def _next_open(working_time: WorkingTime, machine: int, time: float) -> float:
    """The first moment from `time` on at which a machine is open."""
    opens = to_start_time(working_time, machine, to_working_time(working_time, machine, time))
    return opens if opens > time + working_time.tolerance else time


@subroutine
def _set_event(events: Array, event: int, time: float, rank: int) -> None:
    node = len(events) // 2 + event
    events[node].time = time
    events[node].rank = rank
    while node > 1:
        node >>= 1
        one = events[events[2 * node].winner]
        other = events[events[2 * node + 1].winner]
        is_first = one.time < other.time or (one.time == other.time and one.rank <= other.rank)
        events[node].winner = events[2 * node + (0 if is_first else 1)].winner
