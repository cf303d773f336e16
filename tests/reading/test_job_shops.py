"""The workbook of a job shop: which files are one, its round trip, and its bad input."""

import re

import pandas as pd
import pytest

import sifsga
from forms import LONG, SHOP, saved, text, unnamed, workbook
from job_shops import job_shop, worked_example

OPERATIONS = [
    ["job", "step", "machine", "time"],
    ["A", 1, "Saw", 3],
    ["A", 2, "Mill 1", 4],
    ["A", 2, "Mill 2", 6],
    ["A", 3, "Saw", 1],
    ["B", 1, "Mill 1", 2],
    ["B", 1, "Mill 2", 3],
    ["B", 2, "Paint", 4],
    ["C", 1, "Paint", 2],
    ["C", 2, "Saw", 3],
    ["C", 3, "Mill 1", 3],
]
JOBS = [["job", "due"], ["A", 9], ["B", 7], ["C", 10]]
TIMES = [["job", "family", "Saw", "Drill"], ["A", "x", 1, 2], ["B", "y", 3, 4]]
LINE = [OPERATIONS[0], ["A", 1, "Saw", 1], ["A", 2, "Drill", 2], ["B", 1, "Saw", 3]]
CLOCK = [["start", "2027-03-01 08:00"], ["time unit", "hours"]]


def plus(rows, name, *cells):
    """The rows with one more column, which is empty below `cells`."""
    column = [name, *cells, *[None] * len(rows)]
    return [[*row, cell] for row, cell in zip(rows, column, strict=False)]


def machines(name, *rows):
    return {"Machines": [["machine", name], *rows]}


def test_the_worked_example_is_read_from_a_workbook_a_file_or_a_frame(tmp_path):
    file = workbook(tmp_path, Operations=OPERATIONS, Jobs=JOBS)
    assert unnamed(sifsga.read(file, strict=True)) == worked_example()
    mixed = [OPERATIONS[0], *sorted(OPERATIONS[1:], key=lambda row: (row[0], -row[1]))]
    shop = sifsga.read(saved(tmp_path, text(mixed)), jobs=saved(tmp_path, text(JOBS), "jobs.csv"))
    assert unnamed(shop) == worked_example()
    frame = pd.DataFrame(OPERATIONS[1:], columns=OPERATIONS[0])
    assert sifsga.JobShop.from_frame(frame) == worked_example(due=None)
    with pytest.raises(sifsga.InputError, match=r"JobShop\.from_frame"):
        sifsga.FlowShop.from_frame(frame)


@pytest.mark.parametrize(
    "cell", ["M1, M2", "M1;M2", "M1 | M2", "M1/M2", "M1 M2", "['M1', 'M2']", "M1 or M2", "M1、M2"]
)
def test_a_cell_may_list_machines_with_any_usual_separator(tmp_path, cell):
    rows = [OPERATIONS[0], ["A", 1, cell, 3], ["A", 2, "M3", 1]]
    shop = sifsga.read(workbook(tmp_path, Operations=rows), strict=True)
    assert [each.modes for each in shop.routes[0]] == [{"M1": 3, "M2": 3}, {"M3": 1}]


def test_a_machine_may_have_a_separator_in_its_name(tmp_path):
    rows = [OPERATIONS[0], ["A", 1, "Cut/Trim", 3], ["A", 2, "Wash, dry", 1]]
    shop = sifsga.read(workbook(tmp_path, Operations=rows), strict=True)
    assert shop.machines == ("Cut/Trim", "Wash, dry")


@pytest.mark.parametrize(
    ("sheets", "feature"),
    [
        ({"Operations": plus(LINE, "wait", 5)}, "waits"),
        ({"Operations": plus(LINE, "tool", "Jig")}, "tools"),
        ({"Jobs": plus(TIMES, "after", None, "a")}, "assemblies"),
        ({"Jobs": TIMES} | machines("speed", ["Saw", "60%"]), "speeds"),
        ({"Jobs": TIMES} | machines("group", ["S1", "Saw"], ["S2", "Saw"]), "choice of machines"),
        ({"Jobs": TIMES, "Settings": CLOCK} | machines("open", ["Saw", "2027-03-06"]), "overtime"),
    ],
)
def test_one_feature_makes_a_job_shop_of_a_flow_shop(tmp_path, sheets, feature):
    assert sifsga.read(workbook(tmp_path, **sheets), strict=True).features == (feature,)


@pytest.mark.parametrize(
    "sheets",
    [
        {"Operations": LINE},
        {"Operations": plus(LINE, "wait", 0)},
        {"Jobs": TIMES} | machines("speed", ["Saw", 1], ["Drill", 1]),
        {"Jobs": TIMES} | machines("type", ["Saw", "old"], ["Drill", "old"]),
    ],
)
def test_any_other_flow_shop_stays_one(tmp_path, sheets):
    assert isinstance(sifsga.read(workbook(tmp_path, **sheets), strict=True), sifsga.FlowShop)


