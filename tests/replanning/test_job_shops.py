"""Replanning job shops: matching by label, the past, `moved_operations`, and jobs put first."""

import random

import numpy as np
import pytest

import sifsga
from job_checker import assert_past_kept, assert_plan, assert_result, completions, rows
from job_results import planned
from job_shops import FEATURES, MACHINES, SEQUENCE, job_shop, worked_example
from real_shops import real_shop
from sifsga import JobShop, Operation
from sifsga.replanning.comparison import changes, earliest_schedules
from sifsga.results.from_sequence import result_of_sequence

TAKING_TIME = [feature for feature in FEATURES if feature != "zeros"]


def some_shop(seed, **more):
    """Its operations all take time, so that a schedule shows the order of each queue."""
    draw = random.Random(seed)
    features = [feature for feature in TAKING_TIME if draw.random() < 0.5]
    return job_shop(seed, features=features, **more), draw


def with_routes(shop, routes):
    """The shop with other routes for these jobs, of which any may be new."""
    routes = dict(zip(shop.jobs, shop.routes, strict=True)) | routes
    return JobShop({job: route for job, route in routes.items() if route}, due=9)


def texts(result):
    return [difference.text for difference in result.replan.differences]


def times(schedule):
    jobs = schedule.shop.jobs
    return {(jobs[row.job], row.label): (row.machine, row.start, row.end) for row in rows(schedule)}


@pytest.fixture
def plan():
    """A: Saw 0-3, Mill 1 3-7, Saw 7-8. B: Mill 2 0-3, Paint 3-7. C: Paint 0-2, Saw 3-6, Mill 1."""
    return result_of_sequence(worked_example(), SEQUENCE, MACHINES)


def test_with_nothing_changed_carrying_on_is_the_old_plan_again_and_again():
    for seed in range(70):
        shop = job_shop(seed)
        old = first = planned(shop, seed)
        for now in sorted(random.Random(seed).sample(range(int(old.values[2, 0]) + 3), 2)):
            old = planned(shop, seed, old, now, recommended=0)
            assert sorted(rows(old.schedule())) == sorted(rows(first.schedule())), seed
            assert old.values[0].tolist() == [*first.values[2], 0], seed
            assert not old.replan.differences


def test_every_replan_of_a_changed_shop_is_feasible_keeps_the_past_and_counts_its_moves():
    for seed in range(70):
        shop, draw = some_shop(seed)
        old, now = planned(shop, seed), 0
        for _ in range(2):
            now = draw.randint(now, max(now, int(old.schedule().makespan)))
            machine = draw.choice(shop.machines)
            change = draw.choice(
                [
                    {"closed": [*shop.closed, f"{machine}={now}..{now + 4}"]},
                    {"parallel": [draw.randint(1, 2) for _ in shop.machines]},
                    {"speeds": {machine: 2}},
                    {"tools": None},
                    {"release": shop.release + 3},
                    {
                        "routes": [
                            [*route, Operation({machine: 2}, now + 100)] for route in shop.routes
                        ],
                        "only": None,
                        "setups": 1,
                    },
                ]
            )
            if "routes" in change and shop.routes[0][-1].label == str(now + 100):
                continue
            shop = shop.replace(**change)
            new = planned(shop, seed, old, now)
            assert_result(new, old.schedule())
            assert new.schedule().moved.sum() == new.values[2, -1]
            assert new.values[0, -1] == 0 or "parallel" in change
            old = new


def test_a_to_c_to_b_counts_three_and_a_new_job_between_them_none():
    shop = JobShop({job: [("Saw", 1)] for job in "ABCD"})
    today = with_routes(shop, {"X": [("Saw", 1)]})
    replan = planned(today, previous=result_of_sequence(shop, "ABCD")).replan
    solutions = [today.encode(order) for order in ("ACBDX", "ABXCD")]
    assert replan.remaining.evaluate(solutions)[:, -1].tolist() == [3, 0]
    schedule = replan.remaining.schedule_of(solutions[0])
    moved = changes(replan.carry_on_schedule, schedule, replan.new_jobs)
    assert {change.job: change.moved for change in moved} == {
        "A": 0,
        "C": 1,
        "B": 1,
        "D": 1,
        "X": 0,
    }


