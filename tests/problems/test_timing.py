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
from sifsga.problems.timing.scoring import make_scratch, score, scores
from sifsga.problems.timing.ticks import general, read_only


def shuffled(shop, seed):
    return random.Random(seed).sample(range(shop.size), shop.size)


@pytest.mark.parametrize("flow", MIXES)
def test_random_mixes_are_timed_as_by_walking_the_clock(flow):
    for seed in range(200 if flow == "buffered" else 50):
        shop = real_shop(seed, flow=flow)
        order = shuffled(shop, seed)
        table = sifsga.timetable(shop, order)
        found = {
            (o.job, o.stage): walker.Operation(o.unit, o.start, o.end, o.setup)
            for o in operations(table)
        }
        assert found == walker.Walk(shop, order).placed, seed
        assert tuple(shop.evaluate([order])[0]) == walker.score(shop, order), seed
        waits = (table.shipping - table.completion) @ shop.inventory_rate[order]
        assert waits == shop.score(order)["inventory_cost"]
        assert_feasible(shop, table)


@numba.njit(_nrt=False)
def score_as_the_solver_does(ticks, order, state, values):
    score(ticks, order, state, values)


def test_the_quick_rule_for_parallel_machines_is_the_same_rule():
    tried = 0
    for seed in range(200):
        features = ["parallel", *random.Random(seed).sample(MIXES["buffered"][:-1], seed % 5)]
        shop = real_shop(seed, jobs=1 + seed % 79, flow="buffered", features=features)
        shop = shop.replace(parallel=[units + 6 for units in shop.units]) if seed % 7 == 0 else shop
        ticks = shop.ticks
        if seed % 3 == 0:  # as in a shop that is under way
            ticks = read_only(
                ticks._replace(
                    ready=np.random.default_rng(seed).integers(30, size=sum(shop.units), dtype="i4")
                )
            )
        state = make_scratch(ticks)
        if state.quickly:
            order, values = shuffled(shop, seed)[: shop.size - seed % 2 or 1], np.empty(9)
            division = state.unlike_until or 0
            state = state._replace(
                unlike_until=division, alike_from=division
            )  # one compilation for every mix
            score_as_the_solver_does(general(ticks), np.array(order, np.uint32), state, values)
            assert values.tolist() == scores(ticks, [order])[0].tolist(), seed
            tried += 1
    assert tried > 130


def test_times_beyond_the_quick_rule_take_the_general_one():
    shop = sifsga.FlowShop([[10**9, 1]], parallel=[2, 1], start="2027-03-01", time_unit="seconds")
    assert make_scratch(shop.ticks).quickly
    assert make_scratch(shop.replace(shifts="Mon 08:00-16:00").ticks).by_stages


def test_long_queues_at_parallel_machines():
    shop = real_shop(3, jobs=200, flow="buffered", features=["parallel", "release", "skips"])
    assert tuple(shop.evaluate([shuffled(shop, 0)])[0]) == walker.score(shop, shuffled(shop, 0))


@pytest.mark.parametrize(("unit", "factor"), [("minutes", 60), ("seconds", 3600), ("days", 1 / 24)])
def test_the_time_unit_changes_only_the_scale(unit, factor):
    for seed in range(30):
        shop = real_shop(seed, flow="buffered", features=["hours", "release", "parallel"])
        closed = [
            f"{stage}{sign}"
            + "..".join(str(shop.calendar.date(int(hour))) for hour in span.split(".."))
            for stage, sign, span in (text.rpartition("=") for text in shop.closed)
        ]
        lengths = {name: getattr(shop, name) * factor for name in ("times", "release", "due")}
        other = shop.replace(time_unit=unit, closed=closed, **lengths)
        assert sifsga.timetable(other).end == pytest.approx(sifsga.timetable(shop).end * factor), (
            seed
        )


def test_closed_and_open_time_make_up_the_plan():
    for seed in range(40):
        shop = real_shop(seed, flow="buffered", features=["hours"])
        table = sifsga.timetable(shop)
        hours = range(int(table.completion.max()))
        for stage in range(len(shop.machines)):
            closed = [
                hour for begin, end in table.closed(stage) for hour in range(int(begin), int(end))
            ]
            assert closed == [hour for hour in hours if not is_open(shop, stage, hour)]
            assert table.open_time(stage) == len(hours) - len(closed)


def test_a_plan_of_a_thousand_years_needs_no_long_calendar():
    shop = sifsga.FlowShop(
        [[40 * 52_000]], start="2027-03-01 08:00", time_unit="h", shifts="Mon-Fri 08:00-16:00"
    )
    assert shop.score()["makespan"] == 168 * 51_999 + 4 * 24 + 8
    assert len(shop.ticks.working_time.stretches) < 10


def test_a_small_front_is_that_of_brute_force():
    shop = real_shop(5, jobs=5, flow="blocking", features=["setups", "release"])
    result = sifsga.solve(shop, evaluations=1000, front_size="all")
    assert result.proven
    assert {point.values for point in result.front} == twin.pareto(
        walker.score(shop, o) for o in permutations(range(5))
    )
