"""The six rules of docs/replanning.md, over random shops, mixes and moments."""

import random
from itertools import permutations

import numpy as np
import pytest

import sifsga
import twin
import walker
from feasibility import assert_feasible, operations, working_time
from real_shops import MIXES, OBJECTIVES, family_of, real_shop
from sifsga.pareto import nondominated
from sifsga.replanning.summary import replan_summary
from sifsga.results.from_sequence import result_of_sequence
from sifsga.results.result import timetable_of

PER_JOB = (
    "times",
    "jobs",
    "due",
    "release",
    "inventory_rate",
    "tardiness_rate",
    "skips",
    "families",
)


def replan(shop, old, now, **options):
    """With an algorithm that compiles nothing. The rules hold whatever searches."""
    usual = {
        "algorithm": "random_search",
        "evaluations": 20,
        "seed": 1,
        "front_size": "all",
        "progress": False,
    }
    return sifsga.solve(shop, previous=old, now=now, **usual | options)


def only(shop, jobs):
    def part(rule):
        if isinstance(rule, dict) and "table" not in rule:
            return {
                key: value[jobs] if key == "per_job" else part(value) for key, value in rule.items()
            }
        return rule

    columns = {
        name: np.array(getattr(shop, name))[jobs]
        for name in PER_JOB
        if getattr(shop, name) is not None
    }
    return shop.replace(setups=part(shop.setups), **columns)


def week(seed, **mix):
    """An old plan, a moment in it, and a shop with other jobs and perhaps a breakdown."""
    draw, whole = random.Random(seed), real_shop(seed, **mix)
    before = [job for job in range(whole.size) if not job or draw.random() < 0.8]
    today = [job for job in range(whole.size) if not job or draw.random() < 0.85]
    old = result_of_sequence(only(whole, before), draw.sample(range(len(before)), len(before)))
    moments = timetable_of(old).start.ravel().tolist()
    now = max(0, int(draw.choice(moments)) + draw.randint(-2, 3))
    shop = only(whole, draw.sample(today, len(today)))
    if shop.flow in ("buffered", "blocking") and draw.random() < 0.5:
        shop = shop.replace(
            closed=[*shop.closed, f"{draw.choice(shop.machines)}={now}..{now + draw.randint(1, 6)}"]
        )
    return old, now, shop


def by_name(table):
    return {
        (table.shop.jobs[operation.job], operation.stage): operation
        for operation in operations(table)
    }


def moved(old, new):
    kept = [job for job in old if job in new]
    return sum(
        abs(place - kept.index(job)) for place, job in enumerate(job for job in new if job in kept)
    )


def assert_keeps_the_past(old, table, now):
    before = timetable_of(old)
    shop, planned = table.shop, by_name(before)
    begun = {(shop.machines[o.stage], o.setup_start) for o in planned.values() if o.setup}
    begun |= {
        (m.stage, m.setup_start)
        for m in (old.replan.past.machines if old.replan else ())
        if m.setup
    }
    for key, operation in by_name(table).items():
        was = planned.get(key)
        if was is None or was.start >= now:
            assert operation.start >= now
            assert (
                operation.setup_start >= now
                or (shop.machines[key[1]], operation.setup_start) in begun
            )
        elif was.end <= now:
            assert (operation.unit, operation.start, operation.end) == (
                was.unit,
                was.start,
                was.end,
            )
        else:
            assert (operation.unit, operation.start) == (was.unit, was.start)
            assert working_time(shop, was.stage, now, operation.end) == working_time(
                before.shop, was.stage, now, was.end
            )


def setups_begun(old, now, shop, result):
    """The set-ups that had begun by now for a job that had not: (stage, unit, start, duration)."""
    in_state = {
        (shop.machines.index(unit.stage), unit.unit, unit.setup_start, unit.setup)
        for unit in result.replan.past.machines
        if unit.setup
    }
    in_old_plan = {
        (was.stage, was.unit, was.setup_start, was.setup)
        for (job, _), was in by_name(timetable_of(old)).items()
        if job in shop.jobs and was.setup and was.setup_start < now <= was.start
    }
    # An old plan that is itself a replan may have a set-up that is in none of its rows.
    assert in_state >= in_old_plan if old.replan else in_state == in_old_plan
    return in_state


def total_setup_time(table, begun):
    """The set-ups in the timetable, and those that were begun but that no operation uses."""
    used = {(o.stage, o.unit, o.setup_start, o.setup) for o in operations(table)}
    return table.setup.sum() + sum(duration for *_, duration in begun - used)


def assert_follows_the_rules(old, now, shop, result):
    before, sequence = timetable_of(old), old.recommended.sequence
    started = [
        place
        for place, job in enumerate(sequence)
        if job in shop.jobs and before.start[place][before.present[place]][0] < now
    ]
    standing = [
        job
        for job in sequence[: max(started, default=-1) + 1]
        if job in shop.jobs and not shop.parallel
    ]
    begun = setups_begun(old, now, shop, result)
    for row, point in enumerate(result.front):
        table = timetable_of(result, row)
        values = dict(zip(result.objectives, point.values, strict=True))
        assert_feasible(shop, table, now)
        assert_keeps_the_past(old, table, now)
        assert list(point.sequence[: len(standing)]) == standing
        assert values.pop("moved") == moved(sequence, point.sequence)
        assert values == walker.values_of(
            shop, table.order.tolist(), table.completion.tolist(), total_setup_time(table, begun)
        )


