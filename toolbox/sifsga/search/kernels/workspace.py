"""What one worker's kernels share, and the small steps that they all take."""

import math
import random
from functools import cache
from typing import NamedTuple

import numpy as np

from sifsga.problems.ticks import Ticks
from sifsga.search.kernels.archive import FULL, Archive, admit, make_archive
from sifsga.search.kernels.insertion import Inserter, make_inserter, score_insertions
from sifsga.search.kernels.lanes import padded
from sifsga.support.arrays import Array, FloatArray, IntArray
from sifsga.support.compiling import inlined, subroutine

NOISE = 4096
SPENT, QUOTA, KNOWN, RANDOM = 0, 1, 2, 3


class Workspace(NamedTuple):
    shop: Ticks
    columns: IntArray
    """Which of the six objectives are optimised."""
    inserter: Inserter
    finds: Archive
    """The current task's finds, among some known neighbours that filter them."""
    point: FloatArray
    costs: FloatArray
    noise: FloatArray
    counters: IntArray
    """Evaluations SPENT and their QUOTA; how many prefixes are KNOWN; the RANDOM generator's state."""
    halt: Array
    """One flag for all workers."""


def make_workspace(shop: Ticks, columns: IntArray, scales: FloatArray, halt: Array) -> Workspace:
    jobs = len(shop.times)
    finds = make_archive(scales, jobs, leaves=32)
    noise = np.resize(_gumbel_noise(), NOISE + jobs + 1)
    # Longer than needed, so that two workers' counters never share a cache line.
    point, counters = np.zeros(32)[: len(columns)], np.zeros(32, np.int64)
    return Workspace(
        shop, columns, make_inserter(shop, columns), finds, point, np.zeros(padded(jobs)), noise, counters, halt
    )


@cache
def _gumbel_noise() -> FloatArray:
    """Adding T times this to costs and taking the least draws from the Boltzmann distribution at T."""
    # Rounded, because the last bit of a logarithm depends on the machine.
    quantiles = [round(math.log(-math.log((i + 0.5) / NOISE)), 4) for i in range(NOISE)]
    random.Random(0).shuffle(quantiles)
    return np.array(quantiles)


@inlined
def draw(counters: IntArray, count: int) -> int:
    """A random number from 0 to count − 1, from the high bits of Knuth's 64-bit congruential generator."""
    state = np.uint64(counters[RANDOM])
    counters[RANDOM] = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return ((counters[RANDOM] >> 32) & 0xFFFFFFFF) * count >> 32


@inlined
def allowance(work: Workspace) -> int:
    """The evaluations that the task may still spend."""
    return 0 if work.halt[0] or work.finds.state[FULL] else work.counters[QUOTA] - work.counters[SPENT]


@inlined
def take_out(counters: IntArray, sequence: IntArray, length: int, position: int) -> int:
    """Remove a job from `sequence[:length]` and park it at that stretch's end."""
    job = sequence[position]
    rest = sequence[position:length]
    for i in range(len(rest) - 1):
        rest[i] = rest[i + 1]
    sequence[length - 1] = job
    counters[KNOWN] = min(counters[KNOWN], position)
    return job


@inlined
def put_in(counters: IntArray, sequence: IntArray, length: int, position: int) -> None:
    """Insert the job that is parked behind `sequence[:length]`."""
    job = sequence[length]
    for i in range(length, position, -1):
        sequence[np.uint64(i)] = sequence[np.uint64(i - 1)]
    sequence[position] = job
    counters[KNOWN] = min(counters[KNOWN], position)


@inlined
def window(centre: int, reach: int, length: int) -> tuple[int, int]:
    """The first and last of 2 × reach positions around `centre`, of those from 0 to `length`."""
    last = min(length, max(centre - reach, 0) + 2 * reach - 1)
    return max(last - 2 * reach + 1, 0), last


@inlined
def copy(source: IntArray, target: IntArray) -> None:
    for position in range(len(source)):
        target[position] = source[position]


@inlined
def score_parked(work: Workspace, sequence: IntArray, length: int, first: int, last: int) -> None:
    """Score the job that is parked behind `sequence[:length]` at positions `first` to `last`."""
    counters = work.counters
    score_insertions(work.shop, work.inserter, sequence, length, sequence[length], first, last, counters[KNOWN])
    counters[KNOWN] = max(counters[KNOWN], last)
    counters[SPENT] += last - first + 1


@subroutine
def offer(work: Workspace, sequence: IntArray, first: int, last: int) -> None:
    """Offer the finds the whole sequences that put the parked last job at `first` to `last`, as just scored."""
    for position in range(first, last + 1):
        for objective, column in enumerate(work.columns):
            work.point[objective] = work.inserter.values[column, position]
        slot = admit(work.finds, work.point)
        if slot >= 0:
            for i in range(len(sequence) - 1):
                work.finds.sequences[slot, i + (i >= position)] = sequence[i]
            work.finds.sequences[slot, position] = sequence[-1]
