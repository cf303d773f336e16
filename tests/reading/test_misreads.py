"""Files that are easy to misread.

Transposing a table keeps its makespan, so the tests check the sizes too.
"""

from pathlib import Path

import pandas as pd
import pytest

import sifsga

FOLDER = Path(__file__).with_name("misreads")
WOOD = "Saw Drill Paint"
RIGHT = [
    ("sizes_with_machines_first", {"machines_in_rows": True}, 5, "M1 M2", 33),
    ("bare_row_per_machine", {"machines_in_rows": True}, 12, "M1 M2 M3", 93),
    ("spanish_headers", {}, 3, "corte costura", 19),
    ("portuguese_headers", {}, 3, "Corte Solda", 19),
    ("chinese_quantity_column", {}, 3, "裁切 包裝", 19),
    ("setup_column", {"columns": "ignore=setup_time"}, 3, "Lathe Grinder", 19),
    ("named_sizes_above_times", {}, 4, "M1 M2", 30),
    ("numbered_jobs_and_machines", {}, 4, "1 2 3", 31),
    ("operation_list_with_skip", {}, 2, "Press Drill Paint", 17),
    ("operation_list_with_long_headers", {}, 2, "Press Paint", 13),
    ("taillard_without_text", {}, 6, "M1 M2", 38),
    ("title_above_pairs", {}, 3, "M1 M2", 19),
    ("bounds_below_times", {}, 4, "M1 M2", 30),
    ("comment_lines", {}, 4, "M1 M2", 30),
    ("named_instances", {"instance": 1}, 3, "M1 M2", 19),
    ("spanish_times", {"jobs": FOLDER / "spanish_due_dates.csv"}, 3, "corte costura", 19),
    ("machine_list_before_times", {}, 2, "M1 M2 M3", 18),
    ("setup_matrices_below_times", {"setups": 0}, 3, "M1 M2", 19),
    ("operation_list_with_operation_ids", {}, 2, "Press Drill Paint Pack", 18),
    ("fenced_table", {}, 2, "Lathe Grinder", 13),
    ("named_jobs_on_numbered_machines", {}, 4, "1 2 3", 31),
    ("turkish_headers", {}, 3, "Kesim Dikim", 19),
    ("routes_before_times", {}, 2, "O1 O2 O3", 47),
    ("long_order_numbers", {}, 3, "Corte Solda", 19),
    ("job_named_sum", {}, 3, "Saw Drill", 13),
    ("pandas_sorted_index", {}, 4, "Saw Drill", 22),
    ("invalid_fill_style", {}, 4, WOOD, 22),
    ("hidden_row", {"hidden_rows": "read"}, 4, WOOD, 22),
    ("merged_header", {}, 4, WOOD, 22),
    ("strict_ooxml", {}, 4, WOOD, 22),
    ("escaped_line_break_in_name", {}, 4, WOOD, 22),
]


def read(name, **options):
    (file,) = FOLDER.glob(f"{name}.*")
    return sifsga.read(file, **options)


@pytest.mark.parametrize(
    ("name", "options", "jobs", "machines", "makespan"), RIGHT, ids=[row[0] for row in RIGHT]
)
def test_the_file_is_read_rightly_without_warnings(name, options, jobs, machines, makespan):
    shop = read(name, strict=True, **options)
    assert (shop.size, " ".join(shop.machines), shop.score()["makespan"]) == (
        jobs,
        machines,
        makespan,
    )


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("sizes_with_machines_first", "machines first.*machines_in_rows=True"),
        ("bare_row_per_machine", "machines_in_rows=True"),
        ("hidden_row", "Row 3 is hidden"),
    ],
)
def test_an_ambiguous_file_gets_a_warning(name, words):
    with pytest.warns(sifsga.InputWarning, match=words):
        read(name)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("rates_with_empty_cells", "rates, not times"),
        ("rates_with_zeros", "rates, not times"),
        ("unsaved_formulas_in_times", "Row 2, column 3 .*no saved value"),
        ("unsaved_formulas_in_due_dates", "Row 2, column 5 .*no saved value"),
    ],
)
def test_a_refusal_names_the_cause(name, words):
    with pytest.raises(sifsga.InputError, match=words):
        read(name)


def test_the_other_columns_have_their_roles(said):
    assert (
        read("spanish_headers").due[:2].tolist()
        == read("turkish_headers").due[:2].tolist()
        == [20, 15]
    )
    assert (
        read("spanish_times", jobs=FOLDER / "spanish_due_dates.csv").score()["total_tardiness"] == 3
    )
    assert (
        read("long_order_numbers").jobs[0] == "5200311"
        and read("escaped_line_break_in_name").jobs[0] == "Big Table"
    )
    assert (
        read("setup_column").features == read("setup_matrices_below_times").features == ("set-ups",)
    )
    assert read("operation_list_with_skip").skips.sum() == 1 and "Tray skips Drill" in said()


def test_the_index_of_a_sorted_frame_is_no_machine():
    frame = pd.read_csv(FOLDER / "pandas_sorted_index.csv")
    assert sifsga.FlowShop.from_frame(frame) == read("pandas_sorted_index").replace(name="")
