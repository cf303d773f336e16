"""The sheets of `schedule.xlsx`, and the columns of `schedule.csv`."""

import csv
from datetime import datetime

import openpyxl
import pytest

import sifsga
from sifsga.results.from_sequence import result_of_sequence
from workshop import SETUPS, SHIFTS, replanned, workshop


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    shop = workshop(
        **SHIFTS, **SETUPS, parallel="Paint=2", skips={"D": "Drill"}, warnings=["Qtd is a machine."]
    )
    path = tmp_path_factory.mktemp("plan")
    sifsga.save(result_of_sequence(shop), path)
    return path


def test_a_work_list_has_a_machines_jobs_in_order_with_dates(folder):
    book = openpyxl.load_workbook(folder / "schedule.xlsx")
    assert book.sheetnames[-4:] == ["Saw", "Drill", "Paint #1", "Paint #2"]
    header, *rows = list(book["Saw"].values)[3:]
    columns = dict(zip(header, zip(*rows, strict=True), strict=True))
    assert columns["Job"] == tuple("ABCD") and columns["Set-up (h)"] == (None, 1, 3, None)
    assert columns["Start"] == tuple(
        datetime(2027, 3, *when) for when in [(5, 8), (5, 15), (8, 13), (8, 15)]
    )
    assert columns["Then to"][2] == "Drill" and columns["Then to"][3].startswith("Paint")


def test_a_work_list_prints_one_page_wide_with_its_heading_on_each(folder):
    sheet = openpyxl.load_workbook(folder / "schedule.xlsx")["Drill"]
    assert sheet.sheet_properties.pageSetUpPr.fitToPage and sheet.page_setup.fitToHeight == 0
    assert sheet.print_title_rows == "$1:$4"


def test_warnings_head_the_summary(folder):
    sheet = openpyxl.load_workbook(folder / "schedule.xlsx")["Summary"]
    assert sheet["A2"].value == "Warning: Qtd is a machine."


def test_the_csv_ends_with_unit_setup_and_step_and_has_no_row_for_a_skip(folder):
    rows = list(csv.DictReader((folder / "schedule.csv").read_text().splitlines()))
    assert list(rows[0])[-3:] == ["unit", "setup", "step"]
    assert [row["step"] for row in rows if row["job"] == "D"] == ["1", "2"]
    assert [row["machine"] for row in rows if row["job"] == "D"] == ["Saw", "Paint"]
    assert [row["setup"] for row in rows if row["machine"] == "Saw"] == ["0", "1", "3", "0"]
    assert {row["unit"] for row in rows if row["machine"] == "Paint"} == {"1", "2"}


def test_the_operations_sheet_ends_with_the_step(folder):
    *_, steps = openpyxl.load_workbook(folder / "schedule.xlsx")["Operations"].columns
    assert [cell.value for cell in steps] == ["step", 1, 2, 3, 1, 2, 3, 1, 2, 3, 1, 2]


def test_a_replan_lists_its_changes_and_ticks_off_what_has_started(tmp_path):
    sifsga.save(replanned(), tmp_path)
    book = openpyxl.load_workbook(tmp_path / "schedule.xlsx")
    assert ("C", 5, 18, 22, 4, 4, "becomes late, 1 place later") in list(book["Changes"].values)
    assert book["Differences"]["A2"].value == "R is new, due 20."
    progress = [row[-1] for row in list(book["Saw"].values)[4:]]
    assert progress == ["done", "running", None, None, None]


def test_a_name_that_wraps_gets_a_higher_row(tmp_path):
    sifsga.save(result_of_sequence(workshop(jobs=["A", "long " * 20 + "name", "C", "D"])), tmp_path)
    rows = openpyxl.load_workbook(tmp_path / "schedule.xlsx")["Saw"].row_dimensions
    assert rows[6].height > 2 * rows[5].height
