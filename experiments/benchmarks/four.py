"""The paper's four objectives, against reference fronts.

With `--before`, random shops are also solved by that commit and the current one, 10 seconds each.
"""

import tempfile
from pathlib import Path
from statistics import mean

import numpy as np
import pandas as pd

import sifsga
from harness import WORKERS, Checkout, before, judge, row, run_parts_on, solve
from sifsga.indicators import hypervolume
from sifsga.support.arrays import FloatArray
from volumes import volumes

SIZES = [(40, 5), (40, 15), (60, 10), (100, 20), (150, 10), (200, 5), (250, 10), (250, 20)]
TARGETS = {"30x10.csv": 0.99, "60x15.csv": 0.98, "100x20.csv": 1.02}
SOLVE = f"""
import sys, numpy, sifsga
shop = sifsga.read(sys.argv[1])
result = sifsga.solve(shop, time_limit=10, workers={WORKERS}, seed=1, front_size="all")
numpy.save(sys.argv[2], result.values)
"""


def front_of(checkout: Checkout, shop: sifsga.FlowShop) -> FloatArray:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "shop.csv")
        front = Path(folder, "front.npy")
        sifsga.write(shop, file)
        checkout.python(SOLVE, file, front)
        return np.load(front)


def random_shops(_: Path) -> None:
    checkout = before()
    if checkout is None:
        print("The random shops are left out: they compare with the commit that --before names.")
        return
    ratios = []
    row("shop", "now", "before", "ratio")
    for seed, size in enumerate(SIZES, start=1000):
        shop = sifsga.random_shop(*size, seed=seed, due="random")
        now, earlier = volumes(solve(shop).values, front_of(checkout, shop))
        ratios.append(now / earlier)
        row(shop.name, now, earlier, ratios[-1])
    print(f"Hypervolume over that commit's: mean {mean(ratios):.4g}, least {min(ratios):.4g}")


def references(folder: Path) -> None:
    for file, known in pd.read_csv(folder / "reference.csv", index_col="file").iterrows():
        result = solve(sifsga.read(folder / str(file)))  # type: ignore[arg-type, unused-ignore]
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
        "a folder of shops, with a reference.csv of file, ideal_*, nadir_* and hypervolume",
        references,
        random_shops,
    )
