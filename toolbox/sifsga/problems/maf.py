"""Six of the MaF test functions (Cheng et al. 2017), for any number of objectives."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from sifsga.problems import maf_fronts
from sifsga.problems.problem import Problem
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError, check_whole, listed


class MaF(Problem):
    """One of the MaF test functions (Cheng et al. 2017).

    It has `objectives` − 1 position variables, and then ten distance variables.

    Args:
        number: 1, 2, 4, 5, 10 or 11.
        objectives: How many, at least 2.

    Raises:
        InputError: If the function is not included, or there are too few objectives.
    """

    bounds: tuple[FloatArray, FloatArray]

    def __init__(self, number: int, objectives: int = 4) -> None:
        if number not in _FUNCTIONS:
            raise InputError(f"MaF{number} is not included. Choose from: {listed(_FUNCTIONS)}.")
        check_whole("objectives", objectives, least=2)
        self._number = number
        self.name = f"MaF{number}"
        self.size = objectives + 9
        self.objectives = tuple(f"f{i + 1}" for i in range(objectives))
        self._upper: FloatArray = np.ones(self.size)
        if number >= 10:
            self._upper = 2 * self._upper.cumsum()
        self.bounds = np.zeros(self.size), self._upper

    def evaluate(self, population: ArrayLike) -> FloatArray:
        """Compute the objectives.

        Args:
            population: A row of variables for each solution.

        Returns:
            A row of objective values for each.

        Raises:
            InputError: If the rows have another length than `size`.
        """
        rows = np.asarray(population, dtype=float)
        if rows.ndim != 2 or rows.shape[1] != self.size:
            raise InputError(
                f"{self.name} takes rows of {self.size} variables, not shape {rows.shape}."
            )
        scaled = rows / self._upper
        return _FUNCTIONS[self._number](scaled[:, :-10], scaled[:, -10:])

    def true_front(self, points: int = 10_000) -> FloatArray:
        """Sample the Pareto front, in evenly spread directions.

        Args:
            points: The most points to return, at least as many as there are objectives.

        Returns:
            A row of objective values for each point.

        Raises:
            InputError: If `points` is too small.
        """
        count = len(self.objectives)
        check_whole("points", points, least=count)
        position = _OPTIMAL[self._number](count, points)
        distance = np.full((len(position), 10), 0.35 if self._number >= 10 else 0.5)
        return _FUNCTIONS[self._number](position, distance)


def _products(a: FloatArray, b: FloatArray) -> FloatArray:
    """The shape that all six share: a₁a₂a₃, a₁a₂b₃, a₁b₂, b₁ for four objectives."""
    ones = np.ones((len(a), 1))
    return (np.hstack((ones, a)).cumprod(axis=1) * np.hstack((b, ones)))[:, ::-1]


def _sphere(position: FloatArray) -> FloatArray:
    angle = position * (np.pi / 2)
    return _products(np.cos(angle), np.sin(angle))


def _total(terms: FloatArray) -> FloatArray:
    return terms.sum(axis=1, keepdims=True)


def _numbers(position: FloatArray) -> FloatArray:
    """The objectives' numbers, 1 to M."""
    return np.arange(1.0, position.shape[1] + 2)


def _maf1(position: FloatArray, distance: FloatArray) -> FloatArray:
    return (1 + _total((distance - 0.5) ** 2)) * (1 - _products(position, 1 - position))


def _maf2(position: FloatArray, distance: FloatArray) -> FloatArray:
    count = position.shape[1] + 1
    edges = [i * (10 // count) for i in range(count)] + [10]
    terms = (distance / 2 - 0.25) ** 2
    g = np.hstack([_total(terms[:, first:last]) for first, last in pairwise(edges)])
    return (1 + g) * _sphere(position / 2 + 0.25)


def _maf4(position: FloatArray, distance: FloatArray) -> FloatArray:
    g = 100 * (10 + _total((distance - 0.5) ** 2 - np.cos(20 * np.pi * (distance - 0.5))))
    return 2 ** _numbers(position) * (1 + g) * (1 - _sphere(position))


def _maf5(position: FloatArray, distance: FloatArray) -> FloatArray:
    return (
        2 ** _numbers(position)[::-1] * (1 + _total((distance - 0.5) ** 2)) * _sphere(position**100)
    )


def _maf10(position: FloatArray, distance: FloatArray) -> FloatArray:
    """WFG1."""
    shifted = _shifted(distance)
    # The flat bias, in a form that maps 0 to exactly 0: the 0.02 power turns 1e-16 into 0.48.
    flat = 0.8 * np.minimum(shifted / 0.75, 1) + 0.2 * np.maximum(shifted - 0.85, 0) / 0.15
    weights = np.arange(1.0, 11) + position.shape[1]
    x = position**0.02
    return _convex(x, _mixed(x[:, 0]), _total(flat**0.02 * weights) / weights.sum())


def _maf11(position: FloatArray, distance: FloatArray) -> FloatArray:
    """WFG2."""
    shifted = _shifted(distance)
    odd, even = shifted[:, 0::2], shifted[:, 1::2]
    return _convex(
        position, _disconnected(position[:, 0]), _total(odd + even + 2 * np.abs(odd - even)) / 15
    )


def _mixed(x: FloatArray) -> FloatArray:
    return 1 - x - np.cos(10 * np.pi * x + np.pi / 2) / (10 * np.pi)


def _disconnected(x: FloatArray) -> FloatArray:
    return 1 - x * np.cos(5 * np.pi * x) ** 2


def _shifted(distance: FloatArray) -> FloatArray:
    offset = np.abs(distance - 0.35)
    offset[offset < 1e-15] = 0  # the residue of dividing 0.35 × bound by the bound
    return offset / np.where(distance < 0.35, 0.35, 0.65)


def _convex(x: FloatArray, last: FloatArray, height: FloatArray) -> FloatArray:
    angle = x * (np.pi / 2)
    shape = _products(1 - np.cos(angle), 1 - np.sin(angle))
    shape[:, -1] = last
    return height + 2 * _numbers(x) * shape


_FUNCTIONS = {1: _maf1, 2: _maf2, 4: _maf4, 5: _maf5, 10: _maf10, 11: _maf11}
_OPTIMAL: dict[int, Callable[[int, int], FloatArray]] = {
    1: maf_fronts.on_plane,
    2: maf_fronts.on_patch,
    4: maf_fronts.on_sphere,
    5: lambda count, points: maf_fronts.on_sphere(count, points) ** 0.01,
    10: lambda count, points: maf_fronts.on_convex(count, points, _mixed) ** 50,
    11: lambda count, points: maf_fronts.on_convex(count, points, _disconnected),
}
