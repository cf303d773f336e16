import random
from itertools import permutations

import numba
import numpy as np
import pytest

import sifsga
import twin
import walker
from feasibility import assert_feasible, operations
from real_shops import MIXES, is_open, real_shop
from sifsga.problems.scoring import make_scratch, score


def shuffled(shop, seed):
    return random.Random(seed).sample(range(shop.size), shop.size)


@pytest.mark.parametrize("flow", MIXES)
def test_random_mixes_are_timed_as_by_walking_the_clock(flow):
    for seed in range(400 if flow == "buffered" else 100):
        shop = real_shop(seed, flow=flow)
        order = shuffled(shop, seed)
        table = sifsga.timetable(shop, order)
        found = {(o.job, o.stage): walker.Operation(o.unit, o.start, o.end, o.setup) for o in operations(table)}
        assert found == walker.Walk(shop, order).placed, seed
        assert tuple(shop.evaluate([order])[0]) == walker.score(shop, order), seed
        waits = (table.shipping - table.completion) @ shop.inventory_rate[order]
        assert waits == shop.score(order)["inventory_cost"]
        assert_feasible(shop, table)


@numba.njit
def score_as_the_solver_does(ticks, order, state, values):
    score(ticks, order, state, values)


@pytest.mark.parametrize("features", [["parallel"], ["parallel", "release"]])
def test_the_quick_rule_for_parallel_machines_is_the_same_rule(features):
    for seed in range(150):
        shop = real_shop(seed, jobs=1 + seed % 80, flow="buffered", features=features)
        if shop.parallel:
            order, values = shuffled(shop, seed)[: shop.size - seed % 2 or 1], np.empty(9)
            state = make_scratch(shop.ticks)
            state = state._replace(by_stages=state.quick_from)  # 0 for None, which spares a compilation
            score_as_the_solver_does(shop.ticks, np.array(order, np.uint32), state, values)
            assert tuple(values[:8]) == tuple(shop.scorer.scores([order])[0, :8]), seed
            assert shop.size > 20 or tuple(values[:8]) == walker.score(shop, order), seed


def test_long_queues_at_parallel_machines():
    shop = real_shop(3, jobs=200, flow="buffered", features=["parallel", "release", "skips"])
    assert tuple(shop.evaluate([shuffled(shop, 0)])[0]) == walker.score(shop, shuffled(shop, 0))


@pytest.mark.parametrize(("unit", "factor"), [("minutes", 60), ("seconds", 3600), ("days", 1 / 24)])
def test_the_time_unit_changes_only_the_scale(unit, factor):
    for seed in range(30):
        shop = real_shop(seed, flow="buffered", features=["hours", "release", "parallel"])
        closed = [
            f"{stage}{sign}" + "..".join(str(shop.calendar.date(int(hour))) for hour in span.split(".."))
            for stage, sign, span in (text.rpartition("=") for text in shop.closed)
        ]
        lengths = {name: getattr(shop, name) * factor for name in ("times", "release", "due")}
        other = shop.replace(time_unit=unit, closed=closed, **lengths)
        assert sifsga.timetable(other).end == pytest.approx(sifsga.timetable(shop).end * factor), seed


def test_closed_and_open_time_make_up_the_plan():
    for seed in range(40):
        shop = real_shop(seed, flow="buffered", features=["hours"])
        table = sifsga.timetable(shop)
        hours = range(int(table.completion.max()))
        for stage in range(len(shop.machines)):
            closed = [hour for begin, end in table.closed(stage) for hour in range(int(begin), int(end))]
            assert closed == [hour for hour in hours if not is_open(shop, stage, hour)]
            assert table.open_time(stage) == len(hours) - len(closed)


def test_a_plan_of_a_thousand_years_needs_no_long_calendar():
    shop = sifsga.FlowShop([[40 * 52_000]], start="2027-03-01 08:00", time_unit="h", shifts="Mon-Fri 08:00-16:00")
    assert shop.score()["makespan"] == 168 * 51_999 + 4 * 24 + 8
    assert len(shop.ticks.hours.stretches) < 10


def test_a_small_front_is_that_of_brute_force():
    shop = real_shop(5, jobs=5, flow="blocking", features=MIXES["blocking"])
    result = sifsga.solve(shop, evaluations=1000, front_size="all")
    assert result.proven
    assert {point.values for point in result.front} == twin.pareto(
        walker.score(shop, o) for o in permutations(range(5))
    )
