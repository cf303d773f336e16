"""Reading a planner's corrections, in the worked example with shifts.

A is on the saw from Friday 08:00 (0) to 14:00 (6), and B until Monday 09:00 (73).
"""

import os
import shutil
from datetime import datetime, timedelta

import numpy as np
import pytest

import sifsga
from plan_edits import Schedule, hand_out
from sifsga.reading.plans.read import read_plan
from sifsga.results.from_sequence import result_of_sequence
from workshop import SHIFTS, workshop

SHOP = workshop(**SHIFTS)
PLANNED = result_of_sequence(SHOP).schedule()
HALF_PAST_ONE = datetime(2027, 3, 5, 13, 30)


@pytest.fixture
def opened(tmp_path):
    def schedule(name="schedule.csv", shop=SHOP, alone=False):
        hand_out(result_of_sequence(shop), tmp_path, alone=alone)
        return Schedule(tmp_path / name)

    return schedule


@pytest.fixture(
    params=[
        ("schedule.xlsx", SHOP, False),
        ("schedule.xlsx", SHOP, True),
        ("schedule.csv", SHOP, False),
    ]
)
def schedule(request, opened):
    """One whose original times are known."""
    return opened(*request.param)


def assert_only_the_first_end_is(path, end, shop=SHOP):
    plan = read_plan(path, shop)
    planned = result_of_sequence(shop).schedule()
    expected = planned.end.copy()
    expected[0] = end
    assert (plan.jobs, plan.machines, plan.origin) == (shop.jobs, shop.machines, shop.start)
    assert np.array_equal([plan.job, plan.machine], [planned.job, planned.machine])
    assert np.allclose(plan.start, planned.start, rtol=0, atol=1e-7)
    assert np.allclose(plan.end, expected, rtol=0, atol=1e-7)


@pytest.mark.parametrize(
    "cells",
    [
        {"end": 5.5},
        {"end_date": HALF_PAST_ONE},
        {"end_date": "5.3.2027 13:30"},
        {"end_date": "05/03/2027 13:30"},
        {"end_date": "03/05/2027 1:30 pm"},
        {"end": 5.5, "end_date": HALF_PAST_ONE},
        {"end": None, "end_date": HALF_PAST_ONE},
        {"end": "5,5", "end_date": None},
    ],
    ids=str,
)
def test_the_cell_that_was_changed_counts(schedule, cells, said):
    assert_only_the_first_end_is(schedule.correct("A", "Saw", **cells).save(), 5.5)
    assert "1 correction:\n  A on Saw ends at 2027-03-05 13:30, not 2027-03-05 14:00." in said()


def test_two_changes_that_disagree_are_asked_about(schedule):
    path = schedule.correct("A", "Saw", end=5, end_date=HALF_PAST_ONE).save()
    with pytest.raises(
        sifsga.InputError,
        match=r"end of A on Saw: cell E13 \(5, which is 2027-03-05 13:00\) or cell [GL]13",
    ):
        read_plan(path, SHOP)


@pytest.mark.parametrize("cells", [{"end": 5.5}, {"end_date": HALF_PAST_ONE}])
def test_a_csv_file_alone_asks_which_cell_changed_until_the_other_is_emptied(opened, cells):
    schedule = opened(alone=True).correct("A", "Saw", **cells)
    with pytest.raises(
        sifsga.InputError,
        match=r"cell E13 .* or cell L13 .* cannot be told .* Empty the wrong cell",
    ):
        read_plan(schedule.save(), SHOP)
    assert_only_the_first_end_is(
        schedule.correct("A", "Saw", **{"end": None, "end_date": None} | cells).save(), 5.5
    )


def _serial(date):
    return (date - datetime(1899, 12, 30)) / timedelta(days=1)


def _korean(date):
    return f"{date:%Y. %m. %d.} {'오후' if date.hour > 11 else '오전'} {date:%I:%M}"


