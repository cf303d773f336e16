"""Corrected schedules with time zones, and old plans that are too large."""

import json
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest

import sifsga
from sifsga.reading.plans.read import read_plan
from sifsga.results.from_sequence import result_of_sequence
from sifsga.results.stored import as_json
from sifsga.writing.formats.delimited import csv_bytes
from sifsga.writing.sheets.schedule import operations_sheet


def ends(folder, start, old, new):
    """The ends of a plan of 6 and 30 hours, after `old` became `new` in its CSV file."""
    shop = sifsga.FlowShop([[6, 30]], start=start, time_unit="hours")
    result = result_of_sequence(shop)
    (folder / "result.json").write_text(as_json(result, shop))
    text = csv_bytes(operations_sheet(result.schedule(), with_outcome=True)).decode()
    *others, last = text.splitlines()
    assert old in last
    (folder / "schedule.csv").write_text("\n".join([*others, last.replace(old, new, 1)]))
    return read_plan(folder / "schedule.csv", shop).end.tolist()


@pytest.mark.parametrize(
    ("cell", "end"), [("T18:00:00Z", 36), ("T20:00:00Z", 38), (" 9 pm", 37), (" 14:00-05:00", 37)]
)
def test_a_corrected_date_is_converted_to_the_zone_of_the_start(tmp_path, cell, end):
    old = "2027-03-02 20:00:00+02:00"
    assert ends(tmp_path, "2027-03-01 08:00+02:00", old, f"2027-03-02{cell}") == [6, end]


def test_the_dates_in_summer_time_that_were_handed_out_are_no_corrections(tmp_path):
    start = datetime(2027, 3, 27, 8, tzinfo=ZoneInfo("Europe/Berlin"))
    assert ends(tmp_path, start, "20:00:00+02:00", "20:00:00+02:00") == [6, 36]


@pytest.mark.parametrize(
    ("jobs", "machines", "message"), [(20_001, 1, "20,001 jobs"), (5001, 5001, "5,001 machines")]
)
def test_an_old_plan_beyond_the_limits_is_refused(tmp_path, jobs, machines, message):
    shop = sifsga.FlowShop([[1]])
    rows = [f"{job + 1},M{job % machines + 1},{job},{job + 1}" for job in range(jobs)]
    (tmp_path / "old.csv").write_text("\n".join(["job,machine,start,end", *rows]))
    stored = {"format": 1, "shop": {"jobs": ["1"] * jobs, "machines": ["M1"] * machines}}
    (tmp_path / "old.json").write_text(json.dumps(stored))
    for name in ("old.csv", "old.json"):
        with pytest.raises(sifsga.InputError, match=f"{name}: The old plan has {message}, over"):
            read_plan(tmp_path / name, shop)
