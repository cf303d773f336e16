"""The sheets Settings, Machines and Setups, orders of products, and options that override them."""

import re
from datetime import date, datetime, time

import pytest

import sifsga
from forms import saved, text, workbook
from real_shops import real_shop

JOBS = [
    ["job", "colour", "Saw", "Drill", "Paint", "due"],
    ["A", "light", 6, 4, 1, 10],
    ["B", "dark", 3, 1, 4, 14],
    ["C", "Light", 2, 1, 3, 18],
    ["D", "light", 4, 4, 1, 22],
]
CLOCK = [["start", datetime(2027, 3, 5, 8)], ["Time unit", "hours"]]
WEEK = [*CLOCK, ["shifts", "Mon-Fri 08:00-16:00"]]
MATRIX = [["from", "light", "dark"], ["light", None, 1], ["dark", 3, None]]
PAIRS = [["from", "to", "time"], ["light", "dark", 1], ["DARK", "light", 3]]
PRODUCTS = [["product", "Cut", "Sew"], ["Shirt", 2, 6], ["Coat", 5, "-"]]
ORDERS = [
    ["order", "product", "quantity", "due"],
    [11, "coat", 3, 40],
    [12, "SHIRT", 10, 90],
    [13, "Coat", 1, 20],
]


def completions(shop):
    return sifsga.timetable(shop, shop.jobs).completion.tolist()


@pytest.mark.parametrize(
    ("sheets", "options", "ends"),
    [
        ({}, {}, [11, 15, 18, 20]),
        ({"Jobs": [*JOBS[:3], ["C", "light", 2, 0, 0, 18], JOBS[4]]}, {}, [11, 15, 15, 20]),
        ({"Jobs": [*JOBS[:3], ["C", "light", 2, "-", "-", 18], JOBS[4]]}, {}, [11, 15, 11, 20]),
        (
            {"Jobs": [*JOBS[:3], ["C", "light", 2, 0, None, 18], JOBS[4]]},
            {"skips": True},
            [11, 15, 11, 20],
        ),
        ({"Setups": MATRIX}, {}, [11, 16, 22, 24]),
        ({"Setups": PAIRS}, {}, [11, 16, 22, 24]),
        ({"Settings": [["flow", "blocking"]]}, {}, [11, 15, 18, 21]),
        ({"Settings": [["flow", "blocking"]]}, {"flow": "no-wait"}, [11, 15, 18, 23]),
        ({"Settings": [["Flow", "No-idle"]]}, {}, [14, 18, 21, 22]),
        ({"Setups": MATRIX}, {"flow": "blocking"}, [11, 16, 22, 25]),
        ({"Settings": WEEK}, {}, [75, 79, 98, 100]),
        (
            {"Settings": WEEK, "Machines": [["machine", "shifts"], ["drill", "always"]]},
            {},
            [73, 78, 97, 98],
        ),
        ({"Settings": WEEK}, {"shifts": ["Drill=always"]}, [73, 78, 97, 98]),
        ({"Settings": WEEK, "Setups": PAIRS}, {}, [75, 80, 102, 104]),
    ],
)
def test_each_feature_gives_the_worked_examples_completions(tmp_path, sheets, options, ends):
    assert (
        completions(
            sifsga.read(workbook(tmp_path, **{"Jobs": JOBS} | sheets), strict=True, **options)
        )
        == ends
    )


def test_set_ups_may_come_from_a_file_a_number_a_sheet_or_a_column(tmp_path):
    def total(rows=JOBS, setups=None, **sheets):
        return sifsga.read(
            workbook(tmp_path, Jobs=rows, **sheets), setups=setups, strict=True
        ).score()["setup_time"]

    assert total(setups=saved(tmp_path, text(PAIRS))) == 3 * (1 + 3)
    assert total(setups="15") == total(Settings=[["setups", 15]]) == 3 * 2 * 15
    assert total(setups="Saw=1,paint=4") == total(setups="Drill=300 min", Settings=CLOCK) == 2 * 5
    assert total(Machines=[["machine", "setup"], ["Paint", 5]]) == 2 * 5
    assert total(Setups=[[*PAIRS[0], "machine"], *([*row, "Paint"] for row in PAIRS[1:])]) == 1 + 3
    assert total(Setups=[*MATRIX, ["start", 2, 7]]) == 3 * (2 + 1 + 3)
    assert total(
        [[*row, cell] for row, cell in zip(JOBS, ["setup", 2, 5, 2, 2], strict=True)]
    ) == 3 * (2 + 5 + 2)


