"""Makespan against the best known values, on the first instance of each of Taillard's sizes."""

import pandas as pd

import sifsga
from harness import given_path, judge, row, solve


def main() -> None:
    known = pd.read_csv(
        given_path("a CSV with the columns instance (ta001, ...) and makespan"),
        index_col="instance",
    )
    gaps = []
    row("instance", "size", "best known", "found", "% above")
    for shop in map(sifsga.taillard, range(1, 120, 10)):
        best = int(known["makespan"][shop.name])
        found = int(solve(shop, objectives=["makespan"]).values.min())
        gaps.append(100 * (found / best - 1))
        row(shop.name, f"{shop.size}x{len(shop.machines)}", best, found, gaps[-1])
    judge("Mean % above the best known", sum(gaps) / len(gaps), "<=", 0.4)


if __name__ == "__main__":
    main()
