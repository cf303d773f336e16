"""Tell which times the planner has corrected in a schedule, and list the corrections."""

import numpy as np

from sifsga.problems.calendar import Calendar, time_text
from sifsga.problems.operation_table import indices_of
from sifsga.reading.plans.columns import CellTimes, DateColumn, NumberColumn
from sifsga.reading.plans.table import ScheduleTable
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.working_time import round_times
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError

_VERBS = {"start": "starts at", "end": "ends at", "unit": "is on machine"}


class TimeColumns:
    """The two columns that hold the starts, or the ends: one as numbers, and one as dates."""

    def __init__(self, table: ScheduleTable, name: str) -> None:
        self._table = table
        self._name = name
        self._date_name = f"{name}_date"
        self.numbers = NumberColumn(table, name)
        self.dates = DateColumn(table, self._date_name)

    def corrected(self, original: FloatArray, calendar: Calendar | None) -> FloatArray:
        """Each row's time: by the cell that was changed, or else as it was handed out.

        `original` is NaN where that is not known. Raises InputError if both cells are empty, or if
        both differ from the original and from each other.
        """
        number, date = self._read(original, calendar)
        table, name, date_name = self._table, self._name, self._date_name
        for row in np.flatnonzero(~number.given & ~date.given).tolist():
            raise table.error(
                row,
                name if name in table.columns else date_name,
                f"it is empty. Write the {name}; "
                "for work that is still to come, any time from now on.",
            )
        number_changed = number.differ(original)
        date_changed = date.differ(original)
        takes_number = number_changed & (date.agree(number.values) | ~date_changed)
        is_disputed = number_changed & ~takes_number & ~number.agree(date.values)
        for row in np.flatnonzero(is_disputed).tolist():
            is_unknown = np.isnan(original[row])
            reason = "It cannot be told which was changed" if is_unknown else "Both were changed"
            raise InputError(
                f"Which is the {name} of {table.label(row)}: cell {table.address(row, name)} "
                f"({table.text(row, name)}, which is {time_text(number.values[row], calendar)}) "
                f"or cell {table.address(row, date_name)} ({table.text(row, date_name)})? "
                f"{reason}. Empty the wrong cell, or make the two agree."
            )
        choices = [number.values, round_times(date.values)]
        return np.select([takes_number, date_changed], choices, original)

    def _read(self, original: FloatArray, calendar: Calendar | None) -> tuple[CellTimes, CellTimes]:
        """The numbers and the dates. Where the original is unknown, each is read by the other."""
        is_known = ~np.isnan(original)
        if calendar is None:
            number = self.numbers.times(original if is_known.any() else None)
            return number, CellTimes(*np.full((3, len(original)), np.nan))
        date = self.dates.times(calendar, np.where(is_known, original, self.numbers.times().values))
        number = self.numbers.times(np.where(is_known, original, date.values))
        self.dates.check_cut_dates(calendar, original, number.values)
        return number, date


def list_corrections(original: OldPlan, plan: OldPlan) -> list[str]:
    """A sentence for each start, end, unit or machine that differs in the corrected plan."""
    rows = original.rows_in(plan)
    sentences = []
    for name, verb in _VERBS.items():
        before = getattr(original, name)
        after = getattr(plan, name)[rows]
        calendar = None if name == "unit" else plan.calendar
        for row in np.flatnonzero((before != after) & (rows >= 0)).tolist():
            new, old = time_text(after[row], calendar), time_text(before[row], calendar)
            sentences.append((row, f"{original.label(row)} {verb} {new}, not {old}."))
    machine = plan.machine[rows]
    planned = indices_of(original.machines, plan.machines)[original.machine]
    for row in np.flatnonzero((machine != planned) & (rows >= 0)).tolist():
        text = f"{original.label(row)} is on {plan.machines[machine[row]]} instead."
        sentences.append((row, text))
    return [text for _, text in sorted(sentences, key=lambda entry: entry[0])]