@pytest.mark.parametrize(
    ("header", "options", "times"),
    [
        (["Cut", "Sew"], {}, [[15, 0], [20, 60], [5, 0]]),
        (["Cut", "Sew"], {"times": "per-order"}, [[5, 0], [2, 6], [5, 0]]),
        (["Cut (min/pc)", "Sew (s/pc)"], {"time_unit": "minutes"}, [[15, 0], [20, 1], [5, 0]]),
        (["Cut (pcs/h)", "Sew (min/pc)"], {}, [[36, 0], [300, 60], [12, 0]]),
        (
            ["Cut", "Sew"],
            {"times": "pieces-per-hour", "time_unit": "minutes"},
            [[36, 0], [300, 100], [12, 0]],
        ),
    ],
)
def test_orders_in_a_sheet_or_a_file_take_their_products_times(tmp_path, header, options, times):
    products = [["product", *header], *PRODUCTS[1:]]
    in_sheet = sifsga.read(
        workbook(tmp_path, Orders=ORDERS, Products=products), strict=True, **options
    )
    in_file = sifsga.read(
        saved(tmp_path, text(products)), jobs=saved(tmp_path, text(ORDERS), "orders.csv"), **options
    )
    assert (
        in_sheet == in_file
        and in_sheet.jobs == ("11", "12", "13")
        and in_sheet.machines == ("Cut", "Sew")
    )
    assert in_sheet.times.tolist() == times and in_sheet.due.tolist() == [40, 90, 20]


def test_a_quantity_beside_the_times_counts_only_when_asked(tmp_path):
    file = saved(tmp_path, "job,qty,Cut,Sew\nA,10,2,3\n")
    assert [sifsga.read(file, times=kind).times[0, 0] for kind in (None, "per-piece")] == [2, 20]


@pytest.mark.parametrize(
    ("settings", "options", "due"),
    [
        (CLOCK, {}, 16),
        (WEEK, {}, 40),
        (WEEK, {"due_at": "17:00"}, 33),
        ([*CLOCK, ["due at", time(12)]], {}, 28),
    ],
)
def test_a_due_date_without_a_time_of_day_follows_the_shifts_or_due_at(
    tmp_path, settings, options, due
):
    file = workbook(
        tmp_path, Jobs=[["job", "Saw", "due"], ["A", 1, date(2027, 3, 6)]], Settings=settings
    )
    assert sifsga.read(file, **options).due.tolist() == [due]


def test_an_option_overrides_one_machines_count_and_keeps_the_rest(tmp_path):
    machines = [["machine", "count", "closed"], ["Saw", 2, date(2027, 3, 8)], ["Paint", 3, None]]
    file = workbook(
        tmp_path, Jobs=JOBS, Settings=[*CLOCK, ["closed", "2027-03-26"]], Machines=machines
    )
    shop = sifsga.read(file, parallel="Paint=4")
    assert shop.parallel == (2, 1, 4) and set(shop.closed) == {"2027-03-26", "Saw=2027-03-08"}


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Paint", "light", "dark"],
            *MATRIX[1:],
            [],
            ["Saw", "light", "dark"],
            ["light", 0, 10],
            ["dark", 30, 0],
        ],
        [["Paint"], *MATRIX, [], ["Saw"], MATRIX[0], ["light", 0, 10], ["dark", 30, 0]],
        [["from", "to", "Saw", "Paint"], ["light", "dark", 10, 1], ["dark", "light", 30, 3]],
    ],
)
def test_set_ups_may_differ_by_machine(tmp_path, rows):
    assert (
        sifsga.read(workbook(tmp_path, Jobs=JOBS, Setups=rows), strict=True).score()["setup_time"]
        == 44
    )


@pytest.mark.parametrize(
    ("sheet", "rows", "remedy"),
    [
        ("Machines", [[None, "Saw", "Drill"], ["count", 2, 1]], "seems to hold machines"),
        ("Holidays", [["date"], [date(2027, 3, 8)]], "Closures need the date and time"),
        ("Settings", [*CLOCK, ["shfits", "Mon-Fri 08:00-16:00"]], "'shfits'"),
        ("Setups", [["Paint line"], *MATRIX], "all machines"),
    ],
)
def test_what_seems_to_tell_of_the_shop_is_not_left_out_in_silence(tmp_path, sheet, rows, remedy):
    with pytest.warns(sifsga.InputWarning, match=remedy):
        sifsga.read(workbook(tmp_path, Jobs=JOBS, **{sheet: rows}))


