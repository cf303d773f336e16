"""Objectives that are Python functions, and shops with an `evaluate` of their own."""

import pickle
import subprocess
import sys
from itertools import permutations

import numpy as np
import pytest

import sifsga
import twin
from sifsga.evolution.budgeted import ALGORITHMS
from sifsga.results.result import timetable_of

SMALL = sifsga.random_shop(5, 3, seed=2, due="random")
LARGE = sifsga.random_shop(14, 3, seed=2, due="random")


def earliness(table):
    return np.maximum(0, -table.lateness).sum()


def by_twin(shop, order):
    ends = [row[-1] for row in twin.ends(shop, order)]
    return ends[-1], sum(max(0, shop.due[job] - end) for job, end in zip(order, ends, strict=True))


class Fined(sifsga.FlowShop):
    """Each place that job 0 stands before the end costs a fine."""

    def __init__(self, shop, fine):
        super().__init__(shop.times, due=shop.due, objectives=["makespan", "flow_time"])
        self.fine = fine

    def evaluate(self, population):
        values = super().evaluate(population)
        values[:, 0] += self.fine * np.asarray(population)[:, ::-1].argmin(axis=1)
        return values


def fined_by_twin(shop, order):
    makespan, flow_time = twin.score(shop, order, shop.objectives)
    return makespan + shop.fine * order[::-1].index(0), flow_time


CASES = [
    (lambda shop: shop.replace(objectives=["makespan", earliness]), by_twin),
    (lambda shop: Fined(shop, 50), fined_by_twin),
]


@pytest.mark.parametrize(("make", "expected"), CASES)
def test_a_small_front_is_that_of_brute_force_and_the_slow_path_is_named(make, expected, said):
    shop = make(SMALL)
    result = sifsga.solve(shop, evaluations=10, front_size="all")
    assert result.proven
    assert {point.values for point in result.front} == twin.pareto(
        expected(shop, o) for o in permutations(range(5))
    )
    assert "slow path" in said()


@pytest.mark.parametrize("algorithm", ["solver", *ALGORITHMS])
@pytest.mark.parametrize(("make", "expected"), CASES)
def test_every_algorithm_minimises_objectives_in_python(make, expected, algorithm):
    shop = make(LARGE)
    result = sifsga.solve(shop, algorithm=algorithm, evaluations=300, seed=1)
    assert (result.evaluations, result.proven) == (300, False)
    assert [point.values for point in result.front] == [
        expected(shop, row) for row in result.variables.tolist()
    ]


def test_the_python_search_repeats_and_beats_random_search():
    shop = LARGE.replace(objectives=["makespan", earliness])
    one, again, drawn = (
        sifsga.solve(shop, algorithm=name, evaluations=1500, seed=1)
        for name in ("solver", "solver", "random_search")
    )
    assert one.front == again.front
    assert all((one.values <= point).all(axis=1).any() for point in drawn.values)


def test_a_time_limit_ends_a_search_that_cannot_try_every_sequence():
    shop = sifsga.random_shop(10, 3, seed=2).replace(objectives=[earliness, "makespan"])
    assert not sifsga.solve(shop, time_limit=0.05).proven


def test_replace_and_pickle_keep_the_subclass_and_its_attributes():
    shop = Fined(SMALL, 50)
    for copy in (shop.replace(batch_size=2), pickle.loads(pickle.dumps(shop))):
        assert (type(copy), copy.fine) == (Fined, 50)
    assert shop.replace(fine=7).fine == 7
    own = SMALL.replace(objectives=["makespan", earliness])
    assert own.replace(objectives=["earliness"]).score()["earliness"] == by_twin(own, range(5))[1]


@pytest.mark.parametrize(("make", "expected"), CASES)
def test_a_saved_result_opens_without_the_code(make, expected, tmp_path):
    result = sifsga.solve(make(SMALL), evaluations=10)
    sifsga.save(result, tmp_path / "plan")
    code = "import sifsga; print(sifsga.load('plan').front)"
    assert subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path, text=True
    ).strip() == str(result.front)
    loaded = sifsga.load(tmp_path / "plan")
    assert np.array_equal(timetable_of(loaded).end, timetable_of(result).end)
    sifsga.save(loaded, tmp_path / "copy")
    assert sifsga.load(tmp_path / "copy").front == result.front
    with pytest.raises(sifsga.InputError, match="code, which is not stored"):
        sifsga.solve(loaded.problem, evaluations=10)


def test_a_function_sees_the_past_of_a_replan():
    shop = SMALL.replace(objectives=["makespan", earliness])
    old = sifsga.solve(shop, evaluations=10)
    result = sifsga.solve(shop, previous=old, now=1, evaluations=10)
    assert result.objectives == ("makespan", "earliness", "moved")
    assert [point.values[:2] for point in result.front] == [
        by_twin(shop, row) for row in result.variables.tolist()
    ]
    with pytest.raises(sifsga.InputError, match="evaluate of Fined knows nothing of a past"):
        sifsga.solve(Fined(SMALL, 1), previous=old, now=1)


class TooWide(sifsga.FlowShop):
    def evaluate(self, population):
        return np.zeros((len(population), 3))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: SMALL.replace(objectives=[lambda table: table.completion]), "one finite number"),
        (lambda: SMALL.replace(objectives=[lambda table: np.nan]), "one finite number"),
        (lambda: SMALL.replace(objectives=[lambda _: 1, lambda _: 2]), "different objectives"),
        (lambda: TooWide(SMALL.times), "a column for each objective"),
    ],
)
def test_a_faulty_objective_is_named(make, message):
    with pytest.raises(sifsga.InputError, match=message):
        sifsga.solve(make(), evaluations=10)
