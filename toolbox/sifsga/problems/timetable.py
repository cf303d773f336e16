"""When each operation of a sequence starts and ends."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.recurrence import fill_ends
from sifsga.support.arrays import FloatArray, IntArray


@dataclass(frozen=True)
class Timetable:
    """Every array has a row for each position in the sequence."""

    order: IntArray
    start: FloatArray
    end: FloatArray
    batch: IntArray
    """Counted from 1."""
    shipping: FloatArray
    """The completion of the batch's last job (eq. 9)."""
    lateness: FloatArray | None
    """Completion minus due date: negative for an early job."""

    @property
    def completion(self) -> FloatArray:
        return self.end[:, -1]


def timetable(shop: FlowShop, sequence: Iterable[str] | Iterable[int] | None = None) -> Timetable:
    """The schedule that starts every operation as early as the sequence allows."""
    ticks, order = shop.ticks, shop.indices(sequence)
    ends = np.zeros((shop.size + 1, len(shop.machines)), dtype=ticks.times.dtype)
    fill_ends(ticks, order, ends)
    end = ends[1:]
    batch = np.arange(shop.size) // ticks.batch_size + 1
    last_of_batch = np.minimum(batch * ticks.batch_size, shop.size) - 1
    return Timetable(
        order,
        start=(end - ticks.times[order]) / ticks.per_time,
        end=end / ticks.per_time,
        batch=batch,
        shipping=end[last_of_batch, -1] / ticks.per_time,
        lateness=None if shop.due is None else (end[:, -1] - ticks.due[order]) / ticks.per_time,
    )
