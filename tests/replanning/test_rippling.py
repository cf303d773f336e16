"""One corrected end is enough: what cannot have started as planned shifts later."""

import random
from itertools import pairwise

import numpy as np
import pytest

import job_checker
import sifsga
from job_results import planned
from job_rules import Hours
from job_shops import FEATURES, job_shop
from plan_edits import Schedule, hand_out
from plans import operations
from real_shops import real_shop
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.resuming import resume
from sifsga.results.from_sequence import result_of_sequence

# Saw: A 0-2, B 2-4, C 4-6, D 6-8. Drill: A 2-3, B 4-5, C 6-7, D 8-9.
SHOP = sifsga.FlowShop([[2, 1]] * 4, jobs=list("ABCD"), machines=["Saw", "Drill"])


def carried_on(shop, old, now, **corrections):
    shop = shop.replace(objectives=["makespan"])
    return resume(shop, OldPlan.of(old).corrected(**corrections), now, []).replan.carry_on_schedule


def starts(schedule):
    return {key: row[2] for key, row in sorted(operations(schedule).items())}


@pytest.mark.parametrize("name", ["schedule.xlsx", "schedule.csv"])
def test_solve_takes_one_corrected_end(name, tmp_path, said):
    hand_out(result_of_sequence(SHOP), tmp_path)
    path = Schedule(tmp_path / name).correct("A", "Saw", end=5).save()
    new = sifsga.solve(SHOP, previous=path, now=7.5, evaluations=50, progress=False)
    assert list(starts(new.schedule()).values()) == [0, 5, 5, 7, 7, 9, 9, 11]
    before, notice = said().split("cannot have started as planned")
    assert before.endswith("6 operations ") and "B on Saw starts at 5." in notice
    assert "D on Saw has not started." in notice


def test_slack_takes_up_an_overrun_and_an_early_end_moves_nothing(said):
    old = result_of_sequence(SHOP)
    for end in (2.5, 4):
        assert starts(carried_on(SHOP, old, 20, ends={1: end})) == starts(old.schedule())
    assert not said()


def test_a_corrected_end_stays_while_its_start_shifts():
    schedule = carried_on(SHOP, result_of_sequence(SHOP), 20, ends={0: 3, 2: 4.5})
    assert operations(schedule)["B", 0][2:] == (3, 4.5)
    assert operations(schedule)["C", 0][2:] == (4.5, 6.5)


def test_a_late_start_pushes_what_was_planned_behind_it():
    schedule = carried_on(SHOP, result_of_sequence(SHOP), 20, starts={2: 4.5}, ends={2: 6.5})
    assert [starts(schedule)[job, 0] for job in "ABCD"] == [0, 4.5, 6.5, 8.5]


def test_the_next_steps_of_an_operation_that_has_not_started_have_not_either():
    schedule = carried_on(SHOP, result_of_sequence(SHOP), 8.5, starts={6: 9}, ends={6: 11})
    assert starts(schedule)["D", 0] >= 8.5 and starts(schedule)["D", 1] >= 10.5


@pytest.mark.parametrize(
    "corrections",
    [
        {"ends": {0: 5}, "starts": {2: 3}},
        {"ends": {0: 5, 2: 4.5}},
        {"ends": {0: 3}, "starts": {4: 4.5}},
    ],
)
def test_corrections_that_contradict_each_other_are_refused(corrections):
    with pytest.raises(sifsga.InputError, match="Two operations overlap"):
        carried_on(SHOP, result_of_sequence(SHOP), 20, **corrections)


@pytest.mark.parametrize("seed", range(30))
def test_in_a_job_shop_an_overrun_ripples_as_a_longer_operation_would(seed):
    draw = random.Random(seed)
    features = [each for each in FEATURES if each != "zeros" and draw.random() < 0.5]
    shop = job_shop(seed, 6, features)
    old = planned(shop, seed)
    before = old.schedule()
    row = draw.randrange(len(before))
    after = carried_on(shop, old, 1e5, ends={row: before.end[row] + draw.randint(1, 30)})

    rows = job_checker.rows(after)
    complete = job_checker.completions(after)
    for one, other in pairwise(rows):
        if one.job == other.job:
            assert other.start >= one.end + shop.routes[one.job][one.step].wait
    for each in rows:
        parts = (shop.after or {}).get(shop.jobs[each.job], ())
        assert all(each.start >= complete[shop.jobs.index(part)] for part in parts)
        tool = shop.routes[each.job][each.step].tool
        holders = [r for r in rows if tool and shop.routes[r.job][r.step].tool == tool]
        assert sum(r.start <= each.start < r.end for r in holders) <= (shop.tools or {}).get(
            tool, 0
        )
    queues = [job_checker.queues(job_checker.rows(each)) for each in (before, after)]
    overran = before.job[row], before.step[row] - 1
    for unit, queue in queues[0].items():
        assert [each[:2] for each in queues[1][unit]] == [each[:2] for each in queue]
        hours = Hours(shop, unit[0])
        for one, other in pairwise(queues[1][unit]):
            assert hours.between(one.end, other.start) >= other.setup - 1e-6
        for was, now in zip(queue, queues[1][unit], strict=True):
            assert now.start >= was.start
            assert was[:2] == overran or now.work == pytest.approx(was.work)


@pytest.mark.parametrize("seed", range(15))
def test_in_a_flow_shop_it_gives_the_times_of_the_shop_with_that_longer_time(seed):
    draw = random.Random(seed)
    shop = real_shop(seed, 6, draw.choice(["buffered", "blocking"]), ["release", "skips"])
    shop = shop.replace(times=shop.times + 1)
    old = result_of_sequence(shop)
    before = old.schedule()
    row = draw.randrange(len(before))
    times = shop.times.copy()
    times[before.job[row], before.machine[row]] += 9
    expected = result_of_sequence(shop.replace(times=times)).schedule()
    after = carried_on(shop, old, 1e5, ends={row: before.end[row] + 9})
    assert np.array_equal(after.start, expected.start) and np.array_equal(after.end, expected.end)
