"""A mapping: saved, edited, and used for next week's files."""

import tomllib
from pathlib import Path

import pytest

import sifsga
from forms import saved, text, workbook
from mappings import edited, saved_mapping
from sifsga.cli.commands import app
from sifsga.reading.mapping.units import parse_unit, unit_text

HERE = Path(__file__).parent
STORED = HERE.parent / "stored"
ORDERS = [["Nr", "Was", "Wieviel"], ["K1", "a", 10], ["K2", "b", 4]]
ROUTES = [["Was", "Wann", "Wo", "Wielange"], ["a", 1, "Saw", 2], ["a", 2, "Mill", 3]]
ROUTES += [["b", 2, "Saw", 5], ["b", 1, "Mill", 1]]
MAPPING = {
    "format": 1,
    "tables": {
        "O": {"role": "orders", "columns": {"Nr": "job", "Was": "product", "Wieviel": "quantity"}},
        "R": {
            "role": "routes",
            "columns": {
                "Was": "product",
                "Wann": "step",
                "Wo": "machine",
                "Wielange": {"role": "time", "unit": "minutes per piece"},
            },
        },
    },
}
SHOP = sifsga.JobShop(
    {"K1": [("Saw", 20), ("Mill", 30)], "K2": [("Mill", 4), ("Saw", 20)]},
    name="shop",
    time_unit="minutes",
)
FILES = sorted(path for folder in ("layouts", "misreads") for path in (HERE / folder).iterdir())


@pytest.mark.filterwarnings("ignore::sifsga.InputWarning")
@pytest.mark.parametrize("file", FILES, ids=lambda file: f"{file.parent.name}/{file.name}")
def test_a_saved_mapping_gives_the_same_shop_with_no_guessing(tmp_path, monkeypatch, file):
    options = {"start": "2027-01-11 06:00", "time_unit": "hours", "skips": True, "instance": 1}
    try:
        shop = sifsga.read(file, **options)
    except sifsga.InputError:
        return  # the tests of these files check the refusal
    flags = ("--start", options["start"], "--time-unit", "hours", "--skips", "--instance", "1")
    mapping = saved_mapping(file, tmp_path, *flags)
    monkeypatch.delattr("sifsga.reading.pipeline.guess_mapping")
    again = sifsga.read(file, mapping=mapping)
    assert (again, again.priority, again.details) == (shop, shop.priority, shop.details)


def test_a_mapping_needs_no_header_to_be_known(tmp_path):
    file = workbook(tmp_path, O=ORDERS, R=ROUTES)
    assert sifsga.read(file, mapping=MAPPING, strict=True) == SHOP


def test_next_weeks_files_may_have_other_names_and_another_order_of_columns(tmp_path):
    files = [
        saved(tmp_path, text(row[::-1] for row in rows), name)
        for rows, name in ((ROUTES, "shop.csv"), ([["Week 12"], *ORDERS], "export_0312.csv"))
    ]
    assert sifsga.read(files, mapping=MAPPING, strict=True) == SHOP


def test_a_column_or_table_that_has_gone_is_refused_by_name(tmp_path):
    with pytest.raises(sifsga.InputError, match=r"sheet 'O'.*'Wieviel'.*'quantity', is gone"):
        sifsga.read(workbook(tmp_path, O=[row[:2] for row in ORDERS], R=ROUTES), mapping=MAPPING)
    with pytest.raises(sifsga.InputError, match="table 'O' is gone"):
        sifsga.read(workbook(tmp_path, R=ROUTES), mapping=MAPPING)


def test_a_new_column_or_sheet_is_a_warning(tmp_path):
    orders = [[*row, cell] for row, cell in zip(ORDERS, ("due", 5, 6), strict=True)]
    with pytest.warns(sifsga.InputWarning) as caught:
        shop = sifsga.read(workbook(tmp_path, O=orders, R=ROUTES, New=[["x"]]), mapping=MAPPING)
    assert shop == SHOP
    assert ["'due'" in str(w.message) or "'New'" in str(w.message) for w in caught] == [True] * 2


def test_options_are_edits_of_the_mapping(tmp_path):
    orders = [[*row, cell] for row, cell in zip(ORDERS, ("Bis", 5, 6), strict=True)]
    file = workbook(tmp_path, O=orders, R=ROUTES)
    options = {"columns": "due=O:Bis", "times": "per-order", "batch_size": 2}
    shop = sifsga.read(file, mapping=MAPPING, strict=True, **options)
    assert (shop.due.tolist(), shop.routes[0][0].modes, shop.batch_size) == ([5, 6], {"Saw": 2}, 2)