def test_rows_in_different_orders_are_a_job_shop_unless_the_route_is_given(tmp_path):
    file = saved(tmp_path, text([LONG[0], LONG[2], LONG[1], *LONG[3:]]))
    assert list(sifsga.read(file, strict=True).routes[0][0].modes) == ["Drill"]
    assert unnamed(sifsga.read(file, machines=SHOP.machines)) == SHOP


@pytest.mark.parametrize(
    ("sheets", "name"),
    [
        ({"Jobs": plus(TIMES, "after", "lunch")}, "after"),
        ({"Operations": plus(LINE, "wait", "overnight")}, "wait"),
        ({"Jobs": TIMES} | machines("speed", ["Saw", "fast"]), "speed"),
        ({"Jobs": TIMES} | machines("only", ["Saw", "mornings"]), "only"),
        ({"Jobs": TIMES} | machines("open", ["Saw", "yes"]), "open"),
    ],
)
def test_a_new_column_that_is_not_understood_is_only_a_warning(tmp_path, sheets, name):
    with pytest.warns(sifsga.InputWarning, match=f"Left out '{name}'"):
        assert isinstance(sifsga.read(workbook(tmp_path, **sheets)), sifsga.FlowShop)


def with_row(row):
    return {"Operations": [*OPERATIONS, row]}


@pytest.mark.parametrize(
    ("sheets", "place", "words"),
    [
        (with_row(["C", 4, None, 3]), "'Operations': Row 12, column 3", "no machine. Name it"),
        (with_row(["C", 4, "Saw", None]), "'Operations': Row 12, column 4", "Fill in"),
        (with_row(["A", 1, "Saw", 5]), "'Operations': Row 12", "twice.*row 2. Keep one"),
        (with_row(["D", 1, "Saw", 5]), "'Jobs'", "no row for the job 'D'. Add one"),
        ({"Jobs": plus(JOBS, "after", "C", "A", "B")}, "'Jobs': Row [234]", "circle"),
        ({"Jobs": plus(JOBS, "after", None, "Z")}, "'Jobs': Row 3", "'Z', which is no job"),
        (
            {"Operations": plus(OPERATIONS, "tool", "Jig")} | machines("count", ["Jgi", 2]),
            "'Machines': Row 2",
            "no machine or tool 'Jgi'.*Jig",
        ),
        (machines("speed", ["Saw", 0]), "'Machines': Row 2", "above 0"),
        (machines("shifts", ["Saw", "never"]), "'Machines': Row 2", "never works"),
        (machines("only", ["Saw", "A, B"]), "'(Operations|Machines)': Row", "C"),
        ({"Settings": [["flow", "blocking"]]}, "'Settings': Row 1", "job shop cannot be blocking"),
        ({"Setups": [["from", "to", "time"], ["A", "B", 1]]}, "'Setups'", "List every pair"),
    ],
)
def test_bad_input_names_the_sheet_the_row_and_the_mend(tmp_path, sheets, place, words):
    file = workbook(tmp_path, **{"Operations": OPERATIONS, "Jobs": JOBS} | sheets)
    with pytest.raises(sifsga.InputError) as error:
        sifsga.read(file)
    assert re.search(f"sheet {place}.*{words}", str(error.value))


def test_six_thousand_rows_of_operations_are_not_too_many_jobs(tmp_path):
    rows = (f"J{j},{s},M{(j + 7 * s) % 300},{1 + j % 9}\n" for j in range(600) for s in range(10))
    shop = sifsga.read(saved(tmp_path, "job,step,machine,time\n" + "".join(rows)), strict=True)
    assert (len(shop.jobs), len(shop.labels), len(shop.machines)) == (600, 6000, 300)


@pytest.mark.parametrize("seed", range(60))
def test_any_job_shop_written_and_read_back_times_every_plan_alike(tmp_path, seed):
    shop = job_shop(seed)
    sifsga.write(shop, tmp_path / "shop.xlsx")
    back = sifsga.read(tmp_path / "shop.xlsx")
    assert (back.jobs, back.machines, back.objectives) == (
        shop.jobs,
        shop.machines,
        shop.objectives,
    )
    plans = shop.random_solutions(5, seed)
    assert back.evaluate(plans).tolist() == shop.evaluate(plans).tolist()


def test_priority_and_other_text_stay_on_the_shop_and_come_back(tmp_path, said):
    jobs = plus(plus(JOBS, "priority", "high", None, "low"), "Customer", "Ames", "Bolt", "Cole")
    shop = sifsga.read(workbook(tmp_path, Operations=OPERATIONS, Jobs=plus(jobs, "qty", 5, 6, 7)))
    assert shop.priority == ("high", None, "low") and "Kept 'priority'" in said()
    assert shop.details == {"quantity": ("5", "6", "7"), "Customer": ("Ames", "Bolt", "Cole")}
    sifsga.write(shop, tmp_path / "shop.xlsx")
    back = sifsga.read(tmp_path / "shop.xlsx", strict=True)
    assert (back, back.priority, back.details) == (shop, shop.priority, shop.details)
