"""A shop's numbers as whole multiples of a small unit, so that sums of decimals are exact."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sifsga.problems.objectives import OBJECTIVES
from sifsga.support.arrays import Array, FloatArray, IntArray

# Powers of ten, and their multiples that turn hours and days into whole seconds.
SCALES = sorted(factor * 10**power for factor in (1, 6, 36, 864) for power in range(10))


class Ticks(NamedTuple):
    """The kernels' read-only view of a shop.

    Times are int32 where no schedule can overflow that, and otherwise float64. Objectives are always summed
    in float64, which holds whole numbers exactly up to 2⁵³ and beyond that rounds but never wraps.
    """

    times: Array
    release: Array
    due: FloatArray
    inventory_rate: FloatArray
    tardiness_rate: FloatArray
    batch_size: int
    per_time: float
    """Ticks in one unit of time."""
    per_rate: float
    """Ticks in one unit of a rate."""
    columns: IntArray
    """Where the kernels put the objectives that are optimised."""
    per_unit: FloatArray
    """Ticks in one unit of each of those."""


def to_ticks(
    times: FloatArray,
    release: FloatArray,
    due: FloatArray,
    rates: tuple[FloatArray, FloatArray],
    batch_size: int,
    objectives: Sequence[str],
) -> Ticks:
    per_time, (times, release, due) = _whole(times, release, due)
    per_rate, (inventory_rate, tardiness_rate) = _whole(*rates)
    # Each step of a critical path enters a new job or a new machine.
    horizon = release.max() + times.max(axis=0).sum() + times.max(axis=1).sum()
    narrow = horizon < 2**31 and not (times % 1).any() and not (release % 1).any()
    dtype = np.int32 if narrow else np.float64
    ticks = Ticks(
        np.ascontiguousarray(times, dtype=dtype),
        release.astype(dtype),
        due,
        inventory_rate,
        tardiness_rate,
        min(batch_size, len(times)),
        per_time,
        per_rate,
        *layout(objectives, per_time, per_rate),
    )
    for part in ticks:
        if isinstance(part, np.ndarray):
            part.flags.writeable = False
    return ticks


def layout(objectives: Sequence[str], per_time: float, per_rate: float) -> tuple[IntArray, FloatArray]:
    """Where the kernels put these objectives, and how many ticks make one unit of each."""
    rate = [per_rate if OBJECTIVES[name].is_cost else 1.0 for name in objectives]
    columns = [list(OBJECTIVES).index(name) for name in objectives]
    return np.array(columns), per_time * np.array(rate)


def _whole(*arrays: FloatArray) -> tuple[float, list[FloatArray]]:
    """The smallest scale that makes all values whole, and the scaled values; unscaled if there is none."""
    values = np.concatenate([array.ravel() for array in arrays])
    for scale in SCALES:
        # A few values first: most scales fail at once.
        if _is_whole(values[:64] * scale) and _is_whole(values * scale):
            return float(scale), [np.rint(array * scale) for array in arrays]
    return 1.0, [array.copy() for array in arrays]


def _is_whole(values: FloatArray) -> bool:
    # The tolerance forgives a spreadsheet's 0.1 + 0.2.
    return bool((np.abs(values - np.rint(values)) <= 1e-15 * np.abs(values)).all())
