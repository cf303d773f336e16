import json
import random
import shutil
from datetime import datetime, timedelta, timezone
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import sifsga
from plan_edits import Schedule, hand_out
from real_shops import real_shop
from sifsga.reading.plans.read import read_plan
from sifsga.results import packed
from sifsga.results.from_sequence import result_of_sequence
from sifsga.results.result import timetable_of
from workshop import SETUPS, SHIFTS, workshop

STORED = Path(__file__).parents[2] / "stored"
SHOP = workshop(**SHIFTS)


def replan(shop, previous, now):
    return sifsga.solve(
        shop, previous=previous, now=now, algorithm="random_search", evaluations=5, seed=1
    )


def completions(plan):
    return [plan.end[plan.job == job].max() for job in range(len(plan.jobs))]


@pytest.mark.parametrize("seed", range(16))
def test_every_file_of_a_plan_gives_the_same_replan(seed, tmp_path):
    draw, shop = random.Random(seed), real_shop(seed)
    old = result_of_sequence(shop, draw.sample(range(shop.size), shop.size))
    earlier, now = sorted(draw.choices(timetable_of(old).end.ravel().tolist(), k=2))
    old = replan(shop, old, earlier) if seed % 2 else old
    expected = replan(shop, old, now).replan.carry_on
    for alone in (True, False):
        hand_out(old, tmp_path, alone=alone)
        for name in ("schedule.xlsx", "schedule.csv"):
            found = replan(shop, Schedule(tmp_path / name).save(), now).replan
            assert found.differences == ()
            # A CSV file alone does not know of a set-up that waited for an earlier replan.
            knows_all = not (
                alone and name == "schedule.csv" and old.replan and shop.setups is not None
            )
            started = expected.start < now
            for column in ("start", "end", "unit", *["setup", "setup_start"] * knows_all):
                same = getattr(found.carry_on, column) == getattr(expected, column)
                assert (same if knows_all else same[started & expected.present]).all()


@pytest.mark.parametrize("name", ["", "result.json", "schedule.xlsx", "schedule.csv"])
def test_a_plan_of_the_first_release_opens(name):
    plan = read_plan(STORED / "plan-1.0.0" / name, SHOP)
    assert (plan.jobs, completions(plan)) == (tuple("ABCD"), [11, 15, 18, 20])
    assert (plan.origin, plan.time_unit, plan.shop.due.tolist()) == (
        SHOP.start,
        "hours",
        [10, 14, 18, 22],
    )


@pytest.mark.parametrize("name", ["schedule.xlsx", "schedule.csv"])
def test_a_plan_of_the_first_release_may_be_corrected_and_moved(name, tmp_path):
    folder = shutil.copytree(STORED / "plan-1.0.0", tmp_path / "plan")
    schedule = Schedule(folder / name)
    assert (
        read_plan(
            schedule.correct("A", "Saw", end_date=datetime(2027, 3, 5, 9, 30)).save(), SHOP
        ).end[0]
        == 1.5
    )
    (folder / "result.json").unlink()
    plan = read_plan(schedule.correct("A", "Saw", end=1.5).save(), workshop())
    assert (plan.end[0], plan.origin, plan.time_unit, plan.shop) == (1.5, SHOP.start, "hours", None)


def test_the_stored_workbook_opens():
    plan = read_plan(STORED / "schedule-1.xlsx", workshop())
    assert (completions(plan), plan.setup.sum(), plan.origin) == (
        [75, 80, 102, 104],
        12,
        SHOP.start,
    )


def test_the_stored_workbook_of_a_replan_has_its_shop_and_shop_state():
    shop = workshop(**SETUPS, **SHIFTS, parallel="Paint=2")
    plan = read_plan(STORED / "schedule-1-replan.xlsx", workshop())
    assert (plan.shop.features, plan.shop.units, plan.shop.shifts) == (
        shop.features,
        (1, 1, 2),
        shop.shifts,
    )
    assert (plan.jobs, plan.state.now, plan.state.machines[0].prepared) == (tuple("ACDB"), 7, "B")


def test_another_trade_off_may_be_the_one_that_ran(tmp_path):
    result = sifsga.solve(SHOP, algorithm="random_search", evaluations=100, seed=1)
    other = min(result.front, key=lambda point: point.similarity).sequence
    assert other != result.recommended.sequence
    hand_out(result, tmp_path)
    hand_out(result_of_sequence(SHOP, other), tmp_path, alone=True)
    plan = read_plan(
        Schedule(tmp_path / "schedule.csv").correct(other[0], "Saw", end=0.5).save(), SHOP
    )
    assert (plan.jobs, plan.end[0], plan.shop) == (other, 0.5, SHOP)


