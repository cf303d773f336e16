"""The paper ends by proposing its method for job shops and flexible job shops. Does it carry over?

The objectives, settings and rivals are those of its flow-shop study. An individual is an order of
operations with a choice of machines. In a flexible shop, an operation has one to three machines.
"""

import pandas as pd
from deap import base, tools
from scipy import stats

import sifsga
from reproduction import claims, run_alone
from reproduction.variants import STRONGEST, Algorithm, as_its_authors_had_it, strongest_sifs_ga

TITLE = "The paper's future work: job shops"
BASELINES = ["SIFS_GA", STRONGEST]
SIZES = [(10, 5), (15, 10), (30, 10)]
SETTINGS = sifsga.Settings()
SEEDS = 10
RIVALS = ["NSGA-II", "RW_GA", "DABC"]
AUTHORS = "RW_GA, authors'"


def make_toolbox(shop: sifsga.JobShop) -> base.Toolbox:
    """The operators of every algorithm, and of the runs that find the reference solutions."""
    toolbox = sifsga.make_toolbox(shop)
    toolbox.register("mate", toolbox.pox)
    toolbox.register("mutate", toolbox.swap_and_change_machine)  # or toolbox.insert
    toolbox.register("select", tools.selTournament, tournsize=2)
    return toolbox


def study(settings: sifsga.Settings = SETTINGS, seeds: int = SEEDS) -> sifsga.Study:
    shops = [
        sifsga.random_job_shop(*size, seed=sum(size), choices=choices)
        for size in SIZES
        for choices in (1, 3)
    ]
    algorithms: dict[str, Algorithm] = {
        "SIFS_GA": sifsga.sifs_ga,
        STRONGEST: strongest_sifs_ga,
        "NSGA-II": sifsga.nsga2,
        "RW_GA": sifsga.rw_ga,
        AUTHORS: as_its_authors_had_it(sifsga.rw_ga),
        "DABC": sifsga.dabc,
    }
    return sifsga.Study(shops, algorithms, seeds, settings=settings, toolbox=make_toolbox)


def conclusion(frame: pd.DataFrame) -> str:
    """Two sentences for the report: claim 1 on these shops, and the control for elitism."""
    gd = frame.pivot_table("gd", "problem", "algorithm")
    best_rival = gd[RIVALS].min(axis=1)
    default, strongest = ((gd[name] < best_rival).sum() for name in BASELINES)
    verdict = claims.Finding(strongest, len(gd), len(gd), str).verdict
    words = {claims.HOLDS: "carries over", claims.IN_PART: "carries over in part"}
    ratio = stats.gmean(gd[AUTHORS] / gd[STRONGEST])
    tests = sifsga.stats.compare(frame, "gd", STRONGEST)
    marks = tests.loc[tests["algorithm"].isin(RIVALS), "mark"]
    return (
        f"**The lead in mean GD {words.get(verdict, 'does not carry over')}:** SIFS_GA beats the "
        f"paper's rivals on {strongest} of {len(gd)} shops when the archive breeds, and on "
        f"{default} under our default. The former's lead is significant in {(marks == '−').sum()} "
        f"of {len(marks)} tests, and RW_GA with its authors' elites, which needs neither fuzzy "
        f"sets nor a reference solution, has {ratio:.2f} times its GD."
    )


if __name__ == "__main__":
    run_alone(__file__)
