"""From tables to a shop."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from sifsga.reading.grids.limits import check_shape
from sifsga.reading.options import Options
from sifsga.reading.tables.columns import Layout
from sifsga.reading.tables.job_data import holds_dates, in_time_unit, job_data, job_names
from sifsga.reading.tables.long_form import widened
from sifsga.reading.tables.numbers import Numbers
from sifsga.reading.tables.table import JOB_DATA, Column
from sifsga.reading.tables.vocabulary import machine_number
from sifsga.support.errors import InputError, listed

_NO_TIME = "Fill in the time, or 0 if the job skips this machine."


class Draft(NamedTuple):
    """What a reader found."""

    arguments: dict[str, Any]
    """For `FlowShop`."""
    sources: dict[str, str]
    """Where the job names and each kind of job data came from."""


def draft_shop(layout: Layout, options: Options) -> Draft:
    _note_unused(layout, options)
    layout = widened(layout, options) if layout.is_long else layout
    machines, roles = layout.machines, layout.roles
    check_shape(len(machines[0].cells), len(machines))
    _check_names(layout)
    _note_order(machines, options)
    _settle_unit([*machines, *(roles[role] for role in ("due", "release") if role in roles)], options)
    numbers = _numbers(layout, options)
    times = [in_time_unit(numbers.column(column, empty=_NO_TIME), column, options) for column in machines]
    arguments = {
        "times": np.transpose(times),
        "jobs": job_names(roles["job"]) if "job" in roles else [str(i + 1) for i in range(len(times[0]))],
        "machines": [column.name for column in machines] if machines[0].name else None,
    }
    sources = {role: column.label for role, column in roles.items()}
    return Draft(arguments | job_data(roles, numbers, options), sources)


def with_job_data(draft: Draft, layout: Layout, source: str, options: Options) -> Draft:
    """The draft with the due dates, release times and rates of a second table."""
    roles = {role: column for role, column in layout.roles.items() if role in JOB_DATA}
    if not roles:
        raise InputError(f"Found no job data. Looked for a column job, and any of {listed(JOB_DATA)}.")
    _note_unused(replace(layout, machines=[]), options, f" of {source}")
    jobs, count = draft.arguments["jobs"], len(next(iter(roles.values())).cells)
    if "job" not in layout.roles and count != len(jobs):
        raise InputError(f"There are {count} rows for {len(jobs)} jobs. Add a column named job.")
    names = job_names(layout.roles["job"]) if "job" in layout.roles else jobs
    row = {name: index for index, name in enumerate(names)}
    if missing := [repr(job) for job in jobs if job not in row]:
        raise InputError(f"There is no row for the job {listed(missing)}. Add one, spelled the same.")
    if extra := row.keys() - set(jobs):
        options.notes.append(f"Left out jobs of {source} that have no times: {listed(sorted(extra))}.")
    options.notes += [f"{source} replaces {draft.sources[role]}." for role in roles if role in draft.sources]
    data = job_data(roles, _numbers(replace(layout, machines=[]), options), options)
    return Draft(
        draft.arguments | {role: values[[row[job] for job in jobs]] for role, values in data.items()},
        draft.sources | {role: f"{column.label} of {source}" for role, column in roles.items()},
    )


def _numbers(layout: Layout, options: Options) -> Numbers:
    data = [column for role, column in layout.roles.items() if role in JOB_DATA and not holds_dates(column)]
    return Numbers([*layout.machines, *data], layout.table.decimal_mark, options)


def _note_unused(layout: Layout, options: Options, where: str = "") -> None:
    if labels := [column.label for column in layout.unused]:
        options.notes.append(
            f"Left out {listed(labels, most=30)}{where}. To use a column as a machine, see --machines."
        )


def _note_order(machines: list[Column], options: Options) -> None:
    numbers = [number for column in machines if (number := machine_number(column.name)) is not None]
    if numbers != sorted(numbers) and not options.machines:
        options.notes.append(
            "Jobs pass the machines in this order, not by their numbers. To change it, use --machines."
        )


def _check_names(layout: Layout) -> None:
    seen: dict[str, Column] = {}
    for column in layout.machines:
        filled = [index for index, cell in enumerate(column.cells) if cell != ""]
        unnamed = layout.table.has_header and not column.name
        if filled and (unnamed or (not column.name and 2 * len(filled) < len(column.cells))):
            raise column.error(
                filled[0],
                f"the row has more cells than {'the header' if unnamed else 'the others'}. Name the column or "
                "remove the cell; put quotes around text or a number that holds the delimiter.",
            )
        if column.name and seen.setdefault(column.name, column) is not column:
            raise InputError(
                f"Columns {seen[column.name].number} and {column.number} are both called {column.name!r}. "
                "Give each machine its own name."
            )


def _settle_unit(columns: list[Column], options: Options) -> None:
    """A unit in the machines' names will do for --time-unit, if there is only one."""
    units = {column.unit: column for column in columns if column.unit}
    if len(units) > 1 and not options.time_unit:
        raise InputError(
            f"The columns {listed([column.label for column in units.values()])} are in different units. "
            "Say with --time-unit which one to plan in; columns that name no unit are taken to be in it."
        )
    if units and not options.time_unit:
        options.given["time_unit"] = next(iter(units))
