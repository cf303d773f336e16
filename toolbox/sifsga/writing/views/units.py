"""The units (parallel copies) of a schedule's machines: their names, queues and loads."""

from functools import cached_property

import numpy as np

from sifsga.problems.schedule import Schedule
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.spans import overlaps
from sifsga.writing.views.names import machine_names


class Units:
    """All units of all machines, numbered from 0, machine by machine.

    Each has a lane in the chart and a work list in the workbook. An array has an entry for each
    unit, unless it says otherwise.

    Attributes:
        names: "Saw", or "Saw #2" if the machine has several units.
        full_names: Likewise, with any unit of the machine's column, as in "Saw (min) #2".
        machine: The unit's machine.
        first: For each machine, its first unit.
        last: For each machine, its last unit.
        of_operation: For each operation, its unit.
    """

    def __init__(self, schedule: Schedule) -> None:
        self.schedule = schedule
        counts = np.array(schedule.shop.units)
        # What ran before a replan may have been on a unit that is gone.
        np.maximum.at(counts, schedule.machine, schedule.unit.astype(int))
        self._machine_names = machine_names(schedule.shop)
        self.names, self.full_names = (
            [
                f"{name} #{unit}" if count > 1 else name
                for name, count in zip(names, counts.tolist(), strict=True)
                for unit in range(1, count + 1)
            ]
            for names in (self._machine_names, schedule.shop.machines)
        )
        self.machine = np.repeat(np.arange(len(counts)), counts)
        self.last = counts.cumsum() - 1
        self.first = self.last - counts + 1
        self.of_operation = self.first[schedule.machine] + schedule.unit - 1

    def __len__(self) -> int:
        return len(self.names)

    def name(self, machine: int, unit: int) -> str:
        """The name of a machine's unit, from 1, which may be gone."""
        has_several = unit > 1 or self.last[machine] > self.first[machine]
        return self._machine_names[machine] + (f" #{unit}" if has_several else "")

    def total(self, values: FloatArray) -> FloatArray:
        """For each unit, the sum of its operations' `values`."""
        return np.bincount(self.of_operation, values, len(self)).astype(float)

    @cached_property
    def queues(self) -> list[IntArray]:
        """Each unit's rows of the schedule, in the order in which it runs them."""
        order = np.lexsort((self.schedule.end, self.schedule.start, self.of_operation))
        return np.split(order, np.bincount(self.of_operation, minlength=len(self)).cumsum()[:-1])

    @cached_property
    def open_time(self) -> FloatArray:
        """The working time from 0 to the makespan."""
        shop, makespan = self.schedule.shop, self.schedule.makespan
        if not (shop.shifts or shop.closed):
            return np.full(len(self), makespan)
        return np.array([shop.open_time(machine, makespan) for machine in self.machine.tolist()])

    def blocked_time(self) -> FloatArray:
        """The working time for which finished jobs hold the unit."""
        schedule = self.schedule
        held = schedule.leave - schedule.end
        for machine in np.unique(schedule.machine[held > 0]).tolist():
            rows = schedule.machine == machine
            closed = schedule.shop.closed_spans(machine, schedule.makespan)
            held[rows] -= overlaps(closed, schedule.end[rows], schedule.leave[rows])
        return self.total(held).round(9)

    @cached_property
    def load(self) -> FloatArray:
        """Work and set-ups, as a share of `open_time`."""
        busy = self.total(self.schedule.work) + self.total(self.schedule.setup)
        return busy / np.where(self.open_time > 0, self.open_time, np.inf)

    @property
    def bottleneck(self) -> tuple[int, float]:
        """The machine whose units have the highest mean load, and that load."""
        loads = np.bincount(self.machine, self.load) / np.bincount(self.machine)
        return int(loads.argmax()), float(loads.max())
