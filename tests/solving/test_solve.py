import signal
import threading

import numpy as np
import pytest

import sifsga
import twin
from sifsga.evolution.budgeted import ALGORITHMS
from sifsga.search.budget import Budget

SHOP = sifsga.random_shop(25, 5, seed=1, due="random")


def solve(**options):
    return sifsga.solve(SHOP, **{"seed": 1, "evaluations": 50_000} | options)


def test_the_recommendation_is_the_most_similar_to_the_best_values():
    result = solve(front_size="all")
    assert result.reference.values == tuple(result.values.min(axis=0))
    assert (result.values <= result.reference.upper).all()
    assert (
        result.recommended.similarity
        == sifsga.ifs.similarity(result.values, result.reference).max()
    )
    frame = result.to_frame()
    assert frame.loc[frame["recommended"], "sequence"].tolist() == [result.recommended.sequence]


def test_a_cut_front_keeps_the_recommendation_the_best_values_and_most_of_the_volume():
    whole, cut = solve(front_size="all"), solve(front_size=20)
    assert len(cut.front) == 20 < len(whole.front)
    assert cut.recommended == whole.recommended
    assert np.array_equal(cut.values.min(axis=0), whole.values.min(axis=0))
    volumes = [
        sifsga.indicators.hypervolume(r.values, whole.values.max(axis=0)) for r in (cut, whole)
    ]
    assert volumes[0] > 0.9 * volumes[1]
    assert solve(front_size=1).front == (whole.recommended,)


@pytest.mark.parametrize("column", range(4))
def test_a_heavy_weight_recommends_that_objectives_best(column):
    result = solve(weights={SHOP.objectives[column]: 1e9})
    assert result.recommended.values[column] == result.values[:, column].min()


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_algorithm_can_be_chosen_and_keeps_to_the_budget(algorithm):
    result = solve(algorithm=algorithm, evaluations=1001)
    assert (result.algorithm, result.evaluations) == (algorithm, 1001)
    twin.assert_sound(result)


@pytest.mark.parametrize("algorithm", ["solver", "SIFS_GA", "NSGA-II"])
def test_a_time_limit_ends_the_search(algorithm):
    result = solve(algorithm=algorithm, evaluations=None, time_limit=0.05)
    assert not result.interrupted
    twin.assert_sound(result)


@pytest.mark.parametrize("algorithm", ["solver", "sifs_ga"])
def test_ctrl_c_returns_the_front_so_far(algorithm, monkeypatch):
    def press_once_the_clock_runs(budget):
        if budget.seconds and threading.current_thread() is threading.main_thread():
            signal.raise_signal(signal.SIGINT)
        return 0.0

    monkeypatch.setattr(Budget, "progress", press_once_the_clock_runs)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        result = solve(algorithm=algorithm, evaluations=None, time_limit=1000)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert result.interrupted
    twin.assert_sound(result)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time_limit": 1}, "not both"),
        ({"evaluations": None, "time_limit": float("nan")}, "time limit"),
        ({"evaluations": 0}, "evaluations"),
        ({"workers": 0}, "workers"),
        ({"seed": -1}, "seed"),
        ({"front_size": 0}, "front_size"),
        ({"algorithm": "magic"}, "Choose from: solver"),
        ({"weights": {"flow_time": 2}}, "not among the objectives"),
        ({"weights": {"makespan": -1}}, "weight of makespan"),
        ({"weights": dict.fromkeys(SHOP.objectives, 0)}, "not all 0"),
    ],
)
def test_bad_options_are_named(options, message):
    with pytest.raises(sifsga.InputError, match=message):
        solve(**options)
