"""The timing kernels, against the plain Python of `walker.py` and against each other."""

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
from sifsga.problems.timing.scoring import Scorer, score
from sifsga.problems.timing.ticks import read_only, with_all_features
from sifsga.problems.timing.workspace import make_timing_state


def shuffled(shop, seed):
    return random.Random(seed).sample(range(shop.size), shop.size)


@pytest.mark.parametrize("flow", MIXES)
def test_shops_with_any_mix_of_features_are_timed_as_in_an_hour_by_hour_simulation(flow):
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


@numba.njit
def score_as_the_solver_does(ticks, order, state, values):
    score(ticks, order, state, values)


def test_packed_keys_give_the_same_objectives_as_the_general_timing_of_parallel_machines():
    tried = 0
    for seed in range(200):
        features = ["parallel", *random.Random(seed).sample(MIXES["buffered"][:-1], seed % 5)]
        shop = real_shop(seed, jobs=1 + seed % 79, flow="buffered", features=features)
        if seed % 7 == 0:
            shop = shop.replace(parallel=[units + 6 for units in shop.units])
        ticks = shop.ticks
        if seed % 3 == 0:  # as in a shop that is under way
            ready = np.random.default_rng(seed).integers(30, size=sum(shop.units), dtype="i4")
            ticks = read_only(ticks._replace(ready=ready))
        state = make_timing_state(ticks)
        if state.packed:
            length = max(shop.size - seed % 2, 1)  # the solver also scores partial sequences
            order = np.array(shuffled(shop, seed)[:length], np.uint32)
            # With no None among the arguments, one compilation serves every mix of features.
            split = state.distinct_until or 0
            state = state._replace(distinct_until=split, interchangeable_from=split)
            values = np.empty(9)
            score_as_the_solver_does(with_all_features(ticks), order, state, values)
            assert values.tolist() == Scorer(ticks).scores([order])[0].tolist(), seed
            tried += 1
    assert tried > 130


def test_times_too_large_for_packed_keys_get_the_general_timing():
    shop = sifsga.FlowShop([[10**9, 1]], parallel=[2, 1], start="2027-03-01", time_unit="seconds")
    assert make_timing_state(shop.ticks).packed
    assert make_timing_state(shop.replace(shifts="Mon 08:00-16:00").ticks).parallel_machines


def test_parallel_machines_are_timed_correctly_with_hundreds_of_jobs():
    shop = real_shop(3, jobs=200, flow="buffered", features=["parallel", "release", "skips"])
    assert tuple(shop.evaluate([shuffled(shop, 0)])[0]) == walker.score(shop, shuffled(shop, 0))


@pytest.mark.parametrize(
    ("time_unit", "factor"), [("minutes", 60), ("seconds", 3600), ("days", 1 / 24)]
)
def test_the_time_unit_changes_only_the_scale(time_unit, factor):
    for seed in range(30):
        shop = real_shop(seed, flow="buffered", features=["hours", "release", "parallel"])
        closed = []
        for text in shop.closed:
            machine, equals, span = text.rpartition("=")
            start, end = (shop.calendar.date(int(hour)) for hour in span.split(".."))
            closed.append(f"{machine}{equals}{start}..{end}")
        times = {name: getattr(shop, name) * factor for name in ("times", "release", "due")}
        other = shop.replace(time_unit=time_unit, closed=closed, **times)
        expected = sifsga.timetable(shop).end * factor
        assert sifsga.timetable(other).end == pytest.approx(expected), seed


def test_a_timetable_lists_the_closed_hours_and_counts_the_rest_as_open():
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


def test_a_plan_of_a_thousand_years_needs_only_a_short_table_of_working_time():
    shop = sifsga.FlowShop(
        [[40 * 52_000]], start="2027-03-01 08:00", time_unit="h", shifts="Mon-Fri 08:00-16:00"
    )
    assert shop.score()["makespan"] == 168 * 51_999 + 4 * 24 + 8
    assert len(shop.ticks.working_time.spans) < 10


def test_the_proven_front_of_a_small_blocking_shop_is_that_of_brute_force():
    shop = real_shop(5, jobs=5, flow="blocking", features=["setups", "release"])
    result = sifsga.solve(shop, evaluations=1000, front_size="all")
    assert result.proven
    expected = twin.pareto(walker.score(shop, order) for order in permutations(range(5)))
    assert {point.values for point in result.front} == expected
