"""The whole search on shops with set-ups, calendars, parallel machines and other flows."""

from itertools import permutations

import numpy as np
import pytest

import sifsga
import twin
import walker
from feasibility import assert_feasible
from real_shops import real_shop
from sifsga.results.result import timetable_of
from sifsga.search.flow.dispatch_rules import dispatch_rules
from sifsga.search.flow.shop_views import ShopViews

SOME = ["makespan", "total_tardiness", "late_jobs"]


def solve(shop, **options):
    return sifsga.solve(shop, **{"seed": 1, "front_size": "all", "evaluations": 50_000} | options)


def every_feature(jobs):
    """One mix, since each mix that the lanes cannot take is compiled by itself."""
    draw = np.random.default_rng(jobs)
    return sifsga.FlowShop(
        draw.integers(1, 8, (jobs, 3)),
        due=draw.integers(0, 9 * jobs, jobs),
        release=draw.integers(0, jobs, jobs),
        skips=draw.random((jobs, 3)) < [0.3, 0, 0.3],
        families=draw.choice(list("abc"), jobs).tolist(),
        setups=2,
        parallel=[1, 3, 2],
        start="2027-03-01 08:00",
        time_unit="hours",
        shifts=["Mon-Fri 08:00-16:00", "M2=always"],
        objectives=[*SOME, "setup_time", "inventory_cost"],
    )


@pytest.mark.parametrize(
    ("flow", "features"),
    [("buffered", ["setups", "release"]), ("blocking", ["setups", "skips"]), ("blocking", [])],
)
@pytest.mark.parametrize("exact", [True, False])
def test_a_small_front_is_that_of_brute_force(flow, features, exact):
    for seed in range(3):
        shop = real_shop(seed, jobs=5, flow=flow, features=features).replace(objectives=SOME)
        expected = twin.pareto([walker.score(shop, order) for order in permutations(range(5))])
        result = solve(shop, exact=exact)
        assert {point.values for point in result.front} == set(expected) and result.proven == exact


@pytest.mark.parametrize(("flow", "best"), [("blocking", 1374), ("no-wait", 1486)])
def test_the_solver_reaches_the_published_optimum_of_ta001(flow, best):
    shop = sifsga.taillard(1).replace(flow=flow, objectives=["makespan"])
    assert solve(shop, evaluations=60_000_000).values.min() == best


def test_with_every_feature_the_front_repeats_is_feasible_and_beats_the_dispatch_rules():
    shop = every_feature(40)
    one, two = (solve(shop, workers=workers, evaluations=20_000) for workers in (1, 2))
    assert one.front == two.front and one.evaluations == 20_000
    assert_feasible(shop, timetable_of(one))
    assert np.array_equal(shop.evaluate(one.variables), one.values)
    rules = shop.evaluate(dispatch_rules(shop.ticks))
    assert sifsga.indicators.coverage(one.values, rules) == 1
    assert (one.values.min(axis=0) < rules.min(axis=0))[:2].all()


def test_pinned_jobs_go_first_where_later_ones_could_overtake():
    shop = every_feature(14)
    result = solve(shop, first=[shop.jobs[9], shop.jobs[3]], evaluations=2000)
    assert (result.variables[:, :2] == [9, 3]).all()
    assert np.array_equal(shop.evaluate(result.variables), result.values)


@pytest.mark.parametrize("scale", [1, 5000, 0.1])
def test_a_fronts_values_are_exact_whether_or_not_the_lanes_round(scale):
    mixes = [
        ("buffered", ["hours", "release", "setups"]),
        ("blocking", ["hours", "setups"]),
        ("no-wait", ["release"]),
    ]
    checked = 0
    for seed in range(30):
        flow, features = mixes[seed % 3]
        shop = real_shop(seed, jobs=14, flow=flow, features=features)
        shop = shop.replace(
            objectives=shop.objectives[:7], tardiness_rate=scale * shop.tardiness_rate + 1
        )
        if ShopViews(shop.ticks).lane_shop:
            checked += 1
            result = solve(shop, evaluations=3000)
            assert np.array_equal(shop.evaluate(result.variables), result.values)
    assert checked > 15
