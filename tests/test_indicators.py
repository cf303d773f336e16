import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymoo.indicators.igd import IGD
from pymoo.indicators.igd_plus import IGDPlus

import twin
from sifsga import InputError, indicators, pareto

FRONT = [[0, 4], [1, 2], [4, 0]]


def test_values_worked_by_hand():
    assert indicators.spacing(FRONT) == pytest.approx(np.std([3, 3, 5], ddof=1))
    assert indicators.spacing([[1, 2]]) == 0
    assert indicators.generational_distance(FRONT, [0, 0]) == pytest.approx(37**0.5 / 3)
    assert indicators.coverage(FRONT, [[1, 2], [2, 3], [3, 1], [0, 0]]) == 0.5
    assert indicators.hypervolume(FRONT, [5, 5]) == 1 + 9 + 5


def test_igd_and_igd_plus_equal_pymoos():
    front, targets = np.random.default_rng(0).random((2, 15, 4))
    assert indicators.igd(front, targets) == pytest.approx(IGD(targets)(front))
    assert indicators.igd_plus(front, targets) == pytest.approx(IGDPlus(targets)(front))


def test_fronts_of_different_objectives_are_refused():
    with pytest.raises(InputError, match="same objectives"):
        indicators.coverage(FRONT, [[1, 2, 3]])


@given(
    st.integers(1, 5).flatmap(
        lambda m: st.lists(st.tuples(*[st.integers(0, 4)] * m), min_size=1, max_size=30)
    )
)
def test_filtering_and_ranking_equal_the_twin(points):
    values = np.array(points, dtype=float)
    assert sorted(points[row] for row in pareto.nondominated(values)) == sorted(twin.pareto(points))
    rank, rest = pareto.ranks(values), set(points)
    for level in range(rank.max() + 1):
        assert {points[row] for row in np.flatnonzero(rank == level)} == twin.pareto(rest)
        rest -= twin.pareto(rest)


def test_crowding_distance_ignores_a_constant_objective():
    values = np.array([[1, 3, 7], [0, 4, 7], [4, 0, 7], [2, 1, 7]], dtype=float)
    assert pareto.crowding_distance(values).tolist() == [1.25, np.inf, np.inf, 1.5]


def test_a_hypervolume_refuses_two_reference_points():
    with pytest.raises(InputError, match="one reference point, not 2 rows"):
        indicators.hypervolume([[1, 1]], [[2, 2], [3, 3]])
