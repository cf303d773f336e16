"""Whether a job shop's `Schedule` could be worked, and what its objectives are.

It knows the shop's constraints, and nothing of how plans are made. In a replan, what started before
now is taken as it is, and only must not overlap.
"""

import math
from collections import Counter, defaultdict, namedtuple
from itertools import pairwise

import pytest

import job_rules
from job_rules import Hours, family_of

Row = namedtuple("Row", "job step label machine unit start end work setup setup_start setup_end")
SLACK = 1e-6


def rows(schedule):
    """The operations, with `job` as an index, `step` from 0 and `machine` as a name."""
    machines = [schedule.shop.machines[machine] for machine in schedule.machine]
    labels = schedule.step.astype(str) if schedule.operation is None else schedule.operation
    first = schedule.job.tolist(), (schedule.step - 1).tolist(), labels.tolist(), machines
    others = (getattr(schedule, name).tolist() for name in Row._fields[4:])
    return [Row(*row) for row in zip(*first, *others, strict=True)]


def assert_result(result, old=None):
    """Every plan of a front is feasible and has its values. `old` is a replan's old schedule."""
    for row, values in enumerate(result.values):
        assert_plan(result.schedule(row), dict(zip(result.objectives, values, strict=True)), old)


def assert_plan(schedule, values, old=None):
    """A schedule is feasible, has these objectives by name, and keeps the past of `old`."""
    assert_feasible(schedule)
    expected = objectives(schedule)
    if old is not None:
        assert_past_kept(old, schedule)
        expected["moved_operations"] = moved_operations(old, schedule)
    for name, value in values.items():
        if name == "setup_time" and schedule.now:  # one that was made in vain is in no row
            assert value >= expected[name] - SLACK
        elif name in expected:
            assert value == pytest.approx(expected[name], abs=SLACK), name


def assert_feasible(schedule):
    shop, now = schedule.shop, schedule.now or 0
    hours = {machine: Hours(shop, machine) for machine in shop.machines}
    operations = rows(schedule)
    complete = completions(schedule)
    assert schedule.jobs.completion.tolist() == pytest.approx([complete[j] for j in schedule.order])
    for job, route in _grouped(operations, lambda row: row.job).items():
        assert [row.label for row in route] == [step.label for step in shop.routes[job]]
        before = (shop.after or {}).get(shop.jobs[job], ())
        ready = max([shop.release[job], *(complete[shop.jobs.index(name)] for name in before)])
        for row in route:
            assert row.start <= row.end + SLACK
            if row.start >= now:
                assert row.start >= ready - SLACK, row
                assert 1 <= row.unit <= shop.units[shop.machines.index(row.machine)]
                time, _ = job_rules.modes(shop, job, row.step)[row.machine]
                assert _is_close(row.work, time), row
                assert _is_close(hours[row.machine].between(row.start, row.end), time), row
            ready = row.end + shop.routes[job][row.step].wait
    for (machine, _), queue in queues(operations).items():
        _assert_queue(shop, hours[machine], queue, now)
    for tool, holders in _grouped(
        operations, lambda row: shop.routes[row.job][row.step].tool
    ).items():
        for row in holders if tool else ():
            others = [each for each in holders if each.start <= row.start < each.end - SLACK]
            assert row.start < now or len(others) <= shop.tools[tool], (tool, others)


def _assert_queue(shop, hours, queue, now):
    for one, other in pairwise(queue):
        assert one.end <= other.start + SLACK, (one, other)
    free, family = 0, None
    is_known = not now  # a cancelled job or a set-up may have come between, before now
    for row in queue:
        if row.setup:
            assert free - SLACK <= row.setup_start <= row.setup_end <= row.start + SLACK, row
            if row.setup_start >= now:
                assert _is_close(hours.between(row.setup_start, row.setup_end), row.setup), row
        if is_known:
            needed = job_rules.setup(shop, row.job, row.step, row.machine, family)
            assert _is_close(row.setup, needed), row
        if row.work:
            free, family, is_known = row.end, family_of(shop, row.job), row.end > now


def completions(schedule):
    """By the index of each job. The wait after its last operation counts."""
    routes = schedule.shop.routes
    complete = {row.job: row.end + routes[row.job][row.step].wait for row in rows(schedule)}
    assert sorted(complete) == list(range(len(routes)))
    return complete


def objectives(schedule):
    """The built-in objectives by name, but for `moved_operations`."""
    shop = schedule.shop
    complete = completions(schedule)
    order = sorted(complete, key=lambda job: (round(complete[job], 7), job))
    batches = [order[at : at + shop.batch_size] for at in range(0, len(order), shop.batch_size)]
    due = [math.inf] * len(order) if shop.due is None else shop.due
    late = {job: complete[job] - due[job] for job in order if complete[job] > due[job]}
    workloads = Counter()
    for row in rows(schedule):
        workloads[row.machine, row.unit] += row.work
    return {
        "makespan": complete[order[-1]],
        "max_tardiness": max(late.values(), default=0),
        "inventory_cost": sum(
            shop.inventory_rate[job] * (complete[batch[-1]] - complete[job])
            for batch in batches
            for job in batch
        ),
        "tardiness_cost": sum(shop.tardiness_rate[job] * late[job] for job in late),
        "total_tardiness": sum(late.values()),
        "flow_time": sum(complete[job] - shop.release[job] for job in order),
        "late_jobs": len(late),
        "setup_time": sum(row.setup for row in rows(schedule)),
        "total_workload": sum(workloads.values()),
        "max_workload": max(workloads.values()),
    }


def assert_past_kept(old, new):
    """What had started keeps its machine, its start and any end that is past. No more starts."""
    before, after = _by_name(old), _by_name(new)
    for key, row in after.items():
        was = before.get(key)
        if was is None or was.start >= new.now:
            assert row.start >= new.now, row
            continue
        assert (row.machine, row.unit, row.start) == (was.machine, was.unit, was.start)
        assert row.end == was.end if was.end <= new.now else row.end >= new.now


def moved_operations(old, new):
    """Operations of no time may share a moment, and then no schedule shows their order."""
    before, after = _by_name(old), _by_name(new)
    counted = [key for key in after if key in before and before[key].start >= new.now]

    def places(by_name):
        name_of = {by_name[key]: key for key in counted}
        return {
            name_of[row]: (unit, name_of.get(previous))
            for unit, queue in queues(name_of).items()
            for previous, row in pairwise([None, *queue])
        }

    old_places, new_places = places(before), places(after)
    return sum(old_places[key] != new_places[key] for key in counted)


def queues(operations):
    """The rows of each (machine, unit), in the order in which it runs them."""
    in_order = sorted(operations, key=lambda row: (row.start, row.end))
    return _grouped(in_order, lambda row: (row.machine, row.unit))


def _by_name(schedule):
    return {(schedule.shop.jobs[row.job], row.label): row for row in rows(schedule)}


def _grouped(operations, key):
    groups = defaultdict(list)
    for row in operations:
        groups[key(row)].append(row)
    return groups


def _is_close(one, other):
    return math.isclose(one, other, rel_tol=1e-9, abs_tol=SLACK)
