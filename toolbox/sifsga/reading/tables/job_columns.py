"""A shop's columns with a row per job, whatever tables they came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from sifsga.reading.errors import NAME, UNSAVED_FORMULA, role_option
from sifsga.reading.grids.grid import UNSAVED, text_of
from sifsga.reading.options import Options
from sifsga.reading.tables.column import IN_COLUMNS, Column, Table, labels_of
from sifsga.reading.tables.job_names import ranked_by_name
from sifsga.reading.vocabulary.meaning import JOB_DATA, is_a, stem_of
from sifsga.reading.vocabulary.measures import without_measure
from sifsga.reading.vocabulary.terms import key_of
from sifsga.support.errors import InputError, listed
from sifsga.support.messages import Message, Option

DATA = (*JOB_DATA, "quantity")


@dataclass
class JobColumns:
    """The jobs' `names`, a column of times for each of the `machines`, and their other data."""

    names: list[str]
    machines: list[Column]
    data: dict[str, Column] = field(default_factory=dict)
    """By role: the columns of `DATA`, and under "job" the one that the names came from."""
    family_columns: list[Column] = field(default_factory=list)
    """What could be the jobs' families, the likeliest first."""
    setups: list[Column | None] = field(default_factory=list)
    """Each machine's column of set-up times. The list is empty if no machine has one."""
    are_orders: bool = False
    """Whether the times are those of products, which the jobs are orders of."""
    other_arguments: dict[str, Any] = field(default_factory=dict)
    """Arguments of `FlowShop` that a benchmark file gives besides."""
    sources: dict[str, str] = field(default_factory=dict)
    """By role: the sheet or file of data that do not stand beside the times."""

    def source_of(self, role: str) -> str:
        """How a message names the column with this role, and its sheet if that is another."""
        label = self.data[role].label
        return f"{label} of {self.sources[role]}" if role in self.sources else label

    def picked(self, rows: list[int], names: list[str]) -> "JobColumns":
        """The jobs at the indices `rows`, under new `names`."""
        return replace(
            self,
            names=names,
            machines=[column.picked(rows) for column in self.machines],
            data={role: column.picked(rows) for role, column in self.data.items()},
            family_columns=[column.picked(rows) for column in self.family_columns],
            setups=[column and column.picked(rows) for column in self.setups],
        )


def jobs_of(table: Table, options: Options) -> JobColumns:
    """The jobs of a table with a row per job."""
    machines = table.having("time")
    job = table.first("job")
    _check_names(table, machines)
    for place, column in enumerate(machines, 1):
        column.name = column.name or f"M{place}"
    setups = _setups(table.having("setup"), machines, options)
    if options.machines:
        others = [column.name for column in table.columns if column not in machines and column.name]
        chosen = pick_machines([column.name for column in machines], options.machines, others)
        machines = [machines[i] for i in chosen]
        setups = setups and [setups[i] for i in chosen]
    numbers = [column.machine_number for column in machines if column.machine_number is not None]
    if numbers != sorted(numbers) and not options.machines:
        options.note(
            "Jobs pass the machines in this order, not by their numbers. To change it, use {}.",
            Option("machines"),
        )
    names = job_names(job) if job else table.job_labels()
    if job and not job.is_given:
        _doubt_rows(job, options)
    return JobColumns(names, machines, data_of(table), family_columns_of(table), setups)


def _doubt_rows(job: Column, options: Options) -> None:
    """Warn of a row such as Capacity or Maximum above or below the jobs."""
    for index in sorted({0, *range(len(job.cells))[-3:]}):
        name = text_of(job.cells[index])
        if len(job.cells) > 2 and is_a("figure", name):
            options.warn(
                f"{'Column' if job.transposed else 'Row'} {job.rows[index]} ({name}) was read as "
                "a job, although it may tell of the machines. "
                + Message("Delete it, or confirm it with {}.", job.option("job"))
            )


