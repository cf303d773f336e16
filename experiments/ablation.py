"""Which parts of SIFS_GA matter? Each variant changes one thing, at the paper's budget.

All have the same reference solutions. Euclidean drops the fuzzy sets: its fitness is a plain
distance to the reference, with the weights that the similarity implies. Shops named `-random` have
due dates drawn at random.
"""

from functools import partial

import sifsga
from reproduction import run_alone
from reproduction.variants import Algorithm, euclidean_similarity, registering

TITLE = "Ablation of the default reading"
SIZES = [(10, 5), (20, 10), (40, 10), (60, 20), (100, 20)]
SETTINGS = sifsga.Settings()
SEEDS = 20
PARAMETERS = {"λ": ("lambda_", [0.7, 1.0]), "α": ("alpha", [1.0, 1.3]), "ρ": ("rho", [0.0, 1.0])}


def shops() -> list[sifsga.FlowShop]:
    return [
        sifsga.random_shop(*size, seed=sum(size), due=due)
        for due in ("paper", "random")
        for size in SIZES
    ]


def variants(ga: Algorithm) -> dict[str, Algorithm]:
    changed: dict[str, Algorithm] = {
        "Euclidean": registering(ga, "similarity", euclidean_similarity),
        "Elitism": partial(ga, elitism=True),
        "Monotone": partial(ga, monotone=True),
        "Exact SWAP": registering(ga, "mutate", "swap"),
        "Textbook PMX": registering(ga, "mate", "textbook_pmx"),
    }
    for symbol, (name, values) in PARAMETERS.items():
        for value in values:
            changed[f"{symbol} = {value:g}"] = registering(
                ga, "similarity", "similarity", **{name: value}
            )
    return changed


def study(settings: sifsga.Settings = SETTINGS, seeds: int = SEEDS) -> sifsga.Study:
    return sifsga.Study(
        shops(), {"SIFS_GA": sifsga.sifs_ga, **variants(sifsga.sifs_ga)}, seeds, settings=settings
    )


if __name__ == "__main__":
    run_alone(__file__)
