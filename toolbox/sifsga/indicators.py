"""Quality indicators of a front. Rows are points, and every objective is minimised."""

import moocore
import numpy as np
from numpy.typing import ArrayLike

from sifsga.pareto import weakly_dominates
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError

__all__ = ["coverage", "generational_distance", "hypervolume", "igd", "igd_plus", "spacing"]


def spacing(front: ArrayLike) -> float:
    """Schott's SP: the sample deviation of the L1 distances to each nearest neighbour (eq. 20).

    It is 0 for a single point, as it is for two.
    """
    (points,) = _points(front)
    if len(points) < 2:
        return 0.0
    distances = np.abs(points[:, None] - points[None]).sum(axis=2)
    np.fill_diagonal(distances, np.inf)
    return float(distances.min(axis=1).std(ddof=1))


def generational_distance(front: ArrayLike, reference: ArrayLike) -> float:
    """The paper's GD: √(Σ d²) / N, with d the Euclidean distance to one reference point (eq. 21)."""
    points, point = _points(front, reference)
    if len(point) != 1:
        raise InputError(
            "The paper's GD measures the distance to one point; for a reference front use igd."
        )
    return float(np.sqrt(np.square(points - point).sum()) / len(points))


def coverage(first: ArrayLike, second: ArrayLike) -> float:
    """Share of `second` that some point of `first` weakly dominates (eq. 22)."""
    return float(weakly_dominates(*_points(first, second)).any(axis=0).mean())


def hypervolume(front: ArrayLike, reference: ArrayLike) -> float:
    """The exact volume that the front dominates, up to the reference point."""
    points, point = _points(front, reference)
    return float(moocore.hypervolume(points, ref=point[0]))


def igd(front: ArrayLike, reference_front: ArrayLike) -> float:
    """The standard IGD: the mean Euclidean distance from each reference point to the front's nearest point."""
    points, targets = _points(front, reference_front)
    return float(moocore.igd(points, ref=targets))


def igd_plus(front: ArrayLike, reference_front: ArrayLike) -> float:
    """IGD+: the mean distance from each reference point to the region that the front dominates."""
    points, targets = _points(front, reference_front)
    return float(moocore.igd_plus(points, ref=targets))


def _points(*sets: ArrayLike) -> list[FloatArray]:
    arrays = [np.atleast_2d(np.asarray(points, dtype=float)) for points in sets]
    if any(
        array.ndim != 2 or array.size == 0 or array.shape[1] != arrays[0].shape[1]
        for array in arrays
    ):
        shapes = " and ".join(str(array.shape) for array in arrays)
        raise InputError(
            f"Expected a row per point and the same objectives throughout, not shapes {shapes}."
        )
    return arrays
