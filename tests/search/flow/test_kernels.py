"""The values that the kernels hold for their last sequences, against plain reference code."""

import random

import numpy as np
import pytest

import sifsga
import twin
import walker
from real_shops import real_shop
from sifsga.problems.objectives import MAKESPAN
from sifsga.search.budget import Budget
from sifsga.search.flow.kernels import iterated_greedy, tour_search
from sifsga.search.flow.methods.annealing import SimulatedAnnealing
from sifsga.search.flow.methods.iterated_search import IteratedGreedy, TourSearch
from sifsga.search.flow.shop_views import ShopViews
from sifsga.search.flow.worker import Worker
from sifsga.search.front import Front
from sifsga.search.kernels.archive import JOB

AROUND_THE_LANE_WIDTH = [2, 3, 5, 15, 16, 17, 32, 33, 49]
IN_THE_LANES = [
    ("buffered", ["setups"]),
    ("buffered", ["setups", "release", "skips"]),
    ("buffered", ["hours", "release", "setups"]),
    ("blocking", []),
    ("blocking", ["setups", "release"]),
    ("blocking", ["setups", "release", "skips", "hours"]),
    ("no-wait", []),
    ("no-wait", ["setups", "release"]),
]
WITH_INSERTION_TABLES = [
    (flow, features) for flow, features in IN_THE_LANES if not {"skips", "hours"} & set(features)
]


def first_task(kind, shop, seed=0):
    """A method's first task, once it has run."""
    views = ShopViews(shop.ticks, exact=False)
    worker = Worker(views, np.zeros(1, np.int64))
    front = Front(views.scales, shop.size)
    front.add(worker.scored(np.arange(shop.size, dtype=JOB)[None]))
    budget = Budget(shop.times.shape, 1, None, 10**6)
    task = kind(views, front, budget, random.Random(seed)).plan(1.0)
    task.seed = seed
    task.quota = 50_000
    task.run(worker)
    return task, views


def lane_values(task, shop):
    values = task.chains.values[shop.ticks.columns, : task.chains.lane_count]
    return values.T / shop.ticks.per_objective


def real_shops(flow, features, count, form, **changes):
    """So many random shops that have this form, an attribute of `ShopViews`."""
    for seed in range(1000):
        shop = real_shop(seed, jobs=12 + seed % 9, flow=flow, features=features)
        usable = [name for name in shop.objectives if flow != "no-wait" or name != "setup_time"]
        shop = shop.replace(**{"objectives": usable} | changes)
        # Under a calendar, the lanes are only near the truth for a job that has no work at all.
        is_exact = shop.times.any(axis=1).all() or not shop.shifts
        if is_exact and getattr(ShopViews(shop.ticks, exact=False), form):
            yield shop
            if not (count := count - 1):
                return
    pytest.fail("Too few shops have that form.")


@pytest.mark.parametrize("kind", ["whole", "decimal", "large", "huge"])
@pytest.mark.parametrize("jobs", AROUND_THE_LANE_WIDTH)
def test_the_lanes_equal_the_twin_after_many_moves(jobs, kind):
    shop = twin.any_shop(jobs, 1 + jobs % 4, seed=jobs, kind=kind)
    task, _ = first_task(SimulatedAnnealing, shop)
    expected = np.array(
        [twin.score(shop, order, shop.objectives) for order in task.sequences.tolist()]
    )
    tolerance = 0 if kind == "whole" else 1e-5 * expected.max()  # the lanes round large numbers
    assert lane_values(task, shop) == pytest.approx(expected, rel=0, abs=tolerance)


@pytest.mark.parametrize(("flow", "features"), IN_THE_LANES)
def test_the_lanes_equal_the_twin_in_real_shops(flow, features):
    for shop in real_shops(flow, features, 8, "lane_shop"):
        task, _ = first_task(SimulatedAnnealing, shop)
        assert (task.sequences != np.arange(shop.size)).any()
        for order, values in zip(
            task.sequences.tolist()[:3], lane_values(task, shop), strict=False
        ):
            assert tuple(values) == walker.score(shop, order)


@pytest.mark.parametrize("jobs", AROUND_THE_LANE_WIDTH)
def test_taillards_acceleration_equals_the_twin(jobs):
    shop = twin.any_shop(jobs, 3, seed=jobs, objectives=["makespan"])
    task, _ = first_task(IteratedGreedy, shop)
    for row in (iterated_greedy.ACCEPTED, iterated_greedy.BEST):
        ends = twin.ends(shop, task.state.sequences[row].tolist())
        assert task.state.makespans[row] == ends[-1][-1]


@pytest.mark.parametrize(("flow", "features"), WITH_INSERTION_TABLES)
@pytest.mark.parametrize("objective", ["makespan", "max_tardiness"])
def test_taillards_acceleration_holds_with_set_ups_and_blocking(objective, flow, features):
    for shop in real_shops(flow, features, 8, "insertion_tables", objectives=[objective]):
        shop = shop.replace(due=shop.due % 9 + 1)
        task, _ = first_task(IteratedGreedy, shop)
        offset = 0 if objective == "makespan" else shop.due.max()
        found = task.state.makespans[iterated_greedy.BEST] - offset
        assert (found,) == walker.score(shop, task.state.sequences[iterated_greedy.BEST].tolist())


@pytest.mark.parametrize("features", [[], ["setups"]])
def test_a_tour_is_as_much_shorter_as_its_makespan(features):
    for shop in real_shops("no-wait", features, 8, "tour_graph", objectives=["makespan"]):
        task, views = first_task(TourSearch, shop)
        given = np.arange(shop.size)
        start = tour_search.make_tour_state(views.tour_graph, given, 0)
        shortened = start.lengths[0] - task.state.lengths[tour_search.BEST]
        before, after = (
            walker.score(shop, order.tolist())[MAKESPAN]
            for order in (given, task.found.sequences[0])
        )
        assert shortened == before - after


def test_shops_that_the_lanes_cannot_time_have_no_lane_shop():
    shop = sifsga.random_shop(12, 3, seed=1)
    for changes in ({"parallel": [1, 2, 1]}, {"flow": "no-idle"}, {"closed": "M2=5..9"}):
        assert ShopViews(shop.replace(**changes).ticks).lane_shop is None
