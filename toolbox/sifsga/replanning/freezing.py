"""Freeze an old plan at a moment: the operations that have started, and each machine's state."""

import logging

import numpy as np

from sifsga.problems.operation_table import values_at
from sifsga.problems.remaining.shop_state import MachineState, StartedOperations
from sifsga.problems.shop import Shop
from sifsga.replanning.checks import check_same_shop, check_started
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.working_time import WorkingTimeChange
from sifsga.support.arrays import FloatArray, IntArray


def freeze(
    old: OldPlan, shop: Shop, now: float
) -> tuple[StartedOperations, tuple[MachineState, ...]]:
    """The operations of today's jobs that started before `now`, and the state of every unit.

    `old` must be aligned with `shop`. Raises InputError if it cannot have been worked to.
    """
    freezer = _Freezer(old, shop, now)
    states = [state for machine in range(len(shop.machines)) for state in freezer.freeze(machine)]
    return freezer.started_operations(), tuple(states)


def _speeds(shop: Shop, today: Shop) -> FloatArray:
    """A shop's speed for each of today's machines."""
    speeds = getattr(shop, "speeds", None) or {}
    return np.array([speeds.get(machine, 1.0) for machine in today.machines])


class _Freezer:
    """Brings the times up to date, machine by machine. Its arrays have the old plan's rows."""

    def __init__(self, old: OldPlan, shop: Shop, now: float) -> None:
        self.old = old
        self.shop = shop
        self.now = now
        self.working_time = WorkingTimeChange(old.shop, shop)
        self.families: dict[str, str] = {}
        for known in filter(None, (old.shop, shop)):
            self.families |= zip(known.jobs, known.families or known.jobs, strict=True)
        routes = shop.route_table()
        self.operation = old.rows_in(routes)
        # -1 for an operation that has left the shop, alone or with its job.
        self.job = values_at(routes.job, self.operation, -1)
        self.is_started = old.start < now
        counts = np.bincount(old.machine, minlength=len(shop.machines))
        self.rows_by_machine = np.split(old.machine.argsort(kind="stable"), counts.cumsum()[:-1])
        self.todays_time = np.nan_to_num(routes.times_of(old))
        self.work = np.empty(len(old.job))
        for machine, rows in enumerate(self.rows_by_machine):
            self.work[rows] = self.working_time.old.between(machine, old.start[rows], old.end[rows])
        old_speed, speed = (_speeds(one, shop)[old.machine] for one in (old.shop or shop, shop))
        check_same_shop(self.work * old_speed, self.todays_time * speed)
        check_started(old, shop, routes, now)
        self.end = old.end.copy()
        self.leave = self._leaving_times()
        self.setup_start = old.start.copy()
        self.setup_end = old.start.copy()

    def freeze(self, machine: int) -> list[MachineState]:
        """Update the times on a machine, and return the state of each unit that it has today."""
        old = self.old
        rows = self.rows_by_machine[machine]
        for row in rows[self.is_started[rows] & (old.end[rows] > self.now)]:
            self._update_running(machine, row)
        rows = rows[np.lexsort((old.end[rows], old.start[rows]))]
        units = old.unit[rows]
        count = self.shop.units[machine]
        states = []
        for unit in range(1, units.max(initial=count) + 1):
            queue = rows[units == unit]
            self._time_setups(machine, queue)
            if unit <= count:
                states.append(self._state(machine, unit, queue))
        return states

    def started_operations(self) -> StartedOperations:
        """What has started, once every machine is frozen."""
        columns = {
            "job": self.job,
            "operation": self.operation,
            "stage": self.old.machine,
            "start": self.old.start,
            "end": self.end,
            "leave": np.where(self.leave < self.now, np.maximum(self.leave, self.end), self.end),
            "setup": self.old.setup,
            "setup_start": self.setup_start,
            "setup_end": self.setup_end,
            "unit": self.old.unit,
            "work": self.work,
        }
        rows = self.is_started & (self.job >= 0)
        return {name: column[rows] for name, column in columns.items()}

    def _leaving_times(self) -> FloatArray:
        """When each job frees its machine. A blocked job holds it until it starts on another."""
        old = self.old
        following = np.full(len(old.job), np.inf)
        if (old.shop or self.shop).flow == "blocking":
            # Only flow shops block, so every route follows the order of the machines.
            next_start = np.full(len(old.jobs), np.inf)
            for rows in reversed(self.rows_by_machine):
                following[rows] = next_start[old.job[rows]]
                next_start[old.job[rows]] = np.minimum(following[rows], old.start[rows])
        return np.where(np.isfinite(following), np.maximum(old.end, following), old.end)

    def _update_running(self, machine: int, row: int) -> None:
        """Move the end of an operation that is running now. That of a cancelled job ends now."""
        old = self.old
        if self.job[row] >= 0:
            self.end[row], self.work[row] = self.working_time.resume(
                machine, old.start[row], old.end[row], self.now, self.todays_time[row]
            )
            return
        self.end[row] = self.now
        job = old.jobs[old.job[row]]
        notice = (
            f"{job} is cancelled while it runs on {old.machines[machine]}, which is free from now."
        )
        if job in self.shop.jobs:
            notice = f"{old.label(row)} is no longer in the file, so it counts as finished by now."
        logging.getLogger("sifsga").warning(notice)

    def _time_setups(self, machine: int, queue: IntArray) -> None:
        """Find when the set-ups in a unit's queue begin and end. None passes an actual start."""
        old = self.old
        working_time = self.working_time.old
        has_setup = old.setup[queue] > 0
        rows = queue[has_setup]
        free = np.maximum.accumulate(np.append(0, self.leave[queue]))[:-1][has_setup]
        stated = old.setup_start[rows]
        begin = np.where(stated >= free, stated, working_time.next_open(machine, free))
        end = working_time.after(machine, begin, old.setup[rows])
        latest = np.where(self.is_started[rows], old.start[rows], np.inf)
        self.setup_start[rows] = np.minimum(begin, latest)
        self.setup_end[rows] = np.minimum(end, latest)

    def _state(self, machine: int, unit: int, queue: IntArray) -> MachineState:
        old = self.old
        started = queue[self.is_started[queue]]
        worked = started[old.end[started] > old.start[started]]
        family = self._family(worked[-1]) if len(worked) else None
        state = MachineState(old.machines[machine], unit, family=family)
        if old.state and old.now <= self.now and not (old.start[worked] >= old.now).any():
            # Nothing has started since the last replan, whose state also knows of cancelled jobs
            # and unused set-ups.
            state = next((each for each in old.state.machines if each[:2] == state[:2]), state)
        waiting = queue[len(started) :]
        if len(waiting) and old.now <= self.setup_start[waiting[0]] < self.now:
            state = self._with_setup(state, waiting[0])
        if state.setup_end > self.now:
            setup_end, _ = self.working_time.resume(
                machine, state.setup_start, state.setup_end, self.now, state.setup
            )
            state = state._replace(setup_end=setup_end)
        free = self.end[started].max(initial=max(self.now, state.setup_end))
        return state._replace(free=float(free))

    def _with_setup(self, state: MachineState, row: int) -> MachineState:
        """A unit's state once the set-up for its next operation has begun."""
        old = self.old
        is_cancelled = self.job[row] < 0
        if is_cancelled and self.setup_end[row] > self.now:
            return state  # the set-up is broken off
        state = MachineState(state.stage, state.unit, family=self._family(row))
        if is_cancelled:
            return state
        return state._replace(
            prepared=old.jobs[old.job[row]],
            setup=float(old.setup[row]),
            setup_start=float(self.setup_start[row]),
            setup_end=float(self.setup_end[row]),
        )

    def _family(self, row: int) -> str:
        """The family of an operation's job, by today's shop or else by the old one."""
        job = self.old.jobs[self.old.job[row]]
        return self.families.get(job, job)
