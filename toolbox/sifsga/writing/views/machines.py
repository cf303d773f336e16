"""The machines of a timetable, one or more to a stage: their names, their operations and their load."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from sifsga.problems.timetable import Timetable
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.writing.views.spans import overlaps


class Bottleneck(NamedTuple):
    stage: int
    load: float


class Machines:
    """Every array has an entry for each machine, stage by stage, unless it says otherwise."""

    def __init__(self, table: Timetable) -> None:
        self.table = table
        counts = np.maximum(
            table.shop.units, table.unit.max(axis=0)
        )  # a replan's past may be on a machine now gone
        self.stage = np.repeat(np.arange(len(counts)), counts)
        self.first = counts.cumsum() - counts
        """For each stage, its first machine."""
        self.last = self.first + counts - 1
        self.of_operation = self.first[table.operations.stage] + table.operations.unit - 1
        """For each operation, its machine."""
        self.names = [
            f"{name} #{unit}" if count > 1 else name
            for name, count in zip(table.shop.machines, counts.tolist(), strict=True)
            for unit in range(1, count + 1)
        ]
        self.work, self.setup = self._sum(table.operations.work), self._sum(table.operations.setup)

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def queues(self) -> list[IntArray]:
        """Each machine's operations, in the order in which it does them."""
        operations = self.table.operations
        order = np.lexsort((operations.end, operations.start, self.of_operation))
        return np.split(order, np.bincount(self.of_operation, minlength=len(self)).cumsum()[:-1])

    @cached_property
    def open(self) -> FloatArray:
        """Working time until the plan ends."""
        table = self.table
        if not (table.shop.shifts or table.shop.closed):
            return np.full(len(self), table.completion.max())
        return np.array([table.open_time(stage) for stage in range(len(self.first))])[self.stage]

    @cached_property
    def blocked(self) -> FloatArray:
        """The working time for which finished jobs wait on it."""
        operations = self.table.operations
        held = operations.leave - operations.end
        for stage in np.unique(operations.stage[held > 0]).tolist():
            own = operations.stage == stage
            held[own] -= overlaps(
                self.table.closed(stage), operations.end[own], operations.leave[own]
            )
        return self._sum(held).round(9)

    @cached_property
    def load(self) -> FloatArray:
        """Work and set-ups, as a share of the time that the machine is open until the plan ends."""
        return (self.work + self.setup) / np.where(self.open > 0, self.open, np.inf)

    @cached_property
    def bottleneck(self) -> Bottleneck:
        """The stage whose machines have the highest mean load."""
        loads = np.bincount(self.stage, self.load) / np.bincount(self.stage)
        return Bottleneck(int(loads.argmax()), float(loads.max()))

    def _sum(self, values: FloatArray) -> FloatArray:
        return np.bincount(self.of_operation, values, len(self)).astype(float)
