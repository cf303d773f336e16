"""`workbooks/plan.*` is one workbook as LibreOffice saves it in each format."""

import zipfile
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import sifsga
from forms import ROWS, SHOP, saved, text, unnamed, workbook

PLANS = sorted(Path(__file__).with_name("workbooks").iterdir())
each_format = pytest.mark.parametrize("file", PLANS, ids=lambda file: file.suffix)


@each_format
def test_merged_headers_formulas_durations_and_padded_numbers_read_as_shown(file):
    shop = sifsga.read(file, hidden_rows="read", strict=True)
    assert shop.jobs == ("007", "012", "345") and shop.machines == (
        "Cut (min)",
        "Drill (min)",
        "Paint (min)",
    )
    assert shop.times.tolist() == [[30, 60, 90], [20, 40, 45], [12.5, 25, 1560]]
    assert shop.due.tolist() == [28 * 60, 8.5 * 60, 48 * 60] and shop.shifts == (
        "Mon-Fri 08:00-16:00",
    )


@each_format
def test_a_hidden_row_is_a_doubt_until_it_is_settled(file):
    with pytest.warns(sifsga.InputWarning, match="Row 4 is hidden"):
        assert sifsga.read(file).size == 3
    assert sifsga.read(file, hidden_rows="skip", strict=True).jobs == ("007", "345")


@each_format
def test_a_formula_that_failed_is_named(file):
    with pytest.raises(sifsga.InputError, match=r"sheet 'Faulty': Row 2, column 3 .*#DIV/0!"):
        sifsga.read(file, sheet="Faulty", time_unit="hours")


@each_format
def test_the_content_tells_the_format_and_half_a_file_is_damaged(tmp_path, file):
    data = file.read_bytes()
    assert sifsga.read(saved(tmp_path, data), hidden_rows="read").size == 3
    with pytest.raises(sifsga.InputError, match="damaged"):
        sifsga.read(saved(tmp_path, data[: len(data) // 2]))


def test_one_cell_repeated_over_a_whole_ods_sheet_is_refused(tmp_path):
    row = (
        '<table:table-row table:number-rows-repeated="1000000">'
        '<table:table-cell table:number-columns-repeated="16384" office:value-type="float" '
        'office:value="7"/></table:table-row></table:table>'
    )
    with (
        zipfile.ZipFile(PLANS[0]) as model,
        zipfile.ZipFile(tmp_path / "large.ods", "w") as archive,
    ):
        for name in model.namelist():
            archive.writestr(name, model.read(name).replace(b"</table:table>", row.encode()))
    with pytest.raises(sifsga.InputError, match="limit"):
        sifsga.read(tmp_path / "large.ods")


def test_a_cell_in_the_far_corner_is_refused_before_the_sheet_is_unpacked(tmp_path):
    book = openpyxl.load_workbook(file := workbook(tmp_path, Jobs=ROWS))
    book["Jobs"]["XFD1048576"] = 1
    book.save(file)
    with pytest.raises(sifsga.InputError, match="row 1,048,576"):
        sifsga.read(file)


def test_blank_lines_are_passed_over_but_counted(tmp_path):
    with pytest.raises(sifsga.InputError, match="Row 3000006, column 2"):
        sifsga.read(saved(tmp_path, text(ROWS) + "\n" * 3_000_000 + "Lid,x,1,1,1\n"))


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("turns", [1, 2])
def test_the_index_that_pandas_writes_is_no_machine(tmp_path, suffix, turns):
    file, frame = (
        tmp_path / f"shop{suffix}",
        pd.DataFrame(ROWS[1:], columns=ROWS[0], index=[7, 2, 9, 4]),
    )
    for _ in range(turns):
        frame.to_csv(file) if suffix == ".csv" else frame.to_excel(file)
        frame = pd.read_csv(file) if suffix == ".csv" else pd.read_excel(file)
    assert unnamed(sifsga.read(file, strict=True)) == SHOP == sifsga.FlowShop.from_frame(frame)


def test_names_like_formulas_come_back_from_csv_as_they_were(tmp_path):
    shop = SHOP.replace(jobs=["=1+1", "@cap", "'=x", "-A"], machines=["+Cut", "Drill", "Paint"])
    sifsga.write(shop, tmp_path / "shop.csv")
    assert "\n'=1+1," in (tmp_path / "shop.csv").read_text("utf-8-sig")
    assert unnamed(sifsga.read(tmp_path / "shop.csv")) == shop


@pytest.mark.parametrize(
    "renamed",
    [
        {"workbook.xml": "workbook2.xml"},
        {"workbook.xml": "main.xml", "xl/": "book/", "styles.xml": "a.xml", "Strings.xml": ".xml"},
    ],
)
def test_the_parts_of_a_workbook_may_have_any_names(tmp_path, renamed):
    def changed(data):
        for old, new in renamed.items():
            data = data.replace(old.encode(), new.encode())
        return data

    with zipfile.ZipFile(PLANS[2]) as model, zipfile.ZipFile(tmp_path / "plan.xlsx", "w") as copy:
        for name in model.namelist():
            copy.writestr(changed(name.encode()).decode(), changed(model.read(name)))
    shops = [sifsga.read(file, hidden_rows="read") for file in (tmp_path / "plan.xlsx", PLANS[2])]
    assert shops[0] == shops[1]


def test_the_limit_on_setups_is_for_all_machines_together(tmp_path, monkeypatch):
    monkeypatch.setattr("sifsga.reading.grids.limits.MOST_SETUPS", 250)
    pairs = [(f"a{i}", f"b{i}", 1, machine) for machine in ROWS[0][1:4] for i in range(5)]
    file = workbook(tmp_path, Jobs=ROWS, Setups=[("from", "to", "time", "machine"), *pairs])
    with pytest.raises(sifsga.InputError, match="more than 250 times, which is the limit"):
        sifsga.read(file)
