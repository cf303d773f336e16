"""What one worker's kernels share, and the small steps that they all take."""

import math
import random
from functools import cache
from typing import NamedTuple

import numpy as np

from sifsga.search.kernels.lanes import WIDTH
from sifsga.support.arrays import Array, FloatArray, IntArray
from sifsga.support.compiling import inlined

NOISE = 4096
SPENT, QUOTA, RANDOM = 0, 1, 2


class Workspace(NamedTuple):
    counters: IntArray
    """Evaluations SPENT and their QUOTA; the RANDOM generator's state."""
    halt: Array
    """One flag for all workers."""
    noise: FloatArray
    columns: IntArray
    """Which objectives are optimised."""
    point: FloatArray


def make_workspace(columns: IntArray, halt: Array) -> Workspace:
    # Longer than needed, so that two workers' counters never share a cache line.
    counters, point = np.zeros(32, np.int64), np.zeros(32)[: len(columns)]
    return Workspace(counters, halt, _exponential_noise(), np.array(columns, np.uint64), point)


@cache
def _exponential_noise() -> FloatArray:
    """To accept what is worse by less than T times this is the Metropolis rule at the temperature T."""
    # Rounded, because the last bit of a logarithm depends on the machine.
    quantiles = [round(-math.log((i + 0.5) / NOISE), 4) for i in range(NOISE)]
    random.Random(0).shuffle(quantiles)
    return np.resize(quantiles, NOISE + WIDTH)


@inlined
def draw(counters: IntArray, count: int) -> int:
    """A random number from 0 to count − 1, from the high bits of Knuth's 64-bit congruential generator."""
    state = np.uint64(counters[RANDOM])
    counters[RANDOM] = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return ((counters[RANDOM] >> 32) & 0xFFFFFFFF) * count >> 32


@inlined
def allowance(work: Workspace) -> int:
    """The evaluations that the task may still spend."""
    return 0 if work.halt[0] else work.counters[QUOTA] - work.counters[SPENT]
