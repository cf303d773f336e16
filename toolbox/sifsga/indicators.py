"""Quality indicators of a front. Rows are points, and every objective is minimised."""

import moocore
import numpy as np
from numpy.typing import ArrayLike

from sifsga.pareto import weakly_dominates
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError

__all__ = ["coverage", "generational_distance", "hypervolume", "igd", "igd_plus", "spacing"]


def spacing(front: ArrayLike) -> float:
    """Schott's spacing SP: how unevenly the points lie (eq. 20).

    Args:
        front: A row for each point.

    Returns:
        The sample deviation of the L1 distances to the nearest neighbour; 0 for one or two points.

    Raises:
        InputError: If the arrays' shapes do not fit, or one is empty.
    """
    (points,) = _points(front)
    if len(points) < 2:
        return 0.0
    distances = np.abs(points[:, None] - points[None]).sum(axis=2)
    np.fill_diagonal(distances, np.inf)
    return float(distances.min(axis=1).std(ddof=1))


def generational_distance(front: ArrayLike, reference: ArrayLike) -> float:
    """The paper's GD, the distance to one reference point (eq. 21).

    Args:
        front: A row for each point.
        reference: One point.

    Returns:
        √(Σ d²) / N, over the Euclidean distances d of the N points, in raw units.

    Raises:
        InputError: If the arrays' shapes do not fit, or one is empty.
    """
    points, point = _points(front, reference)
    if len(point) != 1:
        raise InputError(
            "The paper's GD measures the distance to one point; for a reference front use igd."
        )
    return float(np.sqrt(np.square(points - point).sum()) / len(points))


def coverage(first: ArrayLike, second: ArrayLike) -> float:
    """Zitzler and Thiele's C(first, second) (eq. 22).

    Args:
        first: A row for each point of one front.
        second: The same for another.

    Returns:
        The share of `second` that some point of `first` weakly dominates, from 0 to 1.

    Raises:
        InputError: If the arrays' shapes do not fit, or one is empty.
    """
    return float(weakly_dominates(*_points(first, second)).any(axis=0).mean())


def hypervolume(front: ArrayLike, reference: ArrayLike) -> float:
    """The exact hypervolume.

    Args:
        front: A row for each point.
        reference: One point, which bounds the volume.

    Returns:
        The volume between the front and that point, in raw units.

    Raises:
        InputError: If the arrays' shapes do not fit, or one is empty.
    """
    points, point = _points(front, reference)
    if len(point) != 1:
        raise InputError(f"A hypervolume needs one reference point, not {len(point)} rows.")
    return float(moocore.hypervolume(points, ref=point[0]))


def igd(front: ArrayLike, reference_front: ArrayLike) -> float:
    """The inverted generational distance.

    Args:
        front: A row for each point.
        reference_front: The true or best known front.

    Returns:
        The mean Euclidean distance from a reference point to the front's nearest point.

    Raises:
        InputError: If the arrays' shapes do not fit, or one is empty.
    """
    points, targets = _points(front, reference_front)
    return float(moocore.igd(points, ref=targets))


def igd_plus(front: ArrayLike, reference_front: ArrayLike) -> float:
    """IGD+ (Ishibuchi et al. 2015).

    Args:
        front: A row for each point.
        reference_front: The true or best known front.

    Returns:
        The mean distance from a reference point to the region that the front dominates.

    Raises:
        InputError: If the arrays' shapes do not fit, or one is empty.
    """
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
