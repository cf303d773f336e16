"""A job shop's routes as a table, in which an operation may have several machines."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from sifsga.problems.jobshop.modes import Modes, modes_of
from sifsga.problems.operation_table import OperationTable, RouteTable, indices_of
from sifsga.support.arrays import FloatArray, IntArray

if TYPE_CHECKING:
    from sifsga.problems.jobshop.shop import JobShop


@dataclass(frozen=True, eq=False, kw_only=True)
class JobRouteTable(RouteTable):
    """`machine` and `time` are those of each operation's first mode.

    Attributes:
        modes: All machines and times.
    """

    modes: Modes

    @staticmethod
    def of(shop: JobShop) -> JobRouteTable:
        """The table of a shop's routes."""
        modes = modes_of(shop)
        first = modes.take(np.diff(modes.operation, prepend=-1) > 0)
        columns = first.job, first.machine, first.time
        return JobRouteTable(shop.jobs, shop.machines, *columns, labels=shop.labels, modes=modes)

    def times_on(self, rows: IntArray, machine: IntArray) -> FloatArray:
        """The time of each of these rows on a machine; NaN where it has none, or either is -1."""
        count = len(self.machines)
        wanted = np.where(machine >= 0, rows.astype(np.int64) * count + machine, -1)
        found = self._keys.searchsorted(wanted).clip(max=len(self._keys) - 1)
        return np.where(self._keys[found] == wanted, self.modes.time[found], np.nan)

    @cached_property
    def _keys(self) -> IntArray:
        """A number for each mode. They rise, as the modes are sorted."""
        return self.modes.operation.astype(np.int64) * len(self.machines) + self.modes.machine

    def times_of(self, table: OperationTable) -> FloatArray:
        machine = indices_of(table.machines, self.machines)[table.machine]
        return self.times_on(table.rows_in(self), machine)
