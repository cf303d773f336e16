"""A shop that is written and read again is the same shop."""

import pytest

import sifsga
from real_shops import real_shop
from sifsga.results.from_sequence import result_of_sequence
from workshop import SETUPS, SHIFTS, workshop

PER_OPERATION = {
    "setups": {"per_job": [[1, 0, 2], [0, 3, 1], [1, 1, 1], [2, 0, 0]]},
    "skips": {"A": "Saw"},
}


def assert_alike(shop, other):
    assert (other.jobs, other.machines, other.families) == (shop.jobs, shop.machines, shop.families)
    assert not other.warnings
    schedule, other_schedule = (result_of_sequence(each).schedule() for each in (shop, other))
    assert schedule.to_frame().equals(other_schedule.to_frame())
    assert shop.score() == other.score()


@pytest.mark.parametrize("seed", range(40))
def test_a_workbook_keeps_every_feature(tmp_path, seed):
    shop = real_shop(seed, jobs=5)
    sifsga.write(shop, tmp_path / "shop.xlsx")
    options = {} if shop.features else {"batch_size": shop.batch_size}
    read_back = sifsga.read(tmp_path / "shop.xlsx", **options)
    assert_alike(shop, read_back.replace(objectives=shop.objectives))


@pytest.mark.parametrize(
    "changes", [{"skips": {"C": "Drill"}}, {"setups": {"per_job": [1, 2, 0, 1]}}, PER_OPERATION]
)
def test_a_csv_keeps_what_one_table_can_hold(tmp_path, changes):
    shop = workshop(**changes, families=SETUPS["families"])
    sifsga.write(shop, tmp_path / "shop.csv")
    assert_alike(shop, sifsga.read(tmp_path / "shop.csv", batch_size=2))


def test_a_csv_is_refused_naming_the_features_that_it_cannot_hold(tmp_path):
    with pytest.raises(sifsga.InputError, match=r"shop\.csv.*set-ups, shifts, blocking flow.*xlsx"):
        sifsga.write(workshop(**SETUPS, **SHIFTS, flow="blocking"), tmp_path / "shop.csv")
    assert not list(tmp_path.iterdir())
