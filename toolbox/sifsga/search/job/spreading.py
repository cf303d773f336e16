"""Rough times for all operations, which follow from the routes and ignore the queues."""

import numpy as np

from sifsga.problems.objectives import MAKESPAN
from sifsga.search.job.views import JobViews
from sifsga.support.arrays import FloatArray, IntArray

LONG_ROUTE = 0.9
"""The share of the least makespan from which a job's route counts as long."""
PERIODS, OFFSETS, MOST_LEVELLED = 2000, 500, 200


def stretched_times(views: JobViews) -> FloatArray:
    """The middle of each operation if its job is stretched over the least makespan."""
    work = views.work
    job = views.ticks.job
    ready = views.ticks.ready[job]
    share = (work.before + work.time / 2) / np.maximum(work.of_job[job], 1e-300)
    return ready + share * (views.lower_bounds[MAKESPAN] - ready)


def levelled_times(views: JobViews, modes: IntArray) -> FloatArray:
    """The same, but where most routes are long, the others go where their units are least busy.

    A job with a long route can hardly wait, so its times are nearly known.
    """
    ticks = views.ticks
    work = views.work
    horizon = views.lower_bounds[MAKESPAN]
    times = stretched_times(views)
    is_long = work.of_job >= LONG_ROUTE * horizon
    if is_long[ticks.job].mean() < 0.5 or not horizon:
        return times
    units = ticks.unit[modes]
    changes = np.zeros((len(ticks.machine), PERIODS + 1), np.int16)

    def periods(middles: FloatArray, operations: IntArray, side: int) -> IntArray:
        edges = middles + side * work.time[operations] / 2
        return (edges * (PERIODS / horizon)).astype(np.int64).clip(0, PERIODS)

    def occupy(operations: IntArray) -> None:
        for side in (-1, 1):
            at = periods(times[operations], operations, side)
            np.add.at(changes, (units[operations], at), -side)

    occupy(np.flatnonzero(is_long[ticks.job]))
    stretch = horizon / work.of_job[is_long].mean()
    short = np.flatnonzero(~is_long & (work.of_job > 0))
    for job in short[np.argsort(-work.of_job[short], kind="stable")][:MOST_LEVELLED]:
        operations = np.arange(*ticks.first_operation[job : job + 2])
        offsets = np.linspace(ticks.ready[job], horizon - stretch * work.of_job[job], OFFSETS)
        middles = offsets[:, None] + stretch * (work.before + work.time / 2)[operations]
        busy = changes[units[operations]].cumsum(axis=1).cumsum(axis=1)
        rows = np.arange(len(operations))
        overlap = busy[rows, periods(middles, operations, 1)]
        overlap -= busy[rows, periods(middles, operations, -1)]
        times[operations] = middles[overlap.sum(axis=1).argmin()]
        occupy(operations)
    return times
