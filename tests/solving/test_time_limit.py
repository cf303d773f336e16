"""Time limits, on a clock that the tests move themselves."""

from types import SimpleNamespace

import pytest

import sifsga
import twin
from sifsga.search import budget
from sifsga.search.budget import Budget, PaceCheck


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0)
    monkeypatch.setattr(budget, "perf_counter", lambda: clock.now)
    return clock


def points(result):
    return {solution.values for solution in result.front}


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"objectives": [lambda table: table.end.max()]},
        {"algorithm": "sifs_ga"},
        {"algorithm": "nsga2"},
    ],
    ids=["solver", "python", "sifs_ga", "nsga2"],
)
def test_a_time_limit_ends_the_search_neither_early_nor_late(options, clock):
    limit = 0.03

    def tick():
        clock.now += 0.001
        return clock.now > 2 * limit

    shop = sifsga.random_shop(25, 5, seed=1, due="random")
    result = sifsga.solve(shop, time_limit=limit, seed=1, stop=tick, **options)
    assert not result.interrupted
    assert limit <= result.seconds < 1.5 * limit


@pytest.mark.parametrize(
    ("now", "done", "too_slow"),
    [(0.4, 1, False), (0.6, 1, True), (0.6, 70, True), (0.6, 80, False), (7.9, 900, True)],
)
def test_an_enumeration_is_too_slow_if_it_would_leave_no_time(now, done, too_slow, clock):
    timed = PaceCheck(Budget((7, 3), 1, seconds=10, evaluations=None), total=1000)
    untimed = PaceCheck(Budget((7, 3), 1, seconds=None, evaluations=10), total=1000)
    clock.now = now
    assert timed.is_too_slow(done) == too_slow
    assert not untimed.is_too_slow(done)


def test_a_slow_enumeration_soon_leaves_the_time_to_the_heuristics(
    clock, stalled_enumeration, monkeypatch
):
    charge = Budget.charge
    heuristic_times = []

    def charge_and_tick(budget, task):
        charge(budget, task)
        if task.method:
            heuristic_times.append(clock.now)
            clock.now += task.spent / 3e6

    def tick_while_enumerating():
        if stalled_enumeration.is_set() and not heuristic_times and clock.now < 0.07:
            clock.now += 0.01
        polls.append(clock.now)
        return not heuristic_times and len(polls) > 5000  # fail, and do not hang

    polls = []
    monkeypatch.setattr(Budget, "charge", charge_and_tick)
    shop = twin.any_shop(7, 4, seed=5, objectives=["makespan", "flow_time"])
    result = sifsga.solve(shop, time_limit=1, seed=1, workers=1, stop=tick_while_enumerating)
    assert not result.proven and not result.interrupted
    assert result.seconds >= 1
    assert points(result) == twin.exact_front(shop)


def test_an_enumeration_in_python_that_slows_down_finds_what_the_ordinary_search_does(clock):
    calls = 0

    def makespan_that_gets_slow(table):
        nonlocal calls
        calls += 1
        clock.now += 1e-7 if calls < 200 else 1e-3
        return table.end.max()

    shop = sifsga.random_shop(8, 4, seed=3, due="random")
    shop = shop.replace(objectives=[makespan_that_gets_slow, "flow_time"])
    cut_short = sifsga.solve(shop, time_limit=3, seed=1)
    ordinary = sifsga.solve(shop, time_limit=3, seed=1, exact=False)
    assert not cut_short.proven
    assert sifsga.indicators.coverage(cut_short.values, ordinary.values) == 1
