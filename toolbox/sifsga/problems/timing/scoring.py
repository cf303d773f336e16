"""Compute a sequence's objectives in any flow shop: `Scorer` for Python, `score` for kernels."""

from functools import cached_property

import numpy as np

from sifsga.problems.objectives import COUNT, LATE_JOBS, MOVED, SETUP_TIME
from sifsga.problems.timing.packed.stages import time_packed
from sifsga.problems.timing.parallel_machines import time_as_assigned, time_parallel_machines
from sifsga.problems.timing.queues import sort_by_time
from sifsga.problems.timing.recurrence import (
    add_finished_job,
    fills_batch,
    score_plain,
    zero_objectives,
)
from sifsga.problems.timing.single_machines import time_single_machines
from sifsga.problems.timing.ticks import (
    PartialObjectives,
    PendingJobs,
    PinnedJobs,
    Ticks,
    is_plain,
    with_all_features,
)
from sifsga.problems.timing.workspace import (
    OperationTimes,
    TimingState,
    item_or,
    make_operation_times,
    make_timing_state,
    reset_units,
)
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.compiling import inlined, kernel, subroutine

_NO_RECORD = make_operation_times(0, 0)


class Scorer:
    """Scores and times one shop's sequences, in ticks. It does not check their job indices.

    It shares one compiled kernel among all mixes of features, which saves compile time. `score` is
    compiled for each mix, and runs faster.
    """

    def __init__(self, ticks: Ticks) -> None:
        self._is_plain = is_plain(ticks)
        self._ticks = ticks

    @cached_property
    def _full_ticks(self) -> Ticks:
        return with_all_features(self._ticks)

    def scores(self, sequences: IntArray) -> FloatArray:
        """All built-in objectives of each row of job indices, in the order of `OBJECTIVES`."""
        rows = np.require(sequences, np.int32, ["C", "W"])
        values = np.empty((len(rows), COUNT))
        if self._is_plain:
            times = self._ticks.times
            score_plain(self._ticks, rows, np.empty(times.shape[1], times.dtype), values)
        else:
            _score_rows(self._full_ticks, rows, self._new_state(), values, _NO_RECORD)
        return values

    def completions(self, sequence: IntArray) -> FloatArray:
        """The completions of a sequence, by job."""
        state = self._time(sequence, _NO_RECORD)
        return state.job_end[state.sequence.argsort()]

    def operation_times(self, sequence: IntArray) -> OperationTimes:
        """The times of a sequence's operations, by position. Pinned jobs must be in their place."""
        record = make_operation_times(*self._ticks.times.shape)
        return _with_units_by_stage(record, self._time(sequence, record))

    def times_as_assigned(self, sequence: IntArray, operations: IntArray) -> OperationTimes:
        """The times of operations whose order and units are given, as for `time_as_assigned`."""
        record = make_operation_times(*self._ticks.times.shape)
        state = self._new_state()
        state.sequence[:] = sequence
        state.job_end[:] = self._ticks.release[sequence]
        rows = np.ascontiguousarray(operations, np.int64)
        time_as_assigned(self._full_ticks, state, rows, record)
        return _with_units_by_stage(record, state)

    def _new_state(self) -> TimingState:
        return make_timing_state(self._full_ticks, allow_packed=False)

    def _time(self, sequence: IntArray, record: OperationTimes) -> TimingState:
        state = self._new_state()
        rows = np.array([sequence], np.int32)
        _score_rows(self._full_ticks, rows, state, np.empty((1, COUNT)), record)
        return state


def _with_units_by_stage(record: OperationTimes, state: TimingState) -> OperationTimes:
    """Number the units from 1 within each stage, instead of through the whole shop."""
    return record._replace(unit=np.maximum(record.unit - state.first_unit[:-1], 0))


@inlined
def score(shop: Ticks, sequence: IntArray, state: TimingState, values: FloatArray) -> None:
    """Fill `values` with all built-in objectives, in ticks. The sequence may lack some jobs.

    Afterwards `state.job_end` holds each position's completion, and `state.order` the positions in
    order of completion.
    """
    _score(shop, sequence, state, values, None)


@kernel
def _score_rows(
    shop: Ticks, sequences: IntArray, state: TimingState, values: FloatArray, record: OperationTimes
) -> None:
    for row in range(len(sequences)):
        _score(shop, sequences[row], state, values[row], record)


@subroutine
def _score(
    shop: Ticks,
    sequence: IntArray,
    state: TimingState,
    values: FloatArray,
    record: OperationTimes | None,
) -> None:
    count = _copy_with_pinned_first(shop.pinned, sequence, state.sequence)
    reset_units(state, shop.initial_family)
    for position in range(count):
        state.order[position] = position
        state.job_end[position] = shop.release[state.sequence[position]]
    setup_time = _time_operations(
        shop, state, count, state.single_machines, state.parallel_machines, state.packed, record
    )
    totals = _sum_objectives(shop, state, count, shop.pending)
    for objective in range(COUNT):
        values[objective] = totals[objective]
    values[LATE_JOBS] *= shop.has_due_dates
    values[SETUP_TIME] += setup_time
    values[MOVED] += _places_moved(shop.old_position, shop.slots, state.sequence, count)


