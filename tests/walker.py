"""A reference for the timing kernels: any flow shop in whole hours, simulated hour by hour.

It is written from docs/shops.md, and shares no code with the package.
"""

from dataclasses import dataclass
from itertools import count

from real_shops import family_of, is_open, route, setup


@dataclass
class Machine:
    """The state of one unit."""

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


def next_open_hour(shop, stage, time):
    return next(hour for hour in count(int(time)) if is_open(shop, stage, hour))


def after_working(shop, stage, time, work):
    """When a stage that starts at `time` has done so many hours of work."""
    for _ in range(int(work)):
        time = next_open_hour(shop, stage, time) + 1
    return time


class Walk:
    """The simulation of one sequence. Afterwards `placed` maps (job, stage) to an `Operation`.

    It may begin with some operations `placed`, and with `machines`: each stage's list of `Machine`.
    """

    def __init__(self, shop, order, placed=None, machines=None):
        self.shop = shop
        self.order = list(order)
        self.placed = dict(placed or {})
        self.machines = machines or [[Machine() for _ in range(units)] for units in shop.units]
        if shop.parallel or shop.flow == "no-idle":
            for stage in range(len(shop.machines)):
                self._place_stage(stage)
        else:
            for job in self.order:
                self._place_job(job)

    def completion(self, job):
        return self.placed[job, route(self.shop, job)[-1]].end

    def _arrival(self, job, stage):
        earlier = [other for other in route(self.shop, job) if other < stage]
        return self.placed[job, earlier[-1]].end if earlier else self.shop.release[job]

    def _trial(self, job, stage, unit, earliest=0):
        """The operation as it would be on one unit."""
        shop = self.shop
        machine = self.machines[stage][unit]
        setup_time = 0 if machine.prepared == job else setup(shop, stage, machine.family, job)
        start = max(earliest, after_working(shop, stage, machine.free, setup_time))
        work = shop.times[job, stage]
        if work:
            start = next_open_hour(shop, stage, start)
        return Operation(unit + 1, start, after_working(shop, stage, start, work), setup_time)

    def _place(self, job, stage, earliest=0):
        earliest = max(earliest, self._arrival(job, stage))
        trials = [self._trial(job, stage, unit, earliest) for unit in range(self.shop.units[stage])]
        best = self.placed[job, stage] = min(trials, key=lambda trial: (trial.end, trial.setup))
        machine = self.machines[stage][best.unit - 1]
        machine.free = best.end
        if self.shop.times[job, stage]:
            machine.family = family_of(self.shop, job)
            machine.prepared = None
        return best

    def _place_job(self, job):
        shop = self.shop
        stages = route(shop, job)
        remaining = [stage for stage in stages if (job, stage) not in self.placed]
        earliest = 0
        if shop.flow == "no-wait" and remaining:
            earliest = int(self._arrival(job, remaining[0]))
            while not self._runs_without_waiting(job, remaining, earliest):
                earliest += 1
        for stage in remaining:
            start = self._place(job, stage, earliest).start
            if shop.flow == "blocking" and stage != stages[0]:
                blocked = self.machines[stages[stages.index(stage) - 1]][0]
                blocked.free = max(blocked.free, start)

    def _runs_without_waiting(self, job, stages, time):
        for stage in stages:
            if self._trial(job, stage, 0, time).start > time:
                return False
            time += self.shop.times[job, stage]
        return True

    def _place_stage(self, stage):
        shop = self.shop
        time = 0
        waiting = [
            job
            for job in self.order
            if stage in route(shop, job) and (job, stage) not in self.placed
        ]
        if shop.flow == "no-idle":
            time = int(self.machines[stage][0].free)
            while not self._runs_without_idling(stage, waiting, time):
                time += 1
        if stage == 0 or shop.units[stage] == 1:
            for job in waiting:
                self._place(job, stage, time)
            return
        while waiting:
            time = next_open_hour(shop, stage, time)
            arrived = [job for job in waiting if self._arrival(job, stage) <= time]
            if arrived and any(machine.free <= time for machine in self.machines[stage]):
                self._place(arrived[0], stage)
                waiting.remove(arrived[0])
            else:
                time += 1

    def _runs_without_idling(self, stage, jobs, time):
        for job in jobs:
            if self._arrival(job, stage) > time:
                return False
            time += self.shop.times[job, stage]
        return True


def values_of(shop, order, completions, setups):
    """The objectives by name, from a completion per position and the total set-up time."""
    finishing = sorted(zip(completions, range(len(order)), order, strict=True))
    batches = [
        finishing[first : first + shop.batch_size]
        for first in range(0, len(order), shop.batch_size)
    ]
    tardiness = {
        job: 0 if shop.due is None else max(0, end - shop.due[job]) for end, _, job in finishing
    }
    return {
        "makespan": max(completions),
        "max_tardiness": max(tardiness.values()),
        "inventory_cost": sum(
            shop.inventory_rate[job] * (batch[-1][0] - end)
            for batch in batches
            for end, _, job in batch
        ),
        "tardiness_cost": sum(shop.tardiness_rate[job] * delay for job, delay in tardiness.items()),
        "total_tardiness": sum(tardiness.values()),
        "flow_time": sum(end - shop.release[job] for end, _, job in finishing),
        "late_jobs": sum(delay > 0 for delay in tardiness.values()),
        "setup_time": setups,
    }


def score(shop, order):
    """The shop's objectives. `order` may hold only some of the jobs."""
    walk = Walk(shop, order)
    setups = sum(operation.setup for operation in walk.placed.values())
    values = values_of(shop, order, [walk.completion(job) for job in order], setups)
    return tuple(float(values[name]) for name in shop.objectives)
