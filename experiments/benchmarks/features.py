"""Evaluations a second with each feature beside a plain shop's, and every feature at once."""

import json
import tempfile
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

import sifsga
from harness import SIFSGA, WORKERS, judge, measure, row, run_parts, solve
from sifsga.pareto import weakly_dominates

SHIFTS: dict[str, Any] = {
    "start": "2027-03-01 06:00",
    "time_unit": "minutes",
    "shifts": "Mon-Fri 06:00-22:00",
}


def with_setups(shop: sifsga.FlowShop, families: int = 8) -> sifsga.FlowShop:
    """A table of its own for each stage."""
    draw = np.random.default_rng(1)
    tables = draw.integers(1, 50, (len(shop.machines), families, families)) * (1 - np.eye(families))
    return shop.replace(
        families=[f"F{job % families}" for job in draw.permutation(shop.size)], setups=tables
    )


def speed() -> None:
    plain = sifsga.random_shop(100, 20, seed=1, due="random")
    shops = (plain, with_setups(plain), plain.replace(**SHIFTS))
    rates = []
    row("plain", "set-ups", "calendar")
    for seed in range(5):
        results = [solve(shop, time_limit=2, seed=seed) for shop in shops]
        rates.append([result.evaluations / result.seconds for result in results])
        row(*rates[-1])
    for column, name in ((1, "set-ups"), (2, "one calendar")):
        ratio = median(rate[column] / rate[0] for rate in rates)
        judge(f"Evaluations a second with {name}, over the plain shop's", ratio, ">=", 0.5)


def every_feature(jobs: int) -> sifsga.FlowShop:
    draw = np.random.default_rng(jobs)
    shop = with_setups(sifsga.random_shop(jobs, 10, seed=1))
    skips = draw.random((jobs, 10)) < 0.15
    skips[:, 0] = False
    return shop.replace(
        **SHIFTS | {"shifts": [SHIFTS["shifts"], "M4=always"]},
        due=draw.integers(1000, 80 * jobs, jobs),
        release=draw.integers(0, 10 * jobs, jobs),
        skips=skips,
        closed=["2027-03-05", "M2=2027-03-02 10:00..2027-03-02 14:00"],
        parallel=[2, 2, 3, 2, 2, 2, 3, 2, 2, 2],
    )


def at_once() -> None:
    overruns = []
    megabytes = []
    beaten = 0
    row("jobs", "seconds", "in all", "MB", "evaluations")
    for jobs in (200, 2000):
        shop = every_feature(jobs)
        assert shop.due is not None and shop.families is not None
        by_date = shop.due.argsort(kind="stable")
        families = [shop.families[job] for job in by_date]
        grouped = by_date[
            np.argsort([families.index(family) for family in families], kind="stable")
        ]
        rules = shop.evaluate(np.array([by_date, grouped]))
        with tempfile.TemporaryDirectory() as folder:
            sifsga.write(shop, Path(folder, "shop.xlsx"))
            command = (
                *SIFSGA,
                "solve",
                Path(folder, "shop.xlsx"),
                "--workers",
                WORKERS,
                "--seed",
                1,
                "--json",
            )
            measure(*command, "--time-limit", 0.1)  # compiles the kernels
            usage = measure(*command)
        answer = json.loads(usage.output.splitlines()[-1])
        front = np.array([point["values"] for point in answer["front"]])
        beaten += (weakly_dominates(rules, front) & ~weakly_dominates(front, rules).T).sum()
        overruns.append(answer["seconds"] - 10)
        megabytes.append(usage.megabytes)
        row(jobs, answer["seconds"], usage.seconds, usage.megabytes, answer["evaluations"])
    judge("Seconds beyond the limit of 10", max(overruns), "<=", 0.5)
    judge("Most MB", max(megabytes), "<=", 1024)
    judge("Points that due-date order dominates, plain or grouped by family", beaten, "<=", 0)


if __name__ == "__main__":
    run_parts(speed, at_once)
