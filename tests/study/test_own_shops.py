"""Shops with features, own objectives or an own `evaluate`, in every algorithm and in studies."""

from datetime import datetime

import numpy as np
from matplotlib.figure import Figure

import sifsga
from sifsga.evolution.budgeted import ALGORITHMS
from sifsga.study.fingerprint import Fingerprinter

SMALL = sifsga.Settings(generations=2, reference_runs=1)
PLAIN = sifsga.random_shop(8, 3, seed=1)
FEATURES = {
    "families": list("abcabcab"),
    "setups": 7,
    "shifts": "Mon-Fri 08:00-16:00",
    "closed": "2027-03-02",
    "parallel": [1, 2, 1],
}
DATED = PLAIN.replace(start=datetime(2027, 3, 1, 8), time_unit="minutes")


def earliness(table):
    return np.maximum(0, -table.lateness).sum()


class Surcharged(sifsga.FlowShop):
    def evaluate(self, population):
        return super().evaluate(population) + self.surcharge * np.asarray(population)[:, :1]


def surcharged(amount):
    shop = Surcharged(PLAIN.times, due=PLAIN.due)
    shop.surcharge = amount
    return shop


SHOPS = {
    "real": DATED.replace(**FEATURES, objectives=["makespan", "late_jobs", "setup_time"]),
    "blocking": PLAIN.replace(flow="blocking"),
    "function": PLAIN.replace(objectives=["makespan", earliness]),
    "subclass": surcharged(50),
}


def test_every_algorithm_on_two_workers_gives_what_it_does_alone():
    runs = sifsga.Study(SHOPS, ALGORITHMS, 1, settings=SMALL).run(workers=2, store=None)
    assert len(runs) == len(SHOPS) * len(ALGORITHMS) and runs.objectives["function"] == (
        "makespan",
        "earliness",
    )
    for run in runs:
        shop = SHOPS[run.problem]
        alone = ALGORITHMS[run.algorithm](
            shop, seed=1, settings=SMALL, reference=runs.references[run.problem]
        )
        assert run.values.tolist() == alone.values.tolist() == shop.evaluate(run.variables).tolist()
    for name in SHOPS:
        assert len(
            sifsga.plot_convergence(runs, problem=name, ax=Figure().subplots()).lines
        ) == len(ALGORITHMS)


def test_a_function_names_its_axis():
    result = sifsga.nsga2(SHOPS["function"], seed=1, settings=SMALL)
    assert sifsga.plot_front(result, ax=Figure().subplots()).get_ylabel() == "earliness"


def weighted(weight):
    def own(table):
        return weight * table.completion.sum()

    return PLAIN.replace(objectives=[own])


def edited(sign):
    source = (
        f"class Mine(FlowShop):\n def evaluate(self, rows): return super().evaluate(rows) {sign} 1"
    )
    exec(source, space := {"__name__": "__main__", "FlowShop": sifsga.FlowShop})
    return space["Mine"](PLAIN.times)


def test_the_store_tells_shops_apart_by_every_feature_and_by_their_code():
    def digests():
        shops = [
            DATED,
            DATED.replace(flow="no-wait"),
            DATED.replace(skips={"1": "M2"}),
            DATED.replace(setups=8),
        ]
        shops += [DATED.replace(**{name: value}) for name, value in FEATURES.items()]
        shops += [weighted(1), weighted(2), surcharged(1), surcharged(2), edited("+"), edited("-")]
        return [Fingerprinter()(shop) for shop in shops]

    assert len(set(digests())) == len(digests()) and digests() == digests()
