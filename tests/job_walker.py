"""A plain twin of the job shop's timing, which walks the clock hour by hour."""

from copy import copy
from itertools import count

import job_rules
from job_checker import Row
from job_rules import Hours, family_of


class Walker:
    """A shop whose times are whole numbers, with the operations that have been placed so far."""

    def __init__(self, shop):
        self.shop = shop
        self.hours = {machine: Hours(shop, machine) for machine in shop.machines}
        self.rows = []
        self.steps = [0] * len(shop.jobs)
        self.ready = shop.release.tolist()
        self.free = {}
        self.family = {}
        self.tools = {tool: [0] * copies for tool, copies in (shop.tools or {}).items()}

    def units(self, job):
        """The (machine, unit) that can do a job's next operation, in the shop's order."""
        modes = job_rules.modes(self.shop, job, self.steps[job])
        machines = zip(self.shop.machines, self.shop.units, strict=True)
        return [(name, n + 1) for name, units in machines if name in modes for n in range(units)]

    def ready_at(self, job):
        """When the job and its tool are ready; None if it is finished, or waits for another."""
        shop = self.shop
        others = [shop.jobs.index(name) for name in (shop.after or {}).get(shop.jobs[job], ())]
        if self._is_over(job) or not all(map(self._is_over, others)):
            return None
        tool = shop.routes[job][self.steps[job]].tool
        tool_free = min(self.tools[tool]) if tool else 0
        return max(tool_free, *(self.ready[each] for each in (job, *others)))

    def row_on(self, job, unit):
        """The job's next operation, if it joins that unit's queue."""
        step, machine = self.steps[job], unit[0]
        time, _ = job_rules.modes(self.shop, job, step)[machine]
        setup = job_rules.setup(self.shop, job, step, machine, self.family.get(unit))
        setup_start, setup_end = self._work(machine, self.free.get(unit, 0), setup)
        start, end = self._work(machine, max(setup_end, self.ready_at(job)), time)
        setup_span = (setup_start, setup_end) if setup else (start, start)
        label = self.shop.routes[job][step].label
        return Row(job, step, label, *unit, start, end, time, setup, *setup_span)

    def place(self, row):
        operation = self.shop.routes[row.job][row.step]
        self.rows.append(row)
        self.steps[row.job] += 1
        self.ready[row.job] = row.end + operation.wait
        self.free[row.machine, row.unit] = row.end
        if row.work:
            self.family[row.machine, row.unit] = family_of(self.shop, row.job)
        if operation.tool:
            self.tools[operation.tool] = [*sorted(self.tools[operation.tool])[1:], row.end]

    def with_row(self, row):
        """A copy in which the row is placed."""
        other = copy(self)
        for name in ("rows", "steps", "ready", "free", "family", "tools"):
            setattr(other, name, copy(getattr(self, name)))
        other.place(row)
        return other

    def _is_over(self, job):
        return self.steps[job] == len(self.shop.routes[job])

    def _work(self, machine, time, hours):
        worked = []
        while len(worked) < hours:
            if self.hours[machine].is_open(time + 0.5):
                worked.append(time)
            time += 1
        return worked[0] if worked else time, time


def walk(shop, jobs, machines, units):
    """The rows of a sequence of job indices, on these machines by name and these units."""
    walker = Walker(shop)
    for job, *unit in zip(jobs, machines, units, strict=True):
        walker.place(walker.row_on(job, tuple(unit)))
    return walker.rows


def dispatch(shop, priority):
    """Each hour, let the ready jobs take free machines in the order of their priority."""
    walker = Walker(shop)
    jobs = sorted(range(len(shop.jobs)), key=lambda job: priority[job])

    def choices(job, now):
        ready = walker.ready_at(job)
        return [
            walker.row_on(job, unit)
            for unit in (walker.units(job) if ready is not None and ready <= now else ())
            if walker.free.get(unit, 0) <= now and walker.hours[unit[0]].is_open(now + 0.5)
        ]

    for now in count():
        while rows := next(filter(None, (choices(job, now) for job in jobs)), None):
            walker.place(min(rows, key=lambda row: (row.end, row.setup)))
        if len(walker.rows) == shop.size // 2:
            return walker.rows


def best_makespan(walker, bound=float("inf")):
    """By branch and bound over every order of the operations and every choice of machines."""
    jobs = [job for job in range(len(walker.steps)) if walker.ready_at(job) is not None]
    if not jobs:
        return max(walker.ready)
    for job in jobs:
        for unit in walker.units(job):
            after = walker.with_row(walker.row_on(job, unit))
            if max(after.ready) < bound:
                bound = best_makespan(after, bound)
    return bound