def test_finished_steps_may_leave_the_file_and_a_step_for_rework_may_join_it():
    cooling = Operation({"Oven": 2}, 10, wait=6)
    shop = JobShop({"A": [cooling, Operation({"Saw": 3}, 20), Operation({"Oven": 1}, 30)]})
    rework = Operation({"Oven": 4}, 25)
    today = with_routes(shop, {"A": [shop.routes[0][1], rework, shop.routes[0][2]]})
    expected = {"20": ("Saw", 8, 11), "25": ("Oven", 11, 15), "30": ("Oven", 15, 16)}
    result = planned(shop)
    for now in (3, 4):  # the second replan still knows that the job is cooling
        result = planned(today, previous=result, now=now)
        assert times(result.schedule()) == {("A", label): row for label, row in expected.items()}
        assert ("A has changed: step 25 is new (4 on Oven)." in texts(result)) == (now == 3)


def test_steps_without_labels_are_matched_by_their_machines(plan):
    today = with_routes(plan.problem, {"A": [{"Mill 1": 4, "Mill 2": 6}, ("Saw", 1)]})
    schedule = planned(today, previous=plan, now=4, recommended=0).schedule()
    assert times(schedule)["A", "1"] == ("Mill 1", 3, 7)
    assert times(schedule)["A", "2"] == ("Saw", 7, 8)
    assert not schedule.moved.any()


def test_a_running_step_that_has_left_the_file_counts_as_finished(plan, caplog):
    today = with_routes(plan.problem, {"A": [Operation({"Saw": 1}, 3)], "C": None})
    result = planned(today, previous=plan, now=4, recommended=0)
    assert times(result.schedule())["A", "3"] == ("Saw", 4, 5)
    assert "A (step 2) on Mill 1 is no longer in the file, so it counts as finished" in caplog.text
    assert "C is cancelled while it runs on Saw." in texts(result)


def test_a_machine_that_is_gone_keeps_its_past_and_gets_no_more_work(plan, tmp_path):
    routes = {
        job: [
            Operation(
                {"Mill 3" if "Mill" in m else m: t for m, t in step.modes.items() if m != "Mill 2"}
            )
            for step in route
        ]
        for job, route in zip(plan.problem.jobs, plan.problem.routes, strict=True)
    }
    result = planned(with_routes(plan.problem, routes), previous=plan, now=2, recommended=0)
    assert_result(result, plan.schedule())
    assert {row.machine for row in rows(result.schedule())} == {"Saw", "Paint", "Mill 2", "Mill 3"}
    assert result.recommended.machines.count("Mill 2") == 1
    assert result.values[0, -1] == 2
    assert {"New machines: Mill 3.", "No longer in the file: Mill 1, Mill 2."} <= {*texts(result)}


def test_the_old_queues_are_kept_round_a_new_link_between_jobs():
    shop = JobShop({"A": [("Saw", 1)], "B": [("Saw", 1)], "C": [("Mill", 1)], "D": [("Mill", 1)]})
    old = result_of_sequence(shop, "ABCD")
    kept = planned(shop.replace(after={"A": "D"}), previous=old, recommended=0)
    assert (kept.recommended.sequence, kept.values[0, -1]) == (tuple("CDAB"), 0)
    assert texts(kept) == ["A comes after D (was no job)."]
    deadlocked = planned(shop.replace(after={"A": "B"}), previous=old, recommended=0)
    assert deadlocked.values[0, -1] == 2
    assert_result(deadlocked, old.schedule())


def test_what_differs_in_a_job_shop_is_told(plan):
    today = worked_example(
        wait=2, speeds={"Saw": 0.5}, only={"Mill 2": "B"}, open="Saw=20..22", setups={"Saw": 1}
    )
    assert texts(planned(today, previous=plan)) == [
        "B has changed: step 2 takes 4 on Paint, wait 2 (was 4 on Paint).",
        "C has changed: step 1 takes 2 on Paint, wait 2 (was 2 on Paint).",
        "Saw is open for overtime 20 to 22.",
        "The speed of Saw is 0.5 (was 1).",
        "Mill 2 takes B (was all families).",
        "The set-up times are others.",
    ]


