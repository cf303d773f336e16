"""The ends of closures, time zones, far dates and the limits of working time."""

import itertools
from datetime import UTC, date, datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest

import sifsga

EAST = timezone(timedelta(hours=2))


def shop(start="2027-03-01 08:00", **more):
    return sifsga.FlowShop([[6, 4]], start=start, time_unit="hours", **more)


def closed_hours(**more):
    return shop(**more).closed_spans(0, until=200).tolist()


@pytest.mark.parametrize(
    ("closed", "hours"),
    [
        ([(datetime(2027, 3, 2), datetime(2027, 3, 3))], [[16, 40]]),
        ("2027-03-02 00:00..2027-03-03 00:00", [[16, 40]]),
        ([(pd.Timestamp("2027-03-02"), pd.Timestamp("2027-03-03"))], [[16, 40]]),
        ([tuple(np.array(["2027-03-02", "2027-03-03"], "M8[s]"))], [[16, 40]]),
        ([(date(2027, 3, 2), datetime(2027, 3, 3))], [[16, 40]]),
        (datetime(2027, 3, 2), [[16, 40]]),
        ([(datetime(2027, 3, 2), datetime(2027, 3, 2))], [[16, 40]]),
        ([(date(2027, 3, 2), date(2027, 3, 3))], [[16, 64]]),
        ([tuple(np.array(["2027-03-02", "2027-03-03"], "M8[D]"))], [[16, 64]]),
        ("02.03.2027-03.03.2027", [[16, 64]]),
        (("2027-03-02", "2027-03-04"), [[16, 40], [64, 88]]),
        ("2027-03-02 10:00-14:00", [[26, 30]]),
        ("2027-03-02 10am to 2pm", [[26, 30]]),
        ("2027-03-02 10-2", [[26, 30]]),
        ("2027-03-02 22:00..24:00", [[38, 40]]),
        (["2027-03-02 10:00-14:00", "2027-03-03 10:00-14:00"], [[26, 30], [50, 54]]),
        ("2027-03-02..9999-12-31", [[16, 200]]),
    ],
)
def test_a_day_closes_whole_and_a_moment_is_exact(closed, hours):
    assert closed_hours(closed=closed) == hours


@pytest.mark.parametrize(
    "start",
    [datetime(2027, 3, 1, 8, tzinfo=EAST), "2027-03-01T08:00+02:00", "2027-03-01 8am UTC+2"],
)
@pytest.mark.parametrize(
    "closed",
    [
        [(datetime(2027, 3, 2, 8, tzinfo=UTC), datetime(2027, 3, 2, 12, tzinfo=UTC))],
        [(pd.Timestamp("2027-03-02 03:00-05:00"), pd.Timestamp("2027-03-02 12:00Z"))],
        "2027-03-02T08:00Z..2027-03-02T12:00Z",
        "2027-03-02 08:00..12:00 UTC",
        "2027-03-02 03:00-05:00..2027-03-02 07:00-05:00",
        "2027-03-02T09:00:00+0100/2027-03-02T13:00:00 GMT+1",
        "2027-03-02 10:00..14:00",
    ],
)
def test_a_closure_is_converted_to_the_zone_of_the_start(start, closed):
    made = shop(start, closed=closed)
    assert made.closed == ("2027-03-02 10:00..2027-03-02 14:00",) and not made.warnings
    assert made.closed_spans(0, until=99).tolist() == [[26, 30]]


def test_overtime_is_converted_too():
    made = sifsga.JobShop(
        [[("Saw", 1)]],
        start="2027-03-01 08:00+02:00",
        time_unit="h",
        open="2027-03-02 08:00..12:00Z",
    )
    assert made.open == ("2027-03-02 10:00..2027-03-02 14:00",)


def test_a_zone_is_left_out_with_a_warning_if_the_start_has_none():
    made = shop(closed="2027-03-02T08:00Z..12:00Z")
    assert made.closed == ("2027-03-02 08:00..2027-03-02 12:00",)
    assert "The start has no time zone" in made.warnings[0] and made.replace() == made


@pytest.mark.parametrize("due", ["2027-03-02T10:00Z", "2027-03-02 10:00 UTC", "2027-03-02 12pm"])
def test_a_due_date_is_converted_to_the_zone_of_the_start(due):
    assert shop("2027-03-01 08:00+02:00", due=due).due[0] == 28


def test_after_a_clock_change_dates_keep_their_local_time():
    start = datetime(2027, 3, 27, 12, tzinfo=ZoneInfo("Europe/Berlin"))
    assert shop(start, due="2027-03-28T10:00Z").due[0] == 24


@pytest.mark.parametrize(
    "due", [date.max, datetime.max, "9999-12-31", "9999-12-31T23:59Z", np.datetime64("9999-12-31")]
)
def test_a_job_that_is_due_on_the_last_day_is_never_late(due):
    made = shop("2027-03-01 08:00+02:00", due=due, shifts="Mon-Fri 08:00-16:00")
    assert made.due[0] > 7900 * 365 * 24 and made.score()["late_jobs"] == 0


def test_closures_beyond_the_limit_are_not_parsed():
    endless = ((2 * index, 2 * index + 1) for index in itertools.count())
    with pytest.raises(sifsga.InputError, match="limit of 100,000"):
        shop(closed=endless)


def test_machines_share_the_closures_of_the_shop_unless_they_have_their_own():
    spans = [(2 * index, 2 * index + 1) for index in range(2000)]
    made = sifsga.FlowShop(np.ones((1, 3000)), closed=spans)
    assert len(made.ticks.working_time.spans) < 2010
    own = {machine: (index, index + 1) for index, machine in enumerate(made.machines)}
    with pytest.raises(sifsga.InputError, match="3,000 different machines has 6,003,000 spans"):
        made.replace(closed={None: spans} | own)
