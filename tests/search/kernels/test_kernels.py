"""What the kernels believe of the sequences that they end on, against the twins that walk the clock."""

import random

import numpy as np
import pytest

import sifsga
import twin
import walker
from real_shops import real_shop
from sifsga.problems.objectives import MAKESPAN
from sifsga.search.budget import Budget
from sifsga.search.front import Front
from sifsga.search.kernels import greedy, tours
from sifsga.search.kernels.archive import JOB
from sifsga.search.methods.annealing import Annealing
from sifsga.search.methods.walks import Travelling, Walking
from sifsga.search.terrain import survey
from sifsga.search.worker import Worker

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
WITHOUT_GAPS = [
    (flow, features) for flow, features in IN_THE_LANES if not {"skips", "hours"} & set(features)
]


def finished(kind, shop, seed=0):
    """A method's first task, once it has run."""
    terrain = survey(shop.ticks, exact=False)
    worker, front = Worker(terrain, np.zeros(1, np.int64)), Front(terrain.scales, shop.size)
    front.add(worker.scored(np.arange(shop.size, dtype=JOB)[None]))
    task = kind(terrain, front, Budget(shop.times.shape, 1, None, 10**6), random.Random(seed)).plan(
        1.0
    )
    task.seed, task.quota = seed, 50_000
    task.run(worker)
    return task, terrain


def believed(task, shop):
    return task.chains.values[shop.ticks.columns, : task.chains.lanes].T / shop.ticks.per_objective


def real_shops(flow, features, count, form, **changes):
    """So many random shops that have this form."""
    for seed in range(1000):
        shop = real_shop(seed, jobs=12 + seed % 9, flow=flow, features=features)
        usable = [name for name in shop.objectives if flow != "no-wait" or name != "setup_time"]
        shop = shop.replace(**{"objectives": usable} | changes)
        # Under a calendar, the lanes are only near the truth for a job that has no work at all.
        if getattr(survey(shop.ticks, exact=False), form) and (
            shop.times.any(axis=1).all() or not shop.shifts
        ):
            yield shop
            if not (count := count - 1):
                return
    pytest.fail("Too few shops have that form.")


@pytest.mark.parametrize("kind", ["whole", "decimal", "large", "huge"])
@pytest.mark.parametrize("jobs", AROUND_THE_LANE_WIDTH)
def test_the_lanes_equal_the_twin_after_many_moves(jobs, kind):
    shop = twin.any_shop(jobs, 1 + jobs % 4, seed=jobs, kind=kind)
    task, _ = finished(Annealing, shop)
    expected = np.array(
        [twin.score(shop, order, shop.objectives) for order in task.sequences.tolist()]
    )
    tolerance = 0 if kind == "whole" else 1e-5 * expected.max()  # the lanes round large numbers
    assert believed(task, shop) == pytest.approx(expected, rel=0, abs=tolerance)


@pytest.mark.parametrize(("flow", "features"), IN_THE_LANES)
def test_the_lanes_equal_the_twin_in_real_shops(flow, features):
    for shop in real_shops(flow, features, 8, "line"):
        task, _ = finished(Annealing, shop)
        assert (task.sequences != np.arange(shop.size)).any()
        for order, values in zip(task.sequences.tolist()[:3], believed(task, shop), strict=False):
            assert tuple(values) == walker.score(shop, order)


@pytest.mark.parametrize("jobs", AROUND_THE_LANE_WIDTH)
def test_taillards_acceleration_equals_the_twin(jobs):
    shop = twin.any_shop(jobs, 3, seed=jobs, objectives=["makespan"])
    task, _ = finished(Walking, shop)
    for row in (greedy.ACCEPTED, greedy.BEST):
        assert (
            task.walker.makespans[row]
            == twin.ends(shop, task.walker.sequences[row].tolist())[-1][-1]
        )


@pytest.mark.parametrize(("flow", "features"), WITHOUT_GAPS)
@pytest.mark.parametrize("objective", ["makespan", "max_tardiness"])
def test_it_holds_with_set_ups_and_blocking_and_for_lateness(objective, flow, features):
    for shop in real_shops(flow, features, 8, "tables", objectives=[objective]):
        shop = shop.replace(due=shop.due % 9 + 1)
        task, _ = finished(Walking, shop)
        found = task.walker.makespans[greedy.BEST] - (
            0 if objective == "makespan" else shop.due.max()
        )
        assert (found,) == walker.score(shop, task.walker.sequences[greedy.BEST].tolist())


@pytest.mark.parametrize("features", [[], ["setups"]])
def test_a_tour_is_as_much_shorter_as_its_makespan(features):
    for shop in real_shops("no-wait", features, 8, "area", objectives=["makespan"]):
        task, terrain = finished(Travelling, shop)
        given = np.arange(shop.size)
        shortened = (
            tours.make_tourist(terrain.area, given, 0).lengths[0] - task.tourist.lengths[tours.BEST]
        )
        before, after = (
            walker.score(shop, order.tolist())[MAKESPAN]
            for order in (given, task.finds.sequences[0])
        )
        assert shortened == before - after


def test_shops_that_the_lanes_cannot_time_have_no_line():
    shop = sifsga.random_shop(12, 3, seed=1)
    for changes in ({"parallel": [1, 2, 1]}, {"flow": "no-idle"}, {"closed": "M2=5..9"}):
        assert survey(shop.replace(**changes).ticks).line is None
