"""Makespan and flow time against published fronts. Sequences that beat them go to data/records/."""

import numpy as np

import sifsga
from harness import ROOT, given_path, judge, row, solve
from sifsga.pareto import weakly_dominates
from sifsga.support.atomic import write_file
from sifsga.writing.write import as_csv


def save_records(result: sifsga.Result, beats: list[bool], name: str) -> None:
    rows = [(*point.values, " ".join(point.sequence)) for point, new in zip(result.front, beats, strict=True) if new]
    if rows:
        write_file(ROOT / "data" / "records" / f"{name}.csv", as_csv([[*result.objectives, "sequence"], *rows]))


def main() -> None:
    ratios: dict[int, list[float]] = {}
    row("instance", "size", "ratio", "points", "new points")
    for file in sorted(given_path("a folder of taNNN.txt, each with lines of makespan and flow time").glob("ta*.txt")):
        published, shop = np.loadtxt(file, ndmin=2), sifsga.taillard(int(file.stem[2:]))
        result, corner = solve(shop), 1.02 * published.max(axis=0)
        ours, theirs = (sifsga.indicators.hypervolume(front, corner) for front in (result.values, published))
        beats = [not covers.any() for covers in weakly_dominates(published, result.values).T]
        save_records(result, beats, file.stem)
        ratios.setdefault(shop.size, []).append(ours / theirs)
        row(file.stem, f"{shop.size}x{len(shop.machines)}", ours / theirs, len(beats), sum(beats))
    judge("Least ratio at 20 jobs", min(ratios[20]), ">=", 0.99)
    judge("Mean ratio at 50 jobs", float(np.mean(ratios[50])), ">=", 1.05)
    judge("Mean ratio at 100 jobs", float(np.mean(ratios[100])), ">=", 1.05)
    judge("Mean ratio at 200 jobs", float(np.mean(ratios[200])), ">=", 0.9)


if __name__ == "__main__":
    main()
