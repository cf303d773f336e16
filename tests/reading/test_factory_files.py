"""The shapes in which factories write their work, and files that release 1.1.0 misread."""

import re
from functools import cache
from pathlib import Path

import pytest

import sifsga
from mappings import edited, saved_mapping

pytestmark = pytest.mark.filterwarnings("ignore::sifsga.InputWarning")

HERE = Path(__file__).parent
WHEN = {"start": "2027-03-01 00:00", "time_unit": "hours"}


def file(name):
    (found,) = HERE.glob(f"{name}.*")
    return found


def best_makespan(shop):
    """The optimum of a tiny shop without set-ups or calendars, by trying every plan."""
    shop = shop if isinstance(shop, sifsga.JobShop) else sifsga.JobShop.from_flow_shop(shop)

    @cache
    def best(steps, ready, free):
        ends = []
        for job, step in enumerate(steps):
            for name, time in shop.routes[job][step].modes.items() if step >= 0 else ():
                machine = shop.machines.index(name)
                end = max(ready[job], free[machine]) + time
                following = step + 1 if step + 1 < len(shop.routes[job]) else -1
                changes = ((steps, job, following), (ready, job, end), (free, machine, end))
                ends.append(best(*((*old[:i], new, *old[i + 1 :]) for old, i, new in changes)))
        return min(ends, default=max(ready))

    return best((0,) * len(shop.jobs), tuple(shop.release), (0,) * len(shop.machines))


@pytest.mark.parametrize(
    ("name", "jobs", "machines", "operations", "makespan"),
    [
        ("layouts/pairs", 3, 3, 9, 23),
        ("layouts/flexible", 3, 3, 7, 16),
        ("layouts/release_due_pairs", 3, 3, 9, 23),
        ("layouts/operation_list", 3, 3, 9, 34),
        ("layouts/machine_lists", 3, 3, 6, 26),
        ("layouts/two_sheets", 3, 3, 9, 7),
        ("misreads/machine_lists", 3, 3, 6, 29),
        ("misreads/ragged_routes", 4, 4, 12, 10.1),
        ("misreads/eligible_stations", 2, 4, 5, 16),
    ],
)
def test_a_job_shop_is_read_with_no_option(name, jobs, machines, operations, makespan):
    shop = sifsga.read(file(name), strict=True)
    assert (len(shop.jobs), len(shop.machines), len(shop.labels)) == (jobs, machines, operations)
    assert best_makespan(shop) == pytest.approx(makespan)


@pytest.mark.parametrize(
    ("name", "options", "jobs", "machines", "makespan", "warned"),
    [
        ("component_rows", {}, 2, "CORTE EMBAL", 8, ""),
        ("demand_and_batch", {}, 3, "Press Plate", 1380, "'Target_Demand' and 'Batch_Size'"),
        ("empty_result_columns", {}, 3, "Processing Time", 28, ""),
        ("job_column", {"skips": True}, 4, "wa wf wo wg", 86, "'wo'"),
        ("machines_per_stage", {}, 3, "Stage1 Stage2", 28, "'Pt_on_machine'.*'Parameter'"),
        ("op_job_names", {}, 4, "Corte Dobra Solda", 39, ""),
        ("operation_name_and_post", {}, 4, "B01 B02 B03", 5, ""),
        ("route_code", {}, 3, "Cut Weld Paint", 64, ""),
        ("route_column", {}, 3, "Paint Drill Saw", 20, ""),
        ("routing_id", {}, 3, "Saw Mill Wash", 91, ""),
        ("square_matrix", {}, 5, "Tempo por Peça", 615 + 5 * 30, "'afinidade'"),
        ("start_date", {}, 5, "processing_time", 53.5, "^Left out 'start_date'"),
        ("yield_as_step", {}, 2, "裁切 冲压 包装", 57, ""),
    ],
)
def test_a_flow_shop_is_read_rightly(name, options, jobs, machines, makespan, warned):
    shop = sifsga.read(file(f"misreads/{name}"), **options)
    assert isinstance(shop, sifsga.FlowShop)
    assert (len(shop.jobs), " ".join(shop.machines)) == (jobs, machines)
    assert shop.score()["makespan"] == makespan
    assert re.search(warned or "^$", " ".join(shop.warnings))


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("erp_model", "Nothing says which machine does an operation"),
        ("model_file", "4 times a job for 2 stages"),
        ("no_times", "No column holds processing times"),
        ("step_numbers", "step numbers, and no times"),
    ],
)
def test_a_refusal_has_the_true_cause_and_no_misleading_advice(name, cause):
    with pytest.raises(sifsga.InputError, match=cause) as error:
        sifsga.read(file(f"misreads/{name}"))
    assert error.value.options == ()


