"""The memory for 16 sequences, one per lane, that all try the same move at once.

Row r holds the data of the job that each lane has at position r. A move only changes the order in
which the rows are read, so it is scored with plain vector loads, however much the sequences differ.
The *prefix* is the part before the move, which is timed once, and a *trial* is a sequence with the
move applied.
"""

from typing import NamedTuple

import numpy as np

from sifsga.problems.objectives import COUNT
from sifsga.search.flow.kernels.lane_shop import (
    EXTRA_COLUMNS,
    JOB_DATA,
    TOTALS,
    LaneFeatures,
    LaneShop,
)
from sifsga.search.kernels.archive import JOB
from sifsga.search.kernels.lanes import WIDTH, aligned
from sifsga.support.arrays import Array, FloatArray, IntArray
from sifsga.support.compiling import inlined

PREFIX, TRIAL = range(2)
FREE, LAST_FAMILY = range(2)
MEAN_LAST_END = COUNT
"""A value after the objectives: the mean of the last completions, one for each unit of the last
stage. It guides the search for the makespan with parallel machines."""
VALUES = COUNT + 1


class LaneBuffers(NamedTuple):
    """In all but `sequences` and `order`, the last axis is the lanes."""

    sequences: IntArray
    """A row per lane, and a spare one."""
    order: IntArray
    """The row to read at each position."""
    times: IntArray
    job_data: Array
    """For each row, its jobs' rows of the `LaneShop`."""
    machines: IntArray
    """By FREE time or LAST_FAMILY; after the PREFIX or after the TRIAL; and machine."""
    totals: Array
    """The running totals after the PREFIX and after the TRIAL."""
    completions: Array
    """By position."""
    values: FloatArray
    """The trial's objectives, in ticks. Those that are not needed are 0."""
    setups: IntArray
    """A cache of the set-ups before each row. A spare row serves where a move joins two rows."""
    family_pairs: IntArray
    """The pair of families that each row of that cache was filled for, as one index."""


def make_buffers(jobs: int, shop: LaneShop | None, features: LaneFeatures | None) -> LaneBuffers:
    """Empty buffers. Without a `shop`, only their sequences, order and values are of use."""
    machines = 0 if shop is None else len(shop.ready)
    setup_tables = 0 if features is None else features.setups.shape[2]
    family_pairs = aligned((jobs + 1, WIDTH), np.int32)
    family_pairs[:] = -1
    return LaneBuffers(
        sequences=np.zeros((WIDTH + 1, jobs), JOB),
        order=np.arange(jobs, dtype=JOB),
        times=aligned((jobs, machines + len(EXTRA_COLUMNS), WIDTH), np.int32),
        job_data=aligned((jobs, len(JOB_DATA), WIDTH), np.float32),
        machines=aligned((2, 2, machines, WIDTH), np.int32),
        totals=aligned((2, TOTALS, WIDTH), np.float32),
        completions=aligned((jobs, WIDTH), np.float32),
        values=aligned((VALUES, WIDTH), float),
        setups=aligned((jobs + 1, setup_tables, WIDTH), np.int32),
        family_pairs=family_pairs,
    )


@inlined
def load_job(shop: LaneShop | None, buffers: LaneBuffers, lane: int, row: int) -> None:
    """Copy in the data of the job that a lane has at a row."""
    if shop is not None:
        job = buffers.sequences[lane, row]
        for column in range(shop.times.shape[1]):
            buffers.times[row, column, lane] = shop.times[job, column]
        for column in range(shop.job_data.shape[1]):
            buffers.job_data[row, column, lane] = shop.job_data[job, column]


@inlined
def load_all_jobs(shop: LaneShop | None, buffers: LaneBuffers) -> None:
    """Copy in the data of all jobs, after new sequences have been put into the buffers."""
    for lane in range(WIDTH):
        for row in range(len(buffers.order)):
            load_job(shop, buffers, lane, row)
