"""What `solve` recommends and keeps, and the arguments that it refuses."""

import numpy as np
import pytest

import sifsga
import twin
from sifsga.evolution.budgeted import ALGORITHMS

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


@pytest.mark.parametrize(("spelling", "name"), [("SIFS_GA", "sifs_ga"), ("NSGA-III", "nsga3")])
def test_an_algorithm_may_be_spelled_as_in_the_paper(spelling, name):
    assert solve(algorithm=spelling, evaluations=100).algorithm == name


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time_limit": 1}, "Give time_limit= or evaluations=, not both"),
        ({"evaluations": None, "time_limit": float("nan")}, "time limit"),
        ({"evaluations": 0}, "evaluations"),
        ({"workers": 0}, "workers"),
        ({"seed": -1}, "seed"),
        ({"stop": True}, "stop must be a function"),
        ({"now": 5}, "^now= needs the plan .* Give it with previous=.$"),
        ({"objectives": ["makespan", "moved"]}, "Give previous=, or leave it out"),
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