@inlined
def _copy_with_pinned_first(pinned: PinnedJobs | None, sequence: IntArray, copy: IntArray) -> int:
    """Copy a sequence, and return the length of the copy.

    The pinned jobs go before the first other job that is not under way.
    """
    count = 0
    has_pinned = False
    for job in sequence:
        if pinned is not None:
            if pinned.is_pinned[job]:
                continue
            if not has_pinned and not pinned.is_under_way[job]:
                count = _extend(copy, count, pinned.jobs)
                has_pinned = True
        copy[count] = job
        count += 1
    if pinned is not None and not has_pinned:
        count = _extend(copy, count, pinned.jobs)
    return count


@inlined
def _extend(sequence: IntArray, count: int, jobs: IntArray) -> int:
    """Append jobs to `sequence[:count]`, and return the new length."""
    for index in range(len(jobs)):
        sequence[count + index] = jobs[index]
    return count + len(jobs)


@inlined
def _time_operations(
    shop: Ticks,
    state: TimingState,
    count: int,
    single_machines: bool | None,
    parallel_machines: bool | None,
    packed: bool | None,
    record: OperationTimes | None,
) -> float:
    """Time the first `count` positions into `state.job_end`, and return the total set-up time."""
    setup_time = 0.0
    if single_machines is not None:
        setup_time += time_single_machines(shop, state, count, shop.flow, record)
    if parallel_machines is not None:
        setup_time += time_parallel_machines(shop, state, count, record)
    if packed is not None:
        setup_time += time_packed(
            shop, state, count, state.distinct_until, state.interchangeable_from
        )
    return setup_time


@inlined
def _sum_objectives(
    shop: Ticks, state: TimingState, count: int, pending: PendingJobs | None
) -> PartialObjectives:
    """Add the timed jobs and the pending ones to the fixed objectives, in order of completion."""
    if shop.skips is not None or shop.units is not None:  # otherwise no job overtakes another
        sort_by_time(state.order, count, state.job_end)
    totals = _or_zero(shop.fixed_objectives)
    pending_added = 0
    for turn in range(count):
        position = state.order[turn]
        if pending is not None:
            end = _count_pending_before(shop, state, pending, pending_added, position)
            totals = _add_pending(shop, pending, totals, pending_added, end, turn)
            pending_added = end
        ships = fills_batch(shop, shop.batched + pending_added + turn)
        job = state.sequence[position]
        totals = add_finished_job(shop, totals, job, state.job_end[position], ships)
    if pending is not None:
        totals = _add_pending(shop, pending, totals, pending_added, len(pending.completion), count)
    return totals


@inlined
def _or_zero(totals: PartialObjectives | None) -> PartialObjectives:
    if totals is None:
        return zero_objectives()
    return totals


@inlined
def _count_pending_before(
    shop: Ticks, state: TimingState, pending: PendingJobs, count: int, position: int
) -> int:
    """How many pending jobs finish before the job at a position, given that `count` of them do."""
    completion = state.job_end[position]
    while count < len(pending.completion) and pending.completion[count] <= completion:
        if pending.completion[count] == completion:  # the sequence settles a tie
            old_jobs_before = 0
            for earlier in range(position):
                old_jobs_before += item_or(shop.old_position, state.sequence[earlier], -1) >= 0
            if old_jobs_before < pending.old_jobs_before[count]:
                break
        count += 1
    return count


@inlined
def _add_pending(
    shop: Ticks, pending: PendingJobs, totals: PartialObjectives, first: int, end: int, timed: int
) -> PartialObjectives:
    """Batch the pending jobs in `range(first, end)`, which finish after `timed` of the others."""
    makespan = totals.makespan
    inventory_cost = totals.inventory_cost
    waiting_rate = totals.waiting_rate
    for index in range(first, end):
        inventory_cost += waiting_rate * (pending.completion[index] - makespan)
        makespan = pending.completion[index]
        ships = fills_batch(shop, shop.batched + index + timed)
        waiting_rate = 0.0 if ships else waiting_rate + pending.inventory_rate[index]
    return PartialObjectives(
        makespan,
        totals.max_tardiness,
        inventory_cost,
        totals.tardiness_cost,
        totals.total_tardiness,
        totals.flow_time,
        totals.late_jobs,
        totals.setup_time,
        totals.moved,
        waiting_rate,
    )


@inlined
def _places_moved(
    old_position: IntArray | None, slots: IntArray | None, sequence: IntArray, count: int
) -> float:
    """How far the old plan's jobs in `sequence[:count]` are from their old positions, in total."""
    if old_position is None or slots is None:
        return 0.0
    moved = old_jobs = 0
    for position in range(count):
        before = old_position[sequence[position]]
        if before >= 0:
            moved += int(abs(slots[old_jobs] - before))  # an int32 sum could overflow
            old_jobs += 1
    return float(moved)