def data_of(table: Table) -> dict[str, Column]:
    """A table's columns of job names and job data, by role."""
    return {column.role: column for column in table.having("job", *DATA)}


def family_columns_of(table: Table) -> list[Column]:
    """A table's columns that could be the jobs' families, the likeliest first."""
    kinds = [
        c
        for c in table.having("ignore")
        if c.name_role in ("kind", "family", "product") and c.distinct and c.reason != IN_COLUMNS
    ]
    return [*table.having("family"), *ranked_by_name(kinds), *table.having("product")]


def job_names(column: Column) -> list[str]:
    """The names in a column, which must all be present and different."""
    first: dict[str, int] = {}
    for index, name in enumerate(column.texts):
        if not name:
            raise column.error(
                index, "the job has no name. Name it, or delete the row; call a row of sums Total."
            )
        if name == UNSAVED:
            raise column.error(index, UNSAVED_FORMULA)
        if first.setdefault(name, index) != index:
            raise column.error(
                index,
                "duplicate job name {!r}, also in {} {}. Give each job its own name. If each row "
                "is an operation, say which columns hold what: {}.",
                name,
                "column" if column.transposed else "row",
                column.rows[first[name]],
                Option("columns", dict.fromkeys(("job", "machine", "time"), NAME)),
            )
    return list(first)


def stage_named(name: str, stages: list[str]) -> int | None:
    """The index of the stage that `name` means. It may lack the time unit, or differ in case."""
    for form in (str, str.casefold, lambda text: key_of(without_measure(text)), stem_of):
        places = [
            index for index, stage in enumerate(stages) if form(stage) == form(name.strip()) != ""
        ]
        if len(places) == 1:
            return places[0]
    return None


def pick_machines(names: list[str], wanted: list[str], others: Sequence[str] = ()) -> list[int]:
    """The indices in `names` of the `wanted` machines. An error offers `others` as choices too."""
    indices = []
    for name in wanted:
        index = stage_named(name, names)
        if index is None:
            choices = listed([*names, *others], most=30)
            raise InputError(f"There is no machine {name!r}. Choose from: {choices}.")
        indices.append(index)
    return indices


def _setups(columns: list[Column], machines: list[Column], options: Options) -> list[Column | None]:
    """Each machine's set-up column.

    `Saw setup` is for that machine, and a plain `setup` for all others.
    """
    stems = {stem_of(machine.name): index for index, machine in enumerate(machines)}
    for index, machine in enumerate(machines):
        if machine.machine_number is not None:
            stems[str(machine.machine_number)] = index
    own = {
        stems[stem_of(column.name)]: column
        for column in columns
        if stem_of(column.name) in stems.keys() - {""}
    }
    rest = [column for column in columns if column not in own.values()]
    if len(rest) > 1 and len(rest) == len(machines):
        return list(rest)
    if len(rest) > 1:
        raise InputError(
            f"It is not clear which machines the set-ups in {labels_of(rest)} are for. "
            + Message(
                "Name each as in '{} setup', or leave it out with {}.",
                machines[0].name,
                role_option("ignore"),
            )
        )
    shared = rest[0] if rest else None
    return [own.get(index, shared) for index in range(len(machines))] if columns else []


def _check_names(table: Table, machines: list[Column]) -> None:
    """Refuse two machines of one name, and stray cells that would become a machine."""
    seen: dict[str, Column] = {}
    for column in machines:
        if not column.name and not column.is_given:
            filled = [index for index, cell in enumerate(column.cells) if cell != ""]
            if table.has_header or 2 * len(filled) < len(column.cells):
                raise column.error(
                    filled[0],
                    "the row has more cells than "
                    f"{'the header' if table.has_header else 'the others'}. Name the column or "
                    "remove the cell; put quotes around text or a number that holds the "
                    "delimiter.",
                )
        if column.name and seen.setdefault(column.name, column) is not column:
            raise InputError(
                f"Columns {seen[column.name].number} and {column.number} are both called "
                f"{column.name!r}. Give each machine its own name."
            )
