"""The operations that are fixed, in ticks, and the kernels' view of the jobs that go on from there."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.remaining.shop_state import MachineState, ShopState
from sifsga.problems.setups import Context, setups_after
from sifsga.problems.timing.ticks import BLOCKING, Ticks, scaled, sealed, stage_of_machines
from sifsga.problems.timing.workspace import OperationTimes, make_operation_times
from sifsga.problems.to_ticks import to_ticks
from sifsga.support.arrays import BoolArray, FloatArray, IntArray

_TIMES = ("free", "setup", "setup_start", "setup_end", "wasted")


@dataclass(frozen=True)
class FixedOperations:
    """Arrays have a row per job of the shop."""

    shop: FlowShop
    ticks: Ticks
    log: OperationTimes
    work: FloatArray
    machines: tuple[MachineState, ...]

    @staticmethod
    def of(shop: FlowShop, past: ShopState | None) -> FixedOperations:
        if past is None:
            idle = [
                MachineState(stage, unit + 1)
                for stage, n in zip(shop.machines, shop.units, strict=True)
                for unit in range(n)
            ]
            return FixedOperations(
                shop,
                shop.ticks,
                make_operation_times(*shop.times.shape),
                shop.ticks.times,
                tuple(idle),
            )
        moments = np.array(
            [[getattr(machine, name) for name in _TIMES] for machine in past.machines]
        )
        ticks = to_ticks(shop, moments, past.work, *past.log[:-1])
        machines = tuple(
            machine._replace(**dict(zip(_TIMES, times, strict=True)))
            for machine, times in zip(
                past.machines, _in_ticks(moments, ticks).tolist(), strict=True
            )
        )
        log = OperationTimes._make(
            (*(_in_ticks(times, ticks) for times in past.log[:-1]), past.log.unit)
        )
        return FixedOperations(
            shop,
            ticks,
            log,
            np.where(log.unit > 0, _in_ticks(past.work, ticks), ticks.times),
            machines,
        )

    @property
    def started(self) -> BoolArray:
        return self.log.unit > 0

    @property
    def begun(self) -> BoolArray:
        """The jobs with an operation that has started."""
        return np.asarray(self.started.any(axis=1))

    @property
    def left(self) -> BoolArray:
        """The operations that are still to be placed."""
        return ~self.started if self.shop.skips is None else ~self.started & ~self.shop.skips

    @property
    def ends(self) -> FloatArray:
        """When each job's last fixed operation ends."""
        return self.log.end.max(axis=1)

    @property
    def setup_time(self) -> float:
        return float(self.log.setup.sum()) + sum(
            machine.setup + machine.wasted for machine in self.machines
        )

    def view(self, jobs: IntArray) -> Ticks:
        """A shop of these jobs' remaining operations. One that is under way is released as its last one ends."""
        ticks, left, started = self.ticks, self.left[jobs], self.started[jobs]
        under_way = started.any(axis=1)
        latest_stage = started.shape[1] - 1 - started[:, ::-1].argmax(axis=1)
        holds = np.where(under_way, latest_stage, -1).astype(np.int32)
        view = ticks._replace(
            times=np.where(left, ticks.times[jobs], 0),
            release=np.where(under_way, self.ends[jobs], ticks.release[jobs]),
            due=ticks.due[jobs],
            inventory_rate=ticks.inventory_rate[jobs],
            tardiness_rate=ticks.tardiness_rate[jobs],
            skips=None if left.all() else ~left,
            ready=np.array([machine.free for machine in self.machines]),
            holds=holds if ticks.flow == BLOCKING and under_way.any() else None,
        )
        return sealed(view._replace(**self._setups(jobs)))

    def _setups(self, jobs: IntArray) -> dict[str, Any]:
        """The jobs' part of the table, and a row for each state that a machine is in."""
        shop, ticks = self.shop, self.ticks
        if ticks.setups is None or ticks.family is None or ticks.to_family is None:
            return {}
        context = Context(shop.families or shop.jobs, shop.machines, shop.time_unit)
        names, stages = (
            np.array(shop.jobs)[jobs],
            {name: stage for stage, name in enumerate(shop.machines)},
        )
        states: dict[tuple[str, str | None, str | None], int] = {}
        last = [
            states.setdefault((m.stage, m.family, m.prepared), len(states)) for m in self.machines
        ]
        firsts = np.array(
            [
                setups_after(shop.setups, context, stages[stage], family, jobs)
                * (names != prepared)
                for stage, family, prepared in states
            ]
        )
        firsts, row_of_state = np.unique(_in_ticks(firsts, ticks), axis=0, return_inverse=True)
        rows, family = np.unique(ticks.family[jobs], return_inverse=True)
        kinds = np.column_stack((ticks.to_family[jobs], firsts.T))
        _, sample, to_family = np.unique(kinds, axis=0, return_index=True, return_inverse=True)
        between = ticks.setups[:, rows[:, None], ticks.to_family[jobs[sample]]]
        firsts = np.broadcast_to(firsts[:, sample], (len(between), len(firsts), len(sample)))
        indices = {
            "family": family,
            "to_family": to_family,
            "last": len(rows) + row_of_state.ravel()[last],
        }
        table = np.concatenate((between, firsts), axis=1)
        return {"setups": table} | {
            name: index.ravel().astype(np.int32) for name, index in indices.items()
        }

    def followed_by(self, jobs: IntArray, added: OperationTimes) -> FixedOperations:
        """With the operations of `view(jobs)` fixed as well."""
        log, new = OperationTimes._make(array.copy() for array in self.log), added.unit > 0
        for whole, part in zip(log, added, strict=True):
            whole[jobs] = np.where(new, part, whole[jobs])
        machines = tuple(
            self._after(machine, stage, jobs[added.unit[:, stage] == machine.unit], log)
            for machine, stage in zip(self.machines, stage_of_machines(self.ticks), strict=True)
        )
        if self.ticks.flow == BLOCKING:
            starts = np.where(log.unit > 0, log.start, np.inf)
            following = np.minimum.accumulate(starts[:, :0:-1], axis=1)[:, ::-1]
            np.copyto(
                log.leave[:, :-1], following, where=np.isfinite(following) & (log.unit[:, :-1] > 0)
            )
            held = log.leave.max(
                axis=0, initial=0, where=np.isin(np.arange(len(starts)), jobs)[:, None]
            )
            machines = tuple(
                m._replace(free=max(m.free, time)) for m, time in zip(machines, held, strict=True)
            )
        return replace(self, log=log, machines=machines)

    def _after(
        self, machine: MachineState, stage: int, jobs: IntArray, log: OperationTimes
    ) -> MachineState:
        """A machine after these jobs. The first takes over its earlier set-up in `log`, if it needs no other."""
        free = float(log.end[jobs, stage].max(initial=machine.free))
        working = jobs[self.work[jobs, stage] > 0]
        if not len(working):
            return machine._replace(free=free)
        first, last = (
            working[log.start[working, stage].argmin()],
            working[log.start[working, stage].argmax()],
        )
        unused = machine.setup
        if unused and not log.setup[first, stage]:
            log.setup[first, stage], unused = machine.setup, 0
            log.setup_start[first, stage], log.setup_end[first, stage] = (
                machine.setup_start,
                machine.setup_end,
            )
        family = (self.shop.families or self.shop.jobs)[last]
        return MachineState(
            machine.stage, machine.unit, free, family, wasted=machine.wasted + unused
        )


def _in_ticks(times: FloatArray, ticks: Ticks) -> FloatArray:
    """Whole, unless the shop has no scale."""
    whole = scaled(times, ticks.per_time)
    return (
        whole
        if np.allclose(whole, times * ticks.per_time, rtol=1e-14, atol=0)
        else times * ticks.per_time
    )
