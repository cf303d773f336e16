"""Our CSV and xlsx, as Python's csv module and openpyxl read them."""

import csv
import io
from datetime import datetime

import numpy as np
import openpyxl
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.utils.escape import unescape

from sifsga.reading.grids.workbooks.book import Workbook
from sifsga.support.text import unescaped
from sifsga.writing.formats import xlsx
from sifsga.writing.formats.delimited import csv_bytes
from sifsga.writing.formats.sheet import Column, Sheet


def opened(*sheets):
    return openpyxl.load_workbook(io.BytesIO(xlsx.xlsx_bytes(sheets)))


@given(st.lists(st.tuples(st.text("a,\"\r\n=' 齿"), st.floats(-1e20, 1e20)), min_size=1))
def test_csv_gives_back_every_cell(rows):
    text = csv_bytes(Sheet.of_rows("", [("name", "time"), *rows])).decode("utf-8-sig")
    _, *found = csv.reader(io.StringIO(text, newline=""))
    assert [(unescaped(name), float(time)) for name, time in found] == rows


def test_a_workbook_gives_back_every_cell():
    rows = [
        ("name", "value"),
        ("=1+1", 0.1),
        (" <a>&齿 ", -3),
        ("007", None),
        ("day", datetime(2027, 3, 1, 8, 30)),
    ]
    sheet = opened(Sheet.of_rows("Cells", rows))["Cells"]
    assert list(sheet.values) == rows and sheet["A2"].data_type == "s"


def test_any_name_becomes_a_valid_and_distinct_sheet_name():
    names = ["Jobs", "jobs", "a/b:c", "'x'", "", "History", "y" * 40, "y" * 41, "it's"]
    book = opened(*(Sheet.of_rows(name, [["a"], [1]]) for name in names))
    expected = [
        "Jobs",
        "jobs (2)",
        "a_b_c",
        "x",
        "Sheet",
        "History (2)",
        "y" * 31,
        "y" * 27 + " (2)",
        "it's",
    ]
    assert book.sheetnames == expected


def test_a_table_beyond_excels_last_row_goes_on_in_another_sheet(monkeypatch):
    monkeypatch.setattr(xlsx, "MAX_ROWS", 3)
    book = opened(Sheet("Long", [Column("n", np.arange(3))]))
    assert [list(sheet.values) for sheet in book] == [[("n",), (0,), (1,)], [("n",), (2,)]]


def test_a_sheet_name_that_looks_like_an_escape_stays_as_it_is():
    data = xlsx.xlsx_bytes([Sheet.of_rows("_x0041_", [["_x0041_"], [1]])])
    # openpyxl, unlike Excel, leaves a sheet's name escaped.
    assert [*map(unescape, openpyxl.load_workbook(io.BytesIO(data)).sheetnames)] == ["_x0041_"]
    assert Workbook(data, "").grid("_x0041_").rows[0].cells == ["_x0041_"]


def test_names_and_texts_are_cut_between_characters_as_excel_counts_them():
    book = opened(Sheet.of_rows("😀" * 20, [["😀" * 20_000]]))
    assert book.sheetnames == ["😀" * 15] and book.active["A1"].value == "😀" * 16_383


def test_dates_that_excel_cannot_count_are_written_as_text():
    dates = [datetime(1850, 3, 1, 8), datetime(1900, 2, 28), datetime(1900, 3, 1)]
    columns = [Column("array", np.array(dates, "M8[us]")), Column("objects", np.array(dates))]
    _, *rows = opened(Sheet("Dates", columns))["Dates"].values
    assert rows == [(each, each) for each in ("1850-03-01 08:00", "1900-02-28 00:00", dates[2])]
