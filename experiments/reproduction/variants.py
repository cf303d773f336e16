"""Variants of an algorithm: with another toolbox entry, fitness or encoding."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from deap import tools

import sifsga
from sifsga.evolution.operators import swap, textbook_pmx
from sifsga.support.arrays import Array, FloatArray

Algorithm = Callable[..., sifsga.Result]

STRONGEST = "SIFS_GA, archive breeds"
"""The reading under which most claims hold. A test compares this with the report's finding."""
strongest_sifs_ga: Algorithm = partial(sifsga.sifs_ga, breed_archive=True)


def registering(
    algorithm: Algorithm, name: str, operator: str | Callable[..., Any], **options: float
) -> Algorithm:
    """The algorithm with one toolbox entry replaced by a function, or by the entry so named."""

    def variant(problem: sifsga.Problem, *, toolbox: Any = None, **given: Any) -> sifsga.Result:
        toolbox = toolbox or sifsga.make_toolbox(problem)
        function = getattr(toolbox, operator) if isinstance(operator, str) else operator
        toolbox.register(name, function, **options)
        return algorithm(problem, toolbox=toolbox, **given)

    return variant


def as_its_authors_had_it(rw_ga: Algorithm) -> Algorithm:
    """RW_GA with roulette selection and three elites."""
    return registering(partial(rw_ga, elites=3), "select", tools.selRoulette)


def euclidean_similarity(
    values: FloatArray,
    reference: sifsga.Reference,
    lambda_: float = 0.9,
    alpha: float = 1.2,
    rho: float = 0.5,
) -> FloatArray:
    """1 minus the weighted Euclidean distance that equals the IFS similarity inside its bounds.

    It has no fuzzy sets, and so does not clip. docs/method.md derives the weights.
    """
    best = np.array(reference.values)
    upper = np.array(reference.upper)
    lower = best - (1 - lambda_) * np.abs(best)
    span = np.where(upper > lower, upper - lower, np.inf)
    a = 1 / span
    b = 1 / (span + (alpha - 1) * np.abs(upper))
    weights = a**2 + b**2 + rho * (a - b) ** 2
    return 1 - np.sqrt((weights * np.square(values - best)).sum(axis=1) / (2 * len(best)))


class RandomKeys(sifsga.Problem):
    """A shop whose genes are real keys. By the ROV rule, a key's rank is the job in its place."""

    bounds = (0.0, 1.0)

    def __init__(self, shop: sifsga.Problem) -> None:
        self.shop = shop
        self.size = shop.size
        self.objectives = shop.objectives

    @staticmethod
    def sequences(keys: Array) -> Array:
        return keys.argsort(axis=1, kind="stable").argsort(axis=1, kind="stable")

    def evaluate(self, population: Array) -> Any:
        return self.shop.evaluate(self.sequences(population))


def on_random_keys(algorithm: Algorithm) -> Algorithm:
    """The algorithm with the paper's printed encoding and operators: keys, PMX and SWAP.

    PMX exchanges a segment of keys. Its mapping repairs only the keys that both parents have
    inherited, as no other key can occur twice.
    """

    def variant(shop: sifsga.Problem, *, toolbox: Any = None, **given: Any) -> sifsga.Result:
        keys = RandomKeys(shop)
        on_keys = sifsga.make_toolbox(keys)
        on_keys.register("mate", textbook_pmx)
        on_keys.register("mutate", swap)
        if toolbox:
            on_keys.select = toolbox.select
        result = algorithm(keys, toolbox=on_keys, **given)
        return replace(result, problem=shop, variables=keys.sequences(result.variables))

    return variant
