"""The objectives of a sequence, for any shop."""

from functools import cached_property

import numpy as np

from sifsga.problems.objectives import COUNT, LATE_JOBS, MOVED, SETUP_TIME
from sifsga.problems.timing.by_jobs import time_by_jobs
from sifsga.problems.timing.by_stages import time_as_assigned, time_by_stages
from sifsga.problems.timing.queues import sort_by
from sifsga.problems.timing.quick.stages import time_quickly
from sifsga.problems.timing.recurrence import account, empty_tally, fills_batch, score_plain
from sifsga.problems.timing.ticks import (
    PartialObjectives,
    PendingJobs,
    PinnedJobs,
    Ticks,
    first_machines,
    general,
    is_plain,
)
from sifsga.problems.timing.workspace import (
    OperationTimes,
    Scratch,
    entry,
    make_operation_times,
    make_scratch,
    reset,
)
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.compiling import inlined, kernel, subroutine

__all__ = ["Scorer", "Scratch", "make_scratch", "score", "scores"]


class Scorer:
    """Scores and times a shop's sequences for Python. Kernels call `score`, which is compiled for each mix."""

    def __init__(self, ticks: Ticks) -> None:
        self._plain = is_plain(ticks)
        self._ticks = ticks

    @cached_property
    def _general(self) -> Ticks:
        return general(self._ticks)

    def _scratch(self) -> Scratch:
        return make_scratch(self._general, quick=False)

    def scores(self, sequences: IntArray) -> FloatArray:
        """The nine objectives of each row of job indices, in ticks."""
        ticks, values = self._ticks, np.empty((len(sequences), COUNT))
        rows = np.require(sequences, np.int32, ["C", "W"])
        if self._plain:
            score_plain(ticks, rows, np.empty(ticks.times.shape[1], ticks.times.dtype), values)
        else:
            _score_rows(self._general, rows, self._scratch(), values, make_operation_times(0, 0))
        return values

    def completions(self, sequence: IntArray) -> FloatArray:
        """Each job's, in ticks."""
        state = self._scratch()
        _score_rows(
            self._general,
            np.array([sequence], np.int32),
            state,
            np.empty((1, COUNT)),
            make_operation_times(0, 0),
        )
        return state.done[state.sequence.argsort()]

    def log(self, sequence: IntArray) -> OperationTimes:
        """The times of the operations of a sequence that has its head in place."""
        log, state = (
            make_operation_times(len(sequence), self._ticks.times.shape[1]),
            self._scratch(),
        )
        _score_rows(self._general, np.array([sequence], np.int32), state, np.empty((1, COUNT)), log)
        return self._numbered_by_stage(log)

    def log_as_assigned(self, sequence: IntArray, operations: IntArray) -> OperationTimes:
        """The same where the order of the operations and their machines are given: see `time_as_assigned`."""
        log, state = (
            make_operation_times(len(sequence), self._ticks.times.shape[1]),
            self._scratch(),
        )
        state.sequence[:], state.done[:] = sequence, self._ticks.release[sequence]
        time_as_assigned(self._general, state, np.ascontiguousarray(operations, np.int64), log)
        return self._numbered_by_stage(log)

    def _numbered_by_stage(self, log: OperationTimes) -> OperationTimes:
        np.maximum(log.unit - first_machines(self._ticks)[:-1], 0, out=log.unit)
        return log


def scores(ticks: Ticks, sequences: IntArray) -> FloatArray:
    return Scorer(ticks).scores(sequences)


@inlined
def score(shop: Ticks, sequence: IntArray, state: Scratch, values: FloatArray) -> None:
    """Fill `values` with the nine objectives, in ticks. The sequence may lack some of the jobs."""
    _score(shop, sequence, state, values, None)


@kernel
def _score_rows(
    shop: Ticks, sequences: IntArray, state: Scratch, values: FloatArray, log: OperationTimes
) -> None:
    for row in range(len(sequences)):
        _score(shop, sequences[row], state, values[row], log)


