"""Two plans that need no search: carrying on with the old queues, and putting jobs first."""

import heapq
from collections.abc import Iterator, Sequence

import numpy as np

from sifsga.problems.jobshop.dispatching import ANY_MODE, choose_modes, dispatch
from sifsga.problems.jobshop.shop_state import previous_on_unit
from sifsga.problems.jobshop.ticks import JobTicks, owners
from sifsga.problems.jobshop.timing import END, FREE, READY, SETUP, placement_times
from sifsga.support.arrays import IntArray


def carrying_on(ticks: JobTicks, queued: IntArray) -> tuple[IntArray, IntArray]:
    """The operations in order and their modes, with the old queues kept as far as they can be.

    `queued` holds the old plan's operations in their order. One that cannot run on
    its old unit takes that on which it ends first. A new step goes just before its job's next old
    one. What is left, such as new jobs, is dispatched last in the shop's order.
    """
    operation_of_mode = owners(ticks.first_mode)
    old_modes = np.flatnonzero(ticks.unit == ticks.old_unit[operation_of_mode])
    modes = np.full(len(ticks.job), ANY_MODE)
    modes[operation_of_mode[old_modes]] = old_modes
    previous = previous_on_unit(queued[modes[queued] != ANY_MODE], ticks.old_unit)
    rank = np.full(len(ticks.job), np.inf)
    rank[queued] = np.arange(len(queued))
    order = list(_in_order_of_rank(ticks, rank.tolist(), previous.tolist()))
    return dispatch(ticks, np.arange(len(ticks.ready)), order, modes)


def _in_order_of_rank(ticks: JobTicks, rank: list[float], previous: list[int]) -> Iterator[int]:
    """A topological order, by Kahn's algorithm, up to the last operation that has a finite rank.

    It obeys the routes and `after`. An operation passes its `previous` one only in a deadlock.
    """
    job = ticks.job.tolist()
    followers: list[list[int]] = [[] for _ in job]
    for operation in reversed(range(len(job) - 1)):
        if job[operation] == job[operation + 1]:
            followers[operation].append(operation + 1)
            if rank[operation] == np.inf:
                rank[operation] = rank[operation + 1]
    for before, after in zip(ticks.after, owners(ticks.first_after), strict=True):
        followers[ticks.first_operation[before + 1] - 1].append(int(ticks.first_operation[after]))
    blockers = [0] * len(job)
    for operation in (each for several in followers for each in several):
        blockers[operation] += 1
    next_in_queue = {before: operation for operation, before in enumerate(previous)}
    is_placed = [False] * len(job) + [True]  # the last is for a `previous` of -1

    def entry(operation: int) -> tuple[bool, float, int]:
        return not is_placed[previous[operation]], rank[operation], operation

    heap = sorted(entry(operation) for operation in range(len(job)) if not blockers[operation])
    left = sum(value < np.inf for value in rank)
    while left:
        *_, operation = heapq.heappop(heap)
        if is_placed[operation]:
            continue
        is_placed[operation] = True
        left -= rank[operation] < np.inf
        yield operation
        for follower in followers[operation]:
            blockers[follower] -= 1
        for candidate in (*followers[operation], next_in_queue.get(operation)):
            if candidate is not None and not blockers[candidate]:
                heapq.heappush(heap, entry(candidate))


def urgent_operations(ticks: JobTicks, jobs: Sequence[int]) -> tuple[IntArray, IntArray]:
    """The operations of these jobs in turn, each after the jobs that it waits for.

    Returns:
        Those operations, and for each of the shop's the mode in which it ends first if nothing
        else comes before them. That of any other is `ANY_MODE`.
    """
    ordered: dict[int, None] = {}
    stack = list(reversed(jobs))
    while stack:
        after = ticks.after[slice(*ticks.first_after[stack[-1] : stack[-1] + 2])].tolist()
        if waiting := [job for job in reversed(after) if job not in ordered]:
            stack += waiting
        else:
            ordered[stack.pop()] = None
    urgent = np.concatenate([np.arange(*ticks.first_operation[job : job + 2]) for job in ordered])
    return urgent, choose_modes(ticks, urgent)


def put_first(
    ticks: JobTicks, jobs: Sequence[int], operations: IntArray, modes: IntArray, tries: int = 200
) -> tuple[IntArray, IntArray]:
    """Change a solution so that no other job delays these, and return its order and modes.

    The others keep their order, and stay ahead wherever that does no harm. Finding those places
    takes a few timings for each urgent operation. If `tries` are too few, all others come after.
    """
    urgent, best_modes = urgent_operations(ticks, jobs)
    times, _ = placement_times(ticks, operations, modes)
    by_time = operations[np.maximum(times[READY], times[FREE])[operations].argsort(kind="stable")]
    others = by_time[best_modes[by_time] == ANY_MODE]
    modes = np.where(best_modes == ANY_MODE, modes, best_modes)
    alone = placement_times(ticks, urgent, modes)[0][:, urgent]
    start_alone = np.maximum(alone[READY], alone[FREE] + alone[SETUP])

    followers = owners(ticks.first_after)[np.isin(ticks.after, ticks.job[urgent])]
    last_place = np.append(np.isin(ticks.job[others], followers), True).argmax()
    places = np.full(len(urgent), last_place)
    for _ in range(tries):
        order = np.insert(others, places, urgent)
        end = placement_times(ticks, order, modes)[0][END]
        if not (is_late := end[urgent] > alone[END]).any():
            return order, modes
        index = int(is_late.argmax())
        ahead = others[: places[index]]
        tool = ticks.tool[urgent[index]]
        is_rival = ticks.unit[modes[ahead]] == ticks.unit[modes[urgent[index]]]
        is_rival |= (ticks.tool[ahead] == tool) & (tool >= 0)
        if not is_rival.any():
            break
        is_in_the_way = is_rival & (end[ahead] > start_alone[index])
        place = is_in_the_way.argmax() if is_in_the_way.any() else np.flatnonzero(is_rival)[-1]
        places[: index + 1] = places[: index + 1].clip(max=place)
    return np.concatenate((urgent, others)), modes
