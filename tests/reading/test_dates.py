"""Calendar dates and time units in a table."""

from datetime import datetime

import pandas as pd
import pytest
from typer.testing import CliRunner

import sifsga
from forms import ROWS, saved, workbook
from sifsga.cli.commands import app

WHEN = {"start": "2027-03-01 08:00", "time_unit": "hours"}


def dated(folder, first, second):
    return saved(folder, f"job;M1;M2;due\nA;1;2;{first}\nB;3;4;{second}\n")


@pytest.mark.parametrize(
    "dates",
    [
        ("2027-03-02 08:00", "2027-03-15"),
        ("02.03.2027 08:00", "15.03.2027"),
        ("2/3/2027 8:00", "15/3/2027"),
        ("3/2/2027 8:00 AM", "3/15/2027"),
        ("2027年3月2日 08:00", "2027/3/15"),
        ("2 Mar 2027 08:00", "March 15, 2027"),
    ],
)
def test_each_way_to_write_a_date_gives_the_same_due_time(tmp_path, dates, said):
    assert sifsga.read(dated(tmp_path, *dates), **WHEN).due.tolist() == [24, 14 * 24 - 8]
    assert "without breaks" in said()


def test_a_workbooks_dates_become_times_and_a_release_before_the_start_is_0(tmp_path):
    rows = [
        ["job", "M1", "release", "due"],
        ["A", 1, datetime(2027, 2, 1), datetime(2027, 3, 1, 9, 30)],
    ]
    rows.append(["B", 2, datetime(2027, 3, 1, 10), datetime(2027, 3, 2)])
    shop = sifsga.read(workbook(tmp_path, Jobs=rows), start="2027-03-01 08:00", time_unit="min")
    assert (shop.release.tolist(), shop.due.tolist()) == ([0, 120], [90, 960])


@pytest.mark.parametrize(
    ("dates", "options", "message"),
    [
        (
            ("02/03/2027", "04/03/2027"),
            WHEN,
            "Row 2, column 4.*day first or month first.*2027-03-02",
        ),
        (("2027-03-02", "soon"), WHEN, "Row 3, column 4.*no date"),
        (("2027-03-02", "2027-03-03"), {}, "start=.*time_unit="),
        ((5, 6), {"start": "2027-03-01"}, "time_unit="),
        ((5, 6), WHEN | {"start": "1/3/2027"}, "day first or month first"),
    ],
)
def test_an_ambiguous_date_or_a_missing_calendar_is_refused(tmp_path, dates, options, message):
    with pytest.raises(sifsga.InputError, match=message):
        sifsga.read(dated(tmp_path, *dates), **options)


def test_units_in_the_header_are_converted(tmp_path):
    file = saved(tmp_path, "job,Cut (min),Dry (h)\nA,30,2\nB,45,1.5\n")
    assert sifsga.read(file, time_unit="minutes").times.tolist() == [[30, 120], [45, 90]]
    assert sifsga.read(file).time_unit == "minutes"
    with pytest.raises(sifsga.InputError, match="different units"):
        sifsga.read(saved(tmp_path, "job,Cut (min),Dry (h),Pack\nA,30,2,4\nB,45,1.5,5\n"))


@pytest.mark.parametrize(
    "text", ["2027-03-02 5 p.m.", "02.03.2027 17h", "2.3.2027, 17.00 Uhr", "2027年3月2日 下午5:00"]
)
def test_a_due_date_with_any_clock_is_not_moved_to_the_end_of_its_day(tmp_path, text):
    shop = sifsga.read(dated(tmp_path, text, "2027-03-02 24:00"), **WHEN, shifts="Mon-Fri")
    assert shop.due.tolist() == [33, 40]


@pytest.mark.parametrize("start", ["2027-03-01 08:00+02:00", "1 March 2027 8:00 UTC+2"])
@pytest.mark.parametrize(
    "text", ["2027-03-02T10:00:00Z", "02.03.2027 10:00 UTC", "2027-03-02 13:00 GMT+3"]
)
def test_a_cell_is_converted_to_the_zone_of_the_start(tmp_path, start, text):
    shop = sifsga.read(dated(tmp_path, text, "2027-03-02 12:00"), start=start, time_unit="h")
    assert shop.due.tolist() == [28, 28]


def test_midnight_in_another_zone_is_a_moment_and_no_day():
    frame = pd.DataFrame({"job": ["A"], "M1": [1], "due": pd.to_datetime(["2027-03-02"], utc=True)})
    when = {"start": "2027-03-01 08:00+02:00", "time_unit": "h", "shifts": "Mon-Fri"}
    assert sifsga.FlowShop.from_frame(frame, **when).due.tolist() == [18]


def test_a_closure_in_a_workbook_is_converted_too(tmp_path):
    settings = [("start", "2027-03-01 08:00+02:00"), ("time unit", "hours")]
    settings.append(("closed", "2027-03-02T08:00Z..2027-03-02T12:00Z"))
    shop = sifsga.read(workbook(tmp_path, Jobs=ROWS, Settings=settings))
    assert shop.closed == ("2027-03-02 10:00..2027-03-02 14:00",)