def test_a_step_before_one_that_has_started_is_refused(plan):
    route = [Operation({"Paint": 1}, "0"), *plan.problem.routes[0]]
    with pytest.raises(sifsga.InputError, match="A has started on step 1 but not on step 0"):
        planned(with_routes(plan.problem, {"A": route}), previous=plan, now=1)
    with pytest.raises(sifsga.InputError, match="another shop: its machines are Saw"):
        planned(JobShop({"A": [("Press", 1)]}), previous=plan)


def test_a_flow_shops_plan_goes_on_in_a_job_shop_and_a_job_shops_plan_in_a_flow_shop():
    for seed in range(25):
        flow = real_shop(seed, flow="buffered")
        flow = flow.replace(times=flow.times + 1)
        old = result_of_sequence(flow)
        now = old.schedule().makespan // 3
        converted = planned(JobShop.from_flow_shop(flow), seed, old, now, recommended=0)
        assert_result(converted, old.schedule())
        assert times(converted.schedule()) == times(old.schedule())
        overtaking = planned(JobShop.from_flow_shop(flow), seed, old, now)
        again = planned(flow, seed, overtaking, 2 * now, recommended=0)
        assert times(again.schedule()) == times(overtaking.schedule())


def test_a_job_that_is_put_first_is_finished_as_if_no_other_were_free_to_delay_it():
    for seed in range(60):
        shop, draw = some_shop(seed, jobs=5)
        old = planned(shop, seed)
        last = max(rows(old.schedule()), key=lambda row: row.start)
        now, job = draw.randint(0, int(last.start)), last.job
        result = planned(shop, seed, old, now, first=shop.jobs[job])
        remaining = result.replan.remaining
        urgent = type(remaining)(remaining.shop, remaining.state, [job])
        deadline = urgent.ticks.deadline[job] / urgent.ticks.per_time
        assert urgent.obeys_first(urgent.starts).all()
        assert_result(result, old.schedule())
        assert all(completions(result.schedule(row))[job] <= deadline for row in (0, 1))
        if not (shop.has_setups or shop.after or shop.tools):  # then no plan can do better
            others = remaining.random_solutions(5, seed)
            assert all(completions(remaining.schedule_of(row))[job] >= deadline for row in others)


def test_other_jobs_stay_ahead_of_one_that_is_put_first_where_they_do_no_harm():
    shop = JobShop({"A": [("Mill", 2)], "B": [("Mill", 4)], "Rush": [("Saw", 5), ("Mill", 1)]})
    schedule = planned(shop, first="Rush", recommended=0).schedule()
    assert completions(schedule) == {0: 2, 1: 10, 2: 6}


def test_a_finished_job_cannot_be_put_first(plan):
    with pytest.raises(sifsga.InputError, match="B cannot be put first: it is already finished"):
        planned(plan.problem, previous=plan, now=7, first="B")
    with pytest.raises(sifsga.InputError, match="B cannot be put first: its last operation has"):
        planned(plan.problem, previous=plan, now=5, first="B")


def test_a_new_jobs_earliest_finish_is_the_one_that_putting_it_first_gives(plan):
    today = with_routes(plan.problem, {"Rush": [("Paint", 1), {"Mill 1": 2, "Mill 2": 2}]})
    result = planned(today, previous=plan, now=1, recommended=0)
    [(job, earliest)] = earliest_schedules(result.replan, result.schedule())
    rushed = planned(today, previous=plan, now=1, first="Rush").schedule()
    assert completions(earliest)[job] == completions(rushed)[job] == 5
    assert completions(result.schedule())[job] == 10
    assert_plan(earliest, {}, plan.schedule())
    assert_past_kept(plan.schedule(), rushed)


def test_own_objectives_see_the_past_and_a_plan_can_be_replanned_after_its_end(plan):
    def started(schedule):
        return np.count_nonzero(schedule.start < schedule.now)

    shop = plan.problem.replace(objectives=["makespan", started])
    assert planned(shop, previous=plan, now=1).values[0].tolist() == [10, 3, 0]
    assert planned(shop, previous=plan, now=99).values.tolist() == [[10, 8, 0]] * 4