@subroutine
def _score(
    shop: Ticks, sequence: IntArray, state: Scratch, values: FloatArray, log: OperationTimes | None
) -> None:
    count = _arrange(shop.pinned, sequence, state.sequence)
    reset(state, shop.last)
    for position in range(count):
        state.order[position], state.done[position] = (
            position,
            shop.release[state.sequence[position]],
        )
    setups = _time(shop, state, count, state.by_jobs, state.by_stages, state.quickly, log)
    tally = _account_all(shop, state, count, shop.pending)
    for objective in range(COUNT):
        values[objective] = tally[objective]
    values[LATE_JOBS] *= shop.dated
    values[SETUP_TIME] += setups
    values[MOVED] += _moved(shop.rank, shop.slots, state.sequence, count)


@inlined
def _arrange(head: PinnedJobs | None, sequence: IntArray, arranged: IntArray) -> int:
    """Copy a sequence, with the jobs of the head moved to their place. Returns its length."""
    count, headed = 0, False
    for job in sequence:
        if head is not None:
            if head.pinned[job]:
                continue
            if not headed and not head.exempt[job]:
                count, headed = _copy(head.jobs, arranged, count), True
        arranged[count] = job
        count += 1
    if head is not None and not headed:
        count = _copy(head.jobs, arranged, count)
    return count


@inlined
def _copy(jobs: IntArray, arranged: IntArray, count: int) -> int:
    for index in range(len(jobs)):
        arranged[count + index] = jobs[index]
    return count + len(jobs)


@inlined
def _time(
    shop: Ticks,
    state: Scratch,
    count: int,
    by_jobs: bool | None,
    by_stages: bool | None,
    quickly: bool | None,
    log: OperationTimes | None,
) -> float:
    """Leave each position's completion in `state.done`, and return the sum of the set-ups."""
    setups = 0.0
    if by_jobs is not None:
        setups += time_by_jobs(shop, state, count, shop.flow, log)
    if by_stages is not None:
        setups += time_by_stages(shop, state, count, log)
    if quickly is not None:
        setups += time_quickly(shop, state, count, state.unlike_until, state.alike_from)
    return setups


@inlined
def _account_all(
    shop: Ticks, state: Scratch, count: int, pending: PendingJobs | None
) -> PartialObjectives:
    """Add the jobs to what is past, in order of completion."""
    if shop.skips is not None or shop.units is not None:
        sort_by(state.order, count, state.done)
    tally, fixed = _past(shop.fixed_objectives), 0
    for turn in range(count):
        position = state.order[turn]
        completion = state.done[position]
        if pending is not None:
            until = _pending_before(shop, state, pending, fixed, position)
            tally, fixed = _store_pending(shop, pending, tally, fixed, until, turn)
        ships = fills_batch(shop, shop.placed + fixed + turn)
        tally = account(shop, tally, state.sequence[position], completion, ships)
    if pending is not None:
        tally, fixed = _store_pending(shop, pending, tally, fixed, len(pending.completion), count)
    return tally


@inlined
def _past(past: PartialObjectives | None) -> PartialObjectives:
    if past is None:
        return empty_tally()
    return past


@inlined
def _pending_before(
    shop: Ticks, state: Scratch, pending: PendingJobs, fixed: int, position: int
) -> int:
    """How many fixed jobs finish before the job at this position, given that so many do."""
    completion = state.done[position]
    while fixed < len(pending.completion) and pending.completion[fixed] <= completion:
        if pending.completion[fixed] == completion:  # the sequence settles a tie
            old = 0
            for earlier in range(position):
                old += entry(shop.rank, state.sequence[earlier], -1) >= 0
            if old < pending.behind[fixed]:
                break
        fixed += 1
    return fixed


@inlined
def _store_pending(
    shop: Ticks, pending: PendingJobs, tally: PartialObjectives, first: int, end: int, free: int
) -> tuple[PartialObjectives, int]:
    """Put these fixed jobs into batches, after so many free ones."""
    time, cost, rate = tally.makespan, tally.inventory_cost, tally.waiting_rate
    for fixed in range(first, end):
        cost += rate * (pending.completion[fixed] - time)
        time = pending.completion[fixed]
        rate = (
            0.0
            if fills_batch(shop, shop.placed + fixed + free)
            else rate + pending.inventory_rate[fixed]
        )
    return PartialObjectives(
        time, tally[1], cost, tally[3], tally[4], tally[5], tally[6], tally[7], tally[8], rate
    ), end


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
