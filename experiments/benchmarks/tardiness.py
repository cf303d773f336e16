"""Total tardiness against the best known, on the shops of Vallada, Ruiz and Minella (2008)."""

import pandas as pd

import sifsga
from harness import given_path, judge, row, solve


def main() -> None:
    folder = given_path(
        "a folder of instances, with a best_known.csv of the columns file and total_tardiness"
    )
    known = pd.read_csv(folder / "best_known.csv")
    at_zero = []
    gaps = []
    nearly = []
    row("file", "size", "best known", "found")
    for file, best in zip(known["file"], known["total_tardiness"], strict=True):
        shop = sifsga.read(folder / file)
        found = int(solve(shop, objectives=["total_tardiness"]).values.min())  # type: ignore[arg-type, unused-ignore]
        at_zero += [found] * (best == 0)
        nearly += [found] * (0 < best < 1000)
        gaps += [100 * (found / best - 1)] if best > 10_000 else []
        row(file, f"{shop.size}x{len(shop.machines)}", best, found)
    judge("Most where the best known is 0", max(at_zero), "<=", 0)
    judge("Most where nearly all jobs can be on time", max(nearly), "<=", 110)
    judge("Mean % above the best known, where that exceeds 10,000", sum(gaps) / len(gaps), "<=", 2)


if __name__ == "__main__":
    main()
