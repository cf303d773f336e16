"""Our CSV and xlsx, as Python's csv module and openpyxl read them."""

import csv
import io
from datetime import datetime

import numpy as np
import openpyxl
from hypothesis import given
from hypothesis import strategies as st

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
