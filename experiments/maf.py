"""The paper's study on six MaF functions: Table 1."""

from deap import base, tools

import sifsga
from reproduction import run_alone

FUNCTIONS = [1, 2, 4, 5, 10, 11]
OBJECTIVES = 4
SETTINGS = sifsga.Settings(
    population=20, generations=100, crossover=0.9, mutation=0.1, archive_size=20
)
SEEDS = 10


def make_toolbox(problem: sifsga.MaF) -> base.Toolbox:
    """The operators of every algorithm, and of the runs that find the reference solutions.

    PMX and shuffle-index need permutations, so SBX and polynomial mutation take their places.
    """
    toolbox = sifsga.make_toolbox(problem)
    low, up = (bound.tolist() for bound in problem.bounds)
    toolbox.register("mate", tools.cxSimulatedBinaryBounded, eta=20.0, low=low, up=up)
    toolbox.register(
        "mutate", tools.mutPolynomialBounded, eta=20.0, low=low, up=up, indpb=1 / problem.size
    )
    toolbox.register("select", tools.selTournament, tournsize=2)
    return toolbox


def study(settings: sifsga.Settings = SETTINGS, seeds: int = SEEDS) -> sifsga.Study:
    problems = [sifsga.MaF(number, OBJECTIVES) for number in FUNCTIONS]
    algorithms = {
        "SIFS_GA": sifsga.sifs_ga,
        "NSGA-III": sifsga.nsga3,
        "NSGA-II": sifsga.nsga2,
        "g_GA": sifsga.g_ga,
        "SPEA2": sifsga.spea2,
    }
    return sifsga.Study(problems, algorithms, seeds, settings=settings, toolbox=make_toolbox)


if __name__ == "__main__":
    run_alone(__file__)
