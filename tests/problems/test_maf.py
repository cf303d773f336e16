from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pymoo.problems import get_problem
from pymoo.util.ref_dirs import get_reference_directions

import sifsga
from sifsga.pareto import nondominated

PUBLISHED = pd.read_csv(Path(__file__).parents[2] / "data/published/maf_values.csv")


@pytest.mark.parametrize("number", [1, 2, 4, 5, 10, 11])
def test_values_equal_jmetals(number):
    rows = PUBLISHED[PUBLISHED["problem"] == f"MaF{number}"]
    assert len(rows) == 6
    values = sifsga.MaF(number).evaluate(rows.filter(regex=r"^x\d"))
    assert values == pytest.approx(
        rows.filter(regex=r"^f\d").to_numpy(), rel=1e-6, abs=1e-6 * (number >= 10)
    )


@pytest.mark.parametrize("objectives", [5, 9])
@pytest.mark.parametrize(("number", "name"), [(10, "wfg1"), (11, "wfg2")])
def test_other_numbers_of_objectives_equal_pymoos(number, name, objectives):
    problem = sifsga.MaF(number, objectives)
    points = np.random.default_rng(0).random((20, problem.size)) * problem.bounds[1]
    peer = get_problem(name, n_var=problem.size, n_obj=objectives, k=objectives - 1)
    assert problem.evaluate(points) == pytest.approx(peer.evaluate(points), abs=1e-6)


@pytest.mark.parametrize("objectives", [2, 3, 7, 12])
def test_optimal_points_lie_on_the_known_fronts(objectives):
    points = np.random.default_rng(0).random((9, objectives + 9))
    points[:, -10:] = 0.5
    scale = 2.0 ** np.arange(1, objectives + 1)
    one, two, four, five = (
        sifsga.MaF(number, objectives).evaluate(points) for number in (1, 2, 4, 5)
    )
    assert one.sum(axis=1) == pytest.approx(objectives - 1)
    for sphere in (two, 1 - four / scale, five / scale[::-1]):
        assert np.square(sphere).sum(axis=1) == pytest.approx(1)


def test_maf10_reaches_its_optimum_despite_rounding():
    problem = sifsga.MaF(10)
    point = 0.35 * problem.bounds[1]
    point[:3] = 0
    assert problem.evaluate([point])[0] == pytest.approx([0, 0, 0, 8], abs=1e-9)


@pytest.mark.parametrize("objectives", [2, 3, 4, 10])
def test_true_fronts_have_their_published_shapes(objectives):
    scale = 2.0 ** np.arange(1, objectives + 1)
    one, two, four, five = (
        sifsga.MaF(number, objectives).true_front(300) for number in (1, 2, 4, 5)
    )
    assert one.sum(axis=1) == pytest.approx(objectives - 1)
    for sphere in (two, 1 - four / scale, five / scale[::-1]):
        assert np.square(sphere).sum(axis=1) == pytest.approx(1)
    assert np.arcsin(two[:, -1]) == pytest.approx(np.pi / 4, abs=np.pi / 8 + 1e-9)
    assert 200 < len(one) <= 300 and four.max(axis=0) == pytest.approx(scale, rel=1e-4)


@pytest.mark.parametrize(("number", "name"), [(1, "dtlz1"), (5, "dtlz2")])
def test_true_fronts_lie_in_pymoos_directions(number, name):
    theirs = get_problem(name, n_obj=4).pareto_front(
        get_reference_directions("das-dennis", 4, n_partitions=7)
    )
    theirs = 1 - 2 * theirs if number == 1 else theirs * [16, 8, 4, 2]
    ours = sifsga.MaF(number).true_front(120)
    assert len(ours) == len(theirs) and sifsga.indicators.igd(ours, theirs) < 1e-4


@pytest.mark.parametrize("objectives", [2, 3, 4])
@pytest.mark.parametrize("number", [1, 2, 4, 5, 10, 11])
def test_a_true_front_is_unbeaten_and_leaves_no_optimal_point_far_away(number, objectives):
    problem = sifsga.MaF(number, objectives)
    unit = np.random.default_rng(0).random((3000, problem.size)) ** {5: 0.01, 10: 50}.get(number, 1)
    unit[:, -10:] = 0.35 if number >= 10 else 0.5
    sample, front = problem.evaluate(unit * problem.bounds[1]), problem.true_front(2000)
    assert sifsga.indicators.coverage(sample[:500] + 1e-6, front) == 0
    span = np.ptp(front, axis=0)
    assert sifsga.indicators.igd_plus(front / span, sample[nondominated(sample)] / span) < 0.03
