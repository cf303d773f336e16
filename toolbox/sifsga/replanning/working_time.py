"""Working time under the old calendar and today's, for work that is under way."""

import numpy as np
from numpy.typing import ArrayLike

from sifsga.problems.calendar import SECONDS
from sifsga.problems.flowshop import FlowShop
from sifsga.problems.timing.working_time import TO_BEGINNING, TO_END, TO_WORK, converted
from sifsga.problems.to_ticks import working_time_in_time_units
from sifsga.problems.values import find
from sifsga.support.arrays import FloatArray

_GRID = 86_400_000


def tidy(times: ArrayLike) -> FloatArray:
    """Without the rounding errors of conversion, which would keep times from being whole ticks."""
    given = np.asarray(times, dtype=float)
    rounded = np.rint(given * _GRID) / _GRID
    return np.where((np.abs(given) < 1e8) & (np.abs(rounded - given) < 1e-10), rounded, given)


def unit_ratio(old: str | None, new: str | None) -> float:
    return SECONDS[old] / SECONDS[new] if old and new else 1.0


class WorkingTime:
    """A shop's calendar, in the time unit and for the stages of today's shop."""

    def __init__(self, shop: FlowShop, today: FlowShop, *, closures: bool = True) -> None:
        self._hours = working_time_in_time_units(shop, closures)
        self._ratio = unit_ratio(shop.time_unit, today.time_unit)
        self._stages = [find(name, shop.machines) for name in today.machines]

    def between(self, stage: int, begin: ArrayLike, end: ArrayLike) -> FloatArray:
        return tidy(self._map(stage, TO_WORK, end) - self._map(stage, TO_WORK, begin))

    def opening(self, stage: int, time: ArrayLike) -> FloatArray:
        return tidy(self._map(stage, TO_BEGINNING, self._map(stage, TO_WORK, time)))

    def after(self, stage: int, begin: ArrayLike, work: ArrayLike) -> FloatArray:
        return tidy(self._map(stage, TO_END, self._map(stage, TO_WORK, begin) + np.asarray(work)))

    def _map(self, stage: int, way: int, times: ArrayLike) -> FloatArray:
        own = self._stages[stage]
        hours = None if own is None else self._hours
        return converted(hours, own or 0, way, np.asarray(times) / self._ratio) * self._ratio


class Calendars:
    def __init__(self, old: FlowShop | None, today: FlowShop) -> None:
        self.today = WorkingTime(today, today)
        self.old = self.today if old is None else WorkingTime(old, today)
        self._shifts = WorkingTime(today, today, closures=False) if old is None else None

    def resumed(
        self, stage: int, start: float, end: float, now: float, planned: float
    ) -> tuple[float, float]:
        """The end and the working time of what is running at `now`. `planned` is its working time by the file."""
        done, to_come = self.today.between(stage, [start, now], [now, end])
        if self._shifts is None:
            meant, left = self.old.between(stage, [start, now], [now, end])
            left += max(meant - done, 0)  # a breakdown that began before now
        else:  # any of today's closures may be news to the plan
            left = np.clip(planned - done, to_come, self._shifts.between(stage, start, end) - done)
        if not np.isclose(left, to_come, rtol=1e-12, atol=1e-10):
            end = float(self.today.after(stage, now, left)) if left > 0 else end
        return end, float(tidy(done + left))
