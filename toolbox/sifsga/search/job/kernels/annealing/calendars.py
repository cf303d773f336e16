"""Working time as flat tables with an index, so that a conversion takes two look-ups.

Unlike `WorkingTime`, these list every open span up to a horizon, after which a machine counts as
always open. What the annealing reports is scored again by the rule of timing.
"""

from typing import NamedTuple

import numpy as np

from sifsga.search.kernels.lanes import signed
from sifsga.support.arrays import Array, IntArray
from sifsga.support.compiling import inlined

SPAN = np.dtype(
    [(name, float) for name in ("closes", "closed_before", "worked_before", "worked")], align=True
)
"""An open span: when it closes, the closed and the working time before it, and that by its end."""
ALWAYS_OPEN = 0
"""The calendar that has no table."""


class Calendars(NamedTuple):
    """The tables of all different calendars."""

    spans: Array
    buckets: IntArray
    """For each calendar and each equal stretch of time, the first span that reaches into it: in
    clock time, and in working time."""
    bucket_count: int
    per_tick: float
    """Buckets in one tick."""
    tolerance: float


@inlined
def _first_span(calendars: Calendars, calendar: int, time: float, is_work: bool) -> int:
    bucket = min(max(0, int(time * calendars.per_tick)), calendars.bucket_count - 1)
    return signed(calendars.buckets[2 * (calendar * calendars.bucket_count + bucket) + is_work])


@inlined
def to_work(calendars: Calendars, calendar: int, time: float) -> float:
    """The working time from 0 to a clock time."""
    if calendar == ALWAYS_OPEN:
        return time
    row = _first_span(calendars, calendar, time, False)
    while calendars.spans[row].closes < time:
        row += 1
    span = calendars.spans[row]
    return max(time - span.closed_before, span.worked_before)


@inlined
def to_clock(calendars: Calendars, calendar: int, work: float) -> float:
    """The first clock time by which there has been so much working time."""
    if calendar == ALWAYS_OPEN:
        return work
    nearly = work - calendars.tolerance
    row = _first_span(calendars, calendar, nearly, True)
    while calendars.spans[row].worked < nearly:
        row += 1
    return work + calendars.spans[row].closed_before
