"""A job that is added as the copy of another."""

import numpy as np
import pytest

import sifsga
from job_shops import job_shop
from sifsga.problems.job_copies import with_job_like


@pytest.mark.parametrize("seed", range(30))
def test_a_copy_in_a_job_shop_has_the_modes_and_set_ups_of_its_model(seed):
    shop = job_shop(seed)
    job = seed % len(shop.jobs)
    copy = with_job_like(shop, shop.jobs[job], "New", 50, size=2)
    assert copy.jobs == (*shop.jobs, "New") and copy.routes[:-1] == shop.routes
    ticks = copy.ticks
    old, new = (
        slice(*ticks.first_mode[ticks.first_operation[[each, each + 1]]])
        for each in (job, len(shop.jobs))
    )
    assert np.array_equal(ticks.unit[new], ticks.unit[old])
    assert np.array_equal(ticks.own_setup[new], ticks.own_setup[old], equal_nan=True)
    assert np.allclose(ticks.time[new], 2 * ticks.time[old])


@pytest.mark.parametrize(
    "setups", [{"per_job": [1, 5]}, {"M1": {"per_job": [1, 5]}}, {("A", "B"): 5, ("B", "A"): 1}]
)
def test_a_copy_in_a_flow_shop_takes_the_place_of_its_model(setups):
    details = {"product": ["Bolt", "Nut"], "customer": ["X", "Y"]}
    shop = sifsga.FlowShop(
        [[2, 3], [4, 0]],
        jobs=["A", "B"],
        due=[9, 9],
        skips=[[False, False], [False, True]],
        setups=setups,
        priority=["low", "high"],
        details=details,
        start="2027-01-11",
        time_unit="hours",
    )
    copy = with_job_like(shop, "B", "New", "2027-01-11 12:00")
    assert copy.score(["A", "New", "B"])["makespan"] == shop.score(["A", "B"])["makespan"] + 4
    assert copy.due[-1] == 12 and copy.priority[-1] == "high"
    assert copy.details == {"product": ("Bolt", "Nut", "Nut"), "customer": ("X", "Y", "")}


@pytest.mark.parametrize(
    ("like", "name", "size"), [("9", "New", 1), ("1", "2", 1), ("1", " ", 1), ("1", "New", 0)]
)
def test_a_copy_needs_a_model_a_name_and_a_size(like, name, size):
    with pytest.raises(sifsga.InputError):
        with_job_like(sifsga.FlowShop([[1], [2]]), like, name, None, size)
