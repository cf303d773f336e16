"""Algorithms with one entry of their toolbox replaced."""

from collections.abc import Callable
from typing import Any

import numpy as np

import sifsga
from sifsga.support.arrays import FloatArray

Algorithm = Callable[..., sifsga.Result]


def registering(
    algorithm: Algorithm, name: str, operator: str | Callable[..., Any], **options: float
) -> Algorithm:
    """The `operator` is a function, or the name of another entry."""

    def variant(problem: sifsga.Problem, *, toolbox: Any = None, **given: Any) -> sifsga.Result:
        toolbox = toolbox or sifsga.make_toolbox(problem)
        toolbox.register(
            name, getattr(toolbox, operator) if isinstance(operator, str) else operator, **options
        )
        return algorithm(problem, toolbox=toolbox, **given)

    return variant


def closeness(values: FloatArray, reference: sifsga.Reference) -> FloatArray:
    """A fitness without fuzzy sets: minus the distance to the reference, each objective divided by its range."""
    span = np.subtract(reference.upper, reference.values)
    scaled = (values - reference.values) / np.where(span > 0, span, np.inf)
    return -np.sqrt(np.square(scaled).sum(axis=1))
