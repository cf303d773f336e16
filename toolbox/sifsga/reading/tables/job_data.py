"""Job names, due dates, release times and rates."""

from datetime import datetime, time

import numpy as np

from sifsga.problems.calendar import SECONDS, Calendar
from sifsga.problems.flowshop import LARGEST_VALUE
from sifsga.reading.grids.grid import Cell, is_number, text_of
from sifsga.reading.options import Options
from sifsga.reading.tables import dates
from sifsga.reading.tables.numbers import Numbers
from sifsga.reading.tables.table import JOB_DATA, Column
from sifsga.support.arrays import FloatArray

_NO_DUE = "Give every job a due date; one far ahead will do for a job that has none."
_IF_EMPTY: dict[str, float | str] = {"due": _NO_DUE, "release": 0.0, "inventory_rate": 1.0, "tardiness_rate": 2.0}


def job_names(column: Column) -> list[str]:
    first: dict[str, int] = {}
    for index, name in enumerate(map(text_of, column.cells)):
        if not name:
            raise column.error(index, "the job has no name. Name it, or delete the row; call a row of sums Total.")
        if first.setdefault(name, index) != index:
            raise column.error(
                index,
                f"duplicate job name {name!r}, also in {'column' if column.turned else 'row'} "
                f"{column.rows[first[name]]}. Give each job its own name.",
            )
    return list(first)


def job_data(roles: dict[str, Column], numbers: Numbers, options: Options) -> dict[str, FloatArray]:
    columns = {role: roles[role] for role in JOB_DATA if role in roles}
    dated = {role: column for role, column in columns.items() if role in ("due", "release") and holds_dates(column)}
    order = _day_order(list(dated.values()))
    data = {}
    for role, column in columns.items():
        if "" in column.cells and role != "due":
            options.notes.append(f"Empty cells in {column.label} count as {_IF_EMPTY[role]:g}.")
        if role in dated:
            data[role] = _times_of_dates(role, column, order, options)
        else:
            values = numbers.column(column, least=-LARGEST_VALUE * (role == "due"), empty=_IF_EMPTY[role])
            data[role] = in_time_unit(values, column, options) if role in ("due", "release") else values
    return data


def holds_dates(column: Column) -> bool:
    cells = [cell for cell in dict.fromkeys(column.cells) if cell != ""]
    compact = all(dates.is_compact_date(text_of(cell)) for cell in cells)
    return compact or any(dates.is_date(cell) for cell in cells if not is_number(cell))


def in_time_unit(values: FloatArray, column: Column, options: Options) -> FloatArray:
    if not column.unit or not options.time_unit or column.unit == options.time_unit:
        return values
    options.notes.append(f"{column.label} was converted from {column.unit} to {options.time_unit}.")
    return values * SECONDS[column.unit] / SECONDS[options.time_unit]


def _readings(cell: Cell) -> dict[str, datetime]:
    return dates.readings(text_of(cell) if isinstance(cell, float) else cell)


def _day_order(columns: list[Column]) -> str | None:
    """Day or month first, if some date can only be one and none can only be the other."""
    found = [_readings(cell) for column in columns for cell in set(column.cells)]
    orders = {order for readings in found if len(readings) == 1 for order in readings}
    return orders.pop() if len(orders) == 1 else None


def _times_of_dates(role: str, column: Column, order: str | None, options: Options) -> FloatArray:
    start, unit = options.start, options.time_unit
    if not start or not unit:
        raise column.error(
            0,
            "these are calendar dates. Say when work starts and what unit the times are in, "
            "as in --start '2027-03-01 08:00' --time-unit minutes.",
        )
    found: dict[Cell, datetime] = {"": start} if role == "release" else {}
    for index, cell in enumerate(column.cells):
        if cell not in found:
            found[cell] = _date(column, index, order)
    if len({date.utcoffset() for date in (*found.values(), start)} - {None}) > 1 and not start.tzinfo:
        raise column.error(0, "the dates are in several time zones. Give --start with its own, as in +01:00.")
    if role == "due" and all(date.time() == time() for date in found.values()):
        options.notes.append("A due date without a time of day means 00:00, the start of that day.")
    calendar = Calendar(start, unit)
    local = {
        cell: date if date.tzinfo and start.tzinfo else date.replace(tzinfo=start.tzinfo)
        for cell, date in found.items()
    }
    times = np.array([calendar.time(local[cell]) for cell in column.cells])
    return times if role == "due" else np.maximum(times, 0)


def _date(column: Column, index: int, order: str | None) -> datetime:
    cell = column.cells[index]
    readings = _readings(cell)
    if cell == "":
        raise column.error(index, f"the cell is empty. {_NO_DUE}")
    if not readings:
        raise column.error(index, f"{text_of(cell)[:40]!r} is no date, as others here are. Write it as 2027-03-01.")
    if order not in readings and len(set(readings.values())) > 1:
        raise column.error(
            index,
            f"{cell} is ambiguous: day first or month first? Write the dates year first, as "
            f"{' or '.join(f'{date:%Y-%m-%d}' for date in readings.values())}, or save the file as xlsx.",
        )
    return readings.get(order or "") or next(iter(readings.values()))
