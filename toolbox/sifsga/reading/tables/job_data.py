"""Parse the columns of due dates, release times and cost rates."""

from datetime import datetime, timedelta

import numpy as np

from sifsga.problems.calendar import Calendar
from sifsga.problems.values import LARGEST_VALUE
from sifsga.reading.errors import EXAMPLE_START, UNSAVED_FORMULA, no_effect
from sifsga.reading.grids.grid import UNSAVED, Cell, is_number, text_of
from sifsga.reading.options import Options
from sifsga.reading.tables import dates
from sifsga.reading.tables.column import Column
from sifsga.reading.tables.numbers import Parsers, in_time_unit
from sifsga.reading.vocabulary.meaning import JOB_DATA
from sifsga.support.arrays import FloatArray
from sifsga.support.messages import Option

_NO_DUE = "Give every job a due date; one far ahead will do for a job that has none."
_IF_EMPTY: dict[str, float | str] = {
    "due": _NO_DUE,
    "release": 0.0,
    "inventory_rate": 1.0,
    "tardiness_rate": 2.0,
}


def job_data(
    roles: dict[str, Column], parsers: Parsers, work: float, has_shifts: bool, options: Options
) -> dict[str, FloatArray]:
    """The arguments of `FlowShop` from the columns in `roles`.

    `work` is the sum of all processing times.
    """
    columns = {role: roles[role] for role in JOB_DATA if role in roles}
    dated = {
        role: column
        for role, column in columns.items()
        if role in ("due", "release") and holds_dates(column)
    }
    order = _day_order(list(dated.values()))
    data = {}
    for role, column in columns.items():
        if "" in column.cells and role != "due":
            options.note(f"Empty cells in {column.label} count as {_IF_EMPTY[role]:g}.")
        if role in dated:
            data[role] = _times_of_dates(role, column, order, has_shifts, options)
            continue
        least = -LARGEST_VALUE if role == "due" else 0
        values = parsers[column.place].column(column, least=least, empty=_IF_EMPTY[role])
        if role == "due" and _are_serial_dates(values, work):
            options.warn(
                "The numbers in {} were read as times, although they look like a spreadsheet's day "
                "numbers. If they are dates, format the cells as dates and give {}.",
                column.label,
                Option("start"),
            )
        data[role] = in_time_unit(values, column, options) if role in ("due", "release") else values
    if options.due_at is not None and "due" not in dated:
        options.warn(no_effect(Option("due_at"), "no due date is a calendar date"))
    return data


def _are_serial_dates(values: FloatArray, work: float) -> bool:
    """Whether they look like days since 1900, from 2009 to 2050, and lie far beyond any plan."""
    return bool(
        max(40_000, 10 * work) < values.min() and values.max() < min(55_000, values.min() + 1000)
    )


def holds_dates(column: Column) -> bool:
    """Whether a column has calendar dates, and not times."""
    compact = bool(column.distinct) and all(
        dates.is_compact_date(text_of(cell)) for cell in column.distinct
    )
    return compact or any(
        dates.is_date(cell)
        for cell in column.distinct
        if not column.is_floats and not is_number(cell)
    )


def _readings(cell: Cell) -> dict[str, datetime]:
    return dates.readings(text_of(cell) if isinstance(cell, float) else cell)


def _day_order(columns: list[Column]) -> str | None:
    """Day or month first, if some date can only be one and none can only be the other."""
    found = [_readings(cell) for column in columns for cell in set(column.cells)]
    orders = {order for readings in found if len(readings) == 1 for order in readings}
    return orders.pop() if len(orders) == 1 else None


def _times_of_dates(
    role: str, column: Column, order: str | None, has_shifts: bool, options: Options
) -> FloatArray:
    """A column's dates as times since the start. `order` says whether the day comes first."""
    start = options.start
    time_unit = options.time_unit
    if not start or not time_unit:
        raise column.error(
            0,
            "these are calendar dates. Say when work starts and what unit the times are in, as in "
            "{} {}; or add {}.",
            EXAMPLE_START,
            Option("time_unit", "minutes"),
            column.option("ignore"),
        )
    found: dict[Cell, datetime] = {"": start} if role == "release" else {}
    for index, cell in enumerate(column.cells):
        if cell not in found:
            found[cell] = _date(column, index, order)
    offsets = {date.utcoffset() for date in found.values()} - {None}
    if len(offsets) > 1 and not start.tzinfo:
        raise column.error(
            0,
            "the dates are in several time zones. Give {} with its own, as in +01:00.",
            Option("start"),
        )
    if role == "due":
        bare = [cell for cell in found if not dates.has_time_of_day(cell)]
        hour = _due_hour(bool(bare), has_shifts, options)
        found |= {cell: found[cell] + hour for cell in bare}
    calendar = Calendar(start, time_unit)
    local = {
        cell: date if date.tzinfo and start.tzinfo else date.replace(tzinfo=start.tzinfo)
        for cell, date in found.items()
    }
    times = np.array([calendar.time(local[cell]) for cell in column.cells])
    return times if role == "due" else np.maximum(times, 0)


def _due_hour(is_needed: bool, has_shifts: bool, options: Options) -> timedelta:
    """When a job is due on a day that has no time."""
    if options.due_at is not None:
        if not is_needed:
            options.note(
                "{} has no effect, as every due date has its time of day.", Option("due_at")
            )
        return options.due_at
    if is_needed:
        meaning = "the end of that day" if has_shifts else "00:00, the start of that day"
        options.note(
            "A due date without a time of day means {}. To change that, use {}.",
            meaning,
            Option("due_at", "17:00"),
        )
    return timedelta(days=has_shifts)


def _date(column: Column, index: int, order: str | None) -> datetime:
    """The date in the cell at `index`.

    `order` says whether the day comes first, if that is known.
    """
    cell = column.cells[index]
    readings = _readings(cell)
    if cell == "":
        raise column.error(index, f"the cell is empty. {_NO_DUE}")
    if cell == UNSAVED:
        raise column.error(index, UNSAVED_FORMULA)
    if not readings:
        raise column.error(
            index, f"{text_of(cell)[:40]!r} is no date, as others here are. Write it as 2027-03-01."
        )
    if order not in readings and len(set(readings.values())) > 1:
        raise column.error(
            index,
            f"{cell} is ambiguous: day first or month first? Write the dates year first, as "
            f"{' or '.join(f'{date:%Y-%m-%d}' for date in readings.values())}, or save the file "
            "as xlsx.",
        )
    return readings.get(order or "") or next(iter(readings.values()))
