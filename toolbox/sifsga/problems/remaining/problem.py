"""The problem of sequencing a flow shop's free jobs, when others are fixed or pinned."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.objectives import OBJECTIVES
from sifsga.problems.problem import Problem, checked_values
from sifsga.problems.remaining.fixed_operations import FixedOperations
from sifsga.problems.remaining.shop_state import ShopState
from sifsga.problems.timetable import Timetable, from_operation_times
from sifsga.problems.timing.scoring import Scorer
from sifsga.problems.timing.ticks import (
    BLOCKING,
    NO_IDLE,
    PartialObjectives,
    PendingJobs,
    PinnedJobs,
    Ticks,
    first_units,
    read_only,
)
from sifsga.problems.timing.workspace import OperationTimes
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.errors import InputError
from sifsga.support.messages import Message, Option


class RemainingProblem(Problem):
    """Sequence the free jobs of a flow shop that is under way, or in which some jobs come first.

    A solution is an *order*: a permutation of the indices into `free`. A *sequence* holds all of
    the shop's jobs, by their indices in the shop. Objectives are always those of the whole shop.

    The *timed* jobs are those that the kernels time for each order: the free jobs, and then the
    pinned jobs whose times depend on them. The other jobs are *fixed* in all their operations.

    Args:
        shop: The whole shop.
        state: What has started by now, or None if nothing has.
        first: The jobs that must come next, in this order.

    Attributes:
        free: The jobs that the search may move.
        size: How many they are.
        ticks: The shop of the timed jobs. It is absent if there are none.

    Raises:
        InputError: If a job in `first` has started, or stands before one that has.
    """

    def __init__(
        self, shop: FlowShop, state: ShopState | None = None, first: Sequence[int] = ()
    ) -> None:
        self.shop = shop
        self.state = state
        self.first = tuple(first)
        self.name = shop.name
        self.objectives = shop.objectives
        self._fixed = FixedOperations.of(shop, state)
        old_sequence = np.zeros(0, np.int32) if state is None else state.order
        self._old_position = _positions(old_sequence, shop.size)

        # Where jobs cannot overtake, the old sequence is kept up to its last job that has started.
        started_positions = np.flatnonzero(self._fixed.last_stage[old_sequence] >= 0)
        kept = old_sequence[: 0 if shop.parallel else started_positions.max(initial=-1) + 1]
        self._check_first(first, kept)
        pinned = np.concatenate((kept, first)).astype(np.int32)
        unfinished = np.flatnonzero(self._fixed.is_remaining.any(axis=1))
        self.free = np.setdiff1d(unfinished, pinned).astype(np.int32)
        self.size = len(self.free)

        # `base_sequence` says where the fixed jobs stand among the old plan's timed jobs.
        pinned_unfinished = pinned[np.isin(pinned, unfinished)]
        if shop.parallel or shop.ticks.flow == NO_IDLE:
            base_sequence = old_sequence
            self._timed_jobs = np.concatenate((self.free, pinned_unfinished))
        else:  # no later job can change the pinned jobs' times, so they are fixed once and for all
            base_sequence = np.concatenate((pinned, old_sequence[~np.isin(old_sequence, pinned)]))
            self._fixed = _with_jobs_fixed(self._fixed, pinned_unfinished)
            self._timed_jobs = self.free
        self._timed_index = _positions(self._timed_jobs, shop.size)
        self._is_under_way = self._fixed.last_stage[self._timed_jobs] >= 0
        is_timed = self._timed_index[base_sequence] >= 0
        self._fixed_jobs = base_sequence[~is_timed]
        self._old_jobs_before = np.cumsum(is_timed, dtype=np.int32)[~is_timed]
        if len(self._timed_jobs):
            self.ticks = self._make_ticks(base_sequence)
            self._scorer = Scorer(self.ticks)

    def _check_first(self, first: Sequence[int], kept: IntArray) -> None:
        """Refuse to put a job first that has started, or is in the kept part of the sequence."""
        names = self.shop.jobs
        for job in first:
            if self.state is not None and self.state.log.unit[job].any():
                is_running = self.state.log.end[job].max() > self.state.now
                is_under_way = is_running or self._fixed.is_remaining[job].any()
                cause = "it is already under way" if is_under_way else "it is already finished"
            elif job in kept:
                cause = f"it keeps its place before {names[kept[-1]]}, which is already under way"
            else:
                continue
            template = "{} cannot be put first: {}. Leave it out of {}."
            raise InputError(Message(template, names[job], cause, Option("first")))

    def _make_ticks(self, base_sequence: IntArray) -> Ticks:
        """The shop of the timed jobs, with what the fixed operations add to its objectives."""
        fixed = self._fixed
        ticks = fixed.remaining_shop(self._timed_jobs)
        by_completion = fixed.last_end[self._fixed_jobs].argsort(kind="stable")
        jobs = self._fixed_jobs[by_completion]
        ends = fixed.last_end[jobs]
        old_jobs_before = self._old_jobs_before[by_completion]

        # The fixed jobs that surely finish before every timed one can be batched now. Of the
        # objectives, only the makespan and the inventory cost have to wait for the others.
        earliest = _earliest_completion(ticks)
        is_pending = (ends > earliest) | ((ends == earliest) & (old_jobs_before > 0))
        batched = len(jobs) - int(is_pending.sum())
        of_all = _objectives_of(fixed.ticks, jobs, ends)
        of_batched = _objectives_of(fixed.ticks, jobs[:batched], ends[:batched])

        # The kernels count the flow time of a job that is under way from its last fixed operation.
        flow_time_so_far = ticks.release - fixed.ticks.release[self._timed_jobs]
        old_jobs = base_sequence[self._old_position[base_sequence] >= 0]
        is_timed = self._timed_index[old_jobs] >= 0
        fixed_objectives = of_all._replace(
            makespan=of_batched.makespan,
            inventory_cost=of_batched.inventory_cost,
            waiting_rate=of_batched.waiting_rate,
            flow_time=of_all.flow_time + float(flow_time_so_far.sum(dtype=float)),
            setup_time=fixed.setup_time,
            moved=float(self._places_moved(old_jobs)[~is_timed].sum()),
        )
        ticks = ticks._replace(fixed_objectives=fixed_objectives, batched=batched)
        if is_pending.any():
            rates = fixed.ticks.inventory_rate[jobs[batched:]]
            pending = PendingJobs(ends[batched:], rates, old_jobs_before[batched:])
            ticks = ticks._replace(pending=pending)
        if self.state is not None:
            slots = np.flatnonzero(is_timed).astype(np.int32)
            ticks = ticks._replace(old_position=self._old_position[self._timed_jobs], slots=slots)
        if len(self._timed_jobs) > self.size:
            indices = np.arange(len(self._timed_jobs), dtype=np.int32)
            pinned = PinnedJobs(indices[self.size :], indices >= self.size, self._is_under_way)
            ticks = ticks._replace(pinned=pinned)
        return read_only(ticks)

    def _places_moved(self, sequence: IntArray) -> IntArray:
        """How far each old job of a sequence is from its old position. New jobs take no place."""
        old_positions = self._old_position[sequence]
        old_positions = old_positions[old_positions >= 0]
        return np.abs(old_positions - np.arange(len(old_positions)))

    def evaluate(self, population: ArrayLike) -> FloatArray:
        """The whole shop's objectives for each row, which is an order of the free jobs."""
        orders = np.asarray(population, dtype=np.int32)
        if self.shop.is_compiled and self.size:
            return self._scorer.scores(orders)[:, self.ticks.columns] / self.ticks.per_objective
        sequences = np.array([self.sequence(order) for order in orders])
        if self.state is None:
            return checked_values(self.shop, sequences)
        return np.array([self.values(sequence) for sequence in sequences])

    def sequence(self, order: IntArray) -> IntArray:
        """The sequence of all of the shop's jobs, for an order of the free ones."""
        order = order[order < self.size]
        # The pinned jobs go before the first free job that is not under way.
        place = np.append(self._is_under_way[order], False).argmin()
        pinned = np.arange(self.size, len(self._timed_jobs))
        timed_jobs = self._timed_jobs[np.insert(order, place, pinned)]
        # Each fixed job stays behind as many of the old plan's timed jobs as before.
        is_old = self._old_position[timed_jobs] >= 0
        old_jobs_before = np.concatenate((self._old_jobs_before, np.cumsum(is_old) - is_old))
        jobs = np.concatenate((self._fixed_jobs, timed_jobs))
        return jobs[old_jobs_before.argsort(kind="stable")]

    def order(self, sequence: IntArray) -> IntArray:
        """The order of the free jobs in a sequence, which need not hold them all."""
        order = self._timed_index[sequence]
        return order[(order >= 0) & (order < self.size)]

    def completions(self, order: IntArray) -> FloatArray:
        """The completion of each job in `free`, in ticks, for an order of them."""
        return self._scorer.completions(order)[: self.size]

    def timetable(self, sequence: IntArray, operations: IntArray | None = None) -> Timetable:
        """The whole shop's timetable, with the fixed operations.

        Args:
            sequence: All of the shop's jobs, as `sequence` returns them.
            operations: A row (job, stage, unit) for each remaining operation, to place them in
                that order and on those units, where 0 is the best unit. By default the sequence
                decides both.
        """
        return self._timetable(sequence, self._fix_all(sequence, operations))

    def values(self, sequence: IntArray, operations: IntArray | None = None) -> FloatArray:
        """The objectives of `timetable(sequence, operations)`."""
        shop = self.shop
        fixed = self._fix_all(sequence, operations)
        ticks = fixed.ticks
        jobs = sequence[fixed.last_end[sequence].argsort(kind="stable")]
        totals = _objectives_of(ticks, jobs, fixed.last_end[jobs])._replace(
            setup_time=fixed.setup_time, moved=self._places_moved(sequence).sum()
        )
        values = np.empty(len(shop.objectives))
        is_built_in = np.array([name in OBJECTIVES for name in shop.objectives])
        values[is_built_in] = np.array(totals)[ticks.columns] / ticks.per_objective
        if shop.functions:
            values[~is_built_in] = shop.own_values(self._timetable(sequence, fixed))
        return values

    def _fix_all(self, sequence: IntArray, operations: IntArray | None) -> FixedOperations:
        """Time the remaining operations, and add them to the fixed ones."""
        jobs = sequence[self._timed_index[sequence] >= 0]
        if not len(jobs):
            return self._fixed
        indices = self._timed_index[jobs]
        if operations is None:
            return self._fixed.extended(jobs, self._scorer.operation_times(indices))
        positions = _positions(jobs, self.shop.size)[operations[:, 0]]
        rows = np.column_stack((positions, operations[:, 1:]))
        return self._fixed.extended(jobs, self._scorer.times_as_assigned(indices, rows))

    def _timetable(self, sequence: IntArray, fixed: FixedOperations) -> Timetable:
        times = OperationTimes._make(array[sequence] for array in fixed.times)
        now = None if self.state is None else self.state.now
        return from_operation_times(
            self.shop, fixed.ticks, sequence, times, fixed.work[sequence], now
        )


