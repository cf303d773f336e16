"""Gather a shop's shifts, closures and overtime by machine, and make its `WorkingTime` of them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from sifsga.problems.calendar import SECONDS
from sifsga.problems.closures import closures_by_stage
from sifsga.problems.shifts import WEEK, first_week, shifts_by_stage
from sifsga.problems.timing.scaling import scaled
from sifsga.problems.timing.working_time import WorkingTime, make_working_time
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError
from sifsga.support.spans import covered, without

if TYPE_CHECKING:
    from sifsga.problems.shop import Shop

MOST_OVERTIME_WEEKS = 1000
"""Working time is listed span by span up to the last overtime, so that must not lie too far off."""
_NO_SPANS = np.empty((0, 2))


class OpeningHours(NamedTuple):
    """When each machine works, as rows (from, to) in the shop's time unit.

    Attributes:
        week: The length of a week.
        shifts: Each machine's open spans in the week that begins at time 0.
        closures: Its closed spans, with those of the whole shop.
        overtime: The spans in which it is open whatever those two say. None for a kind of shop
            that has no overtime.
    """

    week: float
    shifts: list[FloatArray]
    closures: list[FloatArray]
    overtime: list[FloatArray] | None

    @staticmethod
    def of(shop: Shop, closures: bool = True) -> OpeningHours:
        """A shop's hours. With `closures` false, none of its closures counts."""
        seconds = SECONDS[shop.time_unit or "hours"]  # without shifts, any length of week will do
        week = WEEK / seconds
        machines = range(len(shop.machines))
        # In these dicts, the key None stands for all machines.
        texts = shifts_by_stage(shop.shifts, shop.machines)
        weeks = {
            text: first_week(text, shop.start) / seconds
            for text in set(texts.values())
            if shop.start and text != "always"
        }
        whole_week = np.array([[0, week]])
        shifts = [weeks.get(texts.get(each, texts.get(None, "")), whole_week) for each in machines]
        closed = _spans_by_machine(shop, shop.closed if closures else ())
        all_closed = [np.vstack((closed[None], closed[machine])) for machine in machines]
        if shop.open is None:
            return OpeningHours(week, shifts, all_closed, None)

        # A closure wins over overtime, but a machine's own overtime wins over the shop's closures.
        opened = _spans_by_machine(shop, shop.open)
        if shop.shifts and max(map(_last_end, opened.values())) > MOST_OVERTIME_WEEKS * week:
            raise InputError(
                f"Overtime must end within {MOST_OVERTIME_WEEKS:,} weeks of the start. "
                "For hours that hold every week, give the machine shifts of its own."
            )
        for_all = _less(opened[None], closed[None])
        overtime = [_less(np.vstack((for_all, opened[each])), closed[each]) for each in machines]
        return OpeningHours(week, shifts, all_closed, overtime)

    @property
    def ever_closes(self) -> bool:
        """Whether some machine has shifts or closures."""
        has_shifts = any(spans.tolist() != [[0, self.week]] for spans in self.shifts)
        return has_shifts or any(map(len, self.closures))

    def times(self) -> list[FloatArray]:
        """The times that must be whole ticks."""
        if not self.ever_closes:
            return []
        return [np.vstack((*self.shifts, *self.closures, *(self.overtime or ())))]

    def working_time(self, scale: float | None) -> WorkingTime:
        """The kernels' tables, with so many ticks in a time unit; with None, in time units."""
        shifts, closures, overtime = (
            None if part is None else [scaled(spans, scale) for spans in part] for part in self[1:]
        )
        assert shifts is not None and closures is not None
        week = self.week * (scale or 1.0)
        return make_working_time(shifts, closures, week, whole=bool(scale), overtime=overtime)


def _spans_by_machine(shop: Shop, texts: Sequence[str]) -> dict[int | None, FloatArray]:
    spans: dict[int | None, list[tuple[float, float]]] = {}
    for machine, span in closures_by_stage(texts, shop.machines):
        spans.setdefault(machine, []).append(span.times(shop.calendar))
    none = dict.fromkeys((None, *range(len(shop.machines))), _NO_SPANS)
    return none | {machine: np.array(rows, float).clip(min=0) for machine, rows in spans.items()}


def _less(spans: FloatArray, holes: FloatArray) -> FloatArray:
    return without(spans, covered(holes)) if len(spans) else spans


def _last_end(spans: FloatArray) -> float:
    return float(spans.max(initial=0))
