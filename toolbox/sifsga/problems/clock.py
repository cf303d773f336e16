"""A calendar that all stages share: a sequence can be timed in working time, and only its completions converted."""

from typing import NamedTuple

import numpy as np

from sifsga.problems.ticks import BLOCKING, Ticks, horizon
from sifsga.problems.timing.hours import DATED, TO_END, TO_WORK, WEEKLY, Hours, converted, stretch_ends
from sifsga.support.arrays import Array, FloatArray

MOST_STRETCHES = 10**6


class Clock(NamedTuple):
    """Working time w is the time `w + offsets[k]` on the clock, for the first k with `w <= ends[k]`."""

    ends: FloatArray
    offsets: FloatArray
    release: Array
    """In working time, as is `ready`."""
    ready: Array | None


def shared_clock(ticks: Ticks) -> Clock | None:
    """The map from working time to the clock, if the shop has one calendar and the map gives its completions."""
    hours = ticks.hours
    if hours is None or (hours.bounds != hours.bounds[0]).any() or _may_end_when_closed(ticks, hours):
        return None
    weeks = converted(hours, 0, TO_END, horizon(ticks)) / hours.week
    if weeks * (hours.bounds[0, DATED] - hours.bounds[0, WEEKLY]) > MOST_STRETCHES:
        return None
    ends, offsets = stretch_ends(hours, 0, horizon(ticks))
    ends = np.concatenate(([0], ends[:-1] + (0 if hours.slack == 0.5 else hours.slack), [np.inf]))

    def in_working_time(times: Array) -> Array:
        return converted(hours, 0, TO_WORK, times).astype(times.dtype)

    ready = None if ticks.ready is None else in_working_time(ticks.ready)
    return Clock(ends, np.append(0, offsets), in_working_time(ticks.release), ready)


def _may_end_when_closed(ticks: Ticks, hours: Hours) -> bool:
    """An operation of time 0 needs no working time, so it can end at a moment that working time does not tell."""
    present = np.ones(ticks.times.shape, bool) if ticks.skips is None else ~ticks.skips
    instant = present & (ticks.times == 0)
    if not instant.any():
        return False
    if ticks.flow == BLOCKING and ticks.skips is not None:
        return True
    moments = ticks.release[instant[np.arange(len(present)), present.argmax(axis=1)]]
    moments = np.append(moments, [] if ticks.ready is None else ticks.ready)
    moments = moments[moments > 0]
    work = converted(hours, 0, TO_WORK, moments)
    return bool((work == 0).any() or (converted(hours, 0, TO_END, work) != moments).any())
