"""What is left to search in a replan whose next operations are frozen."""

from collections.abc import Sequence

import numpy as np

from sifsga.problems.jobshop.encoding import decode, encode
from sifsga.problems.jobshop.remaining import RemainingJobShop
from sifsga.problems.jobshop.shop_state import without_operations
from sifsga.problems.jobshop.ticks import GONE, JobTicks
from sifsga.problems.jobshop.timing import END, MOVED_TOTAL, SETUP_TOTAL, placement_times
from sifsga.problems.schedule import Schedule
from sifsga.support.arrays import BoolArray, IntArray


class FrozenJobShop(RemainingJobShop):
    """Schedule the operations that have neither started nor been frozen.

    The frozen ones come first, on their old units and in their old order. So must any operation
    that one of them waits for: it takes the unit on which it ends first, behind the frozen ones.

    Args:
        remaining: The problem of all operations that have not started, with no job put first.
        frozen: Operations of the old plan, as indices in the shop, which can stay on their units.
        first: The jobs that no free operation may delay. One that has none left is ignored.
    """

    def __init__(
        self, remaining: RemainingJobShop, frozen: IntArray, first: Sequence[int] = ()
    ) -> None:
        self._shop = remaining.shop
        self.state = remaining.state
        self._remaining = remaining
        ticks = remaining.ticks
        is_frozen = np.isin(remaining.free, frozen)
        self._fixed, self._modes = _placed_ahead(
            ticks, is_frozen, *decode(ticks, remaining.starts[0])
        )
        self._is_left = ~np.isin(np.arange(len(ticks.job)), self._fixed)
        ticks = _after(ticks, self._fixed, self._modes)
        counts = np.diff(ticks.first_operation)
        self._restrict(ticks, remaining.free[self._is_left], [job for job in first if counts[job]])

    def widened(self, solution: IntArray) -> IntArray:
        """The same plan as a solution of all operations that have not started."""
        ticks = self._remaining.ticks
        jobs, free_choices = np.split(solution, 2)
        fixed_jobs, choices = np.split(encode(ticks, self._fixed, self._modes), [len(self._fixed)])
        choices[self._is_left] = free_choices
        return np.concatenate((fixed_jobs, jobs, choices)).astype(np.int32)

    def sequence(self, solution: IntArray) -> IntArray:
        return self._remaining.sequence(self.widened(solution))

    def schedule_of(self, solution: IntArray) -> Schedule:
        return self._remaining.schedule_of(self.widened(solution))


def _placed_ahead(
    ticks: JobTicks, is_frozen: BoolArray, order: IntArray, modes: IntArray
) -> tuple[IntArray, IntArray]:
    """The frozen operations and those that they wait for, in order, and all operations' modes.

    `order` and `modes` are those of carrying on.
    """
    is_needed = is_frozen.copy()
    for operation in order[::-1].tolist():
        if is_needed[operation]:
            is_needed[_predecessors(ticks, operation)] = True
    waiting = order[is_needed[order]].tolist()
    predecessors = {operation: _predecessors(ticks, operation) for operation in waiting}
    unit = ticks.unit[modes].tolist()
    modes = modes.copy()
    placed: dict[int, None] = {}
    while waiting:
        held_up: set[int] = set()  # the units on which a frozen operation still waits
        for operation in filter(is_frozen.__getitem__, waiting):
            if unit[operation] in held_up or any(p not in placed for p in predecessors[operation]):
                held_up.add(unit[operation])
            else:
                placed[operation] = None
        waiting = [operation for operation in waiting if operation not in placed]
        if waiting:
            placed[waiting.pop(0)] = None
            _choose_last_mode(ticks, np.array(list(placed)), modes, held_up)
    return np.array(list(placed), np.int32), modes


def _predecessors(ticks: JobTicks, operation: int) -> list[int]:
    """The previous operation of its job, or the last ones of the jobs that it comes after."""
    job = ticks.job[operation]
    if operation > ticks.first_operation[job]:
        return [operation - 1]
    earlier = ticks.after[ticks.first_after[job] : ticks.first_after[job + 1]]
    return list((ticks.first_operation[earlier + 1] - 1).tolist())


def _choose_last_mode(ticks: JobTicks, order: IntArray, modes: IntArray, avoided: set[int]) -> None:
    """Give the last operation the mode in which it ends first, if possible on no avoided unit."""
    operation = order[-1]
    old_mode = modes[operation]

    def cost(mode: int) -> tuple[bool, float, bool]:
        modes[operation] = mode
        end = placement_times(ticks, order, modes)[0][END, operation]
        return ticks.unit[mode] in avoided, end, mode != old_mode

    modes[operation] = min(range(*ticks.first_mode[operation : operation + 2]), key=cost)


def _after(ticks: JobTicks, fixed: IntArray, modes: IntArray) -> JobTicks:
    """The shop of the other operations, once the `fixed` ones are placed in this order."""
    _, state = placement_times(ticks, fixed, modes)
    is_fixed = np.isin(np.arange(len(ticks.job)), fixed)
    # An operation has moved for good if the fixed ones leave no place behind its old predecessor.
    comes_next = (ticks.old_unit >= 0) & np.append(is_fixed, True)[ticks.old_previous]
    is_displaced = comes_next & (ticks.old_previous != state.last_old[ticks.old_unit.clip(min=0)])
    ticks = ticks._replace(
        ready=state.job_ready,
        old_unit=np.where(is_displaced, GONE, ticks.old_unit),
        unit_ready=state.unit_free,
        unit_family=state.unit_family,
        unit_workload=state.workload,
        copy_ready=state.copy_free,
        fixed_setup_time=ticks.fixed_setup_time + state.totals[SETUP_TOTAL],
        fixed_moved=ticks.fixed_moved + state.totals[MOVED_TOTAL],
    )
    return without_operations(ticks, is_fixed)
