"""A Python objective under `solve` against NSGA-II, at 50×10 and in the same ten seconds."""

import logging

import numpy as np

import sifsga
from harness import judge, row, solve
from volumes import volumes


def earliness(table: sifsga.Timetable) -> float:
    assert table.lateness is not None
    return float(np.maximum(0, -table.lateness).sum())


def main() -> None:
    logging.getLogger("sifsga").setLevel(logging.ERROR)
    row("shop", "objectives", "solver", "NSGA-II", "evaluations", "NSGA-II's")
    ratios = []
    for seed, built_in in enumerate(
        [["makespan"], ["makespan"], ["makespan", "total_tardiness"]] * 2
    ):
        shop = sifsga.random_shop(50, 10, seed=seed, due="random").replace(
            objectives=[*built_in, earliness]
        )
        results = [solve(shop, algorithm=name) for name in ("solver", "nsga2")]
        ours, theirs = volumes(*(result.values for result in results))
        row(seed, len(shop.objectives), ours, theirs, *(result.evaluations for result in results))
        ratios.append(ours / theirs)
    judge("Hypervolume over NSGA-II's, least", min(ratios), ">", 1)


if __name__ == "__main__":
    main()
