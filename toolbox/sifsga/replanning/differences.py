"""List the ways in which today's shop differs from that of the old plan."""

import re
from collections.abc import Iterator
from itertools import groupby

import numpy as np

from sifsga.problems.calendar import time_text
from sifsga.problems.flowshop import FlowShop
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.operation_table import indices_of
from sifsga.problems.shop import Shop
from sifsga.replanning.job_shop_differences import (
    resource_differences,
    route_differences,
    setup_rules_differ,
)
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.working_time import round_times, time_unit_ratio
from sifsga.results.replan import Difference, DifferenceKind
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.errors import listed

_DATE_VERBS: dict[DifferenceKind, str] = {"due": "due", "release": "released"}
_JOB_DATA = {
    "families": "family",
    "inventory_rate": "inventory rate",
    "tardiness_rate": "tardiness rate",
}


def differences(old: OldPlan, shop: Shop, now: float) -> tuple[Difference, ...]:
    """What differs from an aligned plan. Without its shop, only new and removed jobs are told."""
    found = list(_new_and_removed_jobs(old, shop, now))
    if old.shop is not None:
        found += _dates(old.shop, shop)
        if isinstance(shop, JobShop):
            found += route_differences(old, old.shop, shop, now)
        else:
            found += _times(old.shop, shop)
        found += _closures(old.shop, shop)
        found += _settings(old.shop, shop)
    return tuple(found)


def _new_and_removed_jobs(old: OldPlan, shop: Shop, now: float) -> Iterator[Difference]:
    for job in np.flatnonzero(indices_of(shop.jobs, old.jobs) < 0).tolist():
        name = shop.jobs[job]
        due = "" if shop.due is None else f", due {time_text(shop.due[job], shop.calendar)}"
        yield Difference("new", name, f"{name} is new{due}.")
    for job in np.flatnonzero(indices_of(old.jobs, shop.jobs) < 0).tolist():
        name = old.jobs[job]
        rows = np.arange(*old.job.searchsorted([job, job + 1]))
        is_started = old.start[rows] < now
        running = rows[is_started & (old.end[rows] > now)]
        if len(running):
            machine = old.machines[old.machine[running[0]]]
            yield Difference("cancelled", name, f"{name} is cancelled while it runs on {machine}.")
        elif is_started.all():
            yield Difference("finished", name, f"{name} is finished, and no longer in the file.")
        else:
            yield Difference("cancelled", name, f"{name} is cancelled.")


def _common_jobs(old: Shop, shop: Shop) -> tuple[IntArray, IntArray]:
    """The jobs that both shops have, as indices in the one and in the other, in today's order."""
    old_jobs = indices_of(shop.jobs, old.jobs)
    jobs = np.flatnonzero(old_jobs >= 0)
    return old_jobs[jobs], jobs


def _in_time_unit(times: FloatArray, old: Shop, shop: Shop) -> FloatArray:
    return round_times(times * time_unit_ratio(old.time_unit, shop.time_unit))


def _dates(old: Shop, shop: Shop) -> Iterator[Difference]:
    old_jobs, jobs = _common_jobs(old, shop)
    for kind, verb in _DATE_VERBS.items():
        before, today = getattr(old, kind), getattr(shop, kind)
        if before is None or today is None:
            continue
        before, today = _in_time_unit(before[old_jobs], old, shop), today[jobs]
        for index in np.flatnonzero(~np.isclose(before, today, rtol=1e-12)):
            name = shop.jobs[jobs[index]]
            date, old_date = (time_text(times[index], shop.calendar) for times in (today, before))
            yield Difference(kind, name, f"{name} is {verb} {date}, not {old_date}.")


def _times(old: Shop, shop: Shop) -> Iterator[Difference]:
    old_routes, routes = old.route_table(), shop.route_table()
    old_row = routes.rows_in(old_routes)
    before = _in_time_unit(old_routes.time[old_row], old, shop)
    is_changed = (old_row >= 0) & ~np.isclose(before, routes.time, rtol=1e-12, equal_nan=True)
    for job, rows in groupby(np.flatnonzero(is_changed), key=lambda row: routes.job[row]):
        parts = [
            f"{shop.machines[routes.machine[row]]} {_duration_text(routes.time[row])} "
            f"(was {_duration_text(before[row])})"
            for row in rows
        ]
        name = shop.jobs[job]
        yield Difference("times", name, f"{name} has other times: {listed(parts)}.")


def _duration_text(time: float) -> str:
    return "skipped" if np.isnan(time) else f"{time:.6g}"


def _closures(old: Shop, shop: Shop) -> Iterator[Difference]:
    for name, state in (("closed", "closed"), ("open", "open for overtime")):
        for one, other, verb in ((shop, old, "is"), (old, shop, "is no longer")):
            shared = set(getattr(other, name) or ())
            for text in getattr(one, name) or ():
                if text not in shared:
                    machine, _, span = text.rpartition("=")
                    when = span.replace("..", " to ")
                    sentence = f"{machine or 'The shop'} {verb} {state} {when}."
                    yield Difference("closed", machine, sentence)


def _settings(old: Shop, shop: Shop) -> Iterator[Difference]:
    old_settings = _settings_as_text(old)
    for name, value in _settings_as_text(shop).items():
        if isinstance(shop, JobShop):  # its machines have no order, and are compared below
            parts = (sorted(re.split("[,;] ", text)) for text in (value, old_settings[name]))
            if name == "Stages" or next(parts) == next(parts):
                continue
        if value != old_settings[name]:
            yield Difference("shop", name, f"{name}: {value} (was {old_settings[name]}).")
    if isinstance(shop, JobShop):
        yield from resource_differences(old, shop)
    old_jobs, jobs = _common_jobs(old, shop)
    for name, subject in _JOB_DATA.items():
        before, today = getattr(old, name), getattr(shop, name)
        if before is not None and today is not None:
            changed = jobs[np.take(before, old_jobs) != np.take(today, jobs)]
            if names := [shop.jobs[job] for job in changed]:
                yield Difference("shop", subject, f"Another {subject}: {listed(names)}.")
    if _setups_differ(old, shop):
        yield Difference("shop", "set-ups", "The set-up times are others.")


def _settings_as_text(shop: Shop) -> dict[str, str]:
    units = zip(shop.machines, shop.units, strict=True)
    parallel = [f"{machine} × {count}" for machine, count in units if count > 1]
    return {
        "Stages": listed(shop.machines),
        "Parallel machines": ", ".join(parallel) or "none",
        "Shifts": "; ".join(shop.shifts) or "always",
        "Flow": shop.flow,
        "Batch size": str(shop.batch_size),
        "Due dates": "none" if shop.due is None else "given",
    }


def _setups_differ(old: Shop, shop: Shop) -> bool:
    """Compare the set-ups between the jobs that both have; in a large shop, between 300 of them."""
    if not (isinstance(old, FlowShop) and isinstance(shop, FlowShop)):
        return setup_rules_differ(old, shop)
    tables = []
    for one, jobs in zip((old, shop), _common_jobs(old, shop), strict=True):
        ticks = one.ticks
        if ticks.setups is None or ticks.family is None or ticks.to_family is None:
            return (old.setups is None) != (shop.setups is None)
        sample = jobs[:: len(jobs) // 300 + 1]
        table = ticks.setups[:, ticks.family[sample, None], ticks.to_family[sample]]
        table = table * ~np.eye(len(sample), dtype=bool)  # no job follows itself
        tables.append(_in_time_unit(table / ticks.per_time, one, shop))
    return old.machines == shop.machines and not np.allclose(tables[0], tables[1])
