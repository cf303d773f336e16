"""A twin of the rule of timing that walks the clock hour by hour, written from docs/shops.md."""

from dataclasses import dataclass
from itertools import count

from real_shops import family_of, is_open, route, setup


@dataclass
class Machine:
    free: int = 0
    family: str | None = None
    prepared: int | None = None
    """The job whose set-up is done already."""


@dataclass
class Operation:
    unit: int
    start: int
    end: int
    setup: int


def opening(shop, stage, time):
    return next(hour for hour in count(int(time)) if is_open(shop, stage, hour))


def after_working(shop, stage, time, work):
    for _ in range(int(work)):
        time = opening(shop, stage, time) + 1
    return time


class Walk:
    """`placed` maps (job, stage) to an operation. It may begin with some, and with machines that are in use."""

    def __init__(self, shop, order, placed=None, machines=None):
        self.shop, self.order, self.placed = shop, list(order), dict(placed or {})
        self.machines = machines or [[Machine() for _ in range(units)] for units in shop.units]
        if shop.parallel or shop.flow == "no-idle":
            for stage in range(len(shop.machines)):
                self._serve(stage)
        else:
            for job in self.order:
                self._pass(job)

    def completion(self, job):
        return self.placed[job, route(self.shop, job)[-1]].end

    def _arrival(self, job, stage):
        earlier = [other for other in route(self.shop, job) if other < stage]
        return self.placed[job, earlier[-1]].end if earlier else self.shop.release[job]

    def _trial(self, job, stage, unit, earliest=0):
        shop, machine = self.shop, self.machines[stage][unit]
        change = 0 if machine.prepared == job else setup(shop, stage, machine.family, job)
        start = max(earliest, after_working(shop, stage, machine.free, change))
        if work := shop.times[job, stage]:
            start = opening(shop, stage, start)
        return Operation(unit + 1, start, after_working(shop, stage, start, work), change)

    def _place(self, job, stage, earliest=0):
        earliest = max(earliest, self._arrival(job, stage))
        trials = [self._trial(job, stage, unit, earliest) for unit in range(self.shop.units[stage])]
        best = self.placed[job, stage] = min(trials, key=lambda trial: (trial.end, trial.setup))
        machine = self.machines[stage][best.unit - 1]
        machine.free = best.end
        if self.shop.times[job, stage]:
            machine.family, machine.prepared = family_of(self.shop, job), None
        return best

    def _pass(self, job):
        shop, stages = self.shop, route(self.shop, job)
        left = [stage for stage in stages if (job, stage) not in self.placed]
        earliest = 0
        if shop.flow == "no-wait" and left:
            earliest = next(
                time
                for time in count(int(self._arrival(job, left[0])))
                if self._runs(job, left, time)
            )
        for stage in left:
            start = self._place(job, stage, earliest).start
            if shop.flow == "blocking" and stage != stages[0]:
                held = self.machines[stages[stages.index(stage) - 1]][0]
                held.free = max(held.free, start)

    def _runs(self, job, stages, time):
        for stage in stages:
            if self._trial(job, stage, 0, time).start > time:
                return False
            time += self.shop.times[job, stage]
        return True

    def _serve(self, stage):
        shop, time = self.shop, 0
        waiting = [
            job
            for job in self.order
            if stage in route(shop, job) and (job, stage) not in self.placed
        ]
        if shop.flow == "no-idle":
            time = next(
                time
                for time in count(int(self.machines[stage][0].free))
                if self._fed(stage, waiting, time)
            )
        if stage == 0 or shop.units[stage] == 1:
            for job in waiting:
                self._place(job, stage, time)
            return
        while waiting:
            time = opening(shop, stage, time)
            there = [job for job in waiting if self._arrival(job, stage) <= time]
            if there and any(machine.free <= time for machine in self.machines[stage]):
                self._place(there[0], stage)
                waiting.remove(there[0])
            else:
                time += 1

    def _fed(self, stage, jobs, time):
        for job in jobs:
            if self._arrival(job, stage) > time:
                return False
            time += self.shop.times[job, stage]
        return True


def values_of(shop, order, completions, setups):
    """The objectives by name, from a completion per position."""
    finishing = sorted(zip(completions, range(len(order)), order, strict=True))
    batches = [
        finishing[first : first + shop.batch_size]
        for first in range(0, len(order), shop.batch_size)
    ]
    late = {
        job: 0 if shop.due is None else max(0, end - shop.due[job]) for end, _, job in finishing
    }
    return {
        "makespan": max(completions),
        "max_tardiness": max(late.values()),
        "inventory_cost": sum(
            shop.inventory_rate[job] * (b[-1][0] - end) for b in batches for end, _, job in b
        ),
        "tardiness_cost": sum(shop.tardiness_rate[job] * delay for job, delay in late.items()),
        "total_tardiness": sum(late.values()),
        "flow_time": sum(end - shop.release[job] for end, _, job in finishing),
        "late_jobs": sum(delay > 0 for delay in late.values()),
        "setup_time": setups,
    }


def score(shop, order):
    """The shop's objectives. `order` may hold only some of the jobs."""
    walk = Walk(shop, order)
    setups = sum(operation.setup for operation in walk.placed.values())
    values = values_of(shop, order, [walk.completion(job) for job in order], setups)
    return tuple(float(values[name]) for name in shop.objectives)
