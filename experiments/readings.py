"""The paper's text allows more than one algorithm. Which of its claims depend on that?

This study makes the runs that the paper's two lack: the other readings of SIFS_GA, the other
operators, and the controls. They have those studies' problems, toolboxes and reference solutions.
`reproduction/choices.py` says which runs each combination of choices takes.
"""

from functools import partial
from typing import Any

import flow_shop
import maf
import sifsga
from reproduction import run_alone
from reproduction.variants import (
    Algorithm,
    as_its_authors_had_it,
    euclidean_similarity,
    on_random_keys,
    registering,
)

BUILDS_ON = ["maf", "flow-shop"]
SETTINGS = flow_shop.SETTINGS


def survival_readings(paper: sifsga.Study) -> dict[str, Algorithm]:
    """The paper's SIFS_GA with each way to form the next population."""
    ga = paper.algorithms.get("SIFS_GA", sifsga.sifs_ga)
    return {
        "SIFS_GA": ga,
        "SIFS_GA, archive breeds": partial(ga, breed_archive=True),
        "SIFS_GA, best survive": partial(ga, best_survive=True),
    }


def shop_readings(paper: sifsga.Study) -> dict[str, Algorithm]:
    """All that runs on flow shops. DABC has moves of its own, which no choice changes."""
    sifs_gas = survival_readings(paper)
    rw_ga = paper.algorithms.get("RW_GA", sifsga.rw_ga)
    rivals = {
        "NSGA-II": paper.algorithms.get("NSGA-II", sifsga.nsga2),
        "RW_GA": rw_ga,
        "RW_GA, authors'": as_its_authors_had_it(rw_ga),
    }
    controls = {
        f"{name}, Euclidean": registering(ga, "similarity", euclidean_similarity)
        for name, ga in sifs_gas.items()
    }
    controls["RW_GA, elites"] = partial(rw_ga, elites=3)
    algorithms = sifs_gas | rivals | controls
    for name, ga in list(algorithms.items()):
        algorithms[f"{name}, SWAP"] = registering(ga, "mutate", "swap")
    for name in ("SIFS_GA", *rivals):
        algorithms[f"{name}, SWAP on keys"] = on_random_keys(algorithms[name])
    return algorithms | {"Random search": sifsga.random_search}


def study(*settings_and_seeds: Any) -> list[sifsga.Study]:
    """By default, each part has the settings and the number of seeds of its own script."""
    studies = []
    for script, readings in ((flow_shop, shop_readings), (maf, survival_readings)):
        paper = script.study(*settings_and_seeds)
        wanted = readings(paper)
        paper.algorithms = {name: wanted[name] for name in wanted if name not in paper.algorithms}
        studies.append(paper)
    return studies


if __name__ == "__main__":
    run_alone(__file__)
