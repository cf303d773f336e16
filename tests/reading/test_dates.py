"""Calendar dates and time units in a table."""

from datetime import datetime

import pytest

import sifsga
from forms import saved, workbook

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
