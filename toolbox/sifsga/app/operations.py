"""The old plan's operations as the replan page lists them, for the user to correct."""

from typing import NamedTuple

import numpy as np

from sifsga.app.draft import Changes
from sifsga.app.moments import field_text, time_of
from sifsga.problems.schedule import Schedule
from sifsga.support.arrays import IntArray
from sifsga.writing.views.units import Units
from sifsga.writing.views.wording import moment_text

MOST_ROWS = 60


class Listed(NamedTuple):
    """An operation, with its corrections. `start` and `end` are texts of fields."""

    row: int
    job: str
    machine: str
    state: str
    period: str
    start: str
    end: str
    is_corrected: bool


class Operations:
    """The operations of `schedule`, at their corrected times."""

    def __init__(self, schedule: Schedule, changes: Changes) -> None:
        self._schedule = schedule
        self._units = Units(schedule)
        self._now = time_of(schedule.shop, changes.now)
        self._corrected = [int(row) for row in changes.corrections]
        times = {"start": schedule.start.copy(), "end": schedule.end.copy()}
        for row, correction in changes.corrections.items():
            for column, text in correction.items():
                times[column][int(row)] = time_of(schedule.shop, text)
        self._start, self._end = times.values()

    def corrected(self) -> list[Listed]:
        """Those that the user has corrected."""
        return [*map(self._listed, self._corrected)]

    def current(self) -> list[Listed]:
        """For each unit, the last that has started and the next, and those that are corrected."""
        rows = set(self._corrected)
        for queue in self._units.queues:
            started = np.count_nonzero(self._start[queue] < self._now)
            rows.update(queue[max(started - 1, 0) : started + 1].tolist())
        return self._nearest(np.array(sorted(rows), int))

    def named(self, wanted: str) -> list[Listed]:
        """Those whose job or unit has this text in its name."""
        jobs, units = (
            np.array([wanted.casefold() in name.casefold() for name in names])
            for names in (self._schedule.shop.jobs, self._units.names)
        )
        is_named = jobs[self._schedule.job] | units[self._units.of_operation]
        return self._nearest(np.flatnonzero(is_named))

    def _nearest(self, rows: IntArray) -> list[Listed]:
        """As many of these rows as the page shows, from the nearest to now, by unit and start."""
        distance = np.maximum(self._start[rows] - self._now, self._now - self._end[rows])
        rows = rows[distance.argsort(kind="stable")[:MOST_ROWS]]
        order = np.lexsort((self._start[rows], self._units.of_operation[rows]))
        return [*map(self._listed, rows[order].tolist())]

    def _listed(self, row: int) -> Listed:
        shop = self._schedule.shop
        start, end = self._start[row], self._end[row]
        state = "Running" if start < self._now else "To come"
        return Listed(
            row,
            shop.jobs[self._schedule.job[row]],
            self._units.names[self._units.of_operation[row]],
            "Done" if end <= self._now else state,
            _period(moment_text(shop, start), moment_text(shop, end)),
            field_text(shop, start),
            field_text(shop, end),
            row in self._corrected,
        )


def _period(start: str, end: str) -> str:
    """Two moments, of which the second has its day only if that is another."""
    day, _, clock = end.rpartition(" ")
    return f"{start} to {clock if start.startswith(f'{day} ') else end}"
