"""The whole search on plain flow shops."""

import math
from itertools import permutations

import moocore
import numpy as np
import pytest
from numba.core import event

import sifsga
import twin
from sifsga.search.flow.dispatch_rules import dispatch_rules
from sifsga.search.flow.shop_views import ShopViews
from sifsga.search.flow.warm_up import warm_up

CHOICES = [
    *([name] for name in twin.OBJECTIVES),
    ["makespan", "flow_time"],
    twin.OBJECTIVES[:4],
    twin.OBJECTIVES,
]


def solve(shop, **options):
    return sifsga.solve(shop, **{"seed": 1, "front_size": "all", "evaluations": 200_000} | options)


def points(result):
    return {solution.values for solution in result.front}


@pytest.mark.parametrize("kind", ["whole", "decimal", "large", "huge"])
@pytest.mark.parametrize("size", [(1, 1), (2, 2), (3, 1), (6, 3)])
def test_a_small_shops_front_is_exact_and_proven(size, kind):
    shop = twin.any_shop(*size, kind=kind)
    result = solve(shop, evaluations=1)
    assert result.proven and points(result) == twin.exact_front(shop)
    twin.assert_sound(result)


def test_enumeration_in_several_tasks_misses_nothing():
    shop = twin.any_shop(9, 4)
    every = shop.evaluate(np.array(list(permutations(range(9))), np.int32))
    assert points(solve(shop)) == {*map(tuple, moocore.filter_dominated(every).tolist())}


def test_ten_jobs_are_proven_and_eleven_are_not():
    ten = solve(twin.any_shop(10, 3))
    assert ten.proven and ten.evaluations >= math.factorial(10)
    assert not solve(twin.any_shop(11, 3)).proven


@pytest.mark.parametrize("objectives", CHOICES, ids="+".join)
def test_the_heuristic_search_finds_the_brute_force_front(objectives):
    shop = twin.any_shop(7, 4, seed=5, objectives=objectives)
    assert points(solve(shop, exact=False)) == twin.exact_front(shop)


@pytest.mark.parametrize("kind", ["whole", "decimal", "large", "huge"])
@pytest.mark.parametrize("jobs", [15, 17, 33])
def test_a_front_is_non_dominated_and_scores_the_same_again(jobs, kind):
    twin.assert_sound(solve(twin.any_shop(jobs, 4, kind=kind), front_size=30, evaluations=50_000))


@pytest.mark.parametrize("objectives", CHOICES[:1] + CHOICES[-3:], ids="+".join)
def test_the_number_of_workers_changes_nothing(objectives):
    shop = twin.any_shop(40, 5, objectives=objectives)
    first, *others = (solve(shop, workers=workers) for workers in (1, 2, 5))
    for other in others:
        assert (other.front, other.evaluations) == (first.front, first.evaluations)
    assert solve(shop, seed=2).front != first.front


@pytest.mark.parametrize("objectives", CHOICES[:1] + CHOICES[-3:-1], ids="+".join)
@pytest.mark.parametrize("budget", [1, 9, 40, 1000, 33_333])
def test_the_budget_is_spent_and_never_exceeded(budget, objectives):
    shop = twin.any_shop(30, 5, objectives=objectives)
    assert solve(shop, evaluations=budget).evaluations == budget


def test_no_dispatch_rule_beats_a_point():
    shop = sifsga.random_shop(300, 10, seed=1)
    rules = shop.evaluate(dispatch_rules(shop.ticks))
    found = solve(shop, evaluations=3000).values
    assert sifsga.indicators.coverage(found, rules) == 1


def test_the_solver_reaches_the_published_optimum_of_ta001():
    result = solve(sifsga.taillard(1), evaluations=5_000_000)
    assert result.values.min(axis=0).tolist() == [1278, 14033]


@pytest.mark.parametrize(
    "shop",
    [sifsga.FlowShop(np.full((20, 3), time), due=50) for time in (0, 7)]
    + [
        twin.any_shop(20, 1),
        twin.any_shop(20, 3, due=10**6),
        twin.any_shop(20, 3, inventory_rate=0, tardiness_rate=0),
    ],
    ids=["no times", "identical jobs", "one machine", "never late", "no costs"],
)
def test_a_degenerate_shop_gets_a_sound_front(shop):
    result = solve(shop, front_size=20, evaluations=30_000)
    twin.assert_sound(result)
    assert np.isfinite(result.similarity).all()


def test_the_solver_stops_once_nothing_is_late():
    result = solve(
        twin.any_shop(20, 3, due=10**6, objectives=["total_tardiness"]), evaluations=10**12
    )
    assert result.proven and result.values.tolist() == [[0]]


@pytest.mark.parametrize("kind", ["whole", "huge"])
def test_nothing_is_compiled_once_the_clock_runs(kind):
    for objectives in CHOICES:
        shop = twin.any_shop(25, 3, kind=kind, objectives=objectives)
        warm_up(ShopViews(shop.ticks))
        with event.install_recorder("numba:compile") as recorder:
            solve(shop, evaluations=30_000)
        assert not recorder.buffer