def _positions(jobs: IntArray, size: int) -> IntArray:
    """For each of a shop's `size` jobs, its position in `jobs`, or -1."""
    positions = np.full(size, -1, np.int32)
    positions[jobs] = np.arange(len(jobs))
    return positions


def _with_jobs_fixed(fixed: FixedOperations, jobs: IntArray) -> FixedOperations:
    """Time these jobs' remaining operations in this order, and fix them."""
    if not len(jobs):
        return fixed
    if fixed.ticks.flow == BLOCKING:
        jobs = _without_deadlock(fixed, jobs)
    scorer = Scorer(fixed.remaining_shop(jobs))
    return fixed.extended(jobs, scorer.operation_times(np.arange(len(jobs))))


def _without_deadlock(fixed: FixedOperations, jobs: IntArray) -> IntArray:
    """An order in which these jobs can go on in a blocking shop.

    If jobs overtook on the shop floor, one may block a machine that an earlier one needs. Then
    those that are furthest along go first.
    """
    blocked = fixed.last_stage[jobs]
    needs = fixed.is_remaining[jobs]
    is_stuck = any(needs[:place, blocked[place]].any() for place in np.flatnonzero(blocked >= 0))
    return jobs[np.argsort(-blocked, kind="stable")] if is_stuck else jobs


