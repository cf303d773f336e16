"""What an old plan fixes at a moment: the operations that have started, and the state of each machine."""

import logging

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.remaining.shop_state import MachineState, ShopState
from sifsga.problems.timing.workspace import OperationTimes, make_operation_times
from sifsga.replanning.checks import check_past, check_same_shop
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.working_time import Calendars
from sifsga.support.arrays import FloatArray, IntArray


def freeze(old: OldPlan, shop: FlowShop, now: float) -> ShopState:
    """`old` must be in the shop's terms."""
    return _Freezer(old, shop, now).past()


class _Freezer:
    """Its arrays have a row per job of the old sequence."""

    def __init__(self, old: OldPlan, shop: FlowShop, now: float) -> None:
        self.old, self.shop, self.now = old, shop, now
        self.calendars, self.jobs, self.families = (
            Calendars(old.shop, shop),
            old.rows_in(shop),
            old.families(shop),
        )
        self.started = (old.unit > 0) & (old.start < now)
        stages = range(len(shop.machines))
        self.work = np.column_stack(
            [self.calendars.old.between(s, old.start[:, s], old.end[:, s]) for s in stages]
        )
        check_same_shop(old, shop, self.work)
        check_past(old, shop, now)
        self.end, self.leave = old.end.copy(), self._leaving()
        self.setup_start, self.setup_end = old.start.copy(), old.start.copy()

    def past(self) -> ShopState:
        old, shop, machines = self.old, self.shop, []
        for stage, units in enumerate(shop.units):
            queues = [
                self._queue(stage, unit + 1) for unit in range(max(units, old.unit[:, stage].max()))
            ]
            for queue in queues:
                self._time_setups(stage, queue)
            self._resume(stage)
            machines += [self._machine(stage, unit + 1, queues[unit]) for unit in range(units)]
        kept = self.jobs >= 0
        leave = np.where(self.leave < self.now, np.maximum(self.leave, self.end), self.end)
        known = OperationTimes(
            old.start, self.end, leave, old.setup, self.setup_start, self.setup_end, old.unit
        )
        log, work = make_operation_times(*shop.times.shape), np.zeros(shop.times.shape)
        for target, source in zip((*log, work), (*known, self.work), strict=True):
            target[self.jobs[kept]] = np.where(self.started, source, 0)[kept]
        return ShopState(self.now, self.jobs[kept], log, work, tuple(machines))

    def _leaving(self) -> FloatArray:
        old, leave = self.old, self.old.end.copy()
        if (old.shop or self.shop).flow == "blocking":
            following = np.minimum.accumulate(
                np.where(old.unit > 0, old.start, np.inf)[:, :0:-1], axis=1
            )[:, ::-1]
            np.maximum(leave[:, :-1], following, out=leave[:, :-1], where=np.isfinite(following))
        return leave

    def _queue(self, stage: int, unit: int) -> IntArray:
        rows = np.flatnonzero(self.old.unit[:, stage] == unit)
        return rows[np.lexsort((self.old.end[rows, stage], self.old.start[rows, stage]))]

    def _time_setups(self, stage: int, queue: IntArray) -> None:
        old, calendar = self.old, self.calendars.old
        free = np.maximum.accumulate(np.append(0, self.leave[queue, stage]))[:-1]
        needed = old.setup[queue, stage] > 0
        rows, begin = queue[needed], calendar.opening(stage, free[needed])
        if old.setup_start is not None:
            given = old.setup_start[rows, stage]
            begin = np.where(given >= free[needed], given, begin)
        latest = np.where(self.started[rows, stage], old.start[rows, stage], np.inf)
        self.setup_start[rows, stage] = np.minimum(begin, latest)
        self.setup_end[rows, stage] = np.minimum(
            calendar.after(stage, begin, old.setup[rows, stage]), latest
        )

    def _resume(self, stage: int) -> None:
        old, shop = self.old, self.shop
        for row in np.flatnonzero(self.started[:, stage] & (old.end[:, stage] > self.now)):
            if self.jobs[row] < 0:
                self.end[row, stage] = self.now
                logging.getLogger("sifsga").warning(
                    f"{old.sequence[row]} is cancelled while it runs on {shop.machines[stage]}, which is free from now."
                )
            else:
                times = (
                    old.start[row, stage],
                    old.end[row, stage],
                    self.now,
                    shop.times[self.jobs[row], stage],
                )
                self.end[row, stage], self.work[row, stage] = self.calendars.resumed(stage, *times)

    def _machine(self, stage: int, unit: int, queue: IntArray) -> MachineState:
        old, begun = self.old, queue[self.started[queue, stage]]
        worked = begun[old.end[begun, stage] > old.start[begun, stage]]
        machine = MachineState(
            self.shop.machines[stage],
            unit,
            family=self.families[worked[-1]] if len(worked) else None,
        )
        earlier, since = self._earlier(machine), old.past.now if old.past else 0
        if earlier and not (old.start[worked, stage] >= since).any():
            machine = earlier  # which knows of cancelled jobs and unused set-ups
        for row in queue[len(begun) :][:1]:
            machine = (
                self._prepared(machine, stage, row)
                if self.setup_start[row, stage] >= since
                else machine
            )
        if machine.setup_end > self.now:
            times = machine.setup_start, machine.setup_end, self.now, machine.setup
            machine = machine._replace(setup_end=self.calendars.resumed(stage, *times)[0])
        return machine._replace(
            free=float(self.end[begun, stage].max(initial=max(self.now, machine.setup_end)))
        )

    def _earlier(self, machine: MachineState) -> MachineState | None:
        past = self.old.past
        if past is None or past.now > self.now:
            return None
        return next((other for other in past.machines if other[:2] == machine[:2]), None)

    def _prepared(self, machine: MachineState, stage: int, row: int) -> MachineState:
        """With the set-up for its next job, if that has begun. One for a cancelled job is broken off."""
        setup, begin, end = (
            float(a[row, stage]) for a in (self.old.setup, self.setup_start, self.setup_end)
        )
        if not setup or begin >= self.now or (self.jobs[row] < 0 and end > self.now):
            return machine
        machine = MachineState(machine.stage, machine.unit, family=self.families[row])
        if self.jobs[row] < 0:
            return machine
        return machine._replace(
            prepared=self.old.sequence[row], setup=setup, setup_start=begin, setup_end=end
        )