def test_step_numbers_are_doubted_even_with_skips():
    (warning,) = sifsga.read(file("misreads/step_numbers"), skips=True).warnings
    assert "step numbers" in warning


def test_names_and_dates_and_yields_have_their_roles(said):
    assert sifsga.read(file("misreads/due_names"), **WHEN).due.tolist() == [24, 72, 48]
    assert sifsga.read(file("misreads/job_column"), skips=True).jobs[0] == "r01"
    assert sifsga.read(file("misreads/op_job_names")).jobs == ("OP-1", "OP-2", "OP-3", "OP-4")
    sifsga.read(file("misreads/yield_as_step"))
    assert "'工序良率(%)', as sifsga does not model yield" in said()
    shop = sifsga.read(file("layouts/two_sheets"))
    assert (shop.due.tolist(), shop.priority) == ([8, 9, 12], (5, 1, 10))


def test_a_spreadsheets_day_numbers_are_not_taken_for_times_in_silence():
    (warning,) = sifsga.read(file("misreads/serial_dates")).warnings
    assert "day numbers" in warning


def test_a_second_visit_to_a_machine_says_how_its_time_was_taken():
    shop = sifsga.read(file("misreads/route_column_reentry"))
    assert [each.modes for each in shop.routes[0]] == [
        {"Saw": 5},
        {"Drill": 2},
        {"Saw": 5},
        {"Paint": 1},
    ]
    assert "in full for each visit: 'A' on 'Saw' (5)" in shop.warnings[0]


def test_linked_sheets_are_joined_by_their_ids():
    shop = sifsga.read(file("layouts/erp_linked_sheets"), **WHEN)
    assert (shop.jobs, shop.machines) == (("WO-301", "WO-302"), ("Turning", "Milling", "Deburr"))
    assert [(each.modes, each.label, each.setup) for each in shop.routes[1]] == [
        ({"Milling": 2.5}, "10", 0.75),
        ({"Deburr": 0.5}, "20", 0),
        ({"Turning": 1}, "30", 0.5),
    ]
    assert shop.due.tolist() == [4 * 24, 7 * 24] and shop.details["product"] == ("Bush", "Clamp")


def test_a_time_is_the_quantity_over_a_speed_and_ageing_is_a_wait():
    options = WHEN | {"time_unit": "minutes"}
    shop = sifsga.read(file("layouts/orders_routes_speeds"), strict=True, **options)
    assert [[(each.modes, each.wait) for each in route] for route in shop.routes] == [
        [({"C1": 30, "C2": 24}, 0), ({"C2": 20}, 0)],
        [({"C1": 60, "C2": 50}, 24 * 60), ({"C1": 30}, 0), ({"S1": 15}, 0)],
        [({"C1": 15, "C2": 12}, 0), ({"C2": 10}, 0)],
    ]


def test_a_workbook_as_typed_needs_three_lines_of_its_mapping_changed(tmp_path):
    path = file("layouts/print_shop_as_typed")
    mapping = edited(
        saved_mapping(path, tmp_path),
        ('# start = "2027-03-01 08:00"', 'start = "2027-01-11 06:00"'),
        ("# skips = true", "skips = true"),
        ('"Artwork in" = { role = "ignore", unsettled = true }', '"Artwork in" = "release"'),
    )
    shop = sifsga.read(path, mapping=mapping, strict=True)
    assert (len(shop.jobs), len(shop.machines), shop.speeds) == (60, 6, {"Old Komori": 0.6})
    assert shop.groups["Print"] == ("Heidelberg XL", "Old Komori")
    assert [len(route) for route in shop.routes[:3]] == [5, 5, 4] and shop.release[3] == 66
    assert shop.closed == ("Heidelberg XL=2027-01-13 06:00..2027-01-13 12:00",)
    assert shop.open_time(0, 7 * 24) == 5 * 8 + 4 * 8
    assert shop.families[2] == "Uncoated 120"
    assert sorted({*shop.setups["Print"]["table"].ravel() * 60}) == pytest.approx([10, 30])
    assert shop.priority[4] == "High" and shop.details["Customer"][0] == "Grove Theatre"
