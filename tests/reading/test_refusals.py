"""Files that are refused, and the place and the cause that the message names."""

import zipfile

import pytest

import sifsga
from forms import LONG, ROWS, saved, text, workbook
from sifsga.writing.sheets.shop import shop_rows
from sifsga.writing.write import as_csv

PLAIN = text(ROWS)


def refusal(file, **options):
    with pytest.raises(sifsga.InputError) as error:
        sifsga.read(file, **options)
    assert str(error.value).startswith(str(file))
    return str(error.value)


@pytest.mark.parametrize(
    ("row", "place", "cause"),
    [
        ("Shaft,1,-4,6,15", "Row 3, column 3", "negative"),
        ("Shaft,1,four,6,15", "Row 3, column 3", "not a number"),
        ("Shaft,1,inf,6,15", "Row 3, column 3", "not a number"),
        ("Shaft,1,1e999,6,15", "Row 3, column 3", "infinite"),
        ("Shaft,1,NaN,6,15", "Row 3, column 3", "not a number"),
        ("Shaft,1,,6,15", "Row 3, column 3", "- if the job skips"),
        ("Shaft,1,4,6,", "Row 3, column 5", "due date"),
        ("Shaft,1,4", "Row 3, column 4", "too short"),
        ("Shaft,1,4,6,15,99", "Row 3, column 6", "more cells"),
        ("Gear,1,4,6,15", "Row 3, column 1", "duplicate"),
        (",1,4,6,15", "Row 3, column 1", "no name"),
        ('"Shaft,1,4,6,15', "Row 3, column 1", "quotation mark"),
    ],
)
def test_a_faulty_row_is_named_with_its_column(tmp_path, row, place, cause):
    message = refusal(saved(tmp_path, PLAIN.replace("Shaft,1,4,6,15", row)))
    assert place in message and cause in message


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "Looked for"),
        ("Dear all,\nthe plan follows tomorrow.\n", "Looked for"),
        ("job\tM1\tM2\nA\t1,200\t3\nB\t4\t5\n", "ambiguous"),
        (",2,3\n4,5,6\n7,8,9\n", "Row 1, column 1"),
        ('{"format": 1, "values": [1, 2, 3]}', "JSON"),
        ("job,M1,M1\nA,1,2\nB,3,4\n", "both called"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "neither text"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "damaged"),
        (b"PK\x03\x04 and no more", "damaged"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_with_the_cause(tmp_path, content, cause):
    assert cause in refusal(saved(tmp_path, content))


def test_a_missing_file_sheet_or_machine_is_refused(tmp_path):
    assert "cannot be read" in refusal(tmp_path / "missing.csv")
    assert "Choose from: Jobs" in refusal(workbook(tmp_path, Jobs=ROWS), sheet="Other")
    assert "no machine 'Weld'" in refusal(saved(tmp_path, PLAIN), machines=["Weld"])


@pytest.mark.parametrize(
    ("jobs", "machines", "limit"), [(5001, 2, "5,000 jobs"), (3, 201, "200 machines")]
)
def test_the_limits_are_exact(tmp_path, jobs, machines, limit):
    (tmp_path / "shop.csv").write_bytes(as_csv(shop_rows(sifsga.FlowShop([[7] * machines] * jobs))))
    assert limit in refusal(tmp_path / "shop.csv")
    sifsga.write(sifsga.FlowShop([[7] * (machines - 1)] * (jobs - 1)), tmp_path / "shop.csv")
    assert sifsga.read(tmp_path / "shop.csv").times.shape == (jobs - 1, machines - 1)


def test_a_workbook_is_refused_by_its_unpacked_size(tmp_path):
    file = workbook(tmp_path, Jobs=ROWS)
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", bytes(51 * 2**20))
    assert "50 MB" in refusal(file)


def test_a_step_column_without_a_machine_column_is_refused(tmp_path):
    assert "Name its machine" in refusal(saved(tmp_path, text(LONG)), columns={"step": "machine"})
