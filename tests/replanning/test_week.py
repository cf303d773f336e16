"""A small shop with dates, replanned from Python, with times worked by hand."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path

import numpy as np
import pytest

import sifsga
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.summary import replan_summary
from sifsga.results.from_sequence import result_of_sequence
from sifsga.results.result import timetable_of

# Saw: A 0-6, B 6-25, C 25-27, D 27-31. Drill: A 6-26, B 26-27, C 27-28, D 31-51.
# Each day has the working hours 0 to 8.
MONDAY = sifsga.FlowShop(
    [[6, 4], [3, 1], [2, 1], [4, 4]],
    jobs="ABCD",
    machines=["Saw", "Drill"],
    due=[30, 30, 50, 60],
    start="2027-03-01 08:00",
    time_unit="hours",
    shifts="Mon-Fri 08:00-16:00",
    objectives=["makespan", "total_tardiness"],
)
RUSHED = MONDAY.replace(
    times=[[6, 4], [3, 1], [4, 4], [1, 1]],
    jobs="ABDR",
    due=[30, 30, 55, 27],
    release=0,
    inventory_rate=1,
    tardiness_rate=2,
)


def replan(shop=MONDAY, previous=None, **options):
    usual = {"now": "2027-03-01 15:00", "algorithm": "random_search", "evaluations": 100, "seed": 1}
    return sifsga.solve(shop, previous=previous or result_of_sequence(MONDAY), **usual | options)


def delay(change):
    return change["completion"] - change["completion_before"]


def corrected(**cells):
    """Monday's plan, with a (position, stage, time) for each column that is corrected."""
    old = OldPlan.of(result_of_sequence(MONDAY))
    arrays = {name: getattr(old, name).copy() for name in cells}
    for name, (position, stage, time) in cells.items():
        arrays[name][(old.job == position) & (old.machine == stage)] = time
    return replace(old, **arrays)


@pytest.mark.parametrize("knows_shop", [True, False])
@pytest.mark.parametrize(
    ("closed", "end"), [("Saw=2027-03-01 15:00..2027-03-02 10:00", 28), ("Saw=6.5..24", 26.5)]
)
def test_a_breakdown_delays_what_is_running(closed, end, knows_shop):
    old = OldPlan.of(result_of_sequence(MONDAY))
    result = replan(MONDAY.replace(closed=closed), old if knows_shop else replace(old, shop=None))
    table = timetable_of(result)
    assert (table.now, table.start[1, 0], table.end[1, 0], table.end[0, 1]) == (7, 6, end, 26)


def test_a_replan_tells_the_differences_the_moved_jobs_and_the_rush_orders_finish():
    result = replan(
        RUSHED.replace(closed="Drill=2027-03-05"), weights={"moved": 1e6, "total_tardiness": 1e3}
    )
    assert [difference.text for difference in result.replan.differences] == [
        "R is new, due 2027-03-02 11:00.",
        "C is cancelled.",
        "D is due 2027-03-03 15:00, not 2027-03-03 20:00.",
        "Drill is closed 2027-03-05.",
    ]
    assert result.recommended.sequence == tuple("ABRD")
    changes = replan_summary(result.replan, result.schedule())["changes"]
    assert [(c["job"], c["place_before"], c["moved"], delay(c)) for c in changes[2:]] == [
        ("R", 4, 0, -22),
        ("D", 3, 0, 1),
    ]
    result = replan(RUSHED, first="D")
    [rush] = replan_summary(result.replan, result.schedule())["new_jobs"]
    assert (rush["completion"], rush["earliest"]) == (50, 28)
    [other] = rush["others"]
    assert (other["job"], delay(other)) == ("D", 1) and other["lateness"] <= 0


def test_a_cancelled_job_frees_its_machine_now(said):
    shop = RUSHED.replace(jobs="AXDR")
    assert timetable_of(replan(shop)).start[1, 0] == 7
    assert "B is cancelled while it runs on Saw" in said()


