"""What each column of a table means, weighing its name, its values and its place."""

import re

import numpy as np

from sifsga.reading.grids.grid import Grid, is_number
from sifsga.reading.grids.limits import MOST_JOBS, MOST_MACHINES, check_shape
from sifsga.reading.options import Options
from sifsga.reading.tables.advice import advice, worded
from sifsga.reading.tables.choices import BY_USER, apply_choices
from sifsga.reading.tables.column import Column, Table
from sifsga.reading.tables.dates import is_date
from sifsga.reading.tables.doubts import Neighbours
from sifsga.reading.tables.long_form import find_operations
from sifsga.reading.tables.machines import find_machines
from sifsga.reading.tables.naming import BY_NAME, find_names, holds_times, ranked
from sifsga.reading.tables.routes import without_routes
from sifsga.reading.tables.table import find_table
from sifsga.reading.vocabulary.meaning import JOB_DATA, WORK, machine_number, role_of, stem_of
from sifsga.reading.vocabulary.units import RATE
from sifsga.support.errors import InputError

_NEARLY_NUMBER = re.compile(
    r"[~≈<>(\[]* ?\d[\d.,]*( ?[-–~/] ?\d[\d.,]*| ?[^\w\s]{1,2}| [^\W\d]{1,8}\.?)?"
)


def understood(grid: Grid, options: Options, part: str = "times") -> Table:
    """The table in a grid, with a role for each column. `part` is "jobs" for one that adds to the times."""
    trial = options.trial()
    try:
        table = _understood(grid, trial, part)
        if not grid.is_whole and (
            table.is_long or (len(table) <= MOST_JOBS and len(table.columns) <= 2 * MOST_MACHINES)
        ):
            trial = options.trial()
            return _understood(grid.whole(), trial, part)
        if not grid.is_whole:
            check_shape(len(table), len(table.columns))
        return table
    finally:
        options.found.add(trial.found)