def test_flags_are_saved_and_settle_the_doubts_for_good(tmp_path):
    file = saved(tmp_path, "job,Hermle,Mazak,Xyz\nA,12,30,100\nB,9,22,500\nC,15,41,250\n")
    assert "To check: 'Xyz' was read as a machine" in saved_mapping(file, tmp_path).read_text()
    mapping = saved_mapping(file, tmp_path, "--columns", "due=Xyz", "--due-at", "17:00")
    data = tomllib.loads(mapping.read_text())
    assert data["tables"]["shop"]["columns"]["Xyz"] == "due"
    assert data["settings"] == {"due_at": "17:00"}
    edited(mapping, ('due_at = "17:00"', ""))
    assert sifsga.read(file, mapping=mapping, strict=True).due.tolist() == [100, 500, 250]


def test_saving_keeps_an_edited_mapping_and_never_replaces_an_input(tmp_path, capsys):
    file = saved(tmp_path, "job,Saw\nA,1\n")
    mine = saved(tmp_path, "# mine", "m.toml")
    app(["inspect", str(file), "--save-mapping", str(mine)], standalone_mode=False)
    assert (tmp_path / "m.toml.bak").read_text() == "# mine" and "format = 1" in mine.read_text()
    with pytest.raises(sifsga.InputError, match="is an input"):
        app(["inspect", str(file), "--save-mapping", str(file)], standalone_mode=False)


def test_the_order_of_day_and_month_is_remembered(tmp_path):
    flags = ("--start", "2027-03-01", "--time-unit", "days")
    mapping = saved_mapping(saved(tmp_path, "job,Saw,due\nA,1,15/03/2027\n"), tmp_path, *flags)
    file = saved(tmp_path, "job,Saw,due\nA,1,04/03/2027\n")
    assert sifsga.read(file, mapping=mapping).due.tolist() == [3]


@pytest.mark.parametrize("name", ['a "b"', "x.y", "#1 = 2", "齿轮\\", "'q'"])
def test_any_header_survives_the_file(tmp_path, name):
    file = workbook(tmp_path, **{"My 'plan'.1": [["job", name, "Saw"], ["A", 1, 2], ["B", 3, 4]]})
    assert sifsga.read(file, mapping=saved_mapping(file, tmp_path)).machines == (name, "Saw")


@pytest.mark.parametrize(
    "unit",
    [
        "hours",
        "per piece",
        "seconds per 100 pieces",
        "days per order",
        "pieces per hour",
        "percent",
    ],
)
def test_a_unit_is_worded_as_it_is_parsed(unit):
    assert unit_text(parse_unit(unit)) == unit


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("format = 1", "format = 2", "newer sifsga"),
        ("format = 1", "format =", "no mapping in TOML"),
        ('role = "times"', 'role = "tims"', "table 'shop'.*'tims'.*Choose from: times"),
        ('job = "job"', 'job = "jbo"', "column 'job'.*'jbo'"),
        ('job = "job"', 'job = "speed"', "'job' cannot have the role 'speed'"),
        ('Saw = "time"', 'Saw = { role = "time", unit = "a lot" }', "Unknown unit 'a lot'"),
        ('Saw = "time"', 'Saw = "ignore"', "No column holds processing times"),
        ("header = true", 'header = "yes"', "true or false"),
        ("# skips = true", "skip = true", "settings.*'skip'"),
        ('role = "times"', 'role = "unused"', "0 tables with the role"),
    ],
)
def test_a_faulty_mapping_is_refused_with_the_cause(tmp_path, old, new, words):
    file = saved(tmp_path, "job,Saw\nA,1\nB,2\n")
    with pytest.raises(sifsga.InputError, match=words):
        sifsga.read(file, mapping=edited(saved_mapping(file, tmp_path), (old, new)))


def test_a_mapping_of_format_1_opens():
    file = HERE / "layouts" / "print_shop_as_typed.xlsx"
    shop = sifsga.read(file, mapping=STORED / "mapping-1.toml", strict=True)
    assert shop.features == ("choice of machines", "speeds", "set-ups", "shifts", "closures")
    assert (len(shop.jobs), len(shop.labels), shop.release[3]) == (60, 257, 66)
