"""Which parts of SIFS_GA matter? Each variant changes one thing, at the paper's budget and with the same reference.

`Euclidean` drops the intuitionistic part: its fitness is the plain distance to the reference solution, with
each objective divided by its range. Shops named `-random` have due dates drawn at random.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import sifsga
from reproduction import run_alone
from sifsga.support.arrays import FloatArray

SIZES = [(10, 5), (20, 10), (40, 10), (60, 20), (100, 20)]
SETTINGS = sifsga.Settings()
SEEDS = 20
PARAMETERS = {"λ": ("lambda_", [0.7, 1.0]), "α": ("alpha", [1.0, 1.3]), "ρ": ("rho", [0.0, 1.0])}


def closeness(values: FloatArray, reference: sifsga.Reference) -> FloatArray:
    span = np.subtract(reference.upper, reference.values)
    return -np.sqrt(np.square((values - reference.values) / np.where(span > 0, span, np.inf)).sum(axis=1))


def registering(name: str, operator: str | Callable[..., Any], **options: float) -> Callable[..., sifsga.Result]:
    """SIFS_GA with one entry of its toolbox replaced, by a function or by another entry."""

    def variant(shop: sifsga.FlowShop, **given: Any) -> sifsga.Result:
        toolbox = sifsga.make_toolbox(shop)
        toolbox.register(name, getattr(toolbox, operator) if isinstance(operator, str) else operator, **options)
        return sifsga.sifs_ga(shop, toolbox=toolbox, **given)

    return variant


def study(settings: sifsga.Settings = SETTINGS, seeds: int = SEEDS) -> sifsga.Study:
    shops = [sifsga.random_shop(*size, seed=sum(size), due=due) for due in ("paper", "random") for size in SIZES]
    algorithms: dict[str, Callable[..., sifsga.Result]] = {
        "SIFS_GA": sifsga.sifs_ga,
        "Euclidean": registering("similarity", closeness),
        "Elitism": partial(sifsga.sifs_ga, elitism=True),
        "Monotone": partial(sifsga.sifs_ga, monotone=True),
        "Exact SWAP": registering("mutate", "swap"),
        "Textbook PMX": registering("mate", "textbook_pmx"),
    }
    for symbol, (name, values) in PARAMETERS.items():
        for value in values:
            algorithms[f"{symbol} = {value:g}"] = registering("similarity", "similarity", **{name: value})
    return sifsga.Study(shops, algorithms, seeds, settings=settings)


if __name__ == "__main__":
    run_alone(__file__)