def _understood(grid: Grid, options: Options, part: str) -> Table:
    table = find_table(grid, options)
    options.found.tables.append(table)
    check_shape(0, len(table.columns) // 3)
    apply_choices(options.columns, table, part, has_two=options.jobs is not None)
    for column in table.having(""):
        if (
            column.is_empty
            and machine_number(column.name) is None
            and not _is_listed(column, options)
        ):
            column.assign("ignore", "it is empty")
            if column.meaning.role in (*JOB_DATA, "quantity", "setup"):
                options.note(f"Left out {column.label}, which is empty.")
            if column.meaning.role in WORK and part == "times":
                options.warn(
                    f"Left out {column.label}, which is empty. Fill it in, or add --columns ignore={column.handle}."
                )
    if part == "jobs" or not find_operations(table, options):
        _lay_out_jobs(table, options, part)
    else:
        _find_data(table, options, None)
    for column in table.having(""):
        _leave_out(column, table, options, part)
    for column in table.hidden:
        if column.role != "ignore" and column.reason != BY_USER and not _is_listed(column, options):
            options.warn(
                f"The column {column.label} is hidden, and was read like the others. "
                f"Settle it with --columns {column.role}={column.handle} or ignore={column.handle}."
            )
    return table


def _is_listed(column: Column, options: Options) -> bool:
    return column.name.casefold() in {name.casefold() for name in options.machines or ()}


def _lay_out_jobs(table: Table, options: Options, part: str) -> None:
    """For a table with a row per job."""
    for column in table.columns:
        if column.role == "machine":
            column.role = "time"
        elif column.role == "step":
            raise InputError(
                f"--columns step={column.handle} needs a row per operation. Name its machine and time too."
            )
        elif not column.role and _is_listed(column, options):
            column.assign("time", "--machines says so")
    find_names(table, options, has_times=part == "times")
    if part == "jobs":
        _find_data(table, options, None)
        return
    without_routes(table, options)
    numeric = [column for column in table.having("", "time") if column.role or holds_times(column)]
    has_due = any("due" in (column.role, role_of(column.name)) for column in table.columns)
    neighbours = Neighbours(
        [c for c in numeric if c.role or c.meaning.role in ("", "time", *WORK)], has_due
    )
    _find_data(table, options, neighbours)
    find_machines(table, [column for column in numeric if not column.role], neighbours, options)


def _find_data(table: Table, options: Options, neighbours: Neighbours | None) -> None:
    """The columns that the plan uses besides the times."""
    stems = {stem_of(column.name) for column in table.columns if column.meaning.role != "setup"}
    for column in ranked(table.having("")):
        role, is_sure, _ = column.meaning
        if role not in (*JOB_DATA, "quantity", "setup", "family") or column.measure.basis == RATE:
            continue
        is_sure |= role == "setup" and stem_of(column.name) in stems - {""}
        is_numbers, is_dates = holds_times(column), is_date(column.distinct[0])
        if (role in ("quantity", "setup") and not is_numbers) or (
            not is_sure and not is_numbers and not is_dates
        ):
            continue
        is_like_times = (
            is_numbers
            and not is_dates
            and neighbours
            and not _stands_out(column, table, neighbours)
        )
        if not is_sure and is_like_times and (not column.meaning.is_partial or role == "family"):
            continue
        if (other := table.first(role)) and (role != "setup" or not stem_of(column.name)):
            column.assign("ignore", f"{other.label} is the {role} column")
            if role != "family" and other.reason != BY_USER and is_sure:
                options.warn(
                    f"{other.label} and {column.label} both look like {role}, and the first was used. "
                    f"Settle it with --columns {role}={other.handle} or {role}={column.handle}."
                )
            continue
        column.assign(role, BY_NAME if is_sure else "its name hints at it")
        if not is_sure and (is_like_times or role == "setup"):
            options.warn(
                f"{column.label} was read as {worded(role)}, going by a part of its name. "
                f"{advice(column, role, 'time')}"
            )


def _stands_out(column: Column, table: Table, neighbours: Neighbours) -> bool:
    """For a column whose name already hints that it is no machine, less will do."""
    others = [
        c.values
        for c in table.columns
        if c.role == "time" or (not c.role and c.meaning.role in ("", *WORK) and holds_times(c))
    ]
    is_above = (
        bool(others)
        and np.nanmean(column.values >= np.nansum(others, axis=0)) > 0.75
        and len(column.distinct) > 1
    )
    return bool(neighbours.doubt(column) or (is_above and len(others) > 1))


def _leave_out(column: Column, table: Table, options: Options, part: str) -> None:
    role, is_sure, _ = column.meaning
    is_needed = (
        not table.first("due")
        and not (is_sure and role not in ("date", "time"))
        and not _is_past(column)
    )
    if column.distinct and is_date(column.distinct[0]) and not is_number(column.distinct[0]):
        column.assign("ignore", "it holds dates")
        if is_needed:
            options.warn(
                f"Left out the dates in {column.label}, whose meaning is not known. {advice(column, 'ignore', 'due')}"
            )
    elif role and role not in (*WORK, "time"):
        column.assign("ignore", f"its name {'means' if is_sure else 'hints at'} {worded(role)}")
    elif not any(map(is_number, column.distinct)):
        column.assign("ignore", "it holds text")
        if (
            part == "times"
            and not table.is_long
            and all(_NEARLY_NUMBER.fullmatch(text) for text in column.texts)
        ):
            options.warn(
                f"Left out {column.label}, as {column.texts[0]!r} is no plain number. If it holds times, write bare "
                f"numbers; if not, add --columns ignore={column.handle}."
            )
    elif part == "jobs" or table.is_long:
        column.assign("ignore", "its name is not known")
        if not role and column.name and _is_per_job(column, table):
            likely = (
                "quantity"
                if (table.first("due") or table.first("product")) and not table.first("quantity")
                else "due"
            )
            options.warn(
                f"Left out {column.label}, whose name is not known. {advice(column, 'ignore', likely)}"
            )
    else:
        column.assign("ignore", "it holds more text than numbers")
        options.warn(
            f"Left out {column.label}, as {column.reason}. {advice(column, 'ignore', 'time')}"
        )


def _is_past(column: Column) -> bool:
    """`Order date` is known, where `Date` could be anything."""
    return column.meaning.role == "date" and column.meaning.is_sure and len(column.name) > 6


def _is_per_job(column: Column, table: Table) -> bool:
    job = table.first("job")
    return not job or len(set(zip(job.cells, column.cells, strict=True))) == len(job.distinct)
