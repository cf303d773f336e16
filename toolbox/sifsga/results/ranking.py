"""Rank a front by IFS similarity, and cut it to a size that a person can look through."""

import random
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from sifsga.ifs import Reference, similarity, weight_shares
from sifsga.pareto import spread
from sifsga.problems.flowshop import FlowShop
from sifsga.problems.problem import Problem, checked_values
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.errors import InputError, check_between, listed


class Ranking(NamedTuple):
    rows: IntArray
    """The points to keep, in the order of their first objective."""
    similarity: FloatArray
    reference: Reference


def objective_weights(shop: FlowShop, weights: Mapping[str, float] | None) -> FloatArray | None:
    """A weight for each objective; 1 for those that are not named."""
    if weights is None:
        return None
    if not isinstance(weights, Mapping):
        raise InputError(
            f"weights must map objectives to numbers, as in {{'makespan': 3}}, not {weights!r}."
        )
    for name, weight in weights.items():
        if name not in shop.objectives:
            raise InputError(
                f"{name!r} has a weight but is not among the objectives: {listed(shop.objectives)}."
            )
        check_between(f"The weight of {name}", weight, 0, 1e15)
    return weight_shares([weights.get(name, 1) for name in shop.objectives], len(shop.objectives))


def worst_at_random(shop: FlowShop, seed: int, part: Problem | None = None) -> FloatArray:
    """Each objective's worst value among 100 seeded random sequences; in a huge or slow shop, among fewer.

    With `part`, they are orders of the jobs that are still free.
    """
    problem = part or shop
    count = min(
        100 if shop.is_compiled else 20,
        max(5, 2_000_000 // (shop.size * (len(shop.machines) + 50))),
    )
    keys = np.frombuffer(random.Random(seed).randbytes(4 * count * problem.size), "<u4")
    return checked_values(
        problem, keys.reshape(count, problem.size).argsort(axis=1, kind="stable")
    ).max(axis=0)


def rank(
    values: FloatArray,
    worst: FloatArray,
    weights: FloatArray | None,
    size: int | None,
    favoured: int = 0,
) -> Ranking:
    """Keep the most similar point, each objective's best (first the `favoured` one's), and then a good spread."""
    order = np.lexsort(values.T[::-1])
    values = values[order]
    reference = Reference(tuple(values.min(axis=0)), tuple(np.maximum(values.max(axis=0), worst)))
    scores = similarity(values, reference, weights=weights)
    best = values.argmin(axis=0).tolist()
    kept = spread(values, size or len(values), keep=[int(scores.argmax()), best[favoured], *best])
    return Ranking(order[kept], scores[kept], reference)
