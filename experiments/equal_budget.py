"""Is the paper's comparison fair? Here the rivals also get what SIFS_GA's reference costs.

Each run of SIFS_GA finds a reference solution of its own. Every algorithm reports at most 20
points. The solver searches even the 10-job shops heuristically, so that it keeps to the budget.
Shops named `-random` have due dates drawn at random.
"""

from dataclasses import replace
from functools import partial

import sifsga
from reproduction import run_alone
from reproduction.variants import STRONGEST, Algorithm, strongest_sifs_ga

TITLE = "An equal budget"
BASELINES = ["SIFS_GA", STRONGEST]
SAMPLE = [STRONGEST, "RW_GA, elites", "Random search", "Due-date rule", "Solver"]
"""What `--check` runs. These runs are long, and the paper's study covers the other algorithms."""
SIZES = [(10, 5), (20, 10), (50, 20), (100, 20)]
SETTINGS = sifsga.Settings()
SEEDS = 10


def with_reference(
    ga: Algorithm, shop: sifsga.FlowShop, *, seed: int, settings: sifsga.Settings
) -> sifsga.Result:
    result = ga(shop, seed=seed, settings=settings)
    return replace(result, evaluations=result.evaluations + result.reference.evaluations)


def due_date_rule(shop: sifsga.FlowShop, *, seed: int) -> sifsga.Result:
    assert shop.due is not None
    with sifsga.Run(shop, seed) as run:
        individual = run.toolbox.individual()
        individual[:] = shop.due.argsort(kind="stable").tolist()
        run.evaluate([individual])
    return run.result()


def study(settings: sifsga.Settings = SETTINGS, seeds: int = SEEDS) -> sifsga.Study:
    shops = [
        sifsga.random_shop(*size, seed=sum(size), due=due)
        for due in ("paper", "random")
        for size in SIZES
    ]
    budget = settings.budget * (1 + settings.reference_runs * len(shops[0].objectives))
    longer = replace(settings, evaluations=budget)
    algorithms: dict[str, Algorithm] = {
        "SIFS_GA": partial(with_reference, sifsga.sifs_ga),
        STRONGEST: partial(with_reference, strongest_sifs_ga),
        "NSGA-II": partial(sifsga.nsga2, settings=longer),
        "RW_GA": partial(sifsga.rw_ga, settings=longer),
        "RW_GA, elites": partial(sifsga.rw_ga, elites=3, settings=longer),
        "DABC": partial(sifsga.dabc, settings=longer),
        "Random search": partial(sifsga.random_search, settings=longer),
        "Due-date rule": due_date_rule,
        "Solver": partial(
            sifsga.solve,
            evaluations=budget,
            front_size=settings.archive_size,
            exact=False,
            workers=1,
            progress=False,
        ),
    }
    return sifsga.Study(shops, algorithms, seeds, settings=settings)


if __name__ == "__main__":
    run_alone(__file__)
