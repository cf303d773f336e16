"""Files that release 1.0.0 read wrongly or refused. Turning a table keeps its makespan, so the sizes count too."""

from pathlib import Path

import pandas as pd
import pytest

import sifsga

FOLDER = Path(__file__).with_name("misreads")
WOOD = "Saw Drill Paint"
RIGHT = [
    ("f01", {"machines_in_rows": True}, 5, "M1 M2", 33),
    ("f02", {"machines_in_rows": True}, 12, "M1 M2 M3", 93),
    ("f03", {}, 3, "corte costura", 19),
    ("f04", {}, 3, "Corte Solda", 19),
    ("f05", {}, 3, "裁切 包裝", 19),
    ("f06", {"columns": "ignore=setup_time"}, 3, "Lathe Grinder", 19),
    ("f07", {}, 4, "M1 M2", 30),
    ("f08", {}, 4, "1 2 3", 31),
    ("f09", {}, 2, "Press Drill Paint", 17),
    ("f10", {}, 2, "Press Paint", 13),
    ("f11", {}, 6, "M1 M2", 38),
    ("f12", {}, 3, "M1 M2", 19),
    ("f13", {}, 4, "M1 M2", 30),
    ("f14", {}, 4, "M1 M2", 30),
    ("f15", {"instance": 1}, 3, "M1 M2", 19),
    ("f16_times", {"jobs": FOLDER / "f16_jobs_spanish.csv"}, 3, "corte costura", 19),
    ("f17", {}, 2, "M1 M2 M3", 18),
    ("f18", {"setups": 0}, 3, "M1 M2", 19),
    ("f19", {}, 2, "Press Drill Paint Pack", 18),
    ("f21", {}, 2, "Lathe Grinder", 13),
    ("f22", {}, 4, "1 2 3", 31),
    ("f23", {}, 3, "Kesim Dikim", 19),
    ("f24", {}, 2, "O1 O2 O3", 47),
    ("f25", {}, 3, "Corte Solda", 19),
    ("job_named_sum", {}, 3, "Saw Drill", 13),
    ("pandas_sorted_index", {}, 4, "Saw Drill", 22),
    ("xlsx_badfill", {}, 4, WOOD, 22),
    ("xlsx_hidden_row", {"hidden_rows": "read"}, 4, WOOD, 22),
    ("xlsx_merged_header", {}, 4, WOOD, 22),
    ("xlsx_strict", {}, 4, WOOD, 22),
    ("xlsx_x000d", {}, 4, WOOD, 22),
]


def read(name, **options):
    (file,) = FOLDER.glob(f"{name}*")
    return sifsga.read(file, **options)


@pytest.mark.parametrize(
    ("name", "options", "jobs", "machines", "makespan"), RIGHT, ids=[row[0] for row in RIGHT]
)
def test_it_is_read_rightly_with_no_doubt(name, options, jobs, machines, makespan):
    shop = read(name, strict=True, **options)
    assert (shop.size, " ".join(shop.machines), shop.score()["makespan"]) == (
        jobs,
        machines,
        makespan,
    )


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("f01", "machines first.*--machines-in-rows"),
        ("f02", "--machines-in-rows"),
        ("xlsx_hidden", "Row 3 is hidden"),
    ],
)
def test_a_doubt_is_said(name, words):
    with pytest.warns(sifsga.InputWarning, match=words):
        read(name)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("f20", "rates, not times"),
        ("f26", "rates, not times"),
        ("xlsx_formula_col", "Row 2, column 3 .*no saved value"),
        ("xlsx_formula_due", "Row 2, column 5 .*no saved value"),
    ],
)
def test_a_refusal_names_the_cause(name, words):
    with pytest.raises(sifsga.InputError, match=words):
        read(name)


def test_the_other_columns_have_their_roles(said):
    assert read("f03").due[:2].tolist() == read("f23").due[:2].tolist() == [20, 15]
    assert read("f16_times", jobs=FOLDER / "f16_jobs_spanish.csv").score()["total_tardiness"] == 3
    assert read("f25").jobs[0] == "5200311" and read("xlsx_x000d").jobs[0] == "Big Table"
    assert read("f06").features == read("f18").features == ("set-ups",)
    assert read("f09").skips.sum() == 1 and "Tray skips Drill" in said()


def test_the_index_of_a_sorted_frame_is_no_machine():
    frame = pd.read_csv(FOLDER / "pandas_sorted_index.csv")
    assert sifsga.FlowShop.from_frame(frame) == read("pandas_sorted_index").replace(name="")
