"""What every kernel of a worker needs: its evaluation count, random numbers and the halt flag."""

import math
import random
from functools import cache
from typing import NamedTuple

import numpy as np

from sifsga.search.kernels.lanes import WIDTH
from sifsga.support.arrays import Array, FloatArray, IntArray
from sifsga.support.compiling import inlined

SAMPLES = 4096
SPENT, LIMIT, RANDOM = range(3)


class Workspace(NamedTuple):
    """One worker's counters and scratch space."""

    counters: IntArray
    """The evaluations that the worker has SPENT, the LIMIT at which its task ends, and the state
    of its RANDOM generator."""
    halt: Array
    """One flag for all workers, which ends their tasks at once."""
    exponentials: FloatArray
    """SAMPLES of the exponential distribution. Accepting what is worse by at most T times a random
    one of them is the Metropolis rule at the temperature T."""
    columns: IntArray
    """Which objectives are optimised."""
    point: FloatArray
    """Room for the values of those objectives."""


def make_workspace(columns: IntArray, halt: Array) -> Workspace:
    """A workspace for the objectives in `columns`, whose kernels return once `halt[0]` is set."""
    # Longer than needed, so that two workers' counters never share a cache line.
    counters = np.zeros(32, np.int64)
    point = np.zeros(32)[: len(columns)]
    return Workspace(counters, halt, _exponentials(), np.array(columns, np.uint64), point)


@cache
def _exponentials() -> FloatArray:
    # Rounded, because the last bit of a logarithm depends on the machine.
    quantiles = [round(-math.log((i + 0.5) / SAMPLES), 4) for i in range(SAMPLES)]
    random.Random(0).shuffle(quantiles)
    return np.resize(quantiles, SAMPLES + WIDTH)


@inlined
def random_below(counters: IntArray, count: int) -> int:
    """A random number from 0 to count − 1, from the high bits of Knuth's MMIX generator."""
    state = np.uint64(counters[RANDOM])
    counters[RANDOM] = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return ((counters[RANDOM] >> 32) & 0xFFFFFFFF) * count >> 32


@inlined
def evaluations_left(work: Workspace) -> int:
    """The evaluations that the current task may still spend."""
    return 0 if work.halt[0] else work.counters[LIMIT] - work.counters[SPENT]
