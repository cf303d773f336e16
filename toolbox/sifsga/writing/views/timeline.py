"""The time axis that the picture and the page share: how far it runs, what is closed, and what is drawn narrow."""

from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.timetable import Timetable
from sifsga.support.arrays import FloatArray
from sifsga.writing.views.spans import covered, lengths, longest, without

MOST_CLOSURES = 2000
"""Of a stage. More would be thinner than a line."""
FOLDED_SHARE = 0.12
"""Of the width, for all folds together."""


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
    """Nights, weekends and holidays in which nothing runs. At their true length they would be most of the chart."""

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
    folds = longest(_standstills(table, closed), MOST_CLOSURES)
    open_time = end - lengths(folds).sum()
    if not 0 < open_time < (1 - 2 * FOLDED_SHARE) * end:
        return _even(end)
    times = np.concatenate([[0], folds.ravel(), [end]])
    widths, weights = np.diff(times), np.sqrt(lengths(folds))  # a weekend stays wider than a night
    widths[1::2] = np.minimum(lengths(folds), weights / weights.sum() * open_time * FOLDED_SHARE / (1 - FOLDED_SHARE))
    places = np.concatenate([[0], widths.cumsum()]) / widths.sum()
    times, distinct = np.unique(times, return_index=True)
    return Timeline(times, places[distinct], folds)


def _even(end: float) -> Timeline:
    return Timeline(np.array([0, end]), np.array([0.0, 1.0]), np.empty((0, 2)))


def _standstills(table: Timetable, closed: list[FloatArray]) -> FloatArray:
    """When half of the stages that ever close are closed, and no machine works."""
    operations, working = table.operations, []
    busy = np.column_stack([operations.setup_start, operations.setup_end, operations.start, operations.end])
    for stage, spans in enumerate(closed):
        working.append(without(busy[operations.stage == stage].reshape(-1, 2), spans))
    closing = sum(len(spans) > 0 for spans in closed)
    return without(covered(np.concatenate(closed), (closing + 1) // 2), covered(np.concatenate(working)))


def _through(values: Any, known: FloatArray, images: FloatArray) -> Any:
    """Interpolation that goes on at the mean slope beyond both ends."""
    within = np.clip(values, known[0], known[-1])
    return np.interp(within, known, images) + (values - within) * (images[-1] / known[-1])
