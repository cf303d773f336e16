"""A shop's columns with a row per job, whatever tables they came from."""

from dataclasses import dataclass, field, replace
from typing import Any

from sifsga.reading.grids.grid import UNSAVED, text_of
from sifsga.reading.options import Options
from sifsga.reading.tables.column import Column, Table
from sifsga.reading.tables.header import UNSAVED_MEND
from sifsga.reading.tables.naming import ranked
from sifsga.reading.vocabulary.meaning import JOB_DATA, is_a, machine_number, stem_of
from sifsga.reading.vocabulary.terms import key_of
from sifsga.reading.vocabulary.units import without_measure
from sifsga.support.errors import InputError, listed

DATA = (*JOB_DATA, "quantity")


@dataclass
class Jobs:
    names: list[str]
    machines: list[Column]
    data: dict[str, Column] = field(default_factory=dict)
    """By role: those of `DATA`, and the one that the names came from."""
    groups: list[Column] = field(default_factory=list)
    """What could be the jobs' families, the likeliest first."""
    setups: list[Column | None] = field(default_factory=list)
    """None at all, or one for each machine."""
    are_orders: bool = False
    """Whether the times are those of products, which the jobs are orders of."""
    more: dict[str, Any] = field(default_factory=dict)
    """Arguments of `FlowShop` that a benchmark file gives besides."""
    sources: dict[str, str] = field(default_factory=dict)
    """By role: the sheet or file of data that do not stand beside the times."""

    def source_of(self, role: str) -> str:
        return (
            f"{self.data[role].label} of {self.sources[role]}"
            if role in self.sources
            else self.data[role].label
        )

    def picked(self, rows: list[int], names: list[str]) -> "Jobs":
        return replace(
            self,
            names=names,
            machines=[column.picked(rows) for column in self.machines],
            data={role: column.picked(rows) for role, column in self.data.items()},
            groups=[column.picked(rows) for column in self.groups],
            setups=[column and column.picked(rows) for column in self.setups],
        )


def jobs_of(table: Table, options: Options) -> Jobs:
    """Of a table with a row per job."""
    machines, job = table.having("time"), table.first("job")
    _check_names(table, machines)
    for place, column in enumerate(machines, 1):
        column.name = column.name or f"M{place}"
    setups = _setups(table.having("setup"), machines, options)
    if options.machines:
        others = [column for column in table.columns if column not in machines and column.name]
        chosen = pick(
            [column.name for column in machines],
            options.machines,
            [column.name for column in others],
        )
        machines, setups = [machines[i] for i in chosen], setups and [setups[i] for i in chosen]
    numbers = [number for column in machines if (number := machine_number(column.name)) is not None]
    if numbers != sorted(numbers) and not options.machines:
        options.note(
            "Jobs pass the machines in this order, not by their numbers. To change it, use --machines."
        )
    names = job_names(job) if job else [str(number) for number in range(1, len(table) + 1)]
    if job and not job.is_told:
        _doubt_rows(job, options)
    return Jobs(names, machines, data_of(table), groups_of(table), setups)


def _doubt_rows(job: Column, options: Options) -> None:
    """Above or below the jobs may stand a row such as Capacity or Maximum."""
    for index in sorted({0, *range(len(job.cells))[-3:]}):
        name = text_of(job.cells[index])
        if len(job.cells) > 2 and is_a("figure", name):
            options.warn(
                f"{'Column' if job.turned else 'Row'} {job.rows[index]} ({name}) was read as a job, although it may "
                f"tell of the machines. Delete it, or confirm it with --columns job={job.handle}."
            )


def data_of(table: Table) -> dict[str, Column]:
    return {column.role: column for column in table.having("job", *DATA)}


def groups_of(table: Table) -> list[Column]:
    is_kind = (
        c
        for c in table.having("ignore")
        if c.meaning.role in ("kind", "family", "product") and c.distinct
    )
    kinds = [column for column in is_kind if not column.reason.startswith("--columns")]
    return [*table.having("family"), *ranked(kinds), *table.having("product")]


def job_names(column: Column) -> list[str]:
    first: dict[str, int] = {}
    for index, name in enumerate(column.texts):
        if not name:
            raise column.error(
                index, "the job has no name. Name it, or delete the row; call a row of sums Total."
            )
        if name == UNSAVED:
            raise column.error(index, UNSAVED_MEND)
        if first.setdefault(name, index) != index:
            raise column.error(
                index,
                f"duplicate job name {name!r}, also in {'column' if column.turned else 'row'} "
                f"{column.rows[first[name]]}. Give each job its own name. If each row is an operation, say which "
                "columns hold what: --columns job=NAME,machine=NAME,time=NAME.",
            )
    return list(first)


def stage_named(name: str, stages: list[str]) -> int | None:
    """The place of a stage, whose name may lack its unit and differ in letter case."""
    for form in (str, str.casefold, lambda text: key_of(without_measure(text)), stem_of):
        places = [
            index for index, stage in enumerate(stages) if form(stage) == form(name.strip()) != ""
        ]
        if len(places) == 1:
            return places[0]
    return None


def pick(names: list[str], wanted: list[str], others: list[str] | None = None) -> list[int]:
    """Where the machines that the user named stand among the file's."""
    found = [stage_named(name, names) for name in wanted]
    if None in found:
        choices = listed([*names, *(others or ())], most=30)
        raise InputError(
            f"There is no machine {wanted[found.index(None)]!r}. Choose from: {choices}."
        )
    return [index for index in found if index is not None]


def _setups(columns: list[Column], machines: list[Column], options: Options) -> list[Column | None]:
    """A column such as `Saw setup` is for that machine, and a plain `setup` for all others."""
    stems = {stem_of(machine.name): index for index, machine in enumerate(machines)}
    stems |= {
        str(number): index
        for index, m in enumerate(machines)
        if (number := machine_number(m.name)) is not None
    }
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
            f"It is not clear which machines the set-ups in {listed([column.label for column in rest])} are for. "
            f"Name each as in '{machines[0].name} setup', or leave it out with --columns ignore=NAME."
        )
    return (
        [own.get(index, rest[0] if rest else None) for index in range(len(machines))]
        if columns
        else []
    )


def _check_names(table: Table, machines: list[Column]) -> None:
    seen: dict[str, Column] = {}
    for column in machines:
        if not column.name and not column.is_told:
            filled = [index for index, cell in enumerate(column.cells) if cell != ""]
            if table.has_header or 2 * len(filled) < len(column.cells):
                raise column.error(
                    filled[0],
                    f"the row has more cells than {'the header' if table.has_header else 'the others'}. Name the "
                    "column or remove the cell; put quotes around text or a number that holds the delimiter.",
                )
        if column.name and seen.setdefault(column.name, column) is not column:
            raise InputError(
                f"Columns {seen[column.name].number} and {column.number} are both called {column.name!r}. "
                "Give each machine its own name."
            )
