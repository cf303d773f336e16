"""A flow shop's fixed operations, in ticks, and the smaller shop of the operations that remain."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.remaining.shop_state import MachineState, ShopState, idle_units
from sifsga.problems.setups import setups_after
from sifsga.problems.timing.scaling import in_ticks
from sifsga.problems.timing.ticks import BLOCKING, Ticks, stage_of_units, with_narrowest_times
from sifsga.problems.timing.workspace import OperationTimes, make_operation_times
from sifsga.problems.to_ticks import to_ticks
from sifsga.support.arrays import BoolArray, FloatArray, IntArray

_UNIT_TIMES = ("free", "setup", "setup_start", "setup_end", "wasted")
"""The fields of a `MachineState` that are times."""


@dataclass(frozen=True)
class FixedOperations:
    """The operations whose times cannot change. Times are in ticks, with a row per job of the shop.

    Attributes:
        shop: The whole shop.
        ticks: The whole shop, at a scale that makes the fixed times whole too.
        times: The times of the fixed operations. Any other has the unit 0.
        work: The processing time of every operation. A fixed one keeps that of the shop state.
        units: The state of every unit after its fixed operations, stage by stage.
    """

    shop: FlowShop
    ticks: Ticks
    times: OperationTimes
    work: FloatArray
    units: tuple[MachineState, ...]

    @staticmethod
    def of(shop: FlowShop, state: ShopState | None) -> FixedOperations:
        """The operations that have started in a shop state. Without one, there are none."""
        if state is None:
            times = make_operation_times(*shop.times.shape)
            return FixedOperations(shop, shop.ticks, times, shop.ticks.times, idle_units(shop))

        *operation_times, unit_numbers = state.log
        unit_times = np.array(
            [[getattr(unit, name) for name in _UNIT_TIMES] for unit in state.machines]
        )
        ticks = to_ticks(shop, unit_times, state.work, *operation_times)
        units = [
            unit._replace(**dict(zip(_UNIT_TIMES, row, strict=True)))
            for unit, row in zip(
                state.machines, in_ticks(unit_times, ticks.per_time).tolist(), strict=True
            )
        ]
        arrays = [in_ticks(array, ticks.per_time) for array in operation_times]
        times = OperationTimes._make((*arrays, unit_numbers))
        work = np.where(unit_numbers > 0, in_ticks(state.work, ticks.per_time), ticks.times)
        return FixedOperations(shop, ticks, times, work, tuple(units))

    @property
    def is_fixed(self) -> BoolArray:
        """For each job and stage, whether there is a fixed operation."""
        return self.times.unit > 0

    @property
    def is_remaining(self) -> BoolArray:
        """For each job and stage, whether there is an operation that is still to be placed."""
        return ~self.is_fixed if self.shop.skips is None else ~self.is_fixed & ~self.shop.skips

    @property
    def last_stage(self) -> IntArray:
        """The stage of each job's last fixed operation; -1 if it has none."""
        stages = np.arange(len(self.shop.machines), dtype=np.int32)
        return np.where(self.is_fixed, stages, -1).max(axis=1)

    @property
    def last_end(self) -> FloatArray:
        """The end of each job's last fixed operation; 0 if it has none."""
        return self.times.end.max(axis=1)

    @property
    def setup_time(self) -> float:
        """The total of the fixed set-ups, with those that no operation has used."""
        unused = sum(unit.setup + unit.wasted for unit in self.units)
        return float(self.times.setup.sum()) + unused

    def remaining_shop(self, jobs: IntArray) -> Ticks:
        """A shop of these jobs' remaining operations, with the jobs numbered in this order.

        A job that is under way is released when its last fixed operation ends.
        """
        ticks = self.ticks
        is_remaining = self.is_remaining[jobs]
        last_stage = self.last_stage[jobs]
        is_under_way = last_stage >= 0
        remaining = ticks._replace(
            times=np.where(is_remaining, ticks.times[jobs], 0),
            release=np.where(is_under_way, self.last_end[jobs], ticks.release[jobs]),
            due=ticks.due[jobs],
            inventory_rate=ticks.inventory_rate[jobs],
            tardiness_rate=ticks.tardiness_rate[jobs],
            skips=None if is_remaining.all() else ~is_remaining,
            ready=np.array([unit.free for unit in self.units]),
            blocked_stage=last_stage if ticks.flow == BLOCKING and is_under_way.any() else None,
            **self._remaining_setups(jobs),
        )
        return with_narrowest_times(remaining)

    def _remaining_setups(self, jobs: IntArray) -> dict[str, Any]:
        """The set-up fields of `remaining_shop(jobs)`.

        The table has the jobs' rows of the shop's table, and then the rows that the units start in.
        """
        ticks = self.ticks
        if ticks.setups is None or ticks.family is None or ticks.to_family is None:
            return {}
        start_rows, start_row_of_unit = self._first_setups(jobs)
        rows, family = np.unique(ticks.family[jobs], return_inverse=True)
        # Jobs share a column if they did before, and no start row tells them apart.
        columns = np.column_stack((ticks.to_family[jobs], start_rows.T))
        _, samples, to_family = np.unique(columns, axis=0, return_index=True, return_inverse=True)
        between_jobs = ticks.setups[:, rows[:, None], ticks.to_family[jobs[samples]]]
        before_first_job = np.tile(start_rows[:, samples], (len(between_jobs), 1, 1))
        return {
            "setups": np.concatenate((between_jobs, before_first_job), axis=1),
            "family": family.astype(np.int32),
            "to_family": to_family.ravel().astype(np.int32),
            "initial_family": (len(rows) + start_row_of_unit).astype(np.int32),
        }

    def _first_setups(self, jobs: IntArray) -> tuple[FloatArray, IntArray]:
        """The set-up that each of these jobs would need as a unit's next job.

        Returns:
            The distinct rows of such set-ups, with a column per job, and the row of each unit.
        """
        shop = self.shop
        context = shop.setup_context
        names = np.array(shop.jobs)[jobs]
        stage_of = {machine: stage for stage, machine in enumerate(shop.machines)}
        states: dict[tuple[str, str | None, str | None], int] = {}
        state_of_unit = [
            states.setdefault((unit.stage, unit.family, unit.prepared), len(states))
            for unit in self.units
        ]
        setups = []
        for machine, family, prepared_job in states:
            needed = setups_after(shop.setups, context, stage_of[machine], family, jobs)
            setups.append(needed * (names != prepared_job))
        table = in_ticks(np.array(setups), self.ticks.per_time)
        rows, row_of_state = np.unique(table, axis=0, return_inverse=True)
        return rows, row_of_state.ravel()[state_of_unit]

    def extended(self, jobs: IntArray, added: OperationTimes) -> FixedOperations:
        """A copy in which the operations in `added`, with a row per job here, are fixed too."""
        times = OperationTimes._make(array.copy() for array in self.times)
        is_added = added.unit > 0
        for array, added_array in zip(times, added, strict=True):
            array[jobs] = np.where(is_added, added_array, array[jobs])
        units = [
            self._unit_after(unit, stage, jobs[added.unit[:, stage] == unit.unit], times)
            for unit, stage in zip(self.units, stage_of_units(self.ticks), strict=True)
        ]
        if self.ticks.flow == BLOCKING:
            # A job leaves a machine when its next operation starts, and only then is that free.
            is_fixed = times.unit > 0
            starts = np.where(is_fixed, times.start, np.inf)
            next_start = np.minimum.accumulate(starts[:, :0:-1], axis=1)[:, ::-1]
            has_next = np.isfinite(next_start) & is_fixed[:, :-1]
            np.copyto(times.leave[:, :-1], next_start, where=has_next)
            last_leave = times.leave[jobs].max(axis=0, initial=0)
            units = [
                unit._replace(free=max(unit.free, leave))
                for unit, leave in zip(units, last_leave, strict=True)
            ]
        return replace(self, times=times, units=tuple(units))

    def _unit_after(
        self, unit: MachineState, stage: int, jobs: IntArray, times: OperationTimes
    ) -> MachineState:
        """The state of a unit once it has processed these jobs too.

        If the unit had been set up in advance, and its first job needs no other set-up, that job
        is given the set-up in `times`. Otherwise the set-up is wasted.
        """
        free = float(times.end[jobs, stage].max(initial=unit.free))
        jobs = jobs[self.work[jobs, stage] > 0]
        if not len(jobs):
            return unit._replace(free=free)
        starts = times.start[jobs, stage]
        first_job = jobs[starts.argmin()]
        last_job = jobs[starts.argmax()]
        wasted = unit.wasted
        if unit.setup and not times.setup[first_job, stage]:
            times.setup[first_job, stage] = unit.setup
            times.setup_start[first_job, stage] = unit.setup_start
            times.setup_end[first_job, stage] = unit.setup_end
        else:
            wasted += unit.setup
        family = (self.shop.families or self.shop.jobs)[last_job]
        return MachineState(unit.stage, unit.unit, free, family, wasted=wasted)
