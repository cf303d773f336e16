"""Shift the operations that cannot have started as planned, once others have been corrected."""

import logging
from collections import defaultdict
from dataclasses import replace

import numpy as np

from sifsga.problems.calendar import time_text
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.operation_table import values_at
from sifsga.problems.shop import Shop
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.working_time import WorkingTimeChange, round_times
from sifsga.support.text import counted, printable

MOST_LISTED = 50


def rippled(old: OldPlan, shop: Shop, now: float) -> OldPlan:
    """The aligned plan in which each uncorrected start waits for what was corrected to end later.

    Operations keep their machines, their order and their working times. A start or an end that was
    corrected stays as it is, and if it cannot be true, that is for `check_started` to find.
    """
    is_corrected = (old.start != old.planned_start) | (old.end != old.planned_end)
    if not is_corrected.any():
        return old
    ripple = _Ripple(old, shop, now)
    # A blocked job frees its machine as it starts on the next, so there the jobs' order decides.
    keys = (old.planned_start,) if ripple.is_blocking else (old.planned_end, old.planned_start)
    for row in np.lexsort(keys).tolist():
        ripple.place(row)
    shifted = np.flatnonzero((ripple.start > old.start) & (old.start < now))
    if not len(shifted):
        return old
    texts = [
        f"{old.label(row)} "
        + (f"starts at {time_text(start, shop.calendar)}." if start < now else "has not started.")
        for start, row in sorted(zip(ripple.start[shifted], shifted.tolist(), strict=True))
    ]
    verb = "shifts" if len(texts) == 1 else "shift"
    count = counted(len(texts), "operation")
    lines = [
        f"As corrected, {count} cannot have started as planned, and {verb} later:",
        *texts[:MOST_LISTED],
    ]
    if len(texts) > MOST_LISTED:
        lines.append(f"and {len(texts) - MOST_LISTED:,} more.")
    logging.getLogger("sifsga").warning("\n  ".join(map(printable, lines)))
    return replace(old, start=ripple.start, end=ripple.end)


class _Ripple:
    """Times the old plan's rows again, in their planned order.

    Only a row that ends later than planned delays another. So a plan that today's shop would time
    otherwise, say with a longer wait, is not changed for that reason.
    """

    def __init__(self, old: OldPlan, shop: Shop, now: float) -> None:
        self.old = old
        self.now = now
        self.start = old.start.copy()
        self.end = old.end.copy()
        self.is_blocking = (old.shop or shop).flow == "blocking"
        self.working_time = WorkingTimeChange(old.shop, shop).old
        self.operation = old.rows_in(shop.route_table())
        self.is_fixed = old.start != old.planned_start
        self.units = list(zip(old.machine.tolist(), old.unit.tolist(), strict=True))
        self.last_on: dict[tuple[int, int], int] = {}
        self.fixed_on = defaultdict(list)
        started = np.flatnonzero(self.is_fixed & (old.start < now) & (self.operation >= 0))
        for row in started[old.start[started].argsort()].tolist():
            self.fixed_on[self.units[row]].append(row)

        self.wait = np.zeros(len(old.job))
        self.tools: list[str | None] = [None] * len(old.job)
        self.holders: dict[str, list[int]] = {}
        self.parts: dict[int, list[int]] = {}
        if isinstance(shop, JobShop):
            self._add_job_shop_rules(shop)

    def _add_job_shop_rules(self, shop: JobShop) -> None:
        old = self.old
        operations = [operation for route in shop.routes for operation in route]
        self.wait = values_at(np.array([each.wait for each in operations]), self.operation, 0)
        tools = [*(shop.tools or ()), None]
        self.tools = [tools[tool] for tool in values_at(shop.ticks.tool, self.operation, -1)]
        self.holders = {tool: [-1] * count for tool, count in (shop.tools or {}).items()}
        last_row = {old.jobs[job]: row for row, job in enumerate(old.job.tolist())}
        for job, name in enumerate(old.jobs):
            parts = (shop.after or {}).get(name, ())
            self.parts[job] = [last_row[part] for part in parts if part in last_row]

    def place(self, row: int) -> None:
        """Shift a row if it must, once all that were planned before it have been placed."""
        if self.operation[row] < 0:  # it has left the shop, and may never have run
            return
        holders = self.holders.get(self.tools[row] or "", [-1])
        copy = min(range(len(holders)), key=lambda copy: self._later_end(holders[copy]))
        if not self.is_fixed[row]:
            self._shift(row, max(self._job_ready(row), self._later_end(holders[copy])))
            self._shift_behind(row, self.last_on.get(self.units[row], -1))
            for other in self.fixed_on[self.units[row]]:
                was_ahead = self.old.planned_start[other] <= self.old.planned_start[row]
                is_in_the_way = was_ahead and self.start[other] < self.end[row]
                if is_in_the_way or self.start[other] <= self.start[row]:
                    self._shift_from(row, self.end[other])
            self.last_on[self.units[row]] = row
        holders[copy] = row

    def _later_end(self, row: int) -> float:
        """A row's end if that is later than planned; otherwise, and for the row -1, no time."""
        return -np.inf if row < 0 or self.end[row] <= self.old.planned_end[row] else self.end[row]

    def _job_ready(self, row: int) -> float:
        job = self.old.job[row]
        is_first = row == 0 or self.old.job[row - 1] != job
        before = self.parts.get(job, []) if is_first else [row - 1]
        return max((self._later_end(each) + self.wait[each] for each in before), default=-np.inf)

    def _shift_behind(self, row: int, previous: int) -> None:
        """Let a row wait for the one before it on its unit."""
        old = self.old
        free = self._later_end(previous)
        following = previous + 1
        has_next_step = 0 < following < len(old.job) and old.job[following] == old.job[previous]
        if self.is_blocking and has_next_step and self.start[following] > old.start[following]:
            free = max(free, self.start[following])
        self._shift_from(row, free)

    def _shift_from(self, row: int, free: float) -> None:
        """Let a row start once its unit is `free` and has been set up."""
        setup = self.old.setup[row]
        if setup > 0 and np.isfinite(free):
            free = float(self.working_time.after(self.old.machine[row], free, setup))
        self._shift(row, free)

    def _shift(self, row: int, earliest: float) -> None:
        old = self.old
        if earliest <= self.start[row] + 1e-9:
            return
        machine = old.machine[row]
        work = self.working_time.between(machine, old.start[row], old.planned_end[row])
        start = end = round_times(earliest)
        if work > 0:
            start = self.working_time.next_open(machine, earliest)
            end = self.working_time.after(machine, start, work)
        if old.end[row] != old.planned_end[row]:
            if start < old.end[row]:
                end = old.end[row]
            elif old.start[row] < self.now and (start < self.now or old.end[row] <= self.now):
                return  # its corrected end contradicts the correction that would shift it
        self.start[row] = start
        self.end[row] = end