def test_a_workbook_alone_tells_what_differs(tmp_path):
    hand_out(result_of_sequence(SHOP), tmp_path, alone=True)
    result = replan(
        SHOP.replace(due=[10, 14, 18, 23], closed="Saw=2027-03-09"), tmp_path / "schedule.xlsx", 1
    )
    assert [difference.kind for difference in result.replan.differences] == ["due", "closed"]


@pytest.mark.parametrize("alone", [False, True])
def test_a_shop_too_large_to_pack_comes_from_the_result(tmp_path, monkeypatch, alone, said):
    monkeypatch.setattr(packed, "MOST_OPERATIONS", 11)
    hand_out(result_of_sequence(SHOP), tmp_path, alone=alone)
    plan = read_plan(Schedule(tmp_path / "schedule.xlsx").correct("A", "Saw", end=5).save(), SHOP)
    assert (plan.end[0], plan.shop is None, "without its result.json" in said()) == (
        5,
        alone,
        alone,
    )


@pytest.mark.parametrize("name", ["schedule.xlsx", "schedule.csv"])
@pytest.mark.parametrize("alone", [False, True])
def test_a_start_with_a_time_zone_stays(tmp_path, name, alone):
    shop = SHOP.replace(start=SHOP.start.replace(tzinfo=timezone(timedelta(hours=1))))
    hand_out(result_of_sequence(shop), tmp_path, alone=alone)
    plan = read_plan(tmp_path / name, shop)
    assert plan.origin == shop.start and np.array_equal(
        plan.end, sifsga.timetable(shop).end.ravel()
    )


def test_dates_of_one_day_take_their_order_from_the_shop_or_ask(tmp_path):
    shop = workshop(start="2027-03-05 08:00", time_unit="minutes")
    hand_out(result_of_sequence(shop), tmp_path, alone=True)
    path = Schedule(tmp_path / "schedule.csv").save(
        lambda c: f"{c:%m/%d/%Y %H:%M}" if isinstance(c, datetime) else c
    )
    assert read_plan(path, shop).origin == shop.start
    with pytest.raises(
        sifsga.InputError, match=r"2027-03-05 or 2027-05-03\. Say which with start="
    ):
        read_plan(path, workshop())


def test_a_folder_is_the_plan_as_made_and_says_if_its_sheet_was_corrected(tmp_path, said):
    hand_out(result_of_sequence(SHOP), tmp_path)
    read_plan(tmp_path, SHOP)
    assert not said()
    Schedule(tmp_path / "schedule.xlsx").correct("A", "Saw", end=5).save()
    assert read_plan(tmp_path, SHOP).end[0] == 6
    assert f"give previous='{tmp_path / 'schedule.xlsx'}'" in said()


@pytest.mark.parametrize(
    ("cell", "value"), [("B1", "one"), ("B2", "Friday"), ("B5", "eJz"), ("C8", None)]
)
def test_a_damaged_hidden_sheet_is_left_out(tmp_path, cell, value, said):
    hand_out(result_of_sequence(SHOP), tmp_path)
    schedule = Schedule(tmp_path / "schedule.xlsx").correct("A", "Saw", end=5)
    schedule.book["sifsga"][cell] = value
    assert read_plan(schedule.save(), SHOP).end[0] == 5
    assert "is left out" in said()


def test_a_plan_whose_values_were_edited_is_read_with_a_warning(tmp_path, said):
    stored = json.loads((STORED / "plan-1.0.0" / "result.json").read_text())
    stored["front"][0]["values"][0] -= 1
    (tmp_path / "result.json").write_text(json.dumps(stored))
    assert read_plan(tmp_path, SHOP).jobs == tuple("ABCD")
    assert "Its values are not those of its sequences" in said()


def test_a_later_format_asks_for_an_upgrade(tmp_path):
    book = openpyxl.load_workbook(STORED / "schedule-1.xlsx")
    book["sifsga"]["B1"] = 3
    book.save(tmp_path / "schedule.xlsx")
    with pytest.raises(sifsga.InputError, match=r"format 3.*Upgrade"):
        read_plan(tmp_path, SHOP)


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("", "holds no plan"),
        ("shop.xlsx", "is no schedule"),
        ("shop.csv", "is no schedule"),
        ("x", "cannot be read"),
    ],
)
def test_what_is_no_plan_is_refused(tmp_path, name, message):
    for written in ("shop.xlsx", "shop.csv"):
        sifsga.write(workshop(), tmp_path / written)
    with pytest.raises(sifsga.InputError, match=message):
        read_plan(tmp_path / name, SHOP)
