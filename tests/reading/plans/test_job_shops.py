"""A job shop's schedule, read back with a planner's corrections."""

import csv
import logging
import shutil

import openpyxl
import pytest

import sifsga
from job_checker import rows
from job_results import planned
from sifsga import Operation
from sifsga.reading.plans.read import read_plan
from sifsga.writing.formats.delimited import csv_bytes
from sifsga.writing.sheets.schedule import operations_sheet

SHOP = sifsga.JobShop(
    {
        "A": [
            Operation({"Saw": 3}, "0010"),
            Operation({"Mill 1": 4, "Mill 2": 6}, "0020"),
            Operation({"Saw": 1}, "0030"),
        ],
        "B": [Operation({"Mill 1": 2, "Mill 2": 3}, "1-1"), Operation({"Saw": 4}, "1-2")],
    },
    start="2027-03-01 08:00",
    time_unit="hours",
)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """A: Saw 0-3, Mill 1 3-7, Saw 7-8. B: Mill 1 0-2, Saw 3-7."""
    folder = tmp_path_factory.mktemp("plan")
    result = planned(SHOP, recommended=0)
    sifsga.save(result, folder)
    return result, folder


@pytest.fixture
def folder(original, tmp_path):
    return shutil.copytree(original[1], tmp_path / "plan")


def edited(folder, change):
    path = folder / "schedule.csv"
    table = change(list(csv.DictReader(path.read_text().splitlines())))
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, table[0])
        writer.writeheader()
        writer.writerows(table)
    return path


def carried_on(path, now=4):
    return sorted(rows(planned(SHOP, previous=path, now=now, recommended=0).schedule()))


@pytest.mark.parametrize("has_result", [True, False])
@pytest.mark.parametrize(
    "change",
    [
        lambda table: table,
        lambda table: table[::-1],
        lambda table: [row | {"operation": row["operation"].lstrip("0")} for row in table],
        lambda table: [row | {"operation": ""} for row in table],
    ],
    ids=["as it is", "sorted", "zeros lost", "labels emptied"],
)
def test_a_csv_file_gives_the_plan_back(original, folder, change, has_result):
    if not has_result:
        (folder / "result.json").unlink()
    assert carried_on(edited(folder, change)) == sorted(rows(original[0].schedule()))


def test_a_label_that_was_saved_as_a_date_is_told_by_its_step(original, folder):
    def as_dates(table):
        return [row | {"operation": row["operation"].replace("1-", "Jan-0")} for row in table]

    assert carried_on(edited(folder, as_dates)) == sorted(rows(original[0].schedule()))


def test_a_corrected_machine_and_end_count_and_are_listed(folder, caplog):
    caplog.set_level(logging.INFO, "sifsga")
    book = openpyxl.load_workbook(folder / "schedule.xlsx")
    header, *table = book["Operations"].iter_rows()
    row = dict(zip((cell.value for cell in header), table[1], strict=True))
    row["machine"].value, row["end"].value = "mill 2", 9
    book.save(folder.parent / "mailed.xlsx")
    _, milling, sawing, *_ = carried_on(folder.parent / "mailed.xlsx")
    assert (milling.machine, milling.start, milling.end, sawing.start) == ("Mill 2", 3, 9, 9)
    assert "A (step 0020) on Mill 1 is on Mill 2 instead." in caplog.text
    assert "2 corrections" in caplog.text


def test_a_step_that_is_there_twice_is_refused_but_a_second_visit_is_not(folder):
    path = edited(folder, lambda table: [*table, table[0]])
    with pytest.raises(sifsga.InputError, match="Rows 2 and 7 are both A, step 0010"):
        read_plan(path, SHOP)


def test_a_trade_off_that_was_downloaded_is_found_in_the_result(original, folder, caplog):
    caplog.set_level(logging.INFO, "sifsga")
    for row in range(4):
        schedule = original[0].schedule(row)
        path = folder / f"schedule-{row}.csv"
        path.write_bytes(csv_bytes(operations_sheet(schedule, with_outcome=True)))
        assert carried_on(path, now=1) == sorted(rows(schedule))
    assert caplog.text.count("has no corrections") == 4
