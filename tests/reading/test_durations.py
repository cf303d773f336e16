"""Durations of a day or more, in each format and spelling."""

import re
import zipfile
from datetime import datetime, time, timedelta
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import sifsga
from forms import saved, workbook
from sifsga.reading.grids.durations import parse_duration
from sifsga.reading.grids.workbooks.xls import Xls

PLANS = Path(__file__).with_name("workbooks")
HOURS = [30, 59, 24, 6.5, 1440]


def formatted(folder, number_format, hours=HOURS):
    rows = [["job", "Saw", "Cure"], *([f"J{i}", 2 + i, each / 24] for i, each in enumerate(hours))]
    book = openpyxl.load_workbook(file := workbook(folder, Jobs=rows))
    for cell in book["Jobs"]["C"][1:]:
        cell.number_format = number_format
    book.save(file)
    return file


@pytest.mark.parametrize(
    "number_format",
    [
        "d hh:mm",
        "h:mm",
        "hh:mm:ss",
        "[h]:mm",
        "h:mm AM/PM",
        'd "days" h "hours"',
        "[$-F400]h:mm:ss",
    ],
)
def test_a_format_of_hours_holds_durations_beyond_a_day(tmp_path, number_format):
    shop = sifsga.read(formatted(tmp_path, number_format), time_unit="hours")
    assert shop.times[:, 1].tolist() == HOURS


def test_a_column_of_whole_days_is_a_machine_too(tmp_path):
    shop = sifsga.read(formatted(tmp_path, "h:mm", [24, 24]), time_unit="hours")
    assert shop.times[:, 1].tolist() == [24, 24]


def test_pandas_dates_of_1900_are_the_durations_that_the_file_had(tmp_path):
    frame = pd.read_excel(formatted(tmp_path, "h:mm", HOURS[:4]), engine="openpyxl")
    assert frame["Cure"].tolist()[::3] == [datetime(1900, 1, 1, 6), time(6, 30)]
    assert sifsga.FlowShop.from_frame(frame, time_unit="h").times[:, 1].tolist() == HOURS[:4]


def test_a_date_of_1900_in_a_format_of_dates_stays_a_date(tmp_path):
    rows = [["job", "Saw", "release"], ["A", 1, datetime(1900, 1, 1)]]
    when = {"start": "2027-03-01", "time_unit": "hours"}
    file = workbook(tmp_path, Jobs=rows)
    assert sifsga.read(file, **when).release[0] == 0
    assert (
        sifsga.FlowShop.from_frame(pd.read_excel(file, engine="openpyxl"), **when).release[0] == 0
    )


@pytest.mark.parametrize(
    "cell",
    [
        '"time" office:time-value="PT30H0M0S"><text:p>30:00',
        '"time" office:time-value="P1DT6H"><text:p>30:00',
        '"time" office:time-value="PT1800M0.000S"><text:p>1800:00',
        '"date" office:date-value="1899-12-31T06:00:00"><text:p>31 06:00',
    ],
)
def test_each_way_that_ods_stores_30_hours(tmp_path, cell):
    old = re.compile(rb'"time" office:time-value="PT26H[^>]*><text:p>[^<]*')
    with (
        zipfile.ZipFile(PLANS / "plan.ods") as model,
        zipfile.ZipFile(tmp_path / "long.ods", "w") as archive,
    ):
        for name in model.namelist():
            archive.writestr(name, old.sub(cell.encode(), model.read(name)))
    assert sifsga.read(tmp_path / "long.ods", hidden_rows="read").times[2, 2] == 30 * 60


def test_xls_holds_such_durations_too():
    data = (PLANS / "plan.xls").read_bytes()
    without_brackets, count = re.subn(rb"\[(hh?)\]", rb" \1 ", data, flags=re.I)
    if not count:  # its formats are in UTF-16
        without_brackets, count = re.subn(rb"\[\0((?:[hH]\0)+)\]\0", b" \0\\1 \0", data)
    book = Xls(without_brackets)
    assert count and timedelta(hours=26) in book.grid(book.names[0]).rows[-1].cells


@pytest.mark.parametrize(
    "text",
    [
        *("30:30", "30:30:00", "1 06:30", "1.06:30:00", "1 day, 6:30:00", "1 days 06:30:00"),
        *(
            "1d 6h 30m",
            "30h30",
            "30 h 30 min",
            "30,5 Std",
            "PT30H30M",
            "P1DT6H30M0S",
            "30小时30分钟",
        ),
    ],
)
def test_each_way_to_write_a_duration(tmp_path, text):
    file = saved(tmp_path, f"job;Saw;Cure\nA;20;{text}\nB;35;{text}\n")
    assert sifsga.read(file, time_unit="hours").times[:, 1].tolist() == [30.5, 30.5]


@pytest.mark.parametrize("text", ["P", "PT", "P1M", "15 m", "1,500 min", "5 min 2 h", "1:75", "12"])
def test_other_texts_are_no_durations(text):
    assert parse_duration(text) is None
