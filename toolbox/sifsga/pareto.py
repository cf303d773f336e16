"""Dominance, crowding and thinning. Rows are points, and every objective is minimised.

All sorts are stable: NumPy's default sort breaks ties differently on different CPUs.
"""

from collections.abc import Iterable

import moocore
import numpy as np

from sifsga.support.arrays import BoolArray, FloatArray, IntArray


def nondominated(values: FloatArray) -> IntArray:
    """Rows that no other row dominates. Of equal rows, the first counts."""
    if values.shape[1] == 1:
        return values.argmin(axis=0)
    kept = np.flatnonzero(moocore.is_nondominated(values, keep_weakly=True))
    first: dict[tuple[float, ...], int] = {}
    for index, row in zip(kept.tolist(), values[kept].tolist(), strict=True):
        first.setdefault(tuple(row), index)
    return np.array(list(first.values()))


def ranks(values: FloatArray) -> IntArray:
    """The non-dominated front that each row lies on, counted from 0."""
    if values.shape[1] == 1:
        return np.unique(values[:, 0], return_inverse=True)[1]
    found = moocore.pareto_rank(values)
    return found - found.min()


def weakly_dominates(first: FloatArray, second: FloatArray) -> BoolArray:
    """Entry (i, j) says whether `first[i]` is nowhere worse than `second[j]`."""
    return np.asarray((first[:, None] <= second[None]).all(axis=2))


def crowding_distance(values: FloatArray) -> FloatArray:
    """Deb's crowding distance. An objective on which all rows agree has no ends to protect."""
    order, columns = values.argsort(axis=0, kind="stable"), np.arange(values.shape[1])
    ordered = values[order, columns]
    span = ordered[-1] - ordered[0]
    varies = span > 0
    gaps = np.empty_like(ordered)
    gaps[order[1:-1], columns] = (ordered[2:] - ordered[:-2]) / np.where(varies, span, 1)
    gaps[order[0], columns] = gaps[order[-1], columns] = np.where(varies, np.inf, 0)
    return gaps.sum(axis=1)


def least_crowded(values: FloatArray, count: int) -> IntArray:
    """The `count` rows of largest crowding distance, in their own order."""
    return np.sort(np.argsort(-crowding_distance(values), kind="stable")[:count])


def normalised(values: FloatArray, within: FloatArray | None = None) -> FloatArray:
    """Values scaled so that each objective of `within` (by default, their own) spans 0 to 1."""
    within = values if within is None else within
    span = np.ptp(within, axis=0)
    return (values - within.min(axis=0)) / np.where(span > 0, span, 1)


def spread(values: FloatArray, count: int, keep: Iterable[int]) -> IntArray:
    """At most `count` rows: first those in `keep`, then each time the worst represented one.

    A chosen row represents another as far as it is not worse, which is the distance of IGD+. This
    keeps the knees of a front, where plain distance would favour its outer edges.
    """
    if len(values) <= count:
        return np.arange(len(values))
    columns = np.ascontiguousarray(normalised(values).T)
    chosen = list(dict.fromkeys(keep))[:count]
    regret = np.full(len(values), np.inf)
    for turn in range(count):
        if turn == len(chosen):
            chosen.append(int(regret.argmax()))
        shortfall = np.maximum(columns[:, [chosen[turn]]] - columns, 0)
        regret = np.minimum(regret, np.square(shortfall).sum(axis=0))
        regret[chosen[turn]] = -1
    return np.sort(chosen)