@pytest.mark.parametrize("alone", [False, True])
@pytest.mark.parametrize(
    ("form", "mark"),
    [
        ("%m/%d/%y %I:%M %p", "."),
        ("%d/%m/%Y %H:%M", "."),
        ("%d.%m.%y %H:%M", ","),
        ("%d.%m.%Y %H.%M", ","),
        ("%Y. %m. %d. %H:%M:%S", ","),
        ("%y/%m/%d %H:%M", "."),
        ("%Y年%m月%d日 %H:%M", "."),
        ("%a %d %b %Y %H:%M", "."),
        ("%Y-%m-%dT%H:%M:%S.%f", "."),
        ("%d/%m/%Y", "."),
        (_serial, ","),
        (_korean, "."),
    ],
)
def test_dates_may_be_saved_in_any_way_and_lose_their_seconds(opened, form, mark, alone):
    def spell(cell):
        if isinstance(cell, datetime):
            cell = form(cell) if callable(form) else cell.strftime(form)
        return f"{cell:.10g}".replace(".", mark) if isinstance(cell, float) else cell

    shop = SHOP.replace(times=SHOP.times + 1 / 7)
    schedule = opened(shop=shop, alone=alone).correct("A", "Saw", end=5.5, end_date=HALF_PAST_ONE)
    assert_only_the_first_end_is(schedule.save(spell, ";" if mark == "," else ","), 5.5, shop)


def test_numbers_that_were_saved_rounded_are_no_corrections(opened):
    shop = SHOP.replace(times=SHOP.times + 1 / 7)
    schedule = opened(shop=shop).correct("A", "Saw", end=5.5)
    assert_only_the_first_end_is(
        schedule.save(lambda c: f"{c:.2f}" if isinstance(c, float) else c), 5.5, shop
    )


def test_one_number_that_was_rounded_is_a_correction(opened):
    shop = workshop(
        times=[[5.75, 4, 1], [0.25, 1, 4], [2, 1, 3], [4, 4, 1]],
        release=[0, 0, 0, 0],
        flow="no-idle",
    )
    assert_only_the_first_end_is(opened(shop=shop).correct("A", "Saw", end=6).save(), 6, shop)


def test_a_decimal_point_that_was_taken_for_thousands_is_no_correction(opened):
    shop = SHOP.replace(times=SHOP.times + 0.125)
    assert_only_the_first_end_is(
        opened(shop=shop).correct("A", "Saw", end=6125).save(), 6.125, shop
    )


def test_dates_cut_to_minutes_and_seconds_leave_the_numbers_to_tell(opened):
    def spell(cell):
        return (
            f"{cell:%M:%S}.{round(cell.microsecond / 1e5)}" if isinstance(cell, datetime) else cell
        )

    shop = SHOP.replace(times=SHOP.times + 1 / 7)
    schedule = opened(shop=shop).correct("A", "Saw", end=5.5)
    assert_only_the_first_end_is(schedule.save(spell), 5.5, shop)
    with pytest.raises(
        sifsga.InputError, match=r"Cell L12, the end_date of B on Saw: 30:00.0 has lost its day"
    ):
        read_plan(schedule.correct("B", "Saw", end_date=HALF_PAST_ONE).save(spell), shop)


@pytest.mark.parametrize(
    "gone", [("start", "end"), ("start_date", "end_date"), ("position", "unit", "setup")]
)
@pytest.mark.parametrize("alone", [False, True])
def test_columns_may_be_deleted(opened, gone, alone):
    schedule = opened(alone=alone).correct("A", "Saw", end=5.5, end_date=HALF_PAST_ONE)
    schedule.rows = [{name: row[name] for name in row if name not in gone} for row in schedule.rows]
    plan = read_plan(schedule.save(), SHOP)
    assert (plan.jobs, plan.end[0]) == (SHOP.jobs, 5.5)
    assert plan.start.tolist() == PLANNED.start.tolist()


@pytest.mark.parametrize("name", ["schedule.csv", "schedule.xlsx"])
@pytest.mark.parametrize("alone", [False, True])
@pytest.mark.parametrize("has_step", [False, True])
def test_a_schedule_is_read_with_or_without_the_column_step(opened, name, alone, has_step):
    """A skips the drill, so that its steps are not its stages."""
    shop = SHOP.replace(skips={"A": ["Drill"]})
    schedule = opened(name, shop, alone).correct("A", "Saw", end=5.5, end_date=HALF_PAST_ONE)
    assert [*schedule.rows[1].items()][-1] == ("step", 2)
    if not has_step:
        for row in schedule.rows:
            del row["step"]
    assert_only_the_first_end_is(schedule.save(), 5.5, shop)


