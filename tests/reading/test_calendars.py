"""Working time that a table lists date by date."""

import random
from datetime import datetime, time, timedelta

import pytest

import sifsga
from forms import workbook
from job_walker import dispatch

START = {"start": "2027-03-01 08:00", "time_unit": "hours"}
WEEK = "Mon-Fri 08:00-16:00"


def read(folder, hours, options=(), **sheets):
    file = workbook(folder, Times=[["job", "Saw"], ["A", hours]], **sheets)
    return sifsga.read(file, **START, **dict(options))


def end_of(shop):
    """When the only job ends, in hours from Monday 08:00."""
    shop = shop if isinstance(shop, sifsga.JobShop) else sifsga.JobShop.from_flow_shop(shop)
    return dispatch(shop, [0])[0].end


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["date", "start", "end"],
            [datetime(2027, 3, 1), time(8), time(12)],
            [None, time(13), time(15)],
            [datetime(2027, 3, 2), "off", None],
            [datetime(2027, 3, 4), time(22), time(6)],
        ],
        [
            ["Datum", "Arbeitszeit"],
            ["01.03.2027", "08:00-12:00 13:00-15:00"],
            ["02.03.2027", "-"],
            ["04.03.2027", "22:00-06:00"],
        ],
        [
            ["machine", "start_time", "end_time", "is_available"],
            ["Saw", "2027-03-01T08:00", "2027-03-01T15:00", True],
            ["Saw", "2027-03-01T12:00", "2027-03-01T13:00", False],
            ["Saw", "2027-03-04T22:00", "2027-03-05T06:00", True],
        ],
    ],
)
def test_only_the_listed_hours_are_worked(tmp_path, rows):
    with pytest.warns(sifsga.InputWarning, match="ends on 2027-03-04"):
        shop = read(tmp_path, 10, Calendar=rows)
    assert len(shop.warnings) == 1
    assert end_of(shop) == 90  # 6 hours on Monday, and 4 from Thursday 22:00


def test_beside_weekly_shifts_a_calendar_replaces_only_its_own_dates(tmp_path):
    rows = [["date", "hours"], ["2027-03-02", "off"], ["2027-03-03", "06:00-10:00"]]
    shop = read(tmp_path, 16, {"shifts": WEEK, "closed": "2027-03-04", "strict": True}, Shifts=rows)
    assert end_of(shop) == 100  # 8 on Monday, 4 on Wednesday, and 4 on Friday


def test_a_calendar_of_working_days_closes_the_others(tmp_path):
    rows = [["date", "working day"], ["2027-03-01", "yes"], ["2027-03-02", "no"]]
    assert end_of(read(tmp_path, 12, {"shifts": WEEK}, Calendar=rows)) == 52


def test_a_table_of_overtime_adds_to_the_shifts(tmp_path):
    rows = [["machine", "date", "from", "to"], ["Saw", "2027-03-01", "16:00", "20:00"]]
    assert end_of(read(tmp_path, 12, {"shifts": WEEK}, Overtime=rows)) == 12


@pytest.mark.parametrize(
    "rows",
    [
        [["valid date", "days", "start", "end"], ["2027-03-01", "Mon-Fri", "08:00", "16:00"]],
        [["machine", "date", "capacity"], ["Saw", "2027-03-02", 0]],
        [["date", "hours"], ["2027-03-01", "08:00-12:00"], ["2027-03-02", "early"]],
    ],
)
def test_a_calendar_that_is_not_understood_is_a_warning(tmp_path, rows):
    with pytest.warns(sifsga.InputWarning, match="Left out (the )?sheet 'Calendar'"):
        assert not read(tmp_path, 3, Calendar=rows).closed


@pytest.mark.filterwarnings("ignore::sifsga.InputWarning")
@pytest.mark.parametrize("seed", range(5))
def test_a_job_ends_with_the_listed_hour_that_completes_it(tmp_path, seed):
    draw = random.Random(seed)
    spans = [(begin, begin + draw.randint(1, 14)) for begin in draw.sample(range(-8, 200), 9)]
    hours = sorted({hour for span in spans for hour in range(*span) if hour >= 0})
    work = draw.randint(1, len(hours) // 2)
    rows = [[datetime(2027, 3, 1, 8) + timedelta(hours=hour) for hour in span] for span in spans]
    assert end_of(read(tmp_path, work, Shifts=[["start", "end"], *rows])) == hours[work - 1] + 1
