"""What each column of a table means, weighing its name, its values and its place."""

import re

import numpy as np

from sifsga.reading.errors import settle
from sifsga.reading.grids.grid import Grid, is_number
from sifsga.reading.grids.limits import check_shape
from sifsga.reading.options import Options
from sifsga.reading.tables.column import (
    BY_NAME,
    IN_COLUMNS,
    IN_MACHINES,
    Column,
    Table,
    count_pairs,
)
from sifsga.reading.tables.column_statistics import Neighbours
from sifsga.reading.tables.dates import is_date
from sifsga.reading.tables.find_table import find_table
from sifsga.reading.tables.given_roles import apply_given_roles
from sifsga.reading.tables.job_names import find_names, ranked_by_name
from sifsga.reading.tables.machine_roles import find_machines
from sifsga.reading.tables.operation_roles import find_operations
from sifsga.reading.tables.routes import without_routes
from sifsga.reading.vocabulary.meaning import JOB_DATA, WORK, role_in_words, stem_of
from sifsga.reading.vocabulary.measures import RATE
from sifsga.support.errors import InputError
from sifsga.support.messages import Message

_NEARLY_NUMBER = re.compile(
    r"[~≈<>(\[]* ?\d[\d.,]*( ?[-–~/] ?\d[\d.,]*| ?[^\w\s]{1,2}| [^\W\d]{1,8}\.?)?"
)