@pytest.mark.parametrize(
    ("name", "rows"),
    [("Settings", WEEK), ("Setups", PAIRS), ("Machines", [["machine", "count"], ["Saw", 2]])],
)
def test_a_sheet_is_known_by_its_content_under_any_name(tmp_path, name, rows):
    named = sifsga.read(workbook(tmp_path, Jobs=JOBS, **{name: rows}))
    assert named.features
    assert sifsga.read(workbook(tmp_path, Jobs=JOBS, Sheet2=rows), strict=True) == named


def test_an_order_of_several_products_is_a_job_each_timed_per_batch_or_per_hundred(tmp_path):
    products = [
        ["Artikel", "Sägen (min/100 Stk)", "Ofen (min/Los)"],
        ["Tisch", 50, 60],
        ["Stuhl", 20, 45],
    ]
    orders = [["Auftrag", "Artikel", "Menge"], [7, "Tisch", 10], [7, "Stuhl", 40]]
    shop = sifsga.read(workbook(tmp_path, Aufträge=orders, Artikel=products), strict=True)
    assert (shop.jobs, shop.times.tolist()) == (("7/Tisch", "7/Stuhl"), [[5, 60], [8, 45]])


def machines(column, cell):
    return {"Settings": CLOCK, "Machines": [["machine", column], ["Saw", None], ["Drill", cell]]}


@pytest.mark.parametrize(
    ("sheets", "place", "words"),
    [
        ({"Settings": WEEK[1:]}, "'Settings': Row 2", "Add start="),
        (
            {"Settings": [*CLOCK, ["shifts", "Mon 08:00-12:00 11:00-15:00"]]},
            "'Settings': Row 3",
            "overlap",
        ),
        ({"Settings": [*WEEK, ["shifts", "Fri 15:00-18:00"]]}, "'Settings': Row 4", "overlap"),
        (machines("shifts", "mornings"), "'Machines': Row 3", "Mon-Fri"),
        (machines("shifts", "never"), "'Machines': Row 3", "never"),
        (machines("closed", "Easter"), "'Machines': Row 3", "2027"),
        (machines("count", 0), "'Machines': Row 3", "at least 1|from 1"),
        (machines("count", 1.5), "'Machines': Row 3", "whole"),
        (
            {"Machines": [["machine", "count"], ["Oven", 2]]},
            "'Machines': Row 2",
            "choose from: Saw",
        ),
        ({"Setups": PAIRS[:2]}, "'Setups'", "from 'dark' to 'light'.*List every pair"),
        ({"Setups": [*MATRIX[:2], ["dark", None, 0]]}, "'Setups': Row 3", "from 'dark' to 'light'"),
        ({"Setups": [*PAIRS, ["dark", "light", 4]]}, "'Setups': Row [34]", "twice"),
        ({"Setups": [*PAIRS[:2], ["dark", "light", -3]]}, "'Setups': Row 3", "negative"),
        (
            machines("count", 2) | {"Settings": [["flow", "blocking"]]},
            "'Settings': Row 1",
            "parallel",
        ),
        ({"Settings": [["batch size", 0]]}, "'Settings': Row 1", "at least 1"),
        (
            {"Jobs": PRODUCTS, "Orders": [*ORDERS, [14, "Hat", 1, 9]]},
            "'Orders': Row 5",
            "'Hat'.*Shirt, Coat",
        ),
        (
            {"Jobs": [["product", "Cut (pcs/h)"], ["Shirt", 0], ["Coat", 4]], "Orders": ORDERS},
            "'Jobs': Row 2",
            "rate of 0",
        ),
    ],
)
def test_bad_input_names_the_sheet_the_row_and_the_remedy(tmp_path, sheets, place, words):
    with pytest.raises(sifsga.InputError) as error:
        sifsga.read(workbook(tmp_path, **{"Jobs": JOBS} | sheets))
    assert re.search(f"sheet {place}.*({words})", str(error.value))


def test_any_real_shop_written_and_read_back_has_the_same_times(tmp_path):
    shops = [real_shop(seed) for seed in range(80)]
    for shop in (
        shop for shop in shops if "per_job" not in str(shop.setups) or "per_job" in shop.setups
    ):
        sifsga.write(shop, tmp_path / "shop.xlsx")
        back = sifsga.read(
            tmp_path / "shop.xlsx",
            strict=True,
            batch_size=None if shop.features else shop.batch_size,
        )
        assert back.times.tolist() == shop.times.tolist() and back.features == shop.features
        assert back.replace(objectives=shop.objectives).score(shop.jobs[::-1]) == shop.score(
            shop.jobs[::-1]
        )
