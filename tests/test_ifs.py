import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reproduction.variants import euclidean_similarity
from sifsga import InputError, Reference
from sifsga.ifs import fuzzy_sets, similarity

EXAMPLE = Reference((100,), (190,))


def plain_sets(value, best, upper):
    lower = 0.9 * best
    if value <= lower:
        return 1, 0, 0
    if value > upper:
        return 0, 1, 0
    mu, gamma = (upper - value) / (upper - lower), (value - lower) / (1.2 * upper - lower)
    return mu, gamma, 1 - mu - gamma


def test_the_worked_example():
    assert np.ravel(fuzzy_sets([100], EXAMPLE)) == pytest.approx(
        [0.9, 0.072464, 0.027536], abs=1e-6
    )
    assert np.ravel(fuzzy_sets([140], EXAMPLE)) == pytest.approx(
        [0.5, 0.362319, 0.137681], abs=1e-6
    )
    assert similarity([140], EXAMPLE) == pytest.approx([0.646389], abs=1e-6)


@given(
    st.lists(
        st.tuples(st.integers(0, 400), st.integers(1, 100), st.integers(101, 300)),
        min_size=1,
        max_size=6,
    )
)
def test_similarity_equals_equation_18_in_plain_python(objectives):
    total = 0
    for value, best, upper in objectives:
        gaps = np.subtract(plain_sets(value, best, upper), plain_sets(best, best, upper))
        total += gaps[0] ** 2 + gaps[1] ** 2 + gaps[2] ** 2 / 2
    values, best, upper = zip(*objectives, strict=True)
    assert similarity(values, Reference(best, upper)) == pytest.approx(
        [1 - math.sqrt(total / (2 * len(values)))]
    )


def test_non_membership_jumps_just_after_the_upper_bound():
    assert fuzzy_sets([[190], [190.001]], EXAMPLE)[1].ravel() == pytest.approx([100 / 138, 1])


def test_a_value_better_than_the_reference_loses_unless_monotone():
    assert similarity([95], EXAMPLE) < 1 == similarity([95], EXAMPLE, monotone=True)


def test_an_objective_without_a_range_adds_nothing():
    assert similarity([140, 5], Reference((100, 0), (190, 0))) == pytest.approx(
        [1 - 0.353611 / math.sqrt(2)], abs=1e-6
    )


def test_a_negative_reference_has_its_lower_bound_below_it():
    assert fuzzy_sets([[-110], [-55]], Reference((-100,), (0,)))[0].ravel() == pytest.approx(
        [1, 0.5]
    )


def test_weights_make_a_weighted_mean():
    both = Reference((100, 100), (190, 190))
    assert similarity([140, 100], both, weights=[3, 1]) == pytest.approx(
        [1 - 0.353611 * math.sqrt(0.75)], abs=1e-6
    )


@pytest.mark.parametrize(
    "options", [{"alpha": 0.5}, {"lambda_": 2}, {"rho": -1}, {"weights": [1, 1]}]
)
def test_bad_parameters_are_refused(options):
    with pytest.raises(InputError, match=f"(?i){next(iter(options))}"):
        similarity([140], EXAMPLE, **options)


@given(
    st.lists(
        st.tuples(st.floats(0, 1), st.integers(-100, 100), st.integers(101, 300)),
        min_size=1,
        max_size=6,
    ),
    st.floats(0.5, 1),
    st.floats(1, 1.3),
    st.floats(0, 1),
)
def test_inside_its_bounds_the_similarity_is_a_weighted_euclidean_distance(
    objectives, lambda_, alpha, rho
):
    share, best, upper = np.array(objectives).T
    lower = best - (1 - lambda_) * np.abs(best)
    values = np.minimum(lower + share * (upper - lower), upper)[None]
    reference = Reference(best, upper)
    options = {"lambda_": lambda_, "alpha": alpha, "rho": rho}
    expected = euclidean_similarity(values, reference, **options)
    assert similarity(values, reference, **options) == pytest.approx(expected, abs=1e-12)


def test_outside_its_bounds_the_similarity_clips_and_the_distance_does_not():
    beyond = np.array([[300.0], [400.0]])
    assert len(set(similarity(beyond, EXAMPLE))) == 1
    assert len(set(euclidean_similarity(beyond, EXAMPLE))) == 2
