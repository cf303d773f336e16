"""What every kind of shop has: jobs, machines, a calendar, working time and set-ups."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sifsga.problems import values
from sifsga.problems.calendar import Calendar, unit_name
from sifsga.problems.closures import closures_by_stage
from sifsga.problems.features import families_of
from sifsga.problems.problem import Problem
from sifsga.problems.setups import Context, normalised
from sifsga.problems.shifts import shifts_by_stage
from sifsga.problems.timing.ticks import Ticks
from sifsga.problems.timing.working_time import TO_WORK, converted, stretch_ends
from sifsga.problems.values import LARGEST_VALUE
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError


class Shop(Problem):
    """The part of a shop that does not depend on its routes. Writers know a shop only as this."""

    objectives: tuple[str, ...]
    jobs: tuple[str, ...]
    machines: tuple[str, ...]
    units: tuple[int, ...]
    """How many identical copies each machine has."""
    batch_size: int
    flow: str
    features: tuple[str, ...]
    warnings: tuple[str, ...]
    ticks: Ticks

    def _set_calendar(self, start: Any, time_unit: str | None) -> None:
        if start is not None and not time_unit:
            raise InputError(
                "start must be a datetime, and needs a time_unit: seconds, minutes, hours or days."
            )
        self.start = None if start is None else values.as_datetime("start", start)
        self.time_unit = None if time_unit is None else unit_name(time_unit)
        self.calendar = (
            Calendar(self.start, self.time_unit) if self.start and self.time_unit else None
        )

    def _set_working_time(self, shifts: Any, closed: Any) -> None:
        def as_flag(stage: int | None, what: object) -> str:
            return str(what) if stage is None else f"{self.machines[stage]}={what}"

        texts = shifts_by_stage(shifts, self.machines)
        if set(texts.values()) <= {"always"}:
            texts = {}
        if texts and self.calendar is None:
            raise InputError(
                "Shifts need the date and time at which the plan starts. Give a start and a time unit."
            )
        self.shifts = tuple(as_flag(*item) for item in texts.items())
        self.closed = tuple(as_flag(*item) for item in closures_by_stage(closed, self.machines))

    def _set_job_data(
        self, due: Any, release: Any, inventory_rate: ArrayLike, tardiness_rate: ArrayLike
    ) -> None:
        jobs, unit = self.size, self.time_unit
        due = (
            values.since_start("due", due, self.start, unit, day_ends=bool(self.shifts))
            if due is not None
            else None
        )
        self.due = None if due is None else values.per_job("due", due, jobs, -LARGEST_VALUE, unit)
        release = values.since_start("release", release, self.start, unit)
        self.release = values.per_job("release", release, jobs, unit=unit)
        self.inventory_rate = values.per_job("inventory_rate", inventory_rate, jobs)
        self.tardiness_rate = values.per_job("tardiness_rate", tardiness_rate, jobs)

    def _set_setups(self, families: Iterable[str] | None, setups: Any) -> None:
        self.families = None if families is None else families_of(families, self.jobs)
        self.setups = normalised(
            setups, Context(self.families or self.jobs, self.machines, self.time_unit)
        )

    def closed_spans(self, machine: int, until: float) -> FloatArray:
        """When a machine is closed.

        Args:
            machine: Its index in `machines`.
            until: The end of the period, which begins at 0, in the shop's time unit.

        Returns:
            A row (from, to) for each span.
        """
        working_time = self.ticks.working_time
        per_time = self.ticks.per_time
        if working_time is None or working_time.always[machine]:
            return np.empty((0, 2))
        if self.calendar:
            self.calendar.date(until)  # refuses a span of millions of weeks
        ends, offsets = stretch_ends(
            working_time, machine, self.open_time(machine, until) * per_time
        )
        work = np.append(0, ends[:-1])
        spans = np.column_stack((work + np.append(0, offsets[:-1]), work + offsets))
        spans = spans.clip(max=until * per_time)
        return np.asarray(spans[spans[:, 1] - spans[:, 0] > working_time.slack] / per_time)

    def open_time(self, machine: int, until: float) -> float:
        """How long a machine is open.

        Args:
            machine: Its index in `machines`.
            until: The end of the period, which begins at 0, in the shop's time unit.

        Returns:
            The working time of one of its units, in the shop's time unit.
        """
        per_time = self.ticks.per_time
        return (
            float(converted(self.ticks.working_time, machine, TO_WORK, until * per_time)) / per_time
        )
