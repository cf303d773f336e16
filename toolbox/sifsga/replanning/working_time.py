"""Working time by the old shop's shifts and closures and by today's, for work that is under way."""

import numpy as np
from numpy.typing import ArrayLike

from sifsga.problems.calendar import SECONDS
from sifsga.problems.opening_hours import OpeningHours
from sifsga.problems.shop import Shop
from sifsga.problems.timing.working_time import TO_END, TO_START, TO_WORK, convert_times
from sifsga.problems.values import find_name
from sifsga.support.arrays import FloatArray

_MILLISECONDS_PER_DAY = 86_400_000


def round_times(times: ArrayLike) -> FloatArray:
    """Remove the rounding errors of a conversion, which would keep times from being whole ticks."""
    given = np.asarray(times, dtype=float)
    rounded = np.rint(given * _MILLISECONDS_PER_DAY) / _MILLISECONDS_PER_DAY
    return np.where((np.abs(given) < 1e8) & (np.abs(rounded - given) < 1e-10), rounded, given)


def time_unit_ratio(old: str | None, new: str | None) -> float:
    """The factor that converts times from one time unit to another; 1 if either is unknown."""
    return SECONDS[old] / SECONDS[new] if old and new else 1.0


class ShopWorkingTime:
    """A shop's working time, with times and machine indices as in today's shop.

    Without `closures`, only its shifts count. A machine that the shop lacks is always open.
    """

    def __init__(self, shop: Shop, today: Shop, *, closures: bool = True) -> None:
        hours = OpeningHours.of(shop, closures)
        self._table = hours.working_time(scale=None) if hours.ever_closes else None
        self._ratio = time_unit_ratio(shop.time_unit, today.time_unit)
        self._machines = [find_name(name, shop.machines) for name in today.machines]

    def between(self, machine: int, begin: ArrayLike, end: ArrayLike) -> FloatArray:
        """The working time from `begin` to `end`."""
        return round_times(self._work_until(machine, end) - self._work_until(machine, begin))

    def next_open(self, machine: int, time: ArrayLike) -> FloatArray:
        """The first moment from `time` on at which the machine is open."""
        return round_times(self._convert(machine, TO_START, self._work_until(machine, time)))

    def after(self, machine: int, begin: ArrayLike, work: FloatArray | float) -> FloatArray:
        """When so much `work` ends if it starts at `begin`."""
        return round_times(self._convert(machine, TO_END, self._work_until(machine, begin) + work))

    def _work_until(self, machine: int, time: ArrayLike) -> FloatArray:
        return self._convert(machine, TO_WORK, time)

    def _convert(self, machine: int, direction: int, times: ArrayLike) -> FloatArray:
        own = self._machines[machine]
        table = None if own is None else self._table
        return (
            convert_times(table, own or 0, direction, np.divide(times, self._ratio)) * self._ratio
        )


class WorkingTimeChange:
    """The working time of today's shop, and that of the old shop if it is known."""

    def __init__(self, old: Shop | None, today: Shop) -> None:
        self.today = ShopWorkingTime(today, today)
        self.old = self.today if old is None else ShopWorkingTime(old, today)
        self._shifts = ShopWorkingTime(today, today, closures=False) if old is None else None

    def resume(
        self, machine: int, start: float, end: float, now: float, duration: float
    ) -> tuple[float, float]:
        """The new end and the whole working time of work that is running at `now`.

        It was planned from `start` to `end`. `duration` is its working time by today's shop.
        """
        done, available = self.today.between(machine, [start, now], [now, end])
        if self._shifts is None:
            expected_done, left = self.old.between(machine, [start, now], [now, end])
            left += max(expected_done - done, 0)  # a breakdown that began before now
        else:  # the plan may have known none of today's closures
            most = self._shifts.between(machine, start, end) - done
            left = np.clip(duration - done, available, most)
        if left > 0 and not np.isclose(left, available, rtol=1e-12, atol=1e-10):
            end = float(self.today.after(machine, now, left))
        return end, float(round_times(done + left))
