"""The problem that is left when a shop has a past, or jobs that must come first."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.objectives import COUNT, OBJECTIVES
from sifsga.problems.problem import Problem, checked_values
from sifsga.problems.remaining.fixed_operations import FixedOperations
from sifsga.problems.remaining.shop_state import ShopState
from sifsga.problems.timetable import Timetable, from_log
from sifsga.problems.timing.scoring import Scorer
from sifsga.problems.timing.ticks import (
    BLOCKING,
    NO_IDLE,
    PartialObjectives,
    PendingJobs,
    PinnedJobs,
    Ticks,
    first_machines,
    read_only,
)
from sifsga.problems.timing.workspace import OperationTimes
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.errors import InputError


class RemainingProblem(Problem):
    """Its variables are orders of `free`, the jobs whose place is open. `sequence` makes the shop's sequence of one.

    `ticks` holds the free jobs and then the head: jobs whose place is settled, but whose times depend on the others.
    """

    def __init__(
        self, shop: FlowShop, past: ShopState | None = None, first: Sequence[int] = ()
    ) -> None:
        self.shop, self.past, self.name, self.objectives = shop, past, shop.name, shop.objectives
        self._fixed = fixed = FixedOperations.of(shop, past)
        old = np.zeros(0, np.int32) if past is None else past.order
        self._rank = np.full(shop.size, -1, np.int32)
        self._rank[old] = np.arange(len(old))
        standing = self._standing(old, first)
        settled = np.concatenate((standing, first)).astype(np.int32)
        head = settled[fixed.left[settled].any(axis=1)]
        self.free = np.setdiff1d(np.flatnonzero(fixed.left.any(axis=1)), settled).astype(np.int32)
        self.size = len(self.free)
        if shop.parallel or fixed.ticks.flow == NO_IDLE:
            self._outline = old
        else:  # no later job can change the head's times
            self._outline = np.concatenate((settled, old[~np.isin(old, settled)]))
            self._fixed, head = _with_jobs_placed(fixed, head), head[:0]
        self._members = np.concatenate((self.free, head))
        self._index = np.full(shop.size, -1, np.int32)
        self._index[self._members] = np.arange(len(self._members))
        self._exempt = self._fixed.begun[self._members]
        is_member = self._index[self._outline] >= 0
        self._done, self._behind = (
            self._outline[~is_member],
            np.cumsum(is_member, dtype=np.int32)[~is_member],
        )
        if len(self._members):
            self.ticks = self._ticks()
            self._scorer = Scorer(self.ticks)

    def _standing(self, old: IntArray, first: Sequence[int]) -> IntArray:
        """Where jobs cannot overtake, the old sequence up to its last job that has started."""
        started, jobs = self._fixed.begun, self.shop.jobs
        standing = old[
            : 0 if self.shop.parallel else np.flatnonzero(started[old]).max(initial=-1) + 1
        ]
        for job in first:
            if started[job]:
                state = (
                    "under way"
                    if self._fixed.left[job].any() or self._is_running(job)
                    else "finished"
                )
                raise InputError(
                    f"{jobs[job]} cannot be put first: it is already {state}. Leave it out of --first."
                )
            if job in standing:
                raise InputError(
                    f"{jobs[job]} cannot be put first: it keeps its place before {jobs[standing[-1]]}, which is "
                    "already under way. Leave it out of --first."
                )
        return standing

    def _is_running(self, job: int) -> bool:
        return self.past is not None and bool(self.past.log.end[job].max() > self.past.now)

    def _ticks(self) -> Ticks:
        fixed, members = self._fixed, self._members
        ticks, ends = fixed.view(members), fixed.ends[self._done]
        finishing = ends.argsort(kind="stable")
        jobs, ends, behind = self._done[finishing], ends[finishing], self._behind[finishing]
        earliest = _earliest_completion(ticks)
        is_pending = (ends > earliest) | ((ends == earliest) & (behind > 0))
        placed = len(jobs) - int(is_pending.sum())

        # Only the makespan and the inventory depend on the order in which jobs finish.
        every, batched = (
            tally_of(fixed.ticks, jobs, ends),
            tally_of(fixed.ticks, jobs[:placed], ends[:placed]),
        )
        old = self._outline[self._rank[self._outline] >= 0]
        past = every._replace(
            makespan=batched.makespan,
            inventory_cost=batched.inventory_cost,
            waiting_rate=batched.waiting_rate,
            flow_time=every.flow_time
            + float((ticks.release - fixed.ticks.release[members]).sum(dtype=float)),
            setup_time=fixed.setup_time,
            moved=float(np.abs(np.arange(len(old)) - self._rank[old])[self._index[old] < 0].sum()),
        )
        ticks = ticks._replace(fixed_objectives=past, placed=placed)
        if is_pending.any():
            pending = PendingJobs(
                ends[placed:], fixed.ticks.inventory_rate[jobs[placed:]], behind[placed:]
            )
            ticks = ticks._replace(pending=pending)
        if self.past is not None:
            slots = np.flatnonzero(self._index[old] >= 0).astype(np.int32)
            ticks = ticks._replace(rank=self._rank[members], slots=slots)
        if len(members) > self.size:
            indices = np.arange(len(members), dtype=np.int32)
            ticks = ticks._replace(
                pinned=PinnedJobs(indices[self.size :], indices >= self.size, self._exempt)
            )
        return read_only(ticks)

    def evaluate(self, population: ArrayLike) -> FloatArray:
        rows = np.asarray(population, dtype=np.int32)
        if self.shop.is_compiled and self.size:
            return self._scorer.scores(rows)[:, self.ticks.columns] / self.ticks.per_objective
        if self.past is None:
            return checked_values(self.shop, np.array([self.sequence(row) for row in rows]))
        return np.array([self.values(self.sequence(row)) for row in rows])

    def sequence(self, order: IntArray) -> IntArray:
        """All of the shop's jobs, for an order of the free ones."""
        order = order[order < self.size]
        place = np.append(self._exempt[order], False).argmin()
        members = self._members[np.insert(order, place, np.arange(self.size, len(self._members)))]
        is_old = self._rank[members] >= 0
        keys = np.concatenate((self._behind, np.cumsum(is_old) - is_old))
        return np.concatenate((self._done, members))[keys.argsort(kind="stable")]

    def order(self, sequence: IntArray) -> IntArray:
        """The free jobs of a sequence, as this problem numbers them."""
        order = self._index[sequence]
        return order[(order >= 0) & (order < self.size)]

    def completions(self, order: IntArray) -> FloatArray:
        """Of each free job, in ticks, for an order of them."""
        return self._scorer.completions(order)[: self.size]

    def timetable(self, sequence: IntArray, operations: IntArray | None = None) -> Timetable:
        """`operations` are rows (job, stage, unit) that keep their machine, and the order in which they are given."""
        return self._timetable(sequence, self._whole(sequence, operations))

    def values(self, sequence: IntArray, operations: IntArray | None = None) -> FloatArray:
        """The objectives of that timetable."""
        whole, shop = self._whole(sequence, operations), self.shop
        jobs = sequence[whole.ends[sequence].argsort(kind="stable")]
        ranks = self._rank[sequence][self._rank[sequence] >= 0]
        tally = tally_of(whole.ticks, jobs, whole.ends[jobs])
        tally = tally._replace(
            setup_time=whole.setup_time, moved=np.abs(ranks - np.arange(len(ranks))).sum()
        )
        found = np.empty(len(shop.objectives))
        built_in = np.array([name in OBJECTIVES for name in shop.objectives])
        found[built_in] = np.array(tally[:COUNT])[whole.ticks.columns] / whole.ticks.per_objective
        if shop.functions:
            found[~built_in] = shop.own_values(self._timetable(sequence, whole))
        return found

    def _whole(self, sequence: IntArray, operations: IntArray | None) -> FixedOperations:
        jobs = sequence[self._index[sequence] >= 0]
        if not len(jobs):
            return self._fixed
        if operations is None:
            return self._fixed.followed_by(jobs, self._scorer.log(self._index[jobs]))
        position = np.empty(self.shop.size, np.int64)
        position[jobs] = np.arange(len(jobs))
        rows = np.column_stack((position[operations[:, 0]], operations[:, 1:]))
        return self._fixed.followed_by(jobs, self._scorer.log_as_assigned(self._index[jobs], rows))

    def _timetable(self, sequence: IntArray, whole: FixedOperations) -> Timetable:
        log, now = (
            OperationTimes._make(array[sequence] for array in whole.log),
            self.past and self.past.now,
        )
        return from_log(self.shop, whole.ticks, sequence, log, whole.work[sequence], now)


