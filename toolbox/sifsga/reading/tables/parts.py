"""The jobs of one grid, and what a second grid adds to them."""

from dataclasses import replace

from sifsga.reading.grids.grid import Grid
from sifsga.reading.options import Findings, Options
from sifsga.reading.tables.choices import Choice
from sifsga.reading.tables.column import NoTable, Table, at
from sifsga.reading.tables.jobs import DATA, Jobs, jobs_of
from sifsga.reading.tables.joining import joined, key_column
from sifsga.reading.tables.operations import jobs_of_operations
from sifsga.reading.tables.roles import understood
from sifsga.reading.tables.routes import common_route, routes_in
from sifsga.support.errors import InputError, listed


def jobs_in(grid: Grid, options: Options) -> Jobs:
    return jobs_of_table(times_table(grid, options), options)


def times_table(grid: Grid, options: Options) -> Table:
    table = understood(grid, options)
    if not table.having("time"):
        if routes := routes_in(table):
            common_route(routes, table.columns[0].rows)
        named = [column.label for column in table.columns if column.name][:8]
        why = f"None of {listed(named)} is taken for a machine; if one is, add --columns machine=NAME. "
        raise NoTable(why=why if len(named) > 1 and len(table) > 1 else "")
    return table


def jobs_of_table(table: Table, options: Options) -> Jobs:
    if table.is_long and options.rows_are:
        options.warn(
            f"--{options.rows_are}-in-rows has no effect, as each row is an operation. Leave it out."
        )
    return jobs_of_operations(table, options) if table.is_long else jobs_of(table, options)


def second_table(grid: Grid, choices: list[Choice], options: Options) -> tuple[Table, Findings]:
    own = replace(options.plain(), columns=choices, jobs=grid)
    try:
        with at(grid.place):
            return understood(grid, own, "jobs"), own.found
    except InputError:
        options.found.tables += own.found.tables if options.jobs is not None else []
        raise


def with_second_table(jobs: Jobs, grids: list[Grid], options: Options) -> Jobs:
    """With the job data or the orders in the likeliest of these grids."""
    found, errors = [], []
    for grid in grids:
        try:
            found.append(second_table(grid, options.columns, options))
        except InputError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    table, findings = max(
        found, key=lambda pair: (bool(key_column(jobs, pair[0])), len(pair[0].having(*DATA)))
    )
    if len(grids) > 1:
        options.note(f"The jobs' data were taken from {table.source}.")
    return joined_to(jobs, table, findings, options)


def joined_to(jobs: Jobs, table: Table, findings: Findings, options: Options) -> Jobs:
    source = table.source
    options.found.add(
        findings,
        f"{source[0].upper()}{source[1:]}: " if source.startswith("sheet") else f"{source}: ",
    )
    with at(table.place):
        jobs = joined(jobs, table, source, options)
    own = [role for role, column in jobs.data.items() if column.origin in table.columns]
    return replace(jobs, sources=jobs.sources | dict.fromkeys(own, source))


def note_left_out(options: Options) -> None:
    for index, table in enumerate(options.found.tables):
        if labels := [
            column.label
            for column in table.having("ignore")
            if column.distinct and not column.is_told
        ]:
            where = f" of {table.source}" if index else ""
            options.note(
                f"Left out {listed(labels, most=30)}{where}. To give a column a role, see --columns."
            )