def test_a_corrected_end_delays_the_next_job():
    assert replan(previous=corrected(end=(1, 0, 26.25))).replan.carry_on.start[2, 0] == 26.25


@pytest.mark.parametrize(
    ("now", "free"), [(-5, 4), ("2027-02-01", 4), (None, 4), ("7", 2), (datetime(2030, 1, 1), 0)]
)
def test_now_may_lie_before_in_or_after_the_old_plan(now, free):
    result = replan(now=now)
    assert result.replan.remaining.size == free
    assert result.replan.carry_on_values == (51, 0, 0)


def test_time_zero_stays_the_old_plans_whatever_the_new_start_and_unit(said):
    shop = MONDAY.replace(
        start="2027-03-02 08:00",
        time_unit="minutes",
        times=MONDAY.times * 60,
        due=(MONDAY.due - 24) * 60,
    )
    result = replan(shop)
    assert (result.problem.start, result.replan.differences) == (MONDAY.start, ())
    assert np.array_equal(result.replan.carry_on.end, sifsga.timetable(MONDAY).end * 60)
    assert "time 0 stays" in said()


@pytest.mark.parametrize(
    "changes", [{}, {"parallel": "Saw=2"}, {"flow": "no-idle", "shifts": None}]
)
def test_first_needs_no_old_plan(changes):
    shop = MONDAY.replace(**changes)
    result = sifsga.solve(shop, first="D, b", evaluations=100)
    assert {point.sequence[:2] for point in result.front} == {("D", "B")}
    assert np.array_equal(shop.evaluate(result.variables), result.values)
    assert result.proven == (shop.parallel is None)


def test_a_plan_of_the_first_release_can_be_replanned():
    path = Path(__file__).parents[1] / "stored" / "result-1.json"
    old = sifsga.load(path)
    result = replan(old.problem, path, now=1)
    assert result.replan.carry_on_values == (*old.recommended.values, 0)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            lambda: {"previous": corrected(start=(1, 0, 5))},
            "overlap: B on Saw starts at 2027-03-01 13:00, but A on Saw",
        ),
        (
            lambda: {"previous": corrected(start=(0, 1, 5))},
            "overlap: A on Drill .* A on Saw ends only at 2027-03-01 14:00",
        ),
        (
            lambda: {"previous": corrected(end=(1, 0, 5))},
            "B on Saw ends at 2027-03-01 13:00, before its start",
        ),
        (lambda: {"previous": corrected(start=(3, 1, 1))}, "D has started on Drill but not on Saw"),
        (lambda: {"shop": MONDAY.replace(machines=["Saw", "Oven"])}, "another shop: its stages"),
        (lambda: {"shop": MONDAY.replace(jobs="WXYZ")}, "another shop: it has none"),
        (
            lambda: {
                "shop": sifsga.taillard(1),
                "previous": result_of_sequence(sifsga.taillard(2)),
                "now": 5,
            },
            "quite other times",
        ),
        (
            lambda: {
                "shop": sifsga.taillard(1),
                "previous": result_of_sequence(sifsga.taillard(1)),
            },
            "now= is a date.* start= and time_unit=",
        ),
        (lambda: {"previous": "no/such/plan"}, "cannot be read"),
        (lambda: {"now": "soon"}, "now= must be a date"),
        (lambda: {"first": ["Z"]}, "names 'Z', which is no job"),
        (lambda: {"first": ["C", "C"]}, "C twice"),
        (lambda: {"first": ["B"]}, "B cannot be put first: it is already under way"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(sifsga.InputError, match=message):
        replan(**options())


@pytest.mark.parametrize("options", [{"now": 3}, {"objectives": ["moved"]}])
def test_what_needs_an_old_plan_says_so(options):
    with pytest.raises(sifsga.InputError, match="previous="):
        sifsga.solve(MONDAY, **options)
