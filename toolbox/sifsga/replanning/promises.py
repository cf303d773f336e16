"""What an old plan promised, and how a new one departs from that."""

from typing import NamedTuple

import numpy as np

from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.jobshop.shop_state import Queued
from sifsga.problems.operation_table import indices_of, values_at
from sifsga.problems.schedule import Schedule
from sifsga.problems.shop import Shop
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.working_time import round_times, time_unit_ratio
from sifsga.results.handed_out import HandedOut


def handed_out(old: OldPlan, shop: Shop, now: float) -> HandedOut:
    """What a plan that is aligned with today's shop promised. Its corrections are no part of it."""
    jobs = indices_of(old.jobs, shop.jobs)
    completion = np.full(len(old.jobs), -np.inf)
    ends = np.where(np.isnan(old.planned_end), old.end, old.planned_end)
    np.maximum.at(completion, old.job, ends)
    is_kept = (jobs >= 0) & np.isfinite(completion)
    jobs, completion = jobs[is_kept], completion[is_kept]

    # The old shop knows the waits and due dates of that time. Today's stand in where it does not.
    names = [shop.jobs[job] for job in jobs]
    wait = np.zeros(len(jobs))
    due = np.full(len(jobs), np.nan)
    for known in filter(None, (shop, old.shop)):
        index = indices_of(names, known.jobs)
        rows = index >= 0
        ratio = time_unit_ratio(known.time_unit, shop.time_unit)
        if isinstance(known, JobShop):
            wait[rows] = [known.routes[job][-1].wait * ratio for job in index[rows]]
        if known.due is not None:
            due[rows] = known.due[index[rows]] * ratio
    completion = round_times(completion + wait)
    return HandedOut(jobs, completion, completion > round_times(due), queued(old, shop, now))


def queued(old: OldPlan, shop: Shop, now: float) -> Queued:
    """The plan's operations that have not started and are still to do, in their planned order."""
    routes = shop.route_table()
    operation = old.rows_in(routes)
    is_to_do = ~np.isnan(values_at(routes.time, operation, np.nan))
    rows = np.flatnonzero(is_to_do & (old.start >= now))
    is_added = np.isnan(old.planned_start)
    start = np.where(is_added, old.start, old.planned_start)
    end = np.where(is_added, old.end, old.planned_end)
    # Times cannot show the order of operations that take none, nor who has which copy of a tool.
    keys = (operation, end, start) if old.turn is None else (start, old.turn)
    if old.labels is None:
        keys = (end, start)
    rows = rows[np.lexsort([key[rows] for key in keys])]
    return Queued(operation[rows], old.machine[rows], old.unit[rows], start[rows])


class PromiseChange(NamedTuple):
    """A job of the old plan, as it was handed out and in a new plan.

    Attributes:
        job: Its name.
        completion_handed_out: When it was to be finished.
        completion: When it is finished in the new plan.
        was_late: Whether it was to be late.
        lateness: Its lateness in the new plan; None without due dates.
        moved: How many of its operations have moved.
        machine_changes: The old and the new machine of each that is on another, as in "Saw #2".
    """

    job: str
    completion_handed_out: float
    completion: float
    was_late: bool
    lateness: float | None
    moved: int
    machine_changes: list[tuple[str, str]]

    @property
    def delay(self) -> float:
        return round(self.completion - self.completion_handed_out, 9)

    @property
    def becomes_late(self) -> bool:
        return (self.lateness or 0) > 0 and not self.was_late

    @property
    def becomes_on_time(self) -> bool:
        return (self.lateness or 0) <= 0 and self.was_late

    @property
    def is_changed(self) -> bool:
        return bool(self.delay or self.moved or self.becomes_late or self.becomes_on_time)


def promise_changes(promised: HandedOut, schedule: Schedule) -> list[PromiseChange]:
    """A change for every job that is in both plans, in the old plan's order."""
    shop = schedule.shop
    old = promised.queued
    rows = promised.queued_rows(schedule)
    moved = np.bincount(schedule.job[rows], promised.moved(schedule), len(shop.jobs)).astype(int)

    def name(machine: int, unit: int) -> str:
        return shop.machines[machine] + f" #{unit}" * bool(unit > 1 or shop.units[machine] > 1)

    machine_changes: list[list[tuple[str, str]]] = [[] for _ in shop.jobs]
    for index in np.flatnonzero(promised.is_on_other_unit(schedule)).tolist():
        row = rows[index]
        pair = (
            name(old.machine[index], old.unit[index]),
            name(schedule.machine[row], schedule.unit[row]),
        )
        machine_changes[schedule.job[row]].append(pair)
    position = schedule.order.argsort()[promised.jobs]
    lateness = schedule.lateness
    columns = (
        [shop.jobs[job] for job in promised.jobs],
        promised.completion.tolist(),
        schedule.completion[position].tolist(),
        promised.is_late.tolist(),
        [None] * len(position) if lateness is None else lateness[position].tolist(),
        moved[promised.jobs].tolist(),
        [machine_changes[job] for job in promised.jobs],
    )
    return list(map(PromiseChange._make, zip(*columns, strict=True)))
