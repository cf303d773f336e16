"""The completion-time recurrence of a plain shop (eq. 5 to 8) and the objectives (eq. 1 to 4), one job at a time."""

from sifsga.problems.objectives import COUNT, LATE_JOBS
from sifsga.problems.timing.ticks import PartialObjectives, Ticks
from sifsga.support.arrays import Array, FloatArray, IntArray
from sifsga.support.compiling import inlined, kernel


@inlined
def empty_tally() -> PartialObjectives:
    return PartialObjectives(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@inlined
def advance(shop: Ticks, job: int, before: Array, after: Array) -> float:
    """Pass a job through machines that are free at `before`; note its ends in `after`; return the last."""
    end = shop.release[job]
    for machine in range(shop.times.shape[1]):
        end = max(end, before[machine]) + shop.times[job, machine]
        after[machine] = end
    return float(end)


@inlined
def account(
    shop: Ticks, tally: PartialObjectives, job: int, completion: float, ships: bool
) -> PartialObjectives:
    """Add a finished job. Inventory cost accrues from one completion to the next, until the batch ships."""
    tardiness = max(completion - shop.due[job], 0.0)
    return PartialObjectives(
        completion,
        max(tally.max_tardiness, tardiness),
        tally.inventory_cost + tally.waiting_rate * (completion - tally.makespan),
        tally.tardiness_cost + shop.tardiness_rate[job] * tardiness,
        tally.total_tardiness + tardiness,
        tally.flow_time + (completion - shop.release[job]),
        tally.late_jobs + (tardiness > 0),
        tally.setup_time,
        tally.moved,
        0.0 if ships else tally.waiting_rate + shop.inventory_rate[job],
    )


@inlined
def fills_batch(shop: Ticks, position: int) -> bool:
    return (position + 1) % shop.batch_size == 0


@kernel
def score_plain(shop: Ticks, sequences: IntArray, free: Array, values: FloatArray) -> None:
    """`scoring.score` for a plain shop, in one pass. `free` is scratch space."""
    for row in range(len(sequences)):
        free[:] = 0
        tally = empty_tally()
        for position, job in enumerate(sequences[row]):
            tally = account(
                shop, tally, job, advance(shop, job, free, free), fills_batch(shop, position)
            )
        for objective in range(COUNT):
            values[row, objective] = tally[objective]
        values[row, LATE_JOBS] *= shop.dated


@kernel
def first_non_permutation(sequences: IntArray, seen: IntArray) -> int:
    """The first row that does not hold each job once, or -1. Kernels check no index, so this guards them."""
    seen[:] = -1
    for row in range(len(sequences)):
        for job in sequences[row]:
            if not 0 <= job < len(seen) or seen[job] == row:
                return row
            seen[job] = row
    return -1


@kernel
def fill_ends(shop: Ticks, sequence: IntArray, ends: Array) -> None:
    """Fill row i + 1 of `ends` with the end of each operation of the job at position i."""
    for position, job in enumerate(sequence):
        advance(shop, job, ends[position], ends[position + 1])
