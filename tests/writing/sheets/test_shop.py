import numpy as np
import pytest

import sifsga
from real_shops import real_shop
from workshop import SETUPS, SHIFTS, workshop

PER_OPERATION = {
    "setups": {"per_job": [[1, 0, 2], [0, 3, 1], [1, 1, 1], [2, 0, 0]]},
    "skips": {"A": "Saw"},
}


def assert_alike(shop, other):
    assert (other.jobs, other.machines, other.families) == (shop.jobs, shop.machines, shop.families)
    assert not other.warnings
    one, two = sifsga.timetable(shop), sifsga.timetable(other)
    assert (
        all(map(np.array_equal, one.operations, two.operations)) and shop.score() == other.score()
    )


@pytest.mark.parametrize("seed", range(40))
def test_a_workbook_keeps_every_feature(tmp_path, seed):
    shop = real_shop(seed, jobs=5)
    sifsga.write(shop, tmp_path / "shop.xlsx")
    options = {} if shop.features else {"batch_size": shop.batch_size}
    assert_alike(
        shop, sifsga.read(tmp_path / "shop.xlsx", **options).replace(objectives=shop.objectives)
    )


@pytest.mark.parametrize(
    "changes", [{"skips": {"C": "Drill"}}, {"setups": {"per_job": [1, 2, 0, 1]}}, PER_OPERATION]
)
def test_a_csv_keeps_what_one_table_can_hold(tmp_path, changes):
    shop = workshop(**changes, families=SETUPS["families"])
    sifsga.write(shop, tmp_path / "shop.csv")
    assert_alike(shop, sifsga.read(tmp_path / "shop.csv", batch_size=2))


def test_a_csv_refuses_the_rest_by_name(tmp_path):
    with pytest.raises(sifsga.InputError, match=r"shop\.csv.*set-ups, shifts, blocking flow.*xlsx"):
        sifsga.write(workshop(**SETUPS, **SHIFTS, flow="blocking"), tmp_path / "shop.csv")
    assert not list(tmp_path.iterdir())
