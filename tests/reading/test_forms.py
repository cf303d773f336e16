"""The same shop, saved in every way that the manual lists, reads the same."""

import pandas as pd
import pytest

import sifsga
from forms import DUE, JOBS, LONG, MACHINES, ROWS, SHOP, TIMES, saved, text, unnamed, workbook


def german(number):
    return f"{number:,}".translate(str.maketrans(",.", ".,"))


TEXTS = {
    "commas": text(ROWS),
    "semicolons": text(ROWS, ";"),
    "tabs": text(ROWS, "\t"),
    "aligned": "".join("".join(f"{cell!s:>9}" for cell in row) + "\n" for row in ROWS),
    "single spaces": text(ROWS, " "),
    "Windows line ends": text(ROWS, end="\r\n"),
    "old Mac line ends": text(ROWS, end="\r"),
    "decimal commas and thousands": text(ROWS, ";", german),
    "quoted thousands": text(ROWS, ",", lambda number: f'"{number:,}"'),
    "declared delimiter": "sep=;\n" + text(ROWS, ";"),
    "titles and empty rows": "Plan for week 12\n\nPrinted 2027-03-01,,,,\n"
    + text(ROWS, end="\n,,,,\n"),
    "stray spaces": text(ROWS, " , ", end=" \n"),
    "other order and case": text(
        [["DUE DATE", *MACHINES, "Job"], *([r[-1], *r[1:-1], r[0]] for r in ROWS[1:])]
    ),
    "deadline": text(ROWS).replace("due", "Deadline"),
    "Chinese names": text(ROWS).replace("due", "交货期").replace("job", "工件"),
    "total row": text([*ROWS, ["Total", 13, 13.75, 1215, ""]]),
    "total column": text([[*ROWS[0], "Total"], *([*row, sum(row[1:4])] for row in ROWS[1:])]),
    "other columns": text(
        [
            ["No.", *ROWS[0], "Customer", "Quantity"],
            *([i, *r, "ACME", 9] for i, r in enumerate(ROWS[1:])),
        ]
    ),
    "machines in rows": text(zip(*ROWS, strict=True)),
    "long form": text(LONG),
}


@pytest.mark.parametrize("form", TEXTS)
def test_each_text_form_gives_the_same_shop(tmp_path, form):
    assert unnamed(sifsga.read(saved(tmp_path, TEXTS[form]))) == SHOP


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        (encoding, "齿轮")
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "gbk")
    ]
    + [("cp1252", "Gehäuse"), ("cp1250", "Wałek"), ("cp1251", "Шестерня ведущая")],
)
def test_each_encoding_keeps_the_names(tmp_path, encoding, name):
    file = saved(tmp_path, text(ROWS).replace("Gear", name), encoding=encoding)
    assert unnamed(sifsga.read(file)) == SHOP.replace(jobs=[name, *JOBS[1:]])


@pytest.mark.parametrize(
    "sheets",
    [
        {"Jobs": ROWS},
        {"Jobs": [["Plan"], [], *([None, *row] for row in ROWS)]},
        {"Jobs": LONG},
        {"Cover": [["Our plan"]], "Jobs": ROWS},
        {
            "Times": [row[:-1] for row in ROWS],
            "Dates": [[row[0], row[-1]] for row in [ROWS[0], *ROWS[:0:-1]]],
        },
    ],
    ids=["plain", "title and margin", "long form", "cover sheet", "job data in a second sheet"],
)
def test_each_workbook_layout_gives_the_same_shop(tmp_path, sheets):
    assert unnamed(sifsga.read(workbook(tmp_path, **sheets))) == SHOP


def test_job_data_in_a_second_file_is_joined_by_name(tmp_path):
    times = saved(tmp_path, text(row[:3] for row in LONG))
    jobs = saved(
        tmp_path,
        "job,release,due,weight\nCap,4,30,9\nHub,3,8,8\nShaft,2,15,7\nGear,1,1500,6",
        "jobs.csv",
    )
    assert unnamed(sifsga.read(times, jobs=jobs)) == SHOP.replace(
        release=[1, 2, 3, 4], tardiness_rate=[6, 7, 8, 9]
    )


@pytest.mark.filterwarnings("ignore::sifsga.InputWarning")  # with no name, Paint's 1200 is doubted
def test_a_table_needs_neither_header_nor_job_names(tmp_path):
    bare = sifsga.FlowShop(TIMES)
    assert unnamed(sifsga.read(saved(tmp_path, text(TIMES)))) == bare
    assert (
        unnamed(sifsga.read(saved(tmp_path, text(zip(*TIMES, strict=True))), machines_in_rows=True))
        == bare
    )
    assert unnamed(
        sifsga.read(saved(tmp_path, text(row[:-1] for row in ROWS[1:])))
    ) == bare.replace(jobs=JOBS)
    assert unnamed(sifsga.read(saved(tmp_path, text([MACHINES, *TIMES])))) == bare.replace(
        machines=MACHINES
    )


def test_running_numbers_under_an_unknown_name_are_no_machine(tmp_path, said):
    shop = sifsga.read(
        saved(tmp_path, text([["Tétel", *MACHINES], *([i, *t] for i, t in enumerate(TIMES, 1))]))
    )
    assert shop.times.tolist() == TIMES and "name the jobs" in said()


def test_a_second_table_is_left_out_with_a_notice(tmp_path, said):
    assert (
        unnamed(sifsga.read(workbook(tmp_path, Jobs=[[*row, None, *row] for row in ROWS]))) == SHOP
    )
    assert "another table" in said()


def test_options_choose_the_sheet_and_machines_and_override_the_rates(tmp_path):
    file = workbook(tmp_path, Old=[["job", "Cut", "Paint"], ["A", 1, 2], ["B", 3, 4]], New=ROWS)
    shop = sifsga.read(
        file,
        sheet="new",
        machines=["Paint", "Cut"],
        batch_size=2,
        inventory_rate=3,
        tardiness_rate=4,
    )
    assert shop.times.tolist() == [[row[2], row[0]] for row in TIMES]
    assert (shop.batch_size, shop.inventory_rate[0], shop.tardiness_rate[0]) == (2, 3, 4)


def test_the_log_says_what_was_understood_and_left_out(tmp_path, said):
    sifsga.read(saved(tmp_path, TEXTS["other columns"]))
    for words in (
        "4 jobs on 3 machines: Cut, Drill, Paint",
        "Due dates: 'due'",
        "'No.'. Kept 'Customer'",
        "'Quantity'",
    ):
        assert words in said()


@pytest.mark.filterwarnings("ignore::sifsga.InputWarning")
def test_each_form_of_a_frame_gives_the_same_shop():
    frame = pd.DataFrame(ROWS[1:], columns=ROWS[0])
    for form in (frame, frame.set_index("job"), pd.DataFrame(LONG[1:], columns=LONG[0])):
        assert sifsga.FlowShop.from_frame(form) == SHOP
    assert sifsga.FlowShop.from_frame(pd.DataFrame(TIMES).assign(due=DUE)).times.tolist() == TIMES


def test_one_stray_byte_garbles_no_other_name(tmp_path):
    content = text(ROWS).replace("Gear", "Зубчатка").encode().replace(b"Hub", b"H\xfcb")
    assert sifsga.read(saved(tmp_path, content)).jobs[0] == "Зубчатка"


def test_machines_out_of_their_numbers_order_keep_it_with_a_notice(tmp_path, said):
    assert sifsga.read(saved(tmp_path, "job,M2,M1\nA,1,2\n")).machines == ("M2", "M1")
    assert "not by their numbers" in said()
