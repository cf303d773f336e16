"""Position variables, from 0 to 1, that spread points evenly over each MaF true front."""

from collections.abc import Callable
from itertools import combinations
from math import comb

import numpy as np

from sifsga.support.arrays import FloatArray

_LEAST_SHARE = 1e-6
"""It replaces a share of 0 in a direction, at which the position would be undefined."""


def directions(objectives: int, most: int) -> FloatArray:
    """The finest Das–Dennis lattice of at most so many points.

    One that lies wholly on the simplex's boundary gets a second layer, half as large, inside it.
    """
    points = _lattice(objectives, most)
    if not points.all(axis=1).any() and most - len(points) >= objectives:
        inner = _lattice(objectives, most - len(points)) / 2 + 1 / (2 * objectives)
        points = np.concatenate((points, inner))
    return np.maximum(points, _LEAST_SHARE)


def _lattice(objectives: int, most: int) -> FloatArray:
    divisions = 1
    while comb(divisions + objectives, objectives - 1) <= most:
        divisions += 1
    places = divisions + objectives - 1
    bars = np.array(list(combinations(range(places), objectives - 1)))
    return (np.diff(bars, axis=1, prepend=-1, append=places) - 1) / divisions


def on_plane(objectives: int, points: int) -> FloatArray:
    sums = directions(objectives, points).cumsum(axis=1)
    return (sums[:, :-1] / sums[:, 1:])[:, ::-1]


def on_sphere(objectives: int, points: int) -> FloatArray:
    towards = directions(objectives, points)
    lengths = np.sqrt(np.square(towards).cumsum(axis=1))
    return np.arctan2(towards[:, 1:], lengths[:, :-1])[:, ::-1] / (np.pi / 2)


def on_patch(objectives: int, points: int) -> FloatArray:
    """MaF2 covers the middle half of each angle, which few directions meet beyond 5 objectives."""
    found = on_sphere(objectives, points)  # squeezed into the patch
    for most in points * 2 ** np.arange(8 if objectives <= 5 else 0):
        angles = on_sphere(objectives, int(most))
        inside = angles[(np.abs(angles - 0.5) <= 0.25).all(axis=1)]
        if 2 * len(inside) > points:
            return 2 * inside - 0.5 if len(inside) <= points else found
        if len(inside) >= objectives:
            found = 2 * inside - 0.5
    return found


def on_convex(objectives: int, points: int, last: Callable[[FloatArray], FloatArray]) -> FloatArray:
    """WFG's convex shape, whose `last` objective is a function of the first position."""
    towards = directions(objectives, points)
    positions = []
    reach = towards[:, 0]
    for share in towards.T[1:-1]:
        ratio = share / reach
        # This solves (1 − sin) / (1 − cos) = ratio.
        cosine = (ratio**2 - ratio + np.sqrt(2 * ratio)) / (ratio**2 + 1)
        positions.append(np.arccos(cosine) / (np.pi / 2))
        reach = reach / np.maximum(1 - cosine, 1e-300)
    grid = np.linspace(0, 1, 100_001)[1:]
    heights = last(grid)
    ratios = np.minimum.accumulate(heights / (1 - np.cos(grid * np.pi / 2)))
    first = np.searchsorted(-ratios, -towards[:, -1] / reach).clip(max=len(grid) - 1)
    undominated = heights[first] <= np.minimum.accumulate(heights)[first]
    return np.column_stack((grid[first], *reversed(positions)))[undominated]