@pytest.mark.parametrize("flow", MIXES)
def test_a_replan_of_a_changed_shop_follows_the_rules_and_so_does_the_next(flow):
    for seed in range(70 if flow == "buffered" else 20):
        print(seed)
        old, now, shop = week(seed, flow=flow)
        result = replan(shop, old, now)
        assert_follows_the_rules(old, now, shop, result)
        assert result.values[:, -1].min() == 0
        later = now + seed % 7
        assert_follows_the_rules(result, later, shop, again := replan(shop, result, later))
        assert (again.values[:, :-1] <= result.recommended.values[:-1]).all(axis=1).any()


@pytest.mark.parametrize("flow", MIXES)
def test_if_nothing_has_changed_carrying_on_is_the_old_plan(flow):
    for seed in range(70 if flow == "buffered" else 20):
        print(seed)
        old, now, _ = week(seed, flow=flow)
        result = replan(old.problem, old, now, evaluations=1)
        assert operations(result.replan.carry_on) == operations(timetable_of(old))
        assert result.replan.carry_on_values == (*old.recommended.values, 0)
        assert (result.values <= result.replan.carry_on_values).all(axis=1).any()
        assert not result.replan.differences


def unstarted(result):
    remaining = result.replan.remaining
    return [
        remaining.shop.jobs[job]
        for job in remaining.free
        if not remaining.state.log.unit[job].any()
    ]


def test_first_jobs_come_before_all_that_have_not_started():
    for seed in range(30):
        print(seed)
        old, now, shop = week(seed)
        waiting = unstarted(replan(shop, old, now, evaluations=1))
        first = waiting[::-1][:2]
        result = replan(shop, old, now, first=first)
        assert_follows_the_rules(old, now, shop, result)
        for point in result.front:
            assert [job for job in point.sequence if job in waiting][:2] == first


def brute_force(old, now, shop):
    """For a shop with the same jobs and calendar, and one machine to a stage."""
    planned = operations(timetable_of(old))
    order, placed, setups = timetable_of(old).order.tolist(), {}, 0
    for o in planned:
        if o.start < now:
            placed[o.job, o.stage] = walker.Operation(1, o.start, o.end, o.setup)
    standing = max((order.index(job) + 1 for job, _ in placed), default=0)
    for remaining in permutations([*order[standing:], *range(len(order), shop.size)]):
        machines, setups = [[walker.Machine(now)] for _ in shop.machines], 0
        for o in planned:
            machine = machines[o.stage][0]
            if o.start < now:
                machine.free, machine.family = (
                    max(now, o.end),
                    family_of(shop, o.job) if o.work else machine.family,
                )
            elif o.setup and o.setup_start < now:
                machine.free, machine.family, machine.prepared = (
                    max(now, o.setup_end),
                    family_of(shop, o.job),
                    o.job,
                )
                setups += o.setup
        walk = walker.Walk(shop, [*order[:standing], *remaining], placed, machines)
        setups += sum(operation.setup for operation in walk.placed.values())
        values = walker.values_of(
            shop, walk.order, [walk.completion(job) for job in walk.order], setups
        )
        yield (*(values[name] for name in OBJECTIVES), moved(order, walk.order))


def rush_order(seed, **mix):
    shop = real_shop(seed, jobs=6, **mix)
    old = result_of_sequence(only(shop, list(range(5))), random.Random(seed).sample(range(5), 5))
    return old, int(timetable_of(old).start[1].min()) + 1 + seed % 5, shop


@pytest.mark.parametrize("flow", MIXES)
def test_every_order_of_the_free_jobs_scores_as_in_an_hour_by_hour_simulation(flow):
    for seed in range(12):
        print(seed)
        features = [
            feature
            for feature in MIXES[flow]
            if feature != "parallel" and random.Random(f"{seed}{feature}").random() < 0.7
        ]
        old, now, shop = rush_order(seed, flow=flow, features=features)
        remaining = replan(shop, old, now, evaluations=1).replan.remaining
        found = remaining.evaluate(list(permutations(range(remaining.size))))
        assert sorted(map(tuple, found.tolist())) == sorted(brute_force(old, now, shop))


def test_the_solvers_front_is_that_of_brute_force():
    for seed in range(5):
        old, now, shop = rush_order(seed, flow="buffered", features=["release"])
        result = replan(shop, old, now, algorithm="solver")
        assert result.proven
        assert {point.values for point in result.front} == twin.pareto(brute_force(old, now, shop))


def test_the_front_of_eight_free_jobs_is_that_of_every_order():
    shop = real_shop(0, jobs=9, flow="buffered", features=["release"])
    old = result_of_sequence(only(shop, list(range(8))))
    result = replan(shop, old, timetable_of(old).start[0, 0] + 1, algorithm="solver")
    values = result.replan.remaining.evaluate(list(permutations(range(8))))
    assert (result.replan.remaining.size, result.proven) == (8, True)
    assert {point.values for point in result.front} == set(
        map(tuple, values[nondominated(values)].tolist())
    )


def test_a_new_jobs_earliest_completion_is_that_of_its_best_place():
    for seed in range(12):
        old, now, shop = rush_order(seed)
        result = replan(shop, old, now)
        remaining, table = result.replan.remaining, timetable_of(result)
        others = [job for job in remaining.order(table.order) if remaining.free[job] != 5]
        tables = [
            remaining.timetable(
                remaining.sequence(np.insert(np.int32(others), place, remaining.size - 1))
            )
            for place in range(remaining.size)
        ]
        summary = replan_summary(result.replan, result.schedule())
        [rush] = summary["new_jobs"]
        assert rush["completion"] == table.completion[table.order == 5]
        assert rush["earliest"] == min(t.completion[t.order == 5] for t in (*tables, table))
        assert (
            sum(abs(change["moved"]) for change in summary["changes"])
            == result.recommended.values[-1]
        )
