"""The paper's study on six MaF functions: Table 1."""

import sifsga
from reproduction import run_alone

FUNCTIONS = [1, 2, 4, 5, 10, 11]
OBJECTIVES = 4
SETTINGS = sifsga.Settings(
    population=20, generations=100, crossover=0.9, mutation=0.1, archive_size=20
)
SEEDS = 10


def study(settings: sifsga.Settings = SETTINGS, seeds: int = SEEDS) -> sifsga.Study:
    algorithms = {
        "SIFS_GA": sifsga.sifs_ga,
        "NSGA-III": sifsga.nsga3,
        "NSGA-II": sifsga.nsga2,
        "g_GA": sifsga.g_ga,
        "SPEA2": sifsga.spea2,
    }
    return sifsga.Study(
        [sifsga.MaF(number, OBJECTIVES) for number in FUNCTIONS],
        algorithms,
        seeds,
        settings=settings,
    )


if __name__ == "__main__":
    run_alone(__file__)
