"""A run's trace: how its archive improved, on a scale that no other run can change."""

from typing import Any

import numpy as np

from sifsga.ifs import Reference, similarity
from sifsga.indicators import generational_distance, hypervolume
from sifsga.pareto import normalised
from sifsga.results.result import Result
from sifsga.support.arrays import FloatArray

CORNER = 1.1
"""The hypervolume's reference point, on every normalised objective."""
TRACE_POINTS = 21
MOST_OBJECTIVES = 6
"""With more, the hypervolumes along a trace could cost more than the run."""


def reference_scale(reference: Reference) -> FloatArray:
    """The two ends of the scale from a reference solution to its upper bounds."""
    return np.array([reference.values, reference.upper])


def scaled_hypervolume(values: FloatArray, within: FloatArray) -> float:
    """With each objective scaled so that the points `within` span 0 to 1."""
    return hypervolume(normalised(values, within), np.full(values.shape[1], CORNER))


def trace_of(result: Result, reference: Reference | None) -> dict[str, Any]:
    """The `trace` and `volumes` of a study's record, at evenly spaced generations."""
    if not reference or not result.logbook:
        return {"trace": []}
    generations = np.unique(np.linspace(0, len(result.logbook) - 1, TRACE_POINTS).astype(int))
    rows = [result.logbook[generation] for generation in generations]
    archives = [row["archive"] for row in rows]
    pooled = np.concatenate(archives)
    starts = np.cumsum([0, *map(len, archives[:-1])])
    similarities = np.maximum.reduceat(similarity(pooled, reference), starts).tolist()
    trace = [
        [
            row["evals"],
            round(best, 4),
            _rounded(generational_distance(row["archive"], reference.values)),
        ]
        for row, best in zip(rows, similarities, strict=True)
    ]
    if pooled.shape[1] > MOST_OBJECTIVES:
        return {"trace": trace}
    scaled = np.split(normalised(pooled, reference_scale(reference)), starts[1:])
    corner = np.full(pooled.shape[1], CORNER)
    return {
        "trace": trace,
        "volumes": [_rounded(hypervolume(archive, corner)) for archive in scaled],
    }


def _rounded(number: float) -> float:
    return float(f"{number:.4g}")
