"""What holds for every plan, on random shops with every feature."""

import random

import numpy as np
import pytest

import feasibility
import job_checker
import sifsga
from job_results import planned
from job_shops import FEATURES, job_shop
from plans import assert_frozen, finish, operations, plan, values, with_job
from real_shops import real_shop
from sifsga.replanning.summary import replan_summary
from sifsga.results.result import timetable_of
from sifsga.results.stored import as_json

# Without operations of no time, whose order no schedule shows, and rules that list every job.
PLAIN = [each for each in FEATURES if each not in ("zeros", "only", "setups")]


def any_job_shop(seed, allowed=PLAIN, jobs=None):
    draw = random.Random(seed)
    features = [feature for feature in allowed if draw.random() < 0.5]
    shop = job_shop(seed, jobs or draw.randint(4, 9), features)
    return shop.replace(objectives=None, tardiness_rate=draw.choice([2, shop.tardiness_rate]))


def a_moment(schedule, seed):
    return random.Random(seed).randint(0, int(0.6 * schedule.start.max()))


def assert_no_worse(result, baseline):
    got = values(result)
    assert got["tardiness_cost"] <= baseline["tardiness_cost"] + 1e-9
    if len(set(result.problem.tardiness_rate)) == 1:
        assert got["late_jobs"] <= baseline["late_jobs"]
    if (result.values[:, 0] == 0).any():
        assert got["late_jobs"] == 0


@pytest.mark.parametrize("seed", range(20))
def test_a_first_plan_is_never_worse_than_due_date_order(seed):
    shop = job_shop(seed).replace(objectives=None)
    result = plan(shop, random.Random(seed).choice([1, 50, 2000]))
    job_checker.assert_result(result)
    assert_no_worse(result, job_checker.objectives(shop.schedule_of(shop.due_date_order())))


@pytest.mark.parametrize("seed", range(30))
def test_a_replan_keeps_the_past_and_the_frozen_period_and_is_never_worse_than_carrying_on(seed):
    draw = random.Random(seed)
    shop = any_job_shop(seed)
    old = plan(shop, 1000)
    now = a_moment(old.schedule(), seed)
    down = draw.choice(shop.machines)
    today = with_job(shop, draw.choice(shop.jobs), "Rush", now + 10)
    today = today.replace(closed=[*shop.closed, f"{down}={now}..{now + 4}"])
    until = draw.choice([None, now + draw.randint(1, 30)])
    freeze = until and (shop.calendar.date(until) if shop.calendar else until - now)
    first = draw.choice([None, "Rush"])
    result = plan(today, 2000, previous=old, now=now, freeze=freeze, first=first, front_size=8)

    job_checker.assert_result(result, old.schedule())
    carrying_on = result.replan.carry_on_schedule
    assert_no_worse(result, job_checker.objectives(carrying_on))
    if not first:
        assert (
            result.values[:, -1].min()
            == 0
            == job_checker.moved_operations(old.schedule(), carrying_on)
        )
    if until:
        for schedule in (carrying_on, *map(result.schedule, range(len(result.values)))):
            assert_frozen(old.schedule(), schedule, result.planning.frozen_until, closed=[down])


@pytest.mark.parametrize("seed", range(15))
def test_with_nothing_changed_an_on_time_plan_comes_back_as_it_was(seed):
    shop = job_shop(seed, jobs=7).replace(objectives=None)
    previous = planned(shop, seed)  # a random plan, which any search could improve
    old = previous.schedule()
    shop = shop.replace(due=old.completion[old.order.argsort()] + seed % 3)
    new = plan(shop, 3000, previous=previous, now=a_moment(old, seed))
    assert operations(new.schedule()) == operations(old)


