"""Which of a workbook's sheets holds the times, and which add job data or orders."""

from collections.abc import Collection
from typing import NamedTuple

from sifsga.reading.errors import JobShopError, NoTableError, located, no_table, settle
from sifsga.reading.grids.grid import has_numbers
from sifsga.reading.grids.workbooks.book import Workbook
from sifsga.reading.options import Findings, Options
from sifsga.reading.sheets.unused_sheets import likely_content
from sifsga.reading.tables.column import Table, all_different
from sifsga.reading.tables.job_columns import DATA, JobColumns
from sifsga.reading.tables.jobs_from_grids import (
    jobs_of_table,
    joined_to,
    second_table,
    times_table,
)
from sifsga.reading.tables.joining import adds_to
from sifsga.reading.tables.routes import common_route, routes_in
from sifsga.reading.vocabulary.meaning import JOB_NOUNS, WORK, is_a, role_of
from sifsga.support.errors import InputError, listed
from sifsga.support.messages import Message, Option


class Candidate(NamedTuple):
    """A sheet with a table that could hold the times, and what reading it found."""

    name: str
    table: Table
    findings: Findings

    @property
    def is_strong(self) -> bool:
        """Whether it could be a whole shop, and not just a few numbers on a cover sheet."""
        several = self.table.is_operation_list or (
            len(self.table.having("time")) > 1 and len(self.table) > 1
        )
        return several and not routes_in(self.table) and not self.lists_machines

    @property
    def lists_machines(self) -> bool:
        """Whether it tells of the machines' capacities or costs, where jobs would stand."""
        job = self.table.first("job")
        if not job or not job.transposed:
            return False
        return any(
            role_of(text) not in ("", *JOB_NOUNS) or is_a("count", text) or is_a("shifts", text)
            for text in job.texts
        )

    def rank(self) -> tuple[bool, ...]:
        """A sort key, which is largest for the sheet that most likely holds the times."""
        is_transposed = self.table.columns[0].transposed and role_of(self.name) == "machine"
        times = self.table.having("time")
        has_work = self.table.is_operation_list or any(c.name_role in WORK for c in times)
        is_used = any(column.is_given for column in times)
        return (
            is_used,
            self.is_strong,
            self.table.has_header,
            not is_transposed,
            role_of(self.name) == "time",
            has_work,
        )


def read_sheets(book: Workbook, taken: Collection[str | None], options: Options) -> JobColumns:
    """The jobs in the likeliest sheet, with what others add. Those in `taken` have another use."""
    free = [name for name in book.visible if name not in taken]
    names = (free or book.visible) if options.sheet is None else [book.name_of(options.sheet)]
    candidates, errors = _candidates(book, names, options)
    best = max(candidates, key=Candidate.rank, default=None)
    if best is None or (errors and not best.is_strong):
        if not errors:
            raise no_table(where=f" in the sheets {listed([repr(name) for name in names])}")
        error, findings = next(iter(errors.values()))
        options.found.add(findings)
        raise error
    options.found.add(best.findings)
    with located(best.table.place):
        jobs = jobs_of_table(best.table, options)
    candidates.remove(best)
    for other in candidates:
        if len(other.table) == len(best.table) and (routes := routes_in(other.table)):
            remedy = Message(" To use the times all the same, give their {}.", Option("sheet"))
            with located(other.table.place):
                common_route(routes, other.table.columns[0].rows, remedy)
    rivals = [other.name for other in candidates if other.is_strong and _is_usable(other)]
    left_out = [name for name in free if name != best.name]
    if options.jobs is None:
        jobs, left_out = _with_other_sheets(jobs, book, left_out, options)
    unused = []
    for name in left_out:
        if name not in errors and (content := likely_content(name, book.grid(name))):
            options.warn(
                f"Left out the sheet {name!r}, which seems to hold {content}; otherwise hide it."
            )
        elif name in errors or any(map(has_numbers, book.grid(name).rows)):
            unused.append(name)
    _report(best.name, unused, rivals, errors, options)
    return jobs


Errors = dict[str, tuple[InputError, Findings]]


def _candidates(
    book: Workbook, names: list[str], options: Options
) -> tuple[list[Candidate], Errors]:
    """The named sheets that have a table of times, and the errors of those that are refused."""
    candidates = []
    errors = {}
    for name in names:
        trial = options.trial()
        try:
            with located(book.place_of(name)):
                table = times_table(book.grid(name), trial)
            candidates.append(Candidate(name, table, trial.found))
        except InputError as error:
            cause = error.__context__  # the error that `located` has put the sheet's name on
            if isinstance(cause, NoTableError) and len(names) > 1:
                continue
            if isinstance(cause, JobShopError):
                options.found.add(trial.found)
                raise
            errors[name] = error, trial.found
    return candidates, errors


def _is_usable(candidate: Candidate) -> bool:
    """Whether it could be times. A sheet of results mostly has gaps, or names that repeat."""
    columns = candidate.table.having("time")
    names = [column.name for column in columns if column.name]
    gaps = sum(column.cells.count("") for column in columns)
    return all_different(names) and 3 * gaps < len(columns) * len(candidate.table)


def _with_other_sheets(
    jobs: JobColumns, book: Workbook, names: list[str], options: Options
) -> tuple[JobColumns, list[str]]:
    """Join each sheet that has something new about the jobs. Also returns the other sheets."""
    used = {given_role for table in options.found.tables for given_role in table.given_roles}
    given_roles = [
        given_role
        for given_role in options.columns
        if given_role not in used or not given_role.column.isdecimal()
    ]
    left_out = []
    for name in names:
        try:
            table, findings = second_table(book.grid(name), given_roles, options)
        except InputError:
            left_out.append(name)
            continue
        if _has_own_times(table):
            left_out.append(name)
        elif adds_to(jobs, table):
            jobs = joined_to(jobs, table, findings, options)
        elif not table.first("due") or "due" in jobs.data:
            left_out.append(name)
        else:
            options.warn(
                "Left out the due dates in the sheet {!r}, whose rows name none of the jobs. If "
                "they are in the jobs' order, add {}.",
                name,
                Option("jobs", name),
            )
    return jobs, left_out


def _has_own_times(table: Table) -> bool:
    """Whether a second sheet is another shop, such as that of another week."""
    numeric = [
        c
        for c in table.having("ignore")
        if c.is_floats and c.name_role in ("", *WORK) and not c.is_given
    ]
    roles = {column.name_role for column in table.columns}
    is_orders = table.first("product") and table.first("quantity") and len(table.having(*DATA)) > 1
    return (len(numeric) > 1 and not is_orders) or {"machine", "time"} <= roles


def _report(
    name: str, left_out: list[str], rivals: list[str], errors: Errors, options: Options
) -> None:
    """Say that the sheet `name` was read. `rivals` are the others that could hold the times."""
    remedy = settle(Option("sheet"))
    if rivals := [repr(other) for other in rivals if other in left_out]:
        options.warn(
            f"Read the sheet {name!r}, although {listed(rivals)} could hold the times too. "
            + remedy
        )
    for other in left_out:
        if other in errors:
            options.warn(
                "Read the sheet {!r}, as another was refused. {} {}", name, errors[other][0], remedy
            )
    if left_out:
        options.note(
            f"Read the sheet {name!r} and left out {listed([repr(other) for other in left_out])}. "
            + Message("Choose another with {}.", Option("sheet"))
        )
