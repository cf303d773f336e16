"""The completion-time recurrence (eq. 5 to 8) and the objectives (eq. 1 to 4), one job at a time.

`search/insertion.py` holds the same two steps for 16 sequences at once.
"""

from typing import NamedTuple

from sifsga.problems.ticks import Ticks
from sifsga.support.arrays import Array, FloatArray, IntArray
from sifsga.support.compiling import inlined, kernel


class Tally(NamedTuple):
    """The six objectives of the jobs placed so far."""

    makespan: float
    max_tardiness: float
    inventory_cost: float
    tardiness_cost: float
    total_tardiness: float
    flow_time: float
    waiting_rate: float
    """The summed inventory rate of the finished jobs that have not shipped."""


@inlined
def empty_tally() -> Tally:
    return Tally(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@inlined
def advance(shop: Ticks, job: int, before: Array, after: Array) -> float:
    """Pass a job through machines that are free at `before`; note its ends in `after`; return the last."""
    end = shop.release[job]
    for machine in range(shop.times.shape[1]):
        end = max(end, before[machine]) + shop.times[job, machine]
        after[machine] = end
    return float(end)


@inlined
def account(shop: Ticks, tally: Tally, job: int, completion: float, ships: bool) -> Tally:
    """Add a finished job. Inventory cost accrues from one completion to the next, until the batch ships."""
    tardiness = max(completion - shop.due[job], 0.0)
    return Tally(
        completion,
        max(tally.max_tardiness, tardiness),
        tally.inventory_cost + tally.waiting_rate * (completion - tally.makespan),
        tally.tardiness_cost + shop.tardiness_rate[job] * tardiness,
        tally.total_tardiness + tardiness,
        tally.flow_time + (completion - shop.release[job]),
        0.0 if ships else tally.waiting_rate + shop.inventory_rate[job],
    )


@inlined
def fills_batch(shop: Ticks, position: int) -> bool:
    return (position + 1) % shop.batch_size == 0


@kernel
def score_sequences(shop: Ticks, sequences: IntArray, free: Array, values: FloatArray) -> None:
    """Fill each row of `values` with a sequence's six objectives, in ticks. `free` is scratch space."""
    for row in range(len(sequences)):
        free[:] = 0
        tally = empty_tally()
        for position, job in enumerate(sequences[row]):
            tally = account(shop, tally, job, advance(shop, job, free, free), fills_batch(shop, position))
        for objective in range(6):
            values[row, objective] = tally[objective]


@kernel
def fill_ends(shop: Ticks, sequence: IntArray, ends: Array) -> None:
    """Fill row i + 1 of `ends` with the end of each operation of the job at position i."""
    for position, job in enumerate(sequence):
        advance(shop, job, ends[position], ends[position + 1])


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
