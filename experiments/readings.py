"""The paper's text allows more than one algorithm. Which of its claims depend on the one that is meant?

Every claim is judged under every combination of a reading of SIFS_GA, a mutation, a version of RW_GA and a
divisor of GD. The strongest reading is the one under which most claims hold, with the first of each of the
other choices; a tie goes to the lower GD. Two controls tell the fuzzy sets from elitism: each reading with
Euclidean distance for its fitness, and RW_GA with elites as its only change.

This study makes only the runs that the paper's two lack, on their problems and with their reference solutions.
"""

from functools import partial

from deap import tools

import flow_shop
import maf
import sifsga
from reproduction import run_alone
from reproduction.variants import Algorithm, closeness, registering

BUILDS_ON = ["maf", "flow-shop"]
SETTINGS = flow_shop.SETTINGS
SEEDS = flow_shop.SEEDS

# Each choice, with the name of its runs. The first of each is the default.
READINGS = {
    "literal": "SIFS_GA",
    "archive breeds": "SIFS_GA, archive breeds",
    "best survive": "SIFS_GA, best survive",
}
MUTATIONS = {"shuffle-index": "", "SWAP": ", SWAP"}
RW_GAS = {"plain": "RW_GA", "authors'": "RW_GA, authors'"}
DIVISORS = {
    "archive size": lambda points, capacity: points,
    "root mean square": lambda points, capacity: points**0.5,
    "capacity": lambda points, capacity: capacity,
}
"""What √(Σ d²) is divided by."""

SIFS_GAS: dict[str, Algorithm] = {
    READINGS["literal"]: sifsga.sifs_ga,
    READINGS["archive breeds"]: partial(sifsga.sifs_ga, breed_archive=True),
    READINGS["best survive"]: partial(sifsga.sifs_ga, best_survive=True),
}
STRONGEST = READINGS["archive breeds"]
"""What the rule above picks from the committed runs. The other studies take it from here."""


def study(settings: sifsga.Settings = SETTINGS, seeds: int = SEEDS) -> list[sifsga.Study]:
    with_elites = partial(sifsga.rw_ga, elites=3)
    mutating: dict[str, Algorithm] = {
        **SIFS_GAS,
        **{
            f"{name}, Euclidean": registering(ga, "similarity", closeness)
            for name, ga in SIFS_GAS.items()
        },
        "NSGA-II": sifsga.nsga2,
        "RW_GA": sifsga.rw_ga,
        "RW_GA, authors'": registering(with_elites, "select", tools.selRoulette),
        "RW_GA, elites": with_elites,
    }
    # DABC has moves of its own, and MaF has real variables, so SWAP changes neither.
    swapping = {
        name + MUTATIONS["SWAP"]: registering(ga, "mutate", "swap") for name, ga in mutating.items()
    }
    return [
        _beyond(flow_shop.study(settings, seeds), mutating | swapping),
        _beyond(maf.study(settings, seeds), SIFS_GAS),
    ]


def _beyond(paper: sifsga.Study, algorithms: dict[str, Algorithm]) -> sifsga.Study:
    new = {
        name: algorithm for name, algorithm in algorithms.items() if name not in paper.algorithms
    }
    return sifsga.Study(paper.problems, new, paper.seeds, settings=paper.settings)


if __name__ == "__main__":
    run_alone(__file__)
