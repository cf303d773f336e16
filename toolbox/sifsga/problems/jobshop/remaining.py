"""The problem of scheduling a job shop's operations that have not started."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from sifsga.problems.jobshop.dispatching import ANY_MODE, dispatch
from sifsga.problems.jobshop.encoding import decode, encode
from sifsga.problems.jobshop.naming import find_modes
from sifsga.problems.jobshop.problem import JobProblem
from sifsga.problems.jobshop.reordering import carrying_on, put_first, urgent_operations
from sifsga.problems.jobshop.schedules import (
    Placements,
    make_schedule,
    operation_indices,
    placements,
)
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.jobshop.shop_state import JobShopState, previous_on_unit, remaining_ticks
from sifsga.problems.jobshop.ticks import NEW, OVERRUN, JobTicks, with_kernel_types
from sifsga.problems.jobshop.timing import placement_times, scores
from sifsga.problems.problem import checked_values
from sifsga.problems.schedule import Schedule
from sifsga.support.arrays import BoolArray, FloatArray, IntArray
from sifsga.support.errors import InputError
from sifsga.support.messages import Message, Option


class RemainingJobShop(JobProblem):
    """Schedule what is left of a job shop that is under way, or in which some jobs come first.

    A solution covers the `free` operations. A *sequence* is the row that covers all of the shop's,
    as a `Result` holds it. Objectives are always those of the whole shop.

    Args:
        shop: The whole shop.
        state: What has started by now, or None if nothing has.
        first: The jobs that nothing else may delay, in order of urgency. Each gets a `deadline`
            in `ticks`: its completion if all other operations come after theirs.

    Attributes:
        free: The indices, in the shop, of the operations that have not started.

    Raises:
        InputError: If a job in `first` has no operation left.
    """

    def __init__(
        self, shop: JobShop, state: JobShopState | None = None, first: Sequence[int] = ()
    ) -> None:
        self._shop = shop
        self.state = state
        self._started = np.zeros(0, np.int32) if state is None else state.started
        ticks = shop.ticks if state is None else remaining_ticks(shop, state)
        self._restrict(ticks, np.setdiff1d(np.arange(shop.size // 2), self._started), first)

    def _restrict(self, ticks: JobTicks, free: IntArray, first: Sequence[int]) -> None:
        """Become the problem of the operations `free`, of which `ticks` is the shop."""
        self.name = self.shop.name
        self.objectives = self.shop.objectives
        self.ticks = ticks
        self.free = free
        self.size = 2 * len(free)
        self.first = tuple(first)
        if first:
            self.ticks = with_kernel_types(self.ticks._replace(deadline=self._deadlines()))

    @property
    def shop(self) -> JobShop:
        return self._shop

    def _deadlines(self) -> FloatArray:
        ticks, first = self.ticks, list(self.first)
        for job in first:
            if ticks.first_operation[job] == ticks.first_operation[job + 1]:
                is_over = self.state and ticks.ready[job] <= self.state.now * ticks.per_time
                cause = "it is already finished" if is_over else "its last operation has started"
                template = "{} cannot be put first: {}. Leave it out of {}."
                raise InputError(Message(template, self.shop.jobs[job], cause, Option("first")))
        _, state = placement_times(ticks, *urgent_operations(ticks, first))
        deadline = ticks.deadline.copy()
        deadline[first] = state.job_ready[first]
        return deadline

    @cached_property
    def starts(self) -> IntArray:
        """Solutions to search from, which obey `first`: carrying on, and then due-date order.

        Without an old plan, the file's order takes the place of carrying on.
        """
        queued = np.zeros(0, int) if self.state is None else self.state.queued.operation
        plans = [
            carrying_on(self.ticks, self.free.searchsorted(queued[np.isin(queued, self.free)])),
            dispatch(self.ticks, self.ticks.due),
        ]
        if self.first:
            plans = [put_first(self.ticks, self.first, *plan) for plan in plans]
        return np.array([encode(self.ticks, *plan) for plan in plans])

    def evaluate(self, population: ArrayLike) -> FloatArray:
        """The whole shop's objectives for each solution, whether or not it obeys `first`."""
        if self.state is None:  # a subclass's own `evaluate` applies
            return checked_values(self.shop, np.asarray(population))
        return super().evaluate(population)

    def obeys_first(self, population: ArrayLike) -> BoolArray:
        """For each solution, whether it meets the deadlines of the jobs in `first`."""
        return scores(self.ticks, *self.decoded(population))[:, OVERRUN] == 0

    def sequence(self, solution: IntArray) -> IntArray:
        """The row for all of the shop's operations. Those that have started come first.

        If one ran on a machine that its route does not offer, only the shop state tells so.
        """
        whole = self.shop.ticks
        jobs, free_choices = np.split(solution, 2)
        choices = np.zeros(len(whole.job), np.int32)
        choices[self.free] = free_choices
        if self.state is not None:
            modes = find_modes(self.shop, self._started, *self.state.placements[:2])
            has_mode = modes != ANY_MODE
            choices[self._started] = has_mode * (modes - whole.first_mode[self._started])
        return np.concatenate((whole.job[self._started], jobs, choices)).astype(np.int32)

    def order(self, sequence: IntArray) -> IntArray:
        """The solution for the free operations in such a row: the inverse of `sequence`."""
        whole = self.shop.ticks
        operations, _ = decode(whole, sequence)
        jobs = whole.job[operations[np.isin(operations, self.free)]]
        return np.concatenate((jobs, sequence[len(whole.job) + self.free]))

    def solution_in(self, schedule: Schedule) -> IntArray:
        """The inverse of `schedule_of`."""
        assert schedule.turn is not None
        rows = operation_indices(schedule).argsort()[self.free]
        modes = find_modes(self.shop, self.free, schedule.machine[rows], schedule.unit[rows])
        jobs = self.ticks.job[schedule.turn[rows].argsort()]
        return np.concatenate((jobs, modes - self.shop.ticks.first_mode[self.free]))

    def _moved(self, operations: IntArray, modes: IntArray) -> BoolArray:
        """For each of the shop's operations, whether it counts in `moved_operations`."""
        ticks = self.ticks
        unit = ticks.unit[modes]
        previous = previous_on_unit(operations[ticks.old_unit[operations] != NEW], unit)
        is_moved = np.zeros(self.shop.size // 2, bool)
        differs = (unit != ticks.old_unit) | (previous != ticks.old_previous)
        is_moved[self.free] = differs & (ticks.old_unit != NEW)
        return is_moved

    def schedule_of(self, solution: IntArray) -> Schedule:
        [operations], [modes] = self.decoded([solution])
        rows, completion = placements(self.ticks, operations, modes)
        if self.state is None:
            return make_schedule(self.shop, self.ticks, operations, rows, completion)
        # A set-up that was made in advance shows with the operation that makes use of it.
        working = operations[rows.work[operations] > 0]
        units, firsts = np.unique(self.ticks.unit[modes[working]], return_index=True)
        for unit, operation in zip(units.tolist(), working[firsts].tolist(), strict=True):
            machine = self.state.machines[unit]
            if machine.setup and not rows.setup[operation]:
                rows.setup[operation] = machine.setup
                rows.setup_start[operation] = machine.setup_start
                rows.setup_end[operation] = machine.setup_end
        in_shop_order = np.concatenate((self._started, self.free)).argsort()
        columns = zip(self.state.placements, rows, strict=True)
        rows = Placements._make(np.concatenate(pair)[in_shop_order] for pair in columns)
        moved = self._moved(operations, modes)
        order = np.concatenate((self._started, self.free[operations]))
        return make_schedule(
            self.shop, self.ticks, order, rows, completion, self.state.now, moved=moved
        )