def table_with_roles(grid: Grid, options: Options, part: str = "times") -> Table:
    """The table in a grid, with a role for each column.

    `part` is "jobs" for a table that adds to the times. A large grid is loaded whole only once its
    first rows show that it can be within the limits.
    """
    trial = options.trial()
    try:
        table = _assign_roles(grid, trial, part)
        if grid.is_whole:
            return table
        if not table.is_operation_list:  # each machine may have a column of set-ups too
            check_shape(len(table), (len(table.columns) + 1) // 2)
        trial = options.trial()
        return _assign_roles(grid.whole(), trial, part)
    finally:
        options.found.add(trial.found)


def _assign_roles(grid: Grid, options: Options, part: str) -> Table:
    """Find the table in the rows that are loaded, and give each column its role."""
    table = find_table(grid, options)
    options.found.tables.append(table)
    check_shape(0, len(table.columns) // 3)
    apply_given_roles(options.columns, table, part, has_two=options.jobs is not None)
    for column in table.having(""):
        if column.is_empty and column.machine_number is None and not _is_listed(column, options):
            column.assign("ignore", "it is empty")
            if column.name_role in (*JOB_DATA, "quantity", "setup"):
                options.note(f"Left out {column.label}, which is empty.")
            if column.name_role in WORK and part == "times":
                options.warn(
                    "Left out {}, which is empty. Fill it in, or add {}.",
                    column.label,
                    column.option("ignore"),
                )
    if part == "jobs" or not find_operations(table, options):
        _assign_job_table_roles(table, options, part)
    else:
        _find_data(table, options, None)
    for column in table.having(""):
        _leave_out(column, table, options, part)
    for column in table.columns:
        if (
            column.number in grid.hidden.columns
            and not column.transposed
            and column.role != "ignore"
            and column.reason != IN_COLUMNS
            and not _is_listed(column, options)
        ):
            options.warn(
                f"The column {column.label} is hidden, and was read like the others. "
                + settle(column.option(column.role), column.option("ignore", is_repeat=True))
            )
    return table


def _is_listed(column: Column, options: Options) -> bool:
    """Whether the option `machines` names the column."""
    return column.name.casefold() in {name.casefold() for name in options.machines or ()}


def _assign_job_table_roles(table: Table, options: Options, part: str) -> None:
    """Assign the roles in a table with a row per job."""
    for column in table.columns:
        if column.role == "machine":
            column.role = "time"
        elif column.role == "step":
            raise InputError(
                Message(
                    "{} needs a row per operation. Name its machine and time too.",
                    column.option("step"),
                )
            )
        elif not column.role and _is_listed(column, options):
            column.assign("time", IN_MACHINES)
    find_names(table, options, has_times=part == "times")
    if part == "jobs":
        _find_data(table, options, None)
        return
    without_routes(table)
    numeric = [column for column in table.having("", "time") if column.role or column.holds_times]
    has_due = any("due" in (column.role, column.sure_role) for column in table.columns)
    neighbours = Neighbours(
        [c for c in numeric if c.role or c.name_role in ("", "time", *WORK)], has_due
    )
    _find_data(table, options, neighbours)
    find_machines(table, [column for column in numeric if not column.role], neighbours, options)


def _find_data(table: Table, options: Options, neighbours: Neighbours | None) -> None:
    """Assign the roles of job data, quantities, set-ups and families.

    `neighbours` are the table's possible times, if it has a column per machine.
    """
    stems = {stem_of(column.name) for column in table.columns if column.name_role != "setup"}
    for column in ranked_by_name(table.having("")):
        role, is_sure, _ = column.meaning
        if role not in (*JOB_DATA, "quantity", "setup", "family") or column.measure.basis == RATE:
            continue
        is_sure |= role == "setup" and stem_of(column.name) in stems - {""}
        is_numbers = column.holds_times
        is_dates = is_date(column.distinct[0])
        if not is_numbers and (role in ("quantity", "setup") or not (is_sure or is_dates)):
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
            if role != "family" and other.reason != IN_COLUMNS and is_sure:
                options.warn(
                    f"{other.label} and {column.label} both look like {role}, and the first was "
                    "used. " + settle(other.option(role), column.option(role, is_repeat=True))
                )
            continue
        column.assign(role, BY_NAME if is_sure else "its name hints at it")
        if not is_sure and (is_like_times or role == "setup"):
            options.warn(
                f"{column.label} was read as {role_in_words(role)}, going by a part of its name. "
                + column.settle(role, "machine")
            )


def _stands_out(column: Column, table: Table, neighbours: Neighbours) -> bool:
    """Whether a column's numbers are unlike times.

    Its name already hints that it is no machine, so less evidence will do.
    """
    others = [
        c.values
        for c in table.columns
        if c.role == "time" or (not c.role and c.name_role in ("", *WORK) and c.holds_times)
    ]
    is_above = (
        bool(others)
        and np.nanmean(column.values >= np.nansum(others, axis=0)) > 0.75
        and len(column.distinct) > 1
    )
    return bool(neighbours.doubt(column) or (is_above and len(others) > 1))


def _leave_out(column: Column, table: Table, options: Options, part: str) -> None:
    """Ignore a column that has found no role, with a warning if it could have had one."""
    role, is_sure, _ = column.meaning
    is_needed = (
        not table.first("due")
        and not (is_sure and role not in ("date", "time"))
        and not _is_known_date(column)
    )
    if column.distinct and is_date(column.distinct[0]) and not is_number(column.distinct[0]):
        column.assign("ignore", "it holds dates")
        if is_needed:
            options.warn(
                f"Left out the dates in {column.label}, whose meaning is not known. "
                + column.settle("ignore", "due")
            )
    elif role and role not in (*WORK, "time"):
        column.ignore_by_name()
    elif not any(map(is_number, column.distinct)):
        column.assign("ignore", "it holds text")
        if (
            part == "times"
            and not table.is_operation_list
            and all(_NEARLY_NUMBER.fullmatch(text) for text in column.texts)
        ):
            options.warn(
                "Left out {}, as {!r} is no plain number. If it holds times, write bare numbers; "
                "if not, add {}.",
                column.label,
                column.texts[0],
                column.option("ignore"),
            )
    elif part == "jobs" or table.is_operation_list:
        column.assign("ignore", "its name is not known")
        if not role and column.name and _is_per_job(column, table):
            could_be_orders = table.first("due") or table.first("product")
            likely = "quantity" if could_be_orders and not table.first("quantity") else "due"
            options.warn(
                f"Left out {column.label}, whose name is not known. "
                + column.settle("ignore", likely)
            )
    else:
        column.assign("ignore", "it holds more text than numbers")
        options.warn(
            f"Left out {column.label}, as {column.reason}. " + column.settle("ignore", "machine")
        )


def _is_known_date(column: Column) -> bool:
    """Whether its name says which date it is, as `Order date` does and `Date` does not."""
    return column.sure_role == "date" and len(column.name) > 6


def _is_per_job(column: Column, table: Table) -> bool:
    """Whether a column has one value for each job."""
    job = table.first("job")
    return not job or count_pairs(job, column) == len(job.distinct)
