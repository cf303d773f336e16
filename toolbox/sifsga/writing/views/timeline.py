"""The time axis that the picture and the page share: how far it runs, what is closed, and what is drawn narrow."""

from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.calendar import SECONDS
from sifsga.problems.timetable import Timetable
from sifsga.support.arrays import FloatArray
from sifsga.writing.views.spans import covered, lengths, longest, within, without

MOST_CLOSURES = 2000
"""Of a stage. More would be thinner than a line."""
SHORTEST_FOLD = 3 * 3600
"""In seconds. A lunch break keeps its length."""
STILL_WIDTH = 0.1
"""Of all folded time in which nothing runs, as a share of the unfolded time."""
QUIET_SCALE = 0.3
"""Of folded time in which some machine works on, such as an oven at night."""


class Closure(NamedTuple):
    """The closed times of neighbouring stages that keep the same hours."""

    first: int
    last: int
    spans: FloatArray


class Timeline(NamedTuple):
    """Time runs evenly from one of `times` to the next, and each lies at its place, from 0 to 1."""

    times: FloatArray
    places: FloatArray
    folds: FloatArray
    """Nights, weekends and holidays. At their true length they would be most of the chart."""

    @property
    def end(self) -> float:
        return float(self.times[-1])

    def place(self, times: Any) -> Any:
        return _through(times, self.times, self.places)

    def time(self, places: Any) -> Any:
        return _through(places, self.places, self.times)


def closures(table: Timetable) -> list[Closure]:
    found: list[Closure] = []
    for stage in range(len(table.shop.machines)):
        spans = longest(table.closed(stage), MOST_CLOSURES)
        if found and np.array_equal(found[-1].spans, spans):
            found[-1] = found[-1]._replace(last=stage)
        else:
            found.append(Closure(stage, stage, spans))
    return [closure for closure in found if len(closure.spans)]


def timeline(table: Timetable) -> Timeline:
    end = float(table.completion.max()) or 1.0
    closed = [table.closed(stage).clip(0, end) for stage in range(len(table.shop.machines))]
    if not any(map(len, closed)):
        # Room for due dates after the end, but not for one that is years away.
        last_due = end if table.shop.due is None else float(table.shop.due.max())
        return _even(min(max(end, last_due), 1.25 * end))
    calendar = table.shop.calendar
    folds = covered(np.concatenate(closed), times=len(closed) // 2 + 1)
    folds = folds[
        lengths(folds) >= (SHORTEST_FOLD / SECONDS[calendar.unit] if calendar else np.inf)
    ]
    folds = longest(folds, MOST_CLOSURES)
    open_time = end - lengths(folds).sum()
    if not 0 < open_time < 0.8 * end:
        return _even(end)
    still = longest(without(folds, _working(table, closed)), MOST_CLOSURES)
    times = np.unique([0, *folds.ravel(), *still.ravel(), end])
    widths = np.diff(times) * np.where(within(folds, times[:-1]), QUIET_SCALE, 1)
    is_still, weights = (
        within(still, times[:-1]),
        np.sqrt(lengths(still)),
    )  # a weekend stays wider than a night
    widths[is_still] = np.minimum(
        widths[is_still], weights / weights.sum() * open_time * STILL_WIDTH
    )
    return Timeline(times, np.append(0, widths.cumsum()) / widths.sum(), folds)


def _even(end: float) -> Timeline:
    return Timeline(np.array([0, end]), np.array([0.0, 1.0]), np.empty((0, 2)))


def _working(table: Timetable, closed: list[FloatArray]) -> FloatArray:
    """When any machine works."""
    operations, working = table.operations, []
    busy = np.column_stack(
        [operations.setup_start, operations.setup_end, operations.start, operations.end]
    )
    for stage, spans in enumerate(closed):
        working.append(without(busy[operations.stage == stage].reshape(-1, 2), spans))
    return covered(np.concatenate(working))


def _through(values: Any, known: FloatArray, images: FloatArray) -> Any:
    """Interpolation that goes on at the mean slope beyond both ends."""
    within = np.clip(values, known[0], known[-1])
    return np.interp(within, known, images) + (values - within) * (images[-1] / known[-1])
