"""Non-delay dispatching by a priority of the jobs, as a simulation of discrete events.

An operation can start once its job is ready, its tool is free, and one of its units is free and
open. Of those that can start first, the one with the best priority goes to the free unit on which
it ends first. A tie goes to the least set-up, and then to the lowest number.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sifsga.problems.jobshop.ticks import JobTicks, owners
from sifsga.problems.jobshop.timing import (
    JobState,
    end_time,
    first_free_copy,
    make_state,
    place,
    ready_time,
    reset,
    setup_time,
)
from sifsga.problems.timing.working_time import WorkingTime, to_start_time, to_working_time
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.compiling import inlined, kernel, subroutine

ANY_MODE = -1
"""Leaves the choice to the dispatcher."""
_UNKNOWN = -1
"""The rank of an event that must be looked at before any operation starts at its time."""
_BITS = 32
"""The ranks in one word of `_Queues.waiting`."""
_int64: Any = np.int64
"""Numba would compile a subroutine once more for a constant or an int32."""


class _Events(NamedTuple):
    """The next event of each job and, after those, of each unit, in a tournament tree.

    A job's event is its arrival at the units of its next operation. A unit's event is a lower bound
    on when it can next take a job, and on that job's rank.
    """

    time: FloatArray
    rank: IntArray
    winner: IntArray
    """For each node, the first event below it. Node 1 is the root, and the leaves come last."""


class _Queues(NamedTuple):
    """What each job does next, and which jobs wait for each unit."""

    by_rank: IntArray
    rank: IntArray
    next_operation: IntArray
    blockers: IntArray
    """For each job, how many of the jobs that it comes after still have operations to place."""
    follower: IntArray
    """The job that each entry of `JobTicks.after` belongs to."""
    waiting: IntArray
    """For each unit, a bit for each rank."""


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
    by_rank = np.argsort(priority, kind="stable")
    queues = _Queues(
        by_rank=by_rank,
        rank=by_rank.argsort(),
        next_operation=shop.first_operation[:-1].astype(np.int64),
        blockers=np.diff(shop.first_after).astype(np.int64),
        follower=owners(shop.first_after),
        waiting=np.zeros((units, jobs // _BITS + 1), np.int64),
    )
    count = jobs + units
    winner = np.tile(np.arange(count), 2)
    events = _Events(np.full(count, np.inf), np.full(count, _UNKNOWN), winner)
    _dispatch(shop, make_state(shop), queues, events, operations, modes, given)


@kernel
def _dispatch(
    shop: JobTicks,
    state: JobState,
    queues: _Queues,
    events: _Events,
    operations: IntArray,
    modes: IntArray,
    given: int,
) -> None:
    reset(shop, state)
    jobs = len(shop.ready)
    for job in range(jobs):
        _set_arrival(shop, state, queues, events, job, 0.0)
    for event in range(jobs, len(events.time)):
        _set_event(events, event, np.inf, _int64(_UNKNOWN))
    now = 0.0
    for index in range(len(operations)):
        if index >= given:
            operations[index], now = _next_operation(shop, state, queues, events)
        operation = _int64(operations[index])
        job = shop.job[operation]
        if modes[operation] == ANY_MODE:
            modes[operation] = _best_mode(shop, state, operation, now if index >= given else np.inf)
        place(shop, state, operation, modes[operation])
        queues.next_operation[job] += 1
        _set_arrival(shop, state, queues, events, _int64(job), now)
        if operation + 1 == shop.first_operation[job + 1]:
            for entry in range(len(shop.after)):
                if shop.after[entry] == job:
                    follower = _int64(queues.follower[entry])
                    queues.blockers[follower] -= 1
                    _set_arrival(shop, state, queues, events, follower, now)


@subroutine
def _set_arrival(
    shop: JobTicks, state: JobState, queues: _Queues, events: _Events, job: int, now: float
) -> None:
    """Enter when a job arrives at its next operation, if it has one and that time is known."""
    operation = queues.next_operation[job]
    time = np.inf
    if operation < shop.first_operation[job + 1] and queues.blockers[job] == 0:
        time = max(now, ready_time(shop, state, operation))
    _set_event(events, job, time, _int64(_UNKNOWN))


@inlined
def _next_operation(
    shop: JobTicks, state: JobState, queues: _Queues, events: _Events
) -> tuple[int, float]:
    """Run the events until an operation can start. Return it and that time."""
    jobs = len(shop.ready)
    while True:
        event = events.winner[1]
        now = events.time[event]
        time = np.inf
        rank = _UNKNOWN
        if event < jobs:
            operation = queues.next_operation[event]
            _add_to_queues(shop, queues, operation, _int64(1))
            for mode in range(shop.first_mode[operation], shop.first_mode[operation + 1]):
                unit = shop.unit[mode]
                free = max(now, state.unit_free[unit])
                _set_event(events, jobs + unit, free, _int64(_UNKNOWN))
        else:
            time, rank = _first_in_queue(shop, state, queues, event - jobs, now)
            if rank != _UNKNOWN and rank == events.rank[event]:
                operation = queues.next_operation[queues.by_rank[rank]]
                _add_to_queues(shop, queues, operation, _int64(-1))
                return operation, now
        _set_event(events, event, time, rank)


@inlined
def _add_to_queues(shop: JobTicks, queues: _Queues, operation: int, count: int) -> None:
    """Let an operation wait for all its units, or with a `count` of -1 for none any more."""
    rank = queues.rank[shop.job[operation]]
    for mode in range(shop.first_mode[operation], shop.first_mode[operation + 1]):
        queues.waiting[shop.unit[mode], rank // _BITS] += count << (rank % _BITS)


@inlined
def _first_in_queue(
    shop: JobTicks, state: JobState, queues: _Queues, unit: int, now: float
) -> tuple[float, int]:
    """`now` and the best rank that a unit can take now, or else when to look again."""
    time = _next_open(shop.working_time, shop.machine[unit], max(now, state.unit_free[unit]))
    if time > now:
        return time, _UNKNOWN
    time = np.inf
    for word in range(queues.waiting.shape[1]):
        bits = queues.waiting[unit, word]
        rank = word * _BITS
        while bits:
            if bits & 1:
                tool = shop.tool[queues.next_operation[queues.by_rank[rank]]]
                tool_free = now if tool < 0 else state.copy_free[first_free_copy(shop, state, tool)]
                if tool_free <= now:
                    return now, rank
                time = min(time, tool_free)
            bits >>= 1
            rank += 1
    return time, _UNKNOWN


@inlined
def _best_mode(shop: JobTicks, state: JobState, operation: int, now: float) -> int:
    """The mode in which an operation ends first, of the units that are free and open by `now`."""
    ready = ready_time(shop, state, operation)
    best = ANY_MODE
    best_end = np.inf
    best_setup = np.inf
    for mode in range(shop.first_mode[operation], shop.first_mode[operation + 1]):
        unit = shop.unit[mode]
        free = state.unit_free[unit]
        if free > now:
            continue
        if now < np.inf and _next_open(shop.working_time, shop.machine[unit], now) > now:
            continue
        setup = setup_time(shop, operation, mode, state.unit_family[unit])
        end = end_time(shop, mode, ready, free, setup)
        if end < best_end or (end == best_end and setup < best_setup):
            best = mode
            best_end = end
            best_setup = setup
    return best


@subroutine
def _next_open(working_time: WorkingTime, machine: int, time: float) -> float:
    """The first moment from `time` on at which a machine is open."""
    opens = to_start_time(working_time, machine, to_working_time(working_time, machine, time))
    return opens if opens > time + working_time.tolerance else time


@subroutine
def _set_event(events: _Events, event: int, time: float, rank: int) -> None:
    events.time[event] = time
    events.rank[event] = rank
    node = (len(events.time) + event) >> 1
    while node:
        one = events.winner[2 * node]
        other = events.winner[2 * node + 1]
        is_first = events.time[one] < events.time[other] or (
            events.time[one] == events.time[other] and events.rank[one] <= events.rank[other]
        )
        events.winner[node] = one if is_first else other
        node >>= 1
