"""The insertion kernel against the scalar loop, and two workers against one, at 100×20 with four objectives."""

from statistics import median

import numba
import numpy as np

import sifsga
from harness import judge, row, seconds_for, solve
from sifsga.search.kernels.recurrence import score_sequences
from sifsga.problems.ticks import Ticks
from sifsga.search.kernels.archive import JOB
from sifsga.search.kernels.insertion import Inserter, make_inserter, score_insertions
from sifsga.support.arrays import IntArray

JOBS, REPEATS = 100, 500


@numba.njit
def insert_often(shop: Ticks, inserter: Inserter, sequence: IntArray, last: int, times: int) -> None:
    for _ in range(times):
        score_insertions(shop, inserter, sequence, last, sequence[last], 0, last, 0)


def kernel_ratio(shop: sifsga.FlowShop) -> float:
    """Both score the last job at every place. The kernel computes the prefixes anew each time."""
    ticks, last = shop.ticks, JOBS - 1
    inserter, sequence = make_inserter(ticks, shop.ticks.columns), np.arange(JOBS, dtype=JOB)
    placed = np.array([np.insert(np.arange(last), place, last) for place in range(JOBS)] * REPEATS, np.int32)
    values, free = np.empty((len(placed), 6)), np.empty_like(ticks.times[0])
    scalar = seconds_for(lambda: score_sequences(ticks, placed, free, values))
    lanes = seconds_for(lambda: insert_often(ticks, inserter, sequence, last, REPEATS))
    assert (values[:JOBS, :4] == inserter.values[:4, :JOBS].T).all()
    row("ns a place", 1e9 * scalar / len(placed), 1e9 * lanes / len(placed))
    return scalar / lanes


def workers_ratio(shop: sifsga.FlowShop, seed: int) -> float:
    one, two = (solve(shop, time_limit=3, workers=workers, seed=seed).evaluations for workers in (1, 2))
    row("evaluations", one, two)
    return two / one


def main() -> None:
    shop = sifsga.random_shop(JOBS, 20, seed=1)
    judge("Kernel over the scalar loop, median", median([kernel_ratio(shop) for _ in range(22)][1:]), ">=", 15)
    judge("Two workers over one, median", median(workers_ratio(shop, seed) for seed in range(15)), ">=", 1.8)


if __name__ == "__main__":
    main()