def test_a_deleted_row_stays_as_planned(schedule, said):
    del schedule.rows[0]
    assert_only_the_first_end_is(schedule.save(), 6)
    assert "no row for A on Saw" in said()


def test_a_row_may_be_added_for_a_job_that_was_slipped_in(schedule):
    schedule.rows.append(
        dict.fromkeys(schedule.rows[0]) | {"job": "R", "machine": "saw", "start": 5.5, "end": 6}
    )
    plan = read_plan(schedule.save(), SHOP)
    assert plan.jobs == tuple("ARBCD")
    [row] = np.flatnonzero(plan.job == 1)
    assert (plan.label(row), plan.unit[row], plan.start[row]) == ("R on Saw", 1, 5.5)


@pytest.mark.parametrize("alone", [False, True])
def test_names_that_were_turned_into_numbers_are_recognised(opened, alone):
    shop = SHOP.replace(jobs=["007", "1E3", "=1+1", "Tür 1"], machines=["01", "02", "Säge"])
    schedule = opened(shop=shop, alone=alone)
    assert schedule.rows[0]["job"] == 7
    changed = {"Tür 1": "tür\xa01", "Säge": "Sa\u0308ge"}
    assert_only_the_first_end_is(schedule.save(lambda cell: changed.get(cell, cell)), 6, shop)


def test_a_name_that_was_turned_into_a_date_is_told_by_its_position(opened):
    shop = SHOP.replace(jobs=["1-2", "07", "7", "D"])
    assert_only_the_first_end_is(
        opened(shop=shop).save(lambda cell: "02-Jan" if cell == "1-2" else cell), 6, shop
    )


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"end": "soon"}, "Cell E13, the end of A on Saw: 'soon' is not a number"),
        ({"end": 1e300}, "Cell E13, .* too large"),
        ({"end_date": "13:30"}, "Cell [GL]13, the end_date of A on Saw: '13:30' is no date"),
        ({"end_date": "2027-03-05 25:00"}, "is no date"),
        ({"end": None, "end_date": None}, "Cell E13, the end of A on Saw: it is empty"),
        ({"unit": 2}, "the stage has no machine 2"),
        ({"setup": -1}, "-1 is negative"),
        ({"job": "B"}, "Rows 12 and 13 are both B on Saw"),
        ({"job": "Aa"}, "Cell B13, .* no such job, and position 1 is A's"),
        ({"job": None}, "Cell B13 is empty"),
        ({"machine": "Sow"}, "Cell C13, .* no such stage. Write one of Saw, Drill, Paint"),
    ],
    ids=str,
)
def test_a_faulty_cell_is_named(schedule, cells, message):
    with pytest.raises(
        sifsga.InputError, match=rf"schedule\.(xlsx: sheet 'Operations'|csv): .*{message}"
    ):
        read_plan(schedule.correct("A", "Saw", **cells).save(), SHOP)


def test_the_result_of_another_plan_is_not_taken_for_the_original(opened, tmp_path):
    """In that plan A ends at 5.5, so that the number would seem to be what was changed."""
    path = opened().correct("A", "Saw", end_date=HALF_PAST_ONE).save()
    hand_out(result_of_sequence(SHOP.replace(times=SHOP.times - 0.5)), tmp_path / "other")
    shutil.copy(tmp_path / "other" / "result.json", tmp_path)
    with pytest.raises(sifsga.InputError, match="cannot be told"):
        read_plan(path, SHOP)


def test_a_corrected_copy_finds_its_plan_after_a_replan_in_the_same_folder(opened, tmp_path):
    copy = (
        opened()
        .correct("A", "Saw", end_date=HALF_PAST_ONE)
        .save()
        .rename(tmp_path / "corrected.csv")
    )
    for path in (copy, tmp_path / "result.json"):
        os.utime(path, (1e9, 1e9))
    result = sifsga.solve(SHOP, previous=copy, now=1000, algorithm="random_search", evaluations=1)
    sifsga.save(result, tmp_path)
    assert_only_the_first_end_is(copy, 5.5)