def _earliest_completion(ticks: Ticks) -> float:
    """A lower bound on the completion of every job of a remaining shop."""
    assert ticks.ready is not None
    stage_ready = np.minimum.reduceat(ticks.ready, first_units(ticks)[:-1])
    ends = stage_ready + ticks.times
    if ticks.skips is not None:
        ends[ticks.skips] = 0
    return float(ends.max(axis=1).min())


def _objectives_of(ticks: Ticks, jobs: IntArray, completions: FloatArray) -> PartialObjectives:
    """The objectives of jobs in order of completion, as `add_finished_job` would add them up."""
    count = len(jobs)
    size = ticks.batch_size
    last_of_batch = np.minimum((np.arange(count) // size + 1) * size, count) - 1
    tardiness = np.maximum(completions - ticks.due[jobs], 0)
    rates = ticks.inventory_rate[jobs]
    totals = PartialObjectives(
        makespan=completions.max(initial=0),
        max_tardiness=tardiness.max(initial=0),
        inventory_cost=rates @ (completions[last_of_batch] - completions),
        tardiness_cost=float(ticks.tardiness_rate[jobs] @ tardiness),
        total_tardiness=tardiness.sum(),
        flow_time=(completions - ticks.release[jobs]).sum(),
        late_jobs=(tardiness > 0).sum() * ticks.has_due_dates,
        setup_time=0,
        moved=0,
        waiting_rate=rates[count - count % size :].sum(),
    )
    return PartialObjectives._make(map(float, totals))  # Numba would compile anew for an int
