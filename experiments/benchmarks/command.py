"""The command as a user meets it: compilation, start-up, and the time limit and memory on large shops."""

import json
import tempfile
from pathlib import Path
from statistics import median

import numpy as np

import sifsga
from harness import SIFSGA, WORKERS, Usage, judge, measure, row
from sifsga.pareto import weakly_dominates
from sifsga.search.rules import dispatch_rules


def solved(file: object, seconds: float, cache: Path) -> tuple[Usage, dict]:
    flags = "--time-limit", seconds, "--workers", WORKERS, "--seed", 1, "--json"
    usage = measure(*SIFSGA, "solve", file, *flags, NUMBA_CACHE_DIR=str(cache))
    return usage, json.loads(usage.output.splitlines()[-1])


def start_up(cache: Path) -> None:
    judge("Seconds for --help", median(measure(*SIFSGA, "--help").seconds for _ in range(5)), "<=", 0.5)
    first, *later = (solved("ta051", 0.1, cache) for _ in range(6))
    assert "Compiling" in first[0].output
    judge("Seconds for the first run, which compiles", first[0].seconds - first[1]["seconds"], "<=", 40)
    judge(
        "Seconds of start-up after that", median(usage.seconds - answer["seconds"] for usage, answer in later), "<=", 2
    )


def large_shops(folder: Path) -> None:
    excess, megabytes, beaten = [], [], 0
    row("shop", "limit", "seconds", "in all", "MB")
    for jobs, due in ((20, "random"), (500, "paper"), (500, "random"), (5000, "paper"), (5000, "random")):
        shop = sifsga.random_shop(jobs, 20, seed=1, due=due)
        sifsga.write(shop, folder / "shop.csv")
        rules = shop.evaluate(np.array(list(dispatch_rules(shop).values())))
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


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        start_up(Path(temporary))
        large_shops(Path(temporary))
