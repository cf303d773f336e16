"""The command as a user meets it: compilation, start-up, and the time limit and memory on large shops."""

import json
import tempfile
from pathlib import Path
from statistics import median

import numpy as np

import sifsga
from harness import SIFSGA, WORKERS, Checkout, Usage, judge, measure, row, run_parts, side_by_side
from sifsga.pareto import weakly_dominates
from sifsga.search.flow.dispatch_rules import dispatch_rules


def solved(file: object, seconds: float, cache: Path) -> tuple[Usage, dict]:
    flags = "--time-limit", seconds, "--workers", WORKERS, "--seed", 1, "--json"
    usage = measure(*SIFSGA, "solve", file, *flags, NUMBA_CACHE_DIR=str(cache))
    return usage, json.loads(usage.output.splitlines()[-1])


def start_up(cache: Path) -> None:
    judge(
        "Seconds for --help",
        median(measure(*SIFSGA, "--help").seconds for _ in range(5)),
        "<=",
        0.5,
    )
    _, *later = (solved("ta051", 0.1, cache) for _ in range(6))
    judge(
        "Seconds of start-up after that",
        median(usage.seconds - answer["seconds"] for usage, answer in later),
        "<=",
        2,
    )


def first_front(checkout: Checkout) -> float:
    """With nothing compiled, for four objectives, which need every kernel of a plain shop."""
    with tempfile.TemporaryDirectory() as folder:
        sifsga.write(sifsga.random_shop(50, 10, seed=1), Path(folder, "shop.csv"))
        usage = checkout.run(
            *SIFSGA, "solve", Path(folder, "shop.csv"), "--time-limit", 0.1, NUMBA_CACHE_DIR=folder
        )
    assert "Compiling" in usage.output
    return usage.seconds


def compiling() -> None:
    earlier, later = side_by_side(first_front)
    row("first front", earlier, later)
    judge(
        "Seconds from nothing compiled to a first front, over before's", later / earlier, "<=", 0.65
    )


def large_shops(folder: Path) -> None:
    excess, megabytes, beaten = [], [], 0
    row("shop", "limit", "seconds", "in all", "MB")
    for jobs, due in (
        (20, "random"),
        (500, "paper"),
        (500, "random"),
        (5000, "paper"),
        (5000, "random"),
    ):
        shop = sifsga.random_shop(jobs, 20, seed=1, due=due)
        sifsga.write(shop, folder / "shop.csv")
        rules = shop.evaluate(dispatch_rules(shop.ticks))
        for limit in (1, 10):
            usage, answer = solved(folder / "shop.csv", limit, folder)
            front = np.array([point["values"] for point in answer["front"]])
            beaten += (weakly_dominates(rules, front) & ~weakly_dominates(front, rules).T).sum()
            excess.append(abs(answer["seconds"] - limit) / max(0.05 * limit, 0.2))
            megabytes.append(usage.megabytes)
            row(shop.name, limit, answer["seconds"], usage.seconds, usage.megabytes)
    judge("Largest miss of the time limit, as a share of 5% or 0.2 s", max(excess), "<=", 1)
    judge("Most MB", max(megabytes), "<=", 1024)
    judge("Points that a dispatch rule dominates", beaten, "<=", 0)


def compiled() -> None:
    with tempfile.TemporaryDirectory() as temporary:
        start_up(Path(temporary))
        large_shops(Path(temporary))


if __name__ == "__main__":
    run_parts(compiling, compiled)
