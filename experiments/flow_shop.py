"""The paper's flow-shop study: Tables 2 to 4 and Figure 1."""

import sifsga
from reproduction import run_alone

SIZES = [
    (10, 5),
    (10, 10),
    (20, 5),
    (20, 10),
    (40, 10),
    (40, 20),
    (50, 20),
    (60, 20),
    (80, 20),
    (100, 20),
]
SETTINGS = sifsga.Settings(
    population=20, generations=100, crossover=0.9, mutation=0.1, archive_size=20
)
SEEDS = 10


def study(settings: sifsga.Settings = SETTINGS, seeds: int = SEEDS) -> sifsga.Study:
    shops = [sifsga.random_shop(*size, seed=number) for number, size in enumerate(SIZES, 1)]
    algorithms = {
        "SIFS_GA": sifsga.sifs_ga,
        "NSGA-II": sifsga.nsga2,
        "RW_GA": sifsga.rw_ga,
        "DABC": sifsga.dabc,
    }
    return sifsga.Study(shops, algorithms, seeds, settings=settings)


if __name__ == "__main__":
    run_alone(__file__)
