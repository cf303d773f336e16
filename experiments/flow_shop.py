"""The paper's flow-shop study: Tables 2 to 4 and Figure 1."""

from deap import base, tools

import sifsga
from reproduction import run_alone

# For a study of your own, copy this file within its folder, edit the copy, and run it.
SIZES = [
    (10, 5), (10, 10), (20, 5), (20, 10), (40, 10),
    (40, 20), (50, 20), (60, 20), (80, 20), (100, 20),
]  # fmt: skip
SETTINGS = sifsga.Settings(
    population=20, generations=100, crossover=0.9, mutation=0.1, archive_size=20
)
SEEDS = 10


def make_toolbox(shop: sifsga.FlowShop) -> base.Toolbox:
    """The operators of every algorithm, and of the runs that find the reference solutions."""
    toolbox = sifsga.make_toolbox(shop)
    toolbox.register("mate", tools.cxPartialyMatched)  # or tools.cxOrdered, toolbox.textbook_pmx
    toolbox.register("mutate", tools.mutShuffleIndexes, indpb=1 / shop.size)  # or toolbox.swap
    toolbox.register("select", tools.selTournament, tournsize=2)
    return toolbox


def study(settings: sifsga.Settings = SETTINGS, seeds: int = SEEDS) -> sifsga.Study:
    shops = [sifsga.random_shop(*size, seed=number) for number, size in enumerate(SIZES, 1)]
    algorithms = {
        # The first is compared with the others. More rivals: sifsga.moead, sifsga.spea2, ...
        "SIFS_GA": sifsga.sifs_ga,
        "NSGA-II": sifsga.nsga2,
        "RW_GA": sifsga.rw_ga,
        "DABC": sifsga.dabc,  # it neither mates nor mutates, but moves by `insert` and `swap`
    }
    return sifsga.Study(shops, algorithms, seeds, settings=settings, toolbox=make_toolbox)


if __name__ == "__main__":
    run_alone(__file__)
