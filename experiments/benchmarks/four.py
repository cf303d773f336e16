"""The paper's four objectives: against an earlier commit in a fifth of its time, and against reference fronts."""

import tempfile
from pathlib import Path
from statistics import mean

import numpy as np
import pandas as pd

import sifsga
from harness import WORKERS, before, judge, row, run_parts_on, solve
from sifsga.indicators import hypervolume
from sifsga.pareto import normalised
from sifsga.support.arrays import FloatArray

SIZES = [(40, 5), (40, 15), (60, 10), (100, 20), (150, 10), (200, 5), (250, 10), (250, 20)]
TARGETS = {"30x10.csv": 0.99, "60x15.csv": 0.98, "100x20.csv": 1.02}
EARLIER = f"""
import sys, numpy, sifsga
result = sifsga.solve(sifsga.read(sys.argv[1]), time_limit=10, workers={WORKERS}, seed=1, front_size="all")
numpy.save(sys.argv[2], result.values)
"""


def earlier_front(shop: sifsga.FlowShop) -> FloatArray:
    with tempfile.TemporaryDirectory() as folder:
        file, front = Path(folder, "shop.csv"), Path(folder, "front.npy")
        sifsga.write(shop, file)
        before().python(EARLIER, file, front)
        return np.load(front)


def random_shops(_: Path) -> None:
    ratios = []
    row("shop", "2 s now", "10 s before", "ratio")
    for seed, size in enumerate(SIZES, start=1000):
        shop = sifsga.random_shop(*size, seed=seed, due="random")
        fronts = solve(shop, time_limit=2).values, earlier_front(shop)
        now, earlier = (
            hypervolume(normalised(front, np.vstack(fronts)), [1.2] * 4) for front in fronts
        )
        ratios.append(now / earlier)
        row(shop.name, now, earlier, ratios[-1])
    judge("Hypervolume after 2 s over before's after 10 s, mean", mean(ratios), ">=", 1)
    judge("The same, least", min(ratios), ">=", 0.98)


def references(folder: Path) -> None:
    for file, known in pd.read_csv(folder / "reference.csv", index_col="file").iterrows():
        result = solve(sifsga.read(folder / str(file)))
        ideal, nadir = (
            known[[f"{end}_{name}" for name in result.objectives]].to_numpy()
            for end in ("ideal", "nadir")
        )
        volume = hypervolume((result.values - ideal) / (nadir - ideal), [1.2] * 4)
        judge(
            f"{file}, over the reference",
            volume / known["hypervolume"],
            ">=",
            TARGETS.get(str(file), 1),
        )


if __name__ == "__main__":
    run_parts_on(
        "a folder of shops, with a reference.csv of the columns file, ideal_*, nadir_* and hypervolume",
        random_shops,
        references,
    )