def _with_jobs_placed(fixed: FixedOperations, jobs: IntArray) -> FixedOperations:
    if not len(jobs):
        return fixed
    if fixed.ticks.flow == BLOCKING:
        jobs = _holders_first(fixed, jobs)
    return fixed.followed_by(jobs, Scorer(fixed.view(jobs)).log(np.arange(len(jobs))))


def _holders_first(fixed: FixedOperations, jobs: IntArray) -> IntArray:
    """If jobs overtook on the floor, one may hold a machine that an earlier one needs. Then the furthest go first."""
    started, left = fixed.started[jobs], fixed.left[jobs]
    held = np.where(started, np.arange(started.shape[1]), -1).max(axis=1)
    stuck = any(left[:place, held[place]].any() for place in np.flatnonzero(held >= 0))
    return jobs[np.argsort(-held, kind="stable")] if stuck else jobs


def _earliest_completion(ticks: Ticks) -> float:
    """A time before which no job can be finished."""
    assert ticks.ready is not None
    ends = np.minimum.reduceat(ticks.ready, first_machines(ticks)[:-1]) + ticks.times
    return float(
        (ends if ticks.skips is None else np.where(ticks.skips, 0, ends)).max(axis=1).min()
    )


def tally_of(ticks: Ticks, jobs: IntArray, completions: FloatArray) -> PartialObjectives:
    """Of jobs in order of completion: `recurrence.account` for all of them at once."""
    count, size = len(jobs), ticks.batch_size
    shipping = completions[np.minimum((np.arange(count) // size + 1) * size, count) - 1]
    tardiness = np.maximum(completions - ticks.due[jobs], 0)
    parts = (
        completions.max(initial=0),
        tardiness.max(initial=0),
        ticks.inventory_rate[jobs] @ (shipping - completions),
        ticks.tardiness_rate[jobs] @ tardiness,
        tardiness.sum(),
        (completions - ticks.release[jobs]).sum(),
        (tardiness > 0).sum() * ticks.dated,
        0,
        0,
        ticks.inventory_rate[jobs[count - count % size :]].sum(),
    )
    return PartialObjectives(*map(float, parts))
