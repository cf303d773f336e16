"""`Result.schedule` and `Schedule.to_frame`."""

from datetime import datetime

import numpy as np
import pytest

import sifsga
from sifsga.results.from_sequence import result_of_sequence
from workshop import SETUPS, SHIFTS, workshop

SEARCH = {"algorithm": "random_search", "evaluations": 200, "seed": 1, "progress": False}


@pytest.fixture(scope="module")
def plan():
    return sifsga.solve(sifsga.taillard(1), **SEARCH)


def test_the_frame_has_a_row_per_operation_in_the_order_of_the_sequence():
    shop = sifsga.FlowShop(
        [[3, 2], [1, 4]], jobs="AB", machines=["Saw", "Drill"], due=[6, 9], batch_size=2
    )
    frame = result_of_sequence(shop, "BA").schedule().to_frame()
    assert list(frame.to_dict("list").items()) == [
        ("job", ["B", "B", "A", "A"]),
        ("step", [1, 2, 1, 2]),
        ("machine", ["Saw", "Drill", "Saw", "Drill"]),
        ("start", [0, 1, 1, 5]),
        ("end", [1, 5, 4, 7]),
        ("unit", [1, 1, 1, 1]),
        ("work", [1, 4, 3, 2]),
        ("setup", [0, 0, 0, 0]),
        ("setup_start", [0, 1, 1, 5]),
        ("setup_end", [0, 1, 1, 5]),
        ("leave", [1, 5, 4, 7]),
        ("completion", [5, 5, 7, 7]),
        ("due", [9, 9, 6, 6]),
        ("lateness", [-4, -4, 1, 1]),
        ("batch", [1, 1, 1, 1]),
        ("shipping", [7, 7, 7, 7]),
    ]


def test_a_frame_without_due_dates_has_no_lateness():
    frame = result_of_sequence(sifsga.FlowShop([[1]])).schedule().to_frame()
    assert {"due", "lateness"}.isdisjoint(frame)


def test_a_shop_with_a_start_gets_dates_and_its_work_leaves_out_closed_time():
    frame = result_of_sequence(workshop(**SHIFTS)).schedule().to_frame()
    sawing = frame.set_index(["job", "step"]).loc["B", 1]
    assert (sawing.start, sawing.end, sawing.work) == (6, 73, 3)
    assert sawing.start_date == datetime(2027, 3, 5, 14)
    assert sawing.end_date == datetime(2027, 3, 8, 9)


def test_a_setup_is_in_the_row_of_the_operation_that_follows_it():
    frame = result_of_sequence(workshop(**SETUPS)).schedule().to_frame()
    sawing = frame.set_index(["job", "step"]).loc["B", 1]
    assert (sawing.setup, sawing.setup_start, sawing.setup_end, sawing.start) == (1, 6, 7, 7)


def test_a_skipped_stage_is_no_step():
    schedule = result_of_sequence(workshop(skips={"B": ["Saw"]})).schedule()
    rows = schedule.job == 1
    assert len(schedule) == 11
    assert (schedule.step[rows].tolist(), schedule.machine[rows].tolist()) == ([1, 2], [1, 2])
    assert schedule.jobs.start[1] == schedule.start[rows][0]


def test_each_row_of_the_front_has_its_schedule(plan):
    assert len(plan.front) > 1
    for row, solution in enumerate(plan.front):
        schedule = plan.schedule(row)
        assert tuple(schedule.to_frame().job.unique()) == solution.sequence
        assert (schedule.makespan, schedule.now) == (solution.values[0], None)


def test_the_default_row_is_the_recommended_one_and_negative_rows_count_from_the_end(plan):
    assert tuple(plan.schedule().to_frame().job.unique()) == plan.recommended.sequence
    assert plan.schedule(-1).jobs.job.tolist() == plan.variables[-1].tolist()


@pytest.mark.parametrize("row", [1, -2, 0.0, "0", False])
def test_a_row_that_the_front_lacks_is_refused(row):
    with pytest.raises(sifsga.InputError, match=r"no row .* from 0 to 0"):
        result_of_sequence(workshop()).schedule(row)


def test_a_problem_that_is_no_shop_has_no_schedule():
    result = sifsga.nsga2(sifsga.MaF(1), seed=1, settings=sifsga.Settings(generations=1))
    with pytest.raises(sifsga.InputError, match="result of a flow shop"):
        result.schedule()


def test_a_replans_schedule_keeps_what_had_started_and_has_the_results_makespan(plan, tmp_path):
    slower = plan.problem.replace(times=plan.problem.times * 2)
    replan = sifsga.solve(slower, previous=plan, now=400, **SEARCH)
    started = plan.schedule().to_frame().query("start < 400")
    columns = ["job", "step", "machine", "start", "end"]
    for row, solution in enumerate(replan.front):
        schedule = replan.schedule(row)
        assert (schedule.makespan, schedule.now) == (solution.values[0], 400)
        assert np.array_equal(schedule.to_frame().query("start < 400")[columns], started[columns])
        # From an empty shop, the jobs that had started would take twice as long too.
        assert schedule.makespan < sifsga.timetable(slower, solution.sequence).completion.max()
