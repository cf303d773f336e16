"""The paper's completion-time recurrence (eq. 5 to 8) and objectives (eq. 1 to 4), job by job.

The recurrence times a plain flow shop. The objectives are added up in the same way for every shop.
"""

from sifsga.problems.objectives import COUNT, LATE_JOBS
from sifsga.problems.timing.ticks import PartialObjectives, Ticks
from sifsga.support.arrays import Array, FloatArray, IntArray
from sifsga.support.compiling import inlined, kernel


@inlined
def zero_objectives() -> PartialObjectives:
    """The objectives before any job has finished."""
    return PartialObjectives(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@inlined
def _time_job(shop: Ticks, job: int, free: Array, ends: Array) -> float:
    """Pass a job through machines that are `free` then. Fill its `ends`, and return the last."""
    end = shop.release[job]
    for machine in range(shop.times.shape[1]):
        end = max(end, free[machine]) + shop.times[job, machine]
        ends[machine] = end
    return float(end)


@inlined
def add_finished_job(
    shop: Ticks, totals: PartialObjectives, job: int, completion: float, ships: bool
) -> PartialObjectives:
    """The objectives with the next job to finish. `ships` says whether it fills its batch.

    Inventory cost accrues from one completion to the next, until the batch ships.
    """
    tardiness = max(completion - shop.due[job], 0.0)
    return PartialObjectives(
        completion,
        max(totals.max_tardiness, tardiness),
        totals.inventory_cost + totals.waiting_rate * (completion - totals.makespan),
        totals.tardiness_cost + shop.tardiness_rate[job] * tardiness,
        totals.total_tardiness + tardiness,
        totals.flow_time + (completion - shop.release[job]),
        totals.late_jobs + (tardiness > 0),
        totals.setup_time,
        totals.moved,
        0.0 if ships else totals.waiting_rate + shop.inventory_rate[job],
    )


@inlined
def fills_batch(shop: Ticks, finished_before: int) -> bool:
    """Whether the job that finishes after so many others is the last of a full batch."""
    return (finished_before + 1) % shop.batch_size == 0


@kernel
def score_plain(shop: Ticks, sequences: IntArray, free: Array, values: FloatArray) -> None:
    """Fill a row of `values` with all objectives of each sequence of a plain shop, in ticks.

    `free` is a buffer with an element per machine, in the type of the shop's times.
    """
    for row in range(len(sequences)):
        free[:] = 0
        totals = zero_objectives()
        for position, job in enumerate(sequences[row]):
            completion = _time_job(shop, job, free, free)
            totals = add_finished_job(shop, totals, job, completion, fills_batch(shop, position))
        for objective in range(COUNT):
            values[row, objective] = totals[objective]
        values[row, LATE_JOBS] *= shop.has_due_dates


@kernel
def first_non_permutation(sequences: IntArray, seen: IntArray) -> int:
    """The first row that does not hold each job once, or -1.

    Kernels check no index, so this guards them. `seen` is a buffer with an element per job.
    """
    seen[:] = -1
    for row in range(len(sequences)):
        for job in sequences[row]:
            if not 0 <= job < len(seen) or seen[job] == row:
                return row
            seen[job] = row
    return -1


@kernel
def fill_ends(shop: Ticks, sequence: IntArray, ends: Array) -> None:
    """Fill row i + 1 of `ends` with the ends of the operations at position i of a plain shop.

    Row 0 must hold the time at which each machine is first free.
    """
    for position, job in enumerate(sequence):
        _time_job(shop, job, ends[position], ends[position + 1])
