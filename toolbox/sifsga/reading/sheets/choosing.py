"""Which of a workbook's sheets holds the times, and which add job data or orders."""

from collections.abc import Collection
from typing import NamedTuple

from sifsga.reading.grids.grid import Grid
from sifsga.reading.grids.workbooks.book import Workbook
from sifsga.reading.options import Findings, Options
from sifsga.reading.sheets.lookalikes import likeness
from sifsga.reading.tables.column import NoTable, Table, at
from sifsga.reading.tables.header import has_numbers
from sifsga.reading.tables.jobs import DATA, Jobs
from sifsga.reading.tables.joining import adds_to
from sifsga.reading.tables.parts import jobs_of_table, joined_to, second_table, times_table
from sifsga.reading.tables.routes import JobShop, common_route, routes_in
from sifsga.reading.vocabulary.meaning import WORK, is_a, role_of
from sifsga.support.errors import InputError, listed


class Candidate(NamedTuple):
    name: str
    table: Table
    findings: Findings

    @property
    def is_strong(self) -> bool:
        """Whether it could be a whole shop, and not just a few numbers on a cover sheet."""
        several = self.table.is_long or (len(self.table.having("time")) > 1 and len(self.table) > 1)
        return several and not routes_in(self.table) and not self.lists_machines

    @property
    def lists_machines(self) -> bool:
        """Whether it tells of the machines' capacities or costs, where jobs would stand."""
        job = self.table.first("job")
        if not job or not job.turned:
            return False
        facts = [
            role_of(text) not in ("", "job", "order", "product")
            or is_a("count", text)
            or is_a("shifts", text)
            for text in job.texts
        ]
        return any(facts)

    def rank(self) -> tuple[bool, ...]:
        is_turned = self.table.columns[0].turned and role_of(self.name) == "machine"
        has_work = self.table.is_long or any(
            column.meaning.role in WORK for column in self.table.having("time")
        )
        is_used = any(column.is_told for column in self.table.having("time"))
        return (
            is_used,
            self.is_strong,
            self.table.has_header,
            not is_turned,
            role_of(self.name) == "time",
            has_work,
        )


def read_sheets(book: Workbook, taken: Collection[str | None], options: Options) -> Jobs:
    """`taken` are the sheets that have another use."""
    free = [name for name in book.visible if name not in taken]
    names = (free or book.visible) if options.sheet is None else [book.name_of(options.sheet)]
    candidates, errors = _candidates(book, names, options)
    best = max(candidates, key=Candidate.rank, default=None)
    if best is None or (errors and not best.is_strong):
        raise _refusal(names, errors, options)
    options.found.add(best.findings)
    with at(best.table.place):
        jobs = jobs_of_table(best.table, options)
    for other in candidates:
        if (
            other is not best
            and len(other.table) == len(best.table)
            and (routes := routes_in(other.table))
        ):
            with at(other.table.place):
                common_route(
                    routes,
                    other.table.columns[0].rows,
                    " To use the times all the same, give their --sheet.",
                )
    left_out = [name for name in free if name != best.name]
    rivals = [
        other.name
        for other in candidates
        if other is not best and other.is_strong and _is_usable(other)
    ]
    if options.jobs is None:
        jobs, left_out = _with_other_sheets(jobs, book, left_out, options)
    alike = {
        name: like
        for name in left_out
        if name not in errors and (like := likeness(name, book.grid(name)))
    }
    for name, like in alike.items():
        options.warn(f"Left out the sheet {name!r}, which seems to hold {like}; otherwise hide it.")
    left_out = [
        name
        for name in left_out
        if name in errors or (name not in alike and _has_data(book.grid(name)))
    ]
    _report(best.name, left_out, rivals, errors, options)
    return jobs


Errors = dict[str, tuple[InputError, Findings]]


def _candidates(
    book: Workbook, names: list[str], options: Options
) -> tuple[list[Candidate], Errors]:
    candidates, errors = [], {}
    for name in names:
        trial = options.trial()
        try:
            with at(book.place_of(name)):
                try:
                    candidates.append(
                        Candidate(name, times_table(book.grid(name), trial), trial.found)
                    )
                except NoTable:
                    if len(names) == 1:
                        raise
        except InputError as error:
            if isinstance(error.__context__, JobShop):
                options.found.add(trial.found)
                raise
            errors[name] = error, trial.found
    return candidates, errors


def _has_data(grid: Grid) -> bool:
    return any(map(has_numbers, grid.rows))


def _is_usable(candidate: Candidate) -> bool:
    """A sheet of results has numbers too, but mostly under names that repeat, or with gaps."""
    columns = candidate.table.having("time")
    names = [column.name for column in columns if column.name]
    gaps = sum(column.cells.count("") for column in columns)
    return len(set(names)) == len(names) and 3 * gaps < len(columns) * len(candidate.table)


def _refusal(names: list[str], errors: Errors, options: Options) -> InputError:
    for error, findings in errors.values():
        options.found.add(findings)
        return error
    return NoTable(f" in the sheets {listed([repr(name) for name in names])}")


def _with_other_sheets(
    jobs: Jobs, book: Workbook, names: list[str], options: Options
) -> tuple[Jobs, list[str]]:
    """The jobs with each sheet that has something new about them, and the sheets that have not."""
    used = {choice for table in options.found.tables for choice in table.choices}
    choices = [
        choice for choice in options.columns if choice not in used or not choice.column.isdecimal()
    ]
    left_out = []
    for name in names:
        try:
            table, findings = second_table(book.grid(name), choices, options)
        except InputError:
            left_out.append(name)
            continue
        if not _has_own_times(table) and adds_to(jobs, table):
            jobs = joined_to(jobs, table, findings, options)
            continue
        if _has_own_times(table) or not table.first("due") or "due" in jobs.data:
            left_out.append(name)
        else:
            options.warn(
                f"Left out the due dates in the sheet {name!r}, whose rows name none of the jobs. "
                f"If they are in the jobs' order, add --jobs {name!r}."
            )
    return jobs, left_out


def _has_own_times(table: Table) -> bool:
    """Such a sheet is another shop, as that of another week."""
    numeric = [
        c
        for c in table.having("ignore")
        if c.is_floats and c.meaning.role in ("", *WORK) and not c.is_told
    ]
    roles = {column.meaning.role for column in table.columns}
    is_orders = bool(
        table.first("product") and table.first("quantity") and len(table.having(*DATA)) > 1
    )
    return (len(numeric) > 1 and not is_orders) or {"machine", "time"} <= roles


def _report(
    name: str, left_out: list[str], rivals: list[str], errors: Errors, options: Options
) -> None:
    if rivals := [repr(other) for other in rivals if other in left_out]:
        options.warn(
            f"Read the sheet {name!r}, although {listed(rivals)} could hold the times too. Settle it with --sheet."
        )
    for other in left_out:
        if other in errors:
            options.warn(
                f"Read the sheet {name!r}, as another was refused. {errors[other][0]} Settle it with --sheet."
            )
    if left_out:
        options.note(
            f"Read the sheet {name!r} and left out {listed([repr(other) for other in left_out])}. "
            "Choose another with --sheet."
        )
