"""`tests/stored/store-*` hold the study below, as releases 1.0.0 and 1.1.0 stored it."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import sifsga

SMALL = sifsga.Settings(generations=3, reference_runs=1)
SHOP = sifsga.random_shop(8, 3, seed=1)


@pytest.fixture(params=["store-1", "store-1.1.0"])
def store(request, tmp_path):
    sample = Path(__file__).parents[1] / "stored" / request.param
    return Path(shutil.copytree(sample, tmp_path / "store"))


def seeds_made(store, capsys, algorithm=sifsga.sifs_ga, shop=SHOP, settings=SMALL, edit=0):
    def mine(problem, *, seed, settings, reference):
        print(seed + 0 * edit)
        return algorithm(problem, seed=seed, settings=settings, reference=reference)

    study = sifsga.Study(shop, mine, 4, settings=settings)
    frame = study.run(workers=1, store=store, progress=False).to_frame()
    made = [*map(int, capsys.readouterr().out.split())]
    assert frame.equals(study.run(workers=1, store=None, progress=False).to_frame())
    capsys.readouterr()
    return made


def test_its_runs_are_found_once_one_has_been_repeated(store, capsys):
    assert seeds_made(store, capsys) == [1, 4]
    assert seeds_made(store, capsys) == []
    assert seeds_made(store, capsys, edit=1) == [1, 2, 3, 4]


@pytest.mark.parametrize(
    "change",
    [
        {"algorithm": sifsga.nsga2},
        {"shop": SHOP.replace(batch_size=2)},
        {"settings": replace(SMALL, mutation=0.11)},
    ],
)
def test_another_study_under_the_same_names_takes_none(store, capsys, change):
    assert seeds_made(store, capsys, **change) == [1, 2, 3, 4]


@pytest.mark.parametrize("store", ["store-1"], indirect=True)
def test_a_shop_with_a_feature_that_the_release_lacked_takes_none(store, capsys):
    assert seeds_made(store, capsys, shop=SHOP.replace(closed="9000..9001")) == [1, 2, 3, 4]


def test_two_versions_of_an_algorithm_in_it_cannot_be_told_apart(store, capsys):
    (last,) = (
        run for path in store.rglob("*.json") if (run := json.loads(path.read_text()))["seed"] == 3
    )
    (store / "00").mkdir()
    (store / "00" / "00.json").write_text(json.dumps(last | {"key": "00", "evaluations": 1}))
    assert seeds_made(store, capsys) == [1, 2, 3, 4]
