"""Makespan and flow time against published fronts. Sequences that beat them go to data/records/."""

import numpy as np
import pandas as pd

import sifsga
from harness import ROOT, given_path, judge, row, solve
from sifsga.pareto import nondominated, weakly_dominates
from sifsga.support.atomic import write_file
from sifsga.writing.write import as_csv


def save_records(result: sifsga.Result, beats: list[bool], name: str) -> None:
    """Earlier records stay, unless a new one dominates them."""
    path = ROOT / "data" / "records" / f"{name}.csv"
    rows = pd.read_csv(path).to_numpy().tolist() if path.exists() else []
    rows += [
        [*point.values, " ".join(point.sequence)]
        for point, new in zip(result.front, beats, strict=True)
        if new
    ]
    if rows:
        kept = np.arange(len(rows))[nondominated(np.array([record[:2] for record in rows], float))]
        write_file(
            path, as_csv([[*result.objectives, "sequence"], *sorted(rows[index] for index in kept)])
        )


def main() -> None:
    ratios: dict[int, list[float]] = {}
    quick = []
    row("instance", "size", "1 s", "10 s", "points", "new points")
    for file in sorted(
        given_path("a folder of taNNN.txt, each with lines of makespan and flow time").glob(
            "ta*.txt"
        )
    ):
        published = np.loadtxt(file, ndmin=2)
        shop = sifsga.taillard(int(file.stem[2:]))
        result = solve(shop)
        corner = 1.02 * published.max(axis=0)
        fronts = solve(shop, time_limit=1).values, result.values, published
        early, ours, theirs = (sifsga.indicators.hypervolume(front, corner) for front in fronts)
        quick.append(early / theirs)
        beats = [not covers.any() for covers in weakly_dominates(published, result.values).T]
        save_records(result, beats, file.stem)
        ratios.setdefault(shop.size, []).append(ours / theirs)
        row(
            file.stem,
            f"{shop.size}x{len(shop.machines)}",
            quick[-1],
            ours / theirs,
            len(beats),
            sum(beats),
        )
    judge("Least ratio after 1 s", min(quick), ">=", 1)
    judge("Least ratio at 20 jobs", min(ratios[20]), ">=", 0.99)
    judge("Mean ratio at 50 jobs", float(np.mean(ratios[50])), ">=", 1.05)
    judge("Mean ratio at 100 jobs", float(np.mean(ratios[100])), ">=", 1.05)
    judge("Mean ratio at 200 jobs", float(np.mean(ratios[200])), ">=", 0.9)


if __name__ == "__main__":
    main()