def test_a_zone_that_cannot_be_converted_is_named(tmp_path, said):
    file = dated(tmp_path, "2027-03-02 10:00Z", "2027-03-02 10:00 CET")
    with pytest.raises(sifsga.InputError, match=r"Row 3.*time zone CET"):
        sifsga.read(file, start="2027-03-01 08:00+02:00", time_unit="h")
    assert sifsga.read(file, **WHEN, strict=True).due.tolist() == [26, 26]
    assert "taken to be in the time zone of the dates" in said()


@pytest.mark.parametrize(
    "cells",
    [
        (datetime(2027, 3, 2), datetime(9999, 12, 31)),
        ("2027-03-02", "9999-12-31"),
        ("02.03.2027", "31.12.9999"),
        ("3/2/2027", "12/31/9999 11:59 PM"),
        (20270302, 99991231),
        (46448, 2958465),
    ],
)
def test_a_job_that_is_due_on_the_last_day_is_never_late(tmp_path, cells):
    rows = [["job", "M1", "due"], ["A", 1, cells[0]], ["B", 2, cells[1]]]
    shop = sifsga.read(workbook(tmp_path, Jobs=rows), **WHEN, shifts="Mon-Fri", strict=True)
    assert shop.due[0] == 40 and shop.due[1] > 7900 * 365 * 24


def test_a_plan_with_such_a_job_is_shown_and_saved(tmp_path):
    file = dated(tmp_path, "2027-03-02", "9999-12-31")
    flags = ["--start", "2027-03-01", "--time-unit", "h", "--shifts", "Mon-Fri 9-5"]
    assert "never" in CliRunner().invoke(app, ["inspect", str(file), *flags]).output
    shop = sifsga.read(file, **WHEN, shifts="Mon-Fri 9-5")
    sifsga.save(sifsga.solve(shop, algorithm="random_search", evaluations=5), tmp_path)
    assert sifsga.load(tmp_path).schedule().jobs.lateness.max() < 0


def test_other_stand_ins_for_no_date_are_not_taken_in_silence(tmp_path):
    with pytest.warns(sifsga.InputWarning, match="1900-01-01 in row 3"):
        sifsga.read(dated(tmp_path, "2027-03-02", "1900-01-01"), **WHEN)
    with pytest.raises(sifsga.InputError, match=r"Row 2.*never start"):
        sifsga.read(saved(tmp_path, "job,M1,release\nA,1,9999-12-31\n"), **WHEN)


@pytest.mark.parametrize(("release", "hours"), [("", 0), (0, 0), (datetime(2027, 3, 2), 16)])
def test_a_spreadsheets_day_numbers_near_the_start_are_dates(tmp_path, release, hours, said):
    rows = [["job", "M1", "release", "due"], ["A", 1, 46448, 46449.5], ["B", 2, release, 46448]]
    shop = sifsga.read(workbook(tmp_path, Jobs=rows), **WHEN, due_at="5 pm", strict=True)
    assert (shop.release.tolist(), shop.due.tolist()) == ([16, hours], [52, 33])
    assert "read as a spreadsheet's dates: 46449.5 is 2027-03-03" in said()


@pytest.mark.parametrize("role", ["due", "release"])
@pytest.mark.parametrize(("time_unit", "other"), [("minutes", 46449), ("hours", 30)])
def test_day_numbers_that_may_be_times_get_a_warning(tmp_path, role, time_unit, other):
    table = f"job,M1,{{}}\nA,900,46448\nB,4000,{other}\n"
    when = WHEN | {"time_unit": time_unit}
    with pytest.warns(sifsga.InputWarning, match="spreadsheet's day numbers"):
        doubted = sifsga.read(saved(tmp_path, table.format(role)), **when)
    settled = sifsga.read(
        saved(tmp_path, table.format(f"{role} ({time_unit})")), **when, strict=True
    )
    assert getattr(doubted, role).tolist() == getattr(settled, role).tolist() == [46448, other]


@pytest.mark.parametrize(
    ("rows", "closed"),
    [
        ([("from", "to"), (46448, 46449)], "2027-03-02..2027-03-03"),
        ([("from", "to"), ("2027-03-02", "9999-12-31")], "2027-03-02 00:00..9999-12-31 23:59"),
        (
            [("date", "from", "to"), ("2027-03-02", "10:00", "2:00")],
            "2027-03-02 10:00..2027-03-02 14:00",
        ),
        (
            [("from", "to"), ("2027-03-02T08:00Z", "2027-03-02T12:00Z")],
            "2027-03-02 10:00..2027-03-02 14:00",
        ),
    ],
)
def test_a_table_of_closures_has_the_same_dates_and_clocks(tmp_path, rows, closed):
    file = workbook(tmp_path, Jobs=ROWS, Closures=rows)
    assert sifsga.read(file, start="2027-03-01 08:00+02:00", time_unit="h").closed == (closed,)


def test_a_setting_that_can_only_be_a_date_may_be_a_day_number(tmp_path):
    settings = [("start", 46447.25), ("time unit", "minutes"), ("closed", 46448)]
    shop = sifsga.read(workbook(tmp_path, Jobs=ROWS, Settings=settings))
    assert (shop.start, shop.closed) == (datetime(2027, 3, 1, 6), ("2027-03-02",))