@pytest.mark.parametrize("seed", range(20))
def test_the_promised_earliest_finish_is_the_one_that_first_delivers(seed):
    # Another job can shorten a set-up, and so let a job finish even sooner.
    shop = any_job_shop(seed, [each for each in PLAIN if each != "own_setups"])
    old = plan(shop, 1000)
    now = a_moment(old.schedule(), seed)
    today = with_job(shop, shop.jobs[seed % 4], "Rush", 10_000)
    options = {"previous": old, "now": now, "freeze": 6 if seed % 2 else None, "front_size": 5}
    free = plan(today, 1000, **options)
    [promised] = replan_summary(free.replan, free.schedule(), free.planning)["new_jobs"]
    first = plan(today, 1000, first=["Rush"], **options)
    for row in range(len(first.values)):
        assert finish(first.schedule(row), "Rush") == pytest.approx(promised["earliest"])


@pytest.mark.parametrize("seed", range(8))
def test_a_job_that_is_under_way_can_be_put_first(seed):
    shop = any_job_shop(seed, ["choice", "shifts", "parallel"], jobs=9)
    previous = plan(shop, 500)
    old = previous.schedule()
    row = int(np.flatnonzero(old.step == 2)[0]) - 1
    job = shop.jobs[old.job[row]]
    result = plan(shop, 1000, previous=previous, now=old.start[row] + 1, first=job)
    job_checker.assert_result(result, old)
    assert finish(result.schedule(), job) <= finish(old, job)


@pytest.mark.parametrize("seed", range(8))
def test_overtaking_is_never_worse_than_the_best_plan_in_one_order(seed):
    shop = real_shop(seed, jobs=6, flow="buffered", features=["release", "skips"])
    shop = shop.replace(objectives=None)
    in_one_order = plan(shop, same_order=True, exact=True)
    result = plan(shop, 100_000, front_size="all")
    assert in_one_order.proven and isinstance(result.problem, sifsga.JobShop)
    job_checker.assert_plan(result.schedule(), values(result))
    assert (result.values[:, :2] <= in_one_order.recommended.values[:2]).all(axis=1).any()


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("features", [["release"], ["release", "parallel"]])
def test_a_replan_in_one_order_obeys_the_same_conditions(seed, features, tmp_path):
    shop = real_shop(seed, jobs=8, flow="buffered", features=features)
    shop = shop.replace(objectives=None, times=shop.times + 1)
    search = {"algorithm": "random_search"} if shop.parallel else {}  # spares compiling the solver
    old = plan(shop, 300, same_order=seed % 2 == 0 or bool(shop.parallel), **search)
    now = a_moment(old.schedule(), seed)
    today = with_job(shop, "J1", "Rush", 10_000)
    options = {"previous": old, "now": now, "same_order": True, "front_size": 6} | search
    options["freeze"] = 5 if isinstance(old.problem, sifsga.FlowShop) else None
    free = plan(today, 300, **options)
    first = plan(today, 300, first="Rush", **options)
    [promised] = replan_summary(free.replan, free.schedule(), free.planning)["new_jobs"]
    assert finish(first.schedule(), "Rush") == promised["earliest"]

    for result in (free, first):
        assert isinstance(result.problem, sifsga.FlowShop)
        assert_no_worse(
            result, dict(zip(result.objectives, result.replan.carry_on_values, strict=True))
        )
        for row, moved in enumerate(result.values[:, result.objectives.index("moved_operations")]):
            schedule = result.schedule(row)
            feasibility.assert_feasible(today, timetable_of(result, row), now)
            job_checker.assert_past_kept(old.schedule(), schedule)
            assert moved == job_checker.moved_operations(old.schedule(), schedule)
            assert_frozen(old.schedule(), schedule, now + (options["freeze"] or 0))
    (tmp_path / "result.json").write_text(as_json(first, first.problem))
    assert operations(sifsga.load(tmp_path).schedule()) == operations(first.schedule())


def test_a_seed_and_a_budget_give_the_same_plan_with_any_number_of_workers():
    shop = sifsga.random_shop(15, 4, seed=2)
    one, other = (plan(shop, 30_000, workers=workers) for workers in (1, 3))
    assert one.front == other.front and one.recommended_row == other.recommended_row
