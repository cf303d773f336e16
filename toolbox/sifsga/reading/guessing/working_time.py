"""The tables of shifts and of closures, and the roles of their columns."""

import re
from datetime import timedelta

from sifsga.problems.shifts import parse_shifts
from sifsga.reading.building.working_time import day_names
from sifsga.reading.guessing.draft import Draft
from sifsga.reading.guessing.operation_names import names_machines, names_operations, time_columns
from sifsga.reading.tables.column import BY_NAME, DASHES, Column
from sifsga.reading.tables.find_table import find_records
from sifsga.reading.tables.spelling import loose_name
from sifsga.reading.tables.table import Table
from sifsga.reading.vocabulary.meaning import JOB_NOUNS, is_a, mentions, role_of
from sifsga.support.errors import InputError

_CLOCK = re.compile(r"\d\d?[:.h]\d\d(:00)? ?([ap]m)?|\d\d? ?[ap]m", re.I)
_HOURS = re.compile(r".*\d ?([ap]m)? ?[-–~] ?\d.*", re.I)


def find_working_time(draft: Draft) -> None:
    """Give the roles "shifts" and "closures" to the sheets whose names and columns say so."""
    for sheet in draft.open_to("shifts", "closures"):
        sample = draft.sample(sheet)
        given = draft.given_role(sheet)
        if not sample.size or any(column.sure_role in JOB_NOUNS for column in sample.columns):
            continue
        is_closures = given == "closures" or (not given and mentions("closed", sheet.name))
        is_shifts = mentions("shifts", sheet.name) and role_of(sheet.name) != "time"
        is_shifts |= is_a("shifts", sample.columns[0].name) and len(sample.columns) > 2
        if not (given or is_closures or is_shifts):
            continue
        table = draft.with_given_roles(sheet, find_records(sheet.grid))
        if (_find_closures if is_closures else _find_shifts)(table) or given:
            _find_machine(table, draft)
            draft.take(sheet, table, "closures" if is_closures else "shifts", is_tentative=True)
            if table.role == "shifts" and table.first("from") and not table.first("days"):
                draft.options.warn(
                    f"The shifts in {sheet.source} were taken for all seven days of the week. If "
                    "they are not, add a column days, as in Mon-Fri."
                )


def find_hours(table: Table) -> bool:
    """Find the columns of the times of day at which work begins and ends, and of its days."""
    clocks = [column for column in table.having("") if _holds_clock(column)]
    begin, end = _named_ends([c for c in table.having("") if c.holds_times or c in clocks], table)
    if table.role != "shifts" and not (begin in clocks and end in clocks):
        return False
    if not (begin and end) and len(clocks) == 2:
        begin, end = clocks
    for role, column in (("from", begin), ("to", end)) if begin and end else ():
        column.assign(role, column.reason or BY_NAME)
        column.is_tentative = table.role != "shifts"
    for days in [column for column in table.having("") if _holds_days(column)][:1]:
        days.assign("days", BY_NAME)
    return bool(begin and end)


def _find_shifts(table: Table) -> bool:
    if any(column.holds_dates for column in table.columns):
        return False  # a calendar by date is no weekly one
    table.role = "shifts"
    if not find_hours(table):
        spans = [c for c in table.having("") if any(map(_HOURS.fullmatch, c.texts))]
        if len(spans) != 1:
            return False
        spans[0].assign("shifts", "it holds hours")
    names = [
        c for c in table.having("") if c.mentions("shifts") or c.sure_role in ("name", "serial")
    ]
    for column in names[:1]:
        column.assign("shift", BY_NAME)
    return True


def _find_closures(table: Table) -> bool:
    free = table.having("")
    dates = [column for column in free if column.holds_dates]
    begin, end = _named_ends([c for c in free if c.holds_times or c in dates], table)
    days = [column for column in dates if column not in (begin, end)]
    day = days[0] if len(days) == 1 and begin not in dates else None
    if day and not (day.sure_role == "date" or day.mentions("closed", "days")):
        day = day if len(table.columns) < 3 else None
    length = None if end else next(iter(time_columns([c for c in free if c is not begin])), None)
    for role, column in {"days": day, "from": begin, "to": end, "time": length}.items():
        if column and not column.role:
            column.assign(role, BY_NAME)
    return bool(table.first("closed", "days", "from"))


def _named_ends(columns: list[Column], table: Table) -> tuple[Column | None, Column | None]:
    """The columns whose names say when something begins and when it ends."""
    begin = table.first("from") or next((c for c in columns if c.mentions("start", "from")), None)
    ends = (c for c in columns if c is not begin and c.mentions("end", "to"))
    return begin, table.first("to") or next(ends, None)


def _find_machine(table: Table, draft: Draft) -> None:
    free = table.having("") if not table.first("machine") else []
    named = [column for column in free if names_machines(column) or names_operations(column)]
    texts = [column for column in free if not column.holds_times and not column.sure_role]
    named += [column for column in texts if {*map(loose_name, column.texts)} & draft.known]
    for column in named[:1]:
        column.assign("machine", BY_NAME)


def _holds_clock(column: Column) -> bool:
    cells = [cell for cell in column.distinct if cell not in DASHES]
    clocks = [c for c in cells if isinstance(c, timedelta) or _CLOCK.fullmatch(str(c))]
    return 2 * len(clocks) > len(cells) and not column.is_floats


def _holds_days(column: Column) -> bool:
    if is_a("days", column.name) or not column.distinct:
        return bool(column.distinct)
    try:
        for text in set(day_names(column)) - {""}:
            parse_shifts(f"{text} 08:00-09:00")
    except InputError:
        return False
    return not column.holds_times or column.mentions("days")
