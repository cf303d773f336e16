"""Sixteen sequences, one to a lane, that all try the same move at once.

Each row holds the data of the job that each lane has at that position. A move only says in which order to read the
rows, so any move is scored with plain vector loads, however much the sequences differ.
"""

from typing import NamedTuple

import numpy as np

from sifsga.problems.objectives import COUNT
from sifsga.search.kernels.archive import JOB
from sifsga.search.kernels.lanes import WIDTH, aligned
from sifsga.search.kernels.line import EXTRAS, FACTS, TALLY, Features, Line
from sifsga.support.arrays import Array, FloatArray, IntArray
from sifsga.support.compiling import inlined

PREFIX, TRIAL = 0, 1
FREE, LAST_FAMILY = 0, 1
LAST_ENDS, VALUES = COUNT, COUNT + 1
"""After the objectives comes a guide for parallel machines: when those of the last stage end, on average."""


class Pack(NamedTuple):
    """In all but `sequences` and `order`, the last axis is the lanes."""

    sequences: IntArray
    """A row per lane, and a spare one."""
    order: IntArray
    """The row to read at each position."""
    times: IntArray
    facts: Array
    """Each row's part of the line."""
    machines: IntArray
    """By FREE time or LAST_FAMILY; after the PREFIX or after the TRIAL; and machine."""
    tallies: Array
    """After the PREFIX and after the TRIAL."""
    completions: Array
    values: FloatArray
    """The objectives after the trial, in ticks. Those that were not asked for are 0."""
    setups: IntArray
    """The set-ups before each row, and in a spare row those at a seam that a move has made."""
    pairs: IntArray
    """The two families whose set-ups a row of those holds, as an index."""


def make_pack(jobs: int, line: Line | None, features: Features | None) -> Pack:
    machines = 0 if line is None else len(line.ready)
    stages = 0 if features is None else features.setups.shape[2]
    pairs = aligned((jobs + 1, WIDTH), np.int32)
    pairs[:] = -1
    return Pack(
        sequences=np.zeros((WIDTH + 1, jobs), JOB),
        order=np.arange(jobs, dtype=JOB),
        times=aligned((jobs, machines + len(EXTRAS), WIDTH), np.int32),
        facts=aligned((jobs, len(FACTS), WIDTH), np.float32),
        machines=aligned((2, 2, machines, WIDTH), np.int32),
        tallies=aligned((2, TALLY, WIDTH), np.float32),
        completions=aligned((jobs, WIDTH), np.float32),
        values=aligned((VALUES, WIDTH), float),
        setups=aligned((jobs + 1, stages, WIDTH), np.int32),
        pairs=pairs,
    )


@inlined
def seat(line: Line | None, pack: Pack, lane: int, row: int) -> None:
    """Fill in the data of the job that a lane has at a row."""
    if line is not None:
        job = pack.sequences[lane, row]
        for machine in range(line.times.shape[1]):
            pack.times[row, machine, lane] = line.times[job, machine]
        for fact in range(line.facts.shape[1]):
            pack.facts[row, fact, lane] = line.facts[job, fact]
