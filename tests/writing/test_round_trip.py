"""What `write` saves, `read` takes back; and what it could not take back is refused."""

import random
from datetime import datetime, timedelta, timezone

import numpy as np
import pytest

import sifsga
from job_shops import FEATURES, job_shop
from real_shops import real_shop

pytestmark = pytest.mark.filterwarnings("ignore::sifsga.InputWarning")

NAMES = ["Säge", "车床 1", "=1+1", "_x0041_", "a,b", "x=y", "007", "😀", 'say "hi"', "Weight"]
NAMES += ["Dry (h)", "due", "setup", "Price", "12", "2027-03-01", "a;b", "Total", "start"]
STARTS = [
    datetime(2027, 3, 1, 8),
    datetime(1850, 3, 1, 8, 30),
    datetime(2027, 3, 1, 8, 0, 7, 123456),
    datetime(2027, 3, 1, 8, tzinfo=timezone(timedelta(hours=-5.5))),
]
SHIFTS = ["Mon-Fri 9-5\nSat 8-12", "Mo-Sa 22-6; Mi frei", "24/7 except Sun", "always"]


def read_back(shop, folder, name="shop.xlsx", **options):
    sifsga.write(shop, folder / name)
    return sifsga.read(folder / name, **options)


def assert_alike(shop, back):
    """The same arguments, but for the form of the set-ups, which must give the same times."""
    back = back.replace(name="", objectives=shop.objectives)
    if isinstance(shop, sifsga.FlowShop):
        assert back.replace(setups=None) == shop.replace(setups=None)
        assert np.array_equal(setup_times(back), setup_times(shop))
    else:  # its set-ups per job become those of the operations
        assert back.replace(routes=shop.routes, setups=None) == shop.replace(setups=None)
        plans = shop.random_solutions(10, 1)
        assert np.array_equal(back.evaluate(plans), shop.evaluate(plans))


def setup_times(shop):
    """By stage, from each job and from the start, to each other job."""
    ticks = shop.ticks
    if ticks.setups is None:
        return 0
    times = ticks.setups[:, [*ticks.family, -1]][:, :, ticks.to_family] / ticks.per_time
    return times * (1 - np.eye(shop.size + 1, shop.size)) * (shop.times > 0).T[:, None]


def with_any_calendar(shop, draw):
    """With an odd start, typed shifts, long lists of closures, and due dates like day numbers."""
    changes = {"start": draw.choice(STARTS), "time_unit": draw.choice(["minutes", "hours"])}
    if shop.flow in ("buffered", "blocking"):
        owners = [None, draw.choice(shop.machines)]
        changes["shifts"] = {owner: draw.choice(SHIFTS) for owner in owners}
        for name in ("closed", "open") if shop.open is not None else ("closed",):
            moments = [changes["start"] + timedelta(hours=draw.randrange(300)) for _ in range(30)]
            spans = [(moment, moment + timedelta(minutes=90)) for moment in moments]
            changes[name] = {owner: draw.sample(spans, draw.choice([1, 3, 30])) for owner in owners}
    if draw.random() < 0.3:
        changes["due"] = shop.due + 46448
    return shop.replace(**changes)


@pytest.mark.parametrize("seed", range(30))
def test_any_flow_shop_comes_back(tmp_path, seed):
    shop = with_any_calendar(real_shop(seed), random.Random(seed))
    assert_alike(shop, back := read_back(shop, tmp_path))
    assert not back.warnings


@pytest.mark.parametrize("seed", [*range(30), 215])  # that one has overtime on an idle machine
def test_any_job_shop_comes_back(tmp_path, seed):
    draw = random.Random(seed)
    features = [feature for feature in (*FEATURES, "fractions") if draw.random() < 0.7]
    shop = with_any_calendar(job_shop(seed, features=features), draw)
    assert_alike(shop, read_back(shop, tmp_path))


@pytest.mark.parametrize("name", ["shop.csv", "shop.xlsx"])
def test_a_shop_with_any_names_comes_back_or_is_refused(tmp_path, name):
    saved = 0
    for seed in range(30):
        draw = random.Random(seed)
        shop = sifsga.FlowShop(
            np.random.default_rng(seed).integers(1, 9, (4, 3)) / draw.choice([1, 3]),
            jobs=draw.sample(NAMES, 4),
            machines=draw.sample(NAMES, 3),
            families=draw.choice([None, draw.choices(NAMES, k=4)]),
            due=draw.choice([None, [9, 12, 30, 20]]),
        )
        try:
            sifsga.write(shop, tmp_path / name)
        except sifsga.InputError as error:
            assert "cannot be saved" in str(error)
        else:
            assert_alike(shop, sifsga.read(tmp_path / name))
            saved += 1
    assert saved >= 20


def test_machines_whose_names_mean_something_else_get_a_row_per_operation(tmp_path):
    machines = ["Weight", "Dry (h)"]
    shop = sifsga.FlowShop([[1, 90], [3, 40]], machines=machines, time_unit="min", flow="no-wait")
    assert read_back(shop, tmp_path).replace(name="") == shop


def test_a_job_shop_comes_back_from_csv_but_for_the_order_of_its_machines(tmp_path):
    shop = sifsga.JobShop([[("B", 1), ("A", 2)], [("A", 1), ("B", 3)]], machines="AB")
    assert read_back(shop, tmp_path, "shop.csv").routes == shop.routes
    with pytest.raises(sifsga.InputError, match=r"cannot be saved.*try \.xlsx"):
        sifsga.write(shop.replace(machines="ABC", parallel=None), tmp_path / "shop.csv")


def test_a_thousand_closures_of_a_machine_come_back(tmp_path):
    days = [datetime(2027, 3, 1, 10) + timedelta(days=day) for day in range(1000)]
    closed = {"M2": [(day, day + timedelta(hours=1)) for day in days]}
    shop = sifsga.FlowShop([[1, 2], [3, 4]], start="2027-03-01", time_unit="h", closed=closed)
    assert read_back(shop, tmp_path, strict=True).replace(name="") == shop


@pytest.mark.parametrize("kind", [lambda shop: shop, sifsga.JobShop.from_flow_shop])
def test_many_setups_for_each_machine_come_back(tmp_path, kind):
    generator = np.random.default_rng(1)
    setups = generator.integers(0, 50, (6, 60, 60))
    shop = kind(sifsga.FlowShop(generator.integers(1, 99, (60, 6)), setups=setups))
    assert read_back(shop, tmp_path, strict=True).replace(name="") == shop


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"jobs": ["two\nlines", "B"]}, r"in its jobs, 'two\\nlines' would be lost or changed"),
        ({"machines": ["x" * 40_000, "B"]}, "cannot be saved"),
        ({"families": ["a", "A"], "setups": 1}, "in its families, 'A' would"),
        ({"times": np.ones((5001, 2))}, "at most 5,000 jobs"),
        ({"times": np.ones((1900, 1)), "setups": np.ones((1900, 1900))}, "3,610,000 set-up times"),
    ],
)
def test_what_cannot_be_saved_is_refused_and_the_old_file_stays(tmp_path, arguments, message):
    (tmp_path / "shop.xlsx").write_text("old")
    with pytest.raises(sifsga.InputError, match=f"shop.xlsx: .*{message}"):
        sifsga.write(
            sifsga.FlowShop(**{"times": [[1, 2], [3, 4]]} | arguments), tmp_path / "shop.xlsx"
        )
    assert (tmp_path / "shop.xlsx").read_text() == "old"
