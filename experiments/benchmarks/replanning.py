"""Replanning from the old front against a cold search, and its speed when most jobs are done."""

from typing import Any

import numpy as np

import sifsga
from harness import WORKERS, judge, row, run_parts, solve
from sifsga.problems.remaining.problem import RemainingProblem
from sifsga.search.budget import Budget
from sifsga.search.flow.shop_views import ShopViews
from sifsga.search.flow.solver import search
from sifsga.support.arrays import FloatArray
from volumes import volumes


def from_cold(replanned: sifsga.Result) -> FloatArray:
    """Ten seconds on the same free jobs, with no sequence of the old plan to start from."""
    assert replanned.replan is not None
    assert isinstance(replanned.replan.remaining, RemainingProblem)
    ticks = replanned.replan.remaining.ticks
    budget = Budget(ticks.times.shape, WORKERS, 10, None)
    none = np.empty((0, len(ticks.times)), np.int32)
    return search(
        ShopViews(ticks),
        budget,
        seed=1,
        workers=WORKERS,
        should_stop=lambda *_: budget.progress() >= 1,
        starts=none,
    ).values


def rush_order() -> None:
    row("shop", "done", "moved", "1 s warm", "10 s cold")
    ratios: dict[bool, list[float]] = {True: [], False: []}
    for seed, done in enumerate([0, 10, 30]):
        shop = sifsga.random_shop(101, 20, seed=seed, due="random")
        assert shop.due is not None
        old = solve(sifsga.FlowShop(shop.times[:100], due=shop.due[:100]), front_size=50)
        now = sifsga.timetable(old.problem, old.recommended.sequence).start[done, 0]  # type: ignore[arg-type]
        shop = shop.replace(due=np.append(shop.due[:100], now + 1.5 * shop.times[100].sum()))
        for with_moved, found in ratios.items():
            warm = solve(
                shop,
                previous=old,
                now=now,
                time_limit=1,
                objectives=None if with_moved else shop.objectives,
            )
            ours, theirs = volumes(warm.values, from_cold(warm))
            row(seed, done, with_moved, ours, theirs)
            found.append(ours / theirs)
    judge("Hypervolume of 1 s warm over 10 s cold, least", min(ratios[True]), ">=", 1)
    print(f"The same without the objective moved: {min(ratios[False]):.4g}")


def mostly_done() -> None:
    large = sifsga.random_shop(2000, 20, seed=1, due="random")
    old = solve(large, time_limit=1, front_size=50)
    now = sifsga.timetable(large, old.recommended.sequence).start[1900, 0]
    small = sifsga.random_shop(100, 20, seed=1, due="random")
    row("2,000 jobs", "no moved", "100 jobs")
    replan = {"previous": old, "now": now}
    cases: list[tuple[sifsga.FlowShop, dict[str, Any]]] = [
        (large, replan),
        (large, replan | {"objectives": large.objectives}),
        (small, {}),
    ]
    ratios = []
    for seed in range(3):
        results = [
            solve(shop, time_limit=3, seed=seed, front_size=50, **options)
            for shop, options in cases
        ]
        rates = np.array([result.evaluations / result.seconds for result in results])
        row(*rates)
        ratios.append(rates[:2] / rates[2])
    with_moved, without = np.median(ratios, axis=0)
    judge(
        "Evaluations a second with 1,900 of 2,000 done, over a 100-job shop's",
        with_moved,
        ">=",
        0.5,
    )
    print(f"The same without the objective moved: {without:.4g}")


if __name__ == "__main__":
    run_parts(rush_order, mostly_done)
