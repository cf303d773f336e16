"""Each start and end stands twice, as a number and as a date. The one that the planner changed counts."""

from contextlib import suppress

import numpy as np

from sifsga.problems.calendar import Calendar
from sifsga.reading.plans.columns import Dates, Numbers, Times
from sifsga.reading.plans.rows import Rows
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.working_time import tidy
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError


class Moments:
    """The starts or the ends of a table's operations."""

    def __init__(self, rows: Rows, name: str) -> None:
        self._rows, self._name, self._date_name = rows, name, f"{name}_date"
        self.numbers, self.dates = Numbers(rows, name), Dates(rows, self._date_name)

    def settled(self, original: FloatArray, calendar: Calendar | None) -> FloatArray:
        """`original` has the times as they were handed out, and NaN where they are not known."""
        number, date = self._read(original, calendar)
        for index in np.flatnonzero(~number.given & ~date.given).tolist():
            raise self._rows.error(
                index,
                self._name if self._name in self._rows.columns else self._date_name,
                f"it is empty. Write the {self._name}; for work that is still to come, any time from now on.",
            )
        number_changed = number.given & ~number.agree(original)
        date_changed = date.given & ~date.agree(original)
        number_fits = date.agree(number.values)
        for index in np.flatnonzero(
            number_changed & date_changed & ~number_fits & ~number.agree(date.values)
        ).tolist():
            raise self._question(
                index, calendar, number.values[index], was_known=not np.isnan(original[index])
            )
        takes_number = number_changed & (number_fits | ~date_changed)
        return np.select([takes_number, date_changed], [number.values, tidy(date.values)], original)

    def _read(self, original: FloatArray, calendar: Calendar | None) -> tuple[Times, Times]:
        known, rough = ~np.isnan(original), self.numbers.times().values
        if calendar is None:
            number = self.numbers.times(original) if known.any() else self.numbers.times()
            return number, Times(*np.full((3, len(original)), np.nan))
        date = self.dates.times(calendar, np.where(known, original, rough))
        number = self.numbers.times(np.where(known, original, date.values))
        self.dates.check_cut(calendar, original, number.values)
        return number, date

    def _question(
        self, index: int, calendar: Calendar | None, number: float, *, was_known: bool
    ) -> InputError:
        rows, names = self._rows, (self._name, self._date_name)
        one, other = (rows.address(index, name) for name in names)
        why = "Both were changed" if was_known else "It cannot be told which was changed"
        return InputError(
            f"Which is the {self._name} of {rows.operation(index)}: cell {one} ({rows.shown(index, self._name)}, "
            f"which is {_shown(number, calendar)}) or cell {other} ({rows.shown(index, self._date_name)})? {why}. "
            "Empty the wrong cell, or make the two agree."
        )


def corrections(original: OldPlan, plan: OldPlan) -> list[str]:
    """A sentence for each start, end or machine that differs."""
    row_of = {job: row for row, job in enumerate(plan.sequence)}
    places = np.ix_(
        [row_of[job] for job in original.sequence], [*map(plan.stages.index, original.stages)]
    )
    found = []
    for name, verb in (("start", "starts at"), ("end", "ends at"), ("unit", "is on machine")):
        before, after = getattr(original, name), getattr(plan, name)[places]
        calendar = None if name == "unit" else calendar_in(plan)
        for row, stage in np.argwhere(
            (before != after) & (original.unit > 0) & (plan.unit[places] > 0)
        ):
            times = ", not ".join(_shown(array[row, stage], calendar) for array in (after, before))
            found.append(
                (
                    row,
                    stage,
                    f"{original.sequence[row]} on {original.stages[stage]} {verb} {times}.",
                )
            )
    return [text for *_, text in sorted(found, key=lambda entry: entry[:2])]


def calendar_in(plan: OldPlan) -> Calendar | None:
    return Calendar(plan.origin, plan.time_unit) if plan.origin and plan.time_unit else None


def _shown(time: float, calendar: Calendar | None) -> str:
    with suppress(InputError):
        if calendar:
            return f"{calendar.date(time):%Y-%m-%d %H:%M:%S}".removesuffix(":00")
    return f"{time:.12g}"
