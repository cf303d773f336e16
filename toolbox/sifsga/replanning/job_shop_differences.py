"""How today's job shop differs from the old shop in what only job shops have."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import numpy as np

from sifsga.problems.jobshop.routes import Operation, operation_text
from sifsga.problems.jobshop.setups import rules_by_machine
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.operation_table import indices_of
from sifsga.problems.setups import START, places_in
from sifsga.problems.shop import Shop
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.working_time import time_unit_ratio
from sifsga.results.replan import Difference
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import listed

_RESOURCES = {
    "speeds": ("The speed of {} is", 1),
    "tools": ("The count of {} is", None),
    "groups": ("The group {} has", None),
    "only": ("{} takes", "all families"),
    "after": ("{} comes after", "no job"),
}
"""For each argument, how a sentence about an entry begins, and what holds without an entry."""


def route_differences(
    old: OldPlan, before: Shop, shop: JobShop, now: float
) -> Iterator[Difference]:
    """For each job of an aligned plan, the steps that are new, gone or changed.

    A step that has started and has left the file is no difference.
    """
    ratio = time_unit_ratio(before.time_unit, shop.time_unit)
    old_routes = dict(zip(before.jobs, _routes_of(before), strict=True))
    routes = dict(zip(shop.jobs, shop.routes, strict=True))
    labels = np.asarray(old.labels).tolist()
    for job, group in groupby(range(len(labels)), key=old.job.tolist().__getitem__):
        name, rows = old.jobs[job], list(group)
        if name not in routes or len(old_routes.get(name, ())) != len(rows):
            continue  # the planner has added a row to the schedule
        steps = {labels[row]: step for row, step in zip(rows, old_routes[name], strict=True)}
        parts = []
        for step in routes[name]:
            if step.label not in steps:
                parts.append(f"step {step.label} is new ({operation_text(step)})")
            elif steps[step.label] != step or ratio != 1:
                was, text = operation_text(steps[step.label], ratio), operation_text(step)
                if was != text:
                    parts.append(f"step {step.label} takes {text} (was {was})")
        todays = {step.label for step in routes[name]}
        gone = [row for row in rows if labels[row] not in todays and old.start[row] >= now]
        parts += [f"step {steps[labels[row]].label} is gone" for row in gone]
        if parts:
            yield Difference("times", name, f"{name} has changed: {'; '.join(parts)}.")


def _routes_of(shop: Shop) -> Sequence[Sequence[Operation]]:
    if isinstance(shop, JobShop):
        return shop.routes
    routes: list[list[Operation]] = [[] for _ in shop.jobs]
    table = shop.route_table()
    for job, machine, time in zip(table.job, table.machine, table.time.tolist(), strict=True):
        if not np.isnan(time):
            routes[job].append(Operation({shop.machines[machine]: time}, len(routes[job]) + 1))
    return routes


def resource_differences(old: Shop, shop: JobShop) -> Iterator[Difference]:
    """The machines that are new or gone, and the changes in speeds, tools, groups and so on."""
    for one, other, verb in ((shop, old, "New machines"), (old, shop, "No longer in the file")):
        if names := [name for name in one.machines if name not in other.machines]:
            yield Difference("shop", "machines", f"{verb}: {listed(names)}.")
    known = {*old.jobs, *old.machines} & {*shop.jobs, *shop.machines}
    for argument, (beginning, default) in _RESOURCES.items():
        before, today = (getattr(each, argument, None) or {} for each in (old, shop))
        for name in before | today:
            was, value = before.get(name, default), today.get(name, default)
            if argument == "after" and name in before:  # a finished job may have left the file
                was = tuple(job for job in before[name] if job in shop.jobs) or default
            is_in_both = name in known if default else name in before and name in today
            if is_in_both and _value_text(was) != _value_text(value):
                text = f"{beginning.format(name)} {_value_text(value)} (was {_value_text(was)})."
                yield Difference("shop", name, text)


def _value_text(value: Any) -> str:
    if isinstance(value, tuple):
        return listed(sorted(value))
    return value if isinstance(value, str) else f"{value:g}"


def setup_rules_differ(old: Shop, shop: Shop) -> bool:
    """Whether some machine's rule gives other times between the jobs that both shops have."""
    jobs = sorted({*old.jobs} & {*shop.jobs})
    jobs = jobs[:: len(jobs) // 300 + 1]
    ratio = time_unit_ratio(old.time_unit, shop.time_unit)
    before, today = (
        dict(zip(one.machines, rules_by_machine(one), strict=True)) for one in (old, shop)
    )
    pairs = {
        (id(before[name]), id(rule)): (before[name], rule)
        for name, rule in today.items()
        if name in before
    }
    for old_rule, rule in pairs.values():
        was, times = _times(old_rule, old, jobs) * ratio, _times(rule, shop, jobs)
        if was.shape != times.shape or not np.allclose(was, times):
            return True
    return False


def _times(rule: Any, shop: Shop, jobs: list[str]) -> FloatArray:
    """What a rule says of these jobs, in a shape that depends on its form."""
    if not isinstance(rule, dict):
        return np.array(rule or 0.0)
    indices = indices_of(jobs, shop.jobs)
    if "per_job" in rule:
        return rule["per_job"][indices].ravel()
    places = places_in(rule, [(shop.families or shop.jobs)[job] for job in indices])
    start = np.zeros(len(rule["table"])) if rule[START] is None else rule[START]
    table = np.pad(np.vstack((start, rule["table"])), (0, 1))
    return np.nan_to_num(table[np.ix_(np.append(0, np.where(places < 0, -1, places + 1)), places)])
