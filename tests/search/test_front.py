"""The archive of non-dominated points, against moocore."""

import moocore
import numpy as np
import pytest

from sifsga.search import front
from sifsga.search.kernels import archive
from sifsga.search.kernels.archive import JOB, Points


def near_a_plane(count, objectives):
    """Many of these are non-dominated, and many tie."""
    values = np.random.default_rng(objectives).dirichlet(np.ones(objectives), count) * 500
    return np.rint(values + np.random.default_rng(0).random(values.shape) * 8)


def filled(values):
    held = front.Front(np.ones(values.shape[1]), jobs=1)
    held.add(Points(values, np.arange(len(values), dtype=JOB)[:, None]))
    return held, archive.all_points(held.archive)


@pytest.mark.parametrize("objectives", [2, 3, 4, 6])
def test_a_front_holds_what_moocore_keeps_each_with_its_sequence(objectives):
    values = near_a_plane(30_000, objectives)
    held, points = filled(values)
    assert sorted(points.values.tolist()) == sorted(moocore.filter_dominated(values).tolist())
    assert np.array_equal(values[points.sequences[:, 0]], points.values)
    weights = np.arange(1.0, objectives + 1)
    assert held.best(weights[None]).values[0] @ weights == (values @ weights).min()


def test_a_full_front_is_thinned_and_keeps_each_objectives_best(monkeypatch):
    monkeypatch.setattr(front, "MAX_LEAVES", 16)
    values = near_a_plane(20_000, 4)
    held, points = filled(values)
    assert held.thinned and 100 < len(points.values) <= 16 * archive.LEAF
    assert np.array_equal(points.values.min(axis=0), values.min(axis=0))
    assert moocore.is_nondominated(points.values).all()
    assert np.array_equal(values[points.sequences[:, 0]], points.values)
