"""Progress, stopping and Ctrl-C, for every search that `solve` can run."""

import random
import signal
import threading

import numpy as np
import pytest

import sifsga
import twin
from sifsga.evolution.budgeted import ALGORITHMS
from sifsga.solving import monitor

SHOP = sifsga.random_shop(25, 5, seed=1, due="random")
SMALL = sifsga.random_shop(7, 3, seed=1, due="random")


def last_end(table):
    return table.end.max()


IN_PYTHON = {"objectives": [last_end, "flow_time"]}
SEARCHES = {
    "solver": {"shop": SHOP},
    "python": {"shop": SHOP, **IN_PYTHON},
    "python enumeration": {"shop": SMALL, **IN_PYTHON},
    **{name: {"shop": SHOP, "algorithm": name} for name in ALGORITHMS},
}
ENUMERATION = {"shop": sifsga.random_shop(10, 3, seed=1, due="random")}


def solve(search, **options):
    return sifsga.solve(**search | {"seed": 1, "front_size": "all"} | options)


def each_of(searches):
    return pytest.mark.parametrize("search", searches.values(), ids=searches)


@each_of(SEARCHES | {"enumeration": ENUMERATION})
def test_progress_only_advances_and_ends_with_the_result(search, monkeypatch):
    monkeypatch.setattr(monitor, "REPORT_SECONDS", 0)
    reports = []
    result = solve(search, evaluations=600, progress=reports.append)
    counts = np.array([(each.share, each.seconds, each.evaluations) for each in reports])
    best = np.array([[each.best[name] for name in result.objectives] for each in reports])
    assert (np.diff(counts, axis=0) >= 0).all()
    assert (np.diff(best, axis=0) <= 0).all()
    assert isinstance(reports[-1], sifsga.Progress)
    assert (reports[-1].share, reports[-1].evaluations) == (1, result.evaluations)
    assert (best[-1] <= result.values.min(axis=0)).all()


@each_of(SEARCHES)
def test_progress_comes_during_the_search_and_in_the_calling_thread(search):
    threads = []
    result = solve(
        search,
        evaluations=10**12,
        progress=lambda _: threads.append(threading.current_thread()),
        stop=lambda: bool(threads),
    )
    assert result.interrupted
    assert len(threads) >= 2
    assert set(threads) == {threading.current_thread()}


@each_of(SEARCHES)
def test_stop_returns_the_front_so_far_though_it_is_true_only_once(search):
    answers = iter([False, True])
    result = solve(search, evaluations=10**12, stop=lambda: next(answers, False))
    assert result.interrupted and not result.proven
    assert np.array_equal(result.problem.evaluate(result.variables), result.values)


def test_stop_ends_an_enumeration_and_no_other_search_follows(stalled_enumeration):
    result = solve(ENUMERATION, time_limit=1000, stop=stalled_enumeration.is_set)
    assert result.interrupted and not result.proven
    assert result.evaluations < 100
    twin.assert_sound(result)


@each_of(SEARCHES)
def test_callbacks_change_no_result_even_if_they_draw_random_numbers(search):
    def draw(*_):
        return random.random() + np.random.random() < 0

    watched = solve(search, evaluations=600, progress=draw, stop=draw)
    assert watched.front == solve(search, evaluations=600, progress=False).front
    assert not watched.interrupted


@each_of({name: SEARCHES[name] for name in ("solver", "python", "sifs_ga")})
@pytest.mark.parametrize("callback", ["progress", "stop"])
def test_a_callbacks_exception_passes_through_and_leaves_no_thread(search, callback):
    def fail(*_):
        raise ZeroDivisionError

    before = set(threading.enumerate())
    with pytest.raises(ZeroDivisionError):
        solve(search, evaluations=10**12, **{callback: fail})
    assert set(threading.enumerate()) <= before


@pytest.mark.parametrize(("progress", "has_bar"), [(True, True), (False, False), (id, False)])
def test_a_terminal_gets_a_bar_only_for_true(progress, has_bar, monkeypatch, capsys):
    monkeypatch.setenv("FORCE_COLOR", "1")  # Rich then takes any stream for a terminal
    monkeypatch.setenv("TERM", "xterm")
    solve(SEARCHES["solver"], evaluations=600, progress=progress)
    assert ("Solving" in capsys.readouterr().err) == has_bar


@each_of({name: SEARCHES[name] for name in ("solver", "python", "sifs_ga")})
def test_ctrl_c_returns_the_front_so_far(search):
    def press_ctrl_c(_):
        signal.raise_signal(signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        result = solve(search, time_limit=1000, progress=press_ctrl_c)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert result.interrupted
    assert np.array_equal(result.problem.evaluate(result.variables), result.values)
