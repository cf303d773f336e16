"""The jobs of one grid, and what a second grid adds to them."""

from dataclasses import replace

from sifsga.reading.errors import located, no_table, role_option
from sifsga.reading.grids.grid import Grid
from sifsga.reading.options import Findings, Options
from sifsga.reading.tables.column import Table, labels_of
from sifsga.reading.tables.given_roles import GivenRole
from sifsga.reading.tables.job_columns import DATA, JobColumns, jobs_of
from sifsga.reading.tables.joining import join_table, key_column
from sifsga.reading.tables.operation_list import jobs_of_operations
from sifsga.reading.tables.roles import table_with_roles
from sifsga.reading.tables.routes import common_route, routes_in
from sifsga.support.errors import InputError
from sifsga.support.messages import Message, Option
from sifsga.support.text import capitalised


def jobs_in(grid: Grid, options: Options) -> JobColumns:
    """The jobs in a grid that has a table of times."""
    return jobs_of_table(times_table(grid, options), options)


def times_table(grid: Grid, options: Options) -> Table:
    """The table of times in a grid, with a role for each column."""
    table = table_with_roles(grid, options)
    if not table.having("time"):
        if routes := routes_in(table):
            common_route(routes, table.columns[0].rows)
        named = [column for column in table.columns if column.name][:8]
        if len(named) < 2 or len(table) < 2:
            raise no_table()
        raise no_table(
            Message(
                "None of {} is taken for a machine; if one is, add {}. ",
                labels_of(named),
                role_option("machine"),
            )
        )
    return table


def jobs_of_table(table: Table, options: Options) -> JobColumns:
    """The jobs of a table with a row per job or a row per operation."""
    if table.is_operation_list and options.rows_are:
        options.warn_of_rows_option("each row is an operation")
    return (
        jobs_of_operations(table, options) if table.is_operation_list else jobs_of(table, options)
    )


def second_table(
    grid: Grid, given_roles: list[GivenRole], options: Options
) -> tuple[Table, Findings]:
    """The table of job data or orders in a grid, and what reading it found."""
    own = Options(
        jobs=grid, columns=given_roles, hidden_rows=options.hidden_rows, given=options.given
    )
    try:
        with located(grid.place):
            return table_with_roles(grid, own, "jobs"), own.found
    except InputError:
        if options.jobs is not None:
            options.found.tables += own.found.tables
        raise


def with_second_table(jobs: JobColumns, grids: list[Grid], options: Options) -> JobColumns:
    """The jobs with the data or the orders in the likeliest of `grids`."""
    found = []
    errors = []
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


def joined_to(jobs: JobColumns, table: Table, findings: Findings, options: Options) -> JobColumns:
    """The jobs with a second table joined to them. Its `findings` are added to `options`."""
    source = table.source
    prefix = capitalised(source) if source.startswith("sheet") else source
    options.found.add(findings, f"{prefix}: ")
    with located(table.place):
        jobs = join_table(jobs, table, source, options)
    own = [role for role, column in jobs.data.items() if column.origin in table.columns]
    return replace(jobs, sources=jobs.sources | dict.fromkeys(own, source))


def note_left_out(options: Options) -> None:
    """Add a notice of each table's unused columns, unless the user left them out."""
    for index, table in enumerate(options.found.tables):
        if unused := [c for c in table.having("ignore") if c.distinct and not c.is_given]:
            where = f" of {table.source}" if index else ""
            options.note(
                f"Left out {labels_of(unused, most=30)}{where}. "
                + Message("To give a column a role, see {}.", Option("columns"))
            )
