"""Recognise a table with a row per operation."""

from itertools import permutations

from sifsga.reading.options import Options
from sifsga.reading.tables.column import Column, NoTable, Table, counts_up
from sifsga.reading.tables.dates import is_date
from sifsga.reading.tables.naming import BY_NAME, holds_times, is_unique, named_for_jobs, ranked
from sifsga.reading.vocabulary.meaning import NAMING, WORK, machine_number, mentions, role_of
from sifsga.reading.vocabulary.units import RATE
from sifsga.support.errors import InputError, listed

_BY_VALUES = "its values look so"


def find_operations(table: Table, options: Options) -> bool:
    """Whether there is a row per operation. If so, the columns job, machine, time and perhaps step get their roles."""
    free = table.having("")
    if len(table.having("machine")) > 1 or len(table.having("time")) > 1:
        return False
    is_told = bool(
        table.first("machine")
        and (table.first("time") or not holds_times(table.having("machine")[0]))
    )
    if not is_told and any(machine_number(column.name) is not None for column in free):
        return False
    jobs = table.having("job") or [c for c in named_for_jobs(table) if c.meaning.role != "machine"]
    job = (
        next((column for column in jobs if not is_unique(column)), None)
        if jobs and jobs[0].meaning.role == "serial"
        else None
    )
    job = job or next(iter(jobs), None)
    machines, steps, times = (
        table.having(role) or _named(free, role) for role in ("machine", "step", "time")
    )
    machine, step = next(iter(machines), None), next(iter(steps), None)
    if machine and not step:  # as in: job, operation, machine
        step = next(
            (c for c in free if c not in (job, machine, *times) and _numbers_operations(c, job)),
            None,
        )
    guessed = []
    if not job or not (machine or step):
        found = _by_values(table, job, machine or step, is_told)
        if not found:
            return False
        guessed = [column for column in found if column not in (job, machine, step)]
        job, machine = found[0], machine or (None if step else found[1])
    is_numbered = not machine or (holds_times(machine) and not machine.role)
    if is_numbered and (better := _machine_names(table, job, machine or step, taken=[job, *times])):
        machine, step, guessed = (
            better,
            step or machine,
            [*guessed, *([] if better in machines else [better])],
        )
    machine, step = machine or step, step if machine else None
    assert machine is not None
    numeric = [
        c for c in free if c not in (job, machine, step) and holds_times(c) and _could_be_time(c)
    ]
    if (
        is_unique(job)
        and not is_told
        and not (machines and times and not any(c.meaning.role in WORK for c in numeric))
    ):
        return False
    if not times and len(numeric) != 1:
        if is_unique(job):
            return False
        which = (
            f"any of {listed([column.label for column in numeric])} could be"
            if numeric
            else "no column holds"
        )
        raise NoTable(
            why=f"There is a row per operation, but {which} the time: name it with --columns time=NAME. "
        )
    roles = {"job": job, "machine": machine, "step": step, "time": (times or numeric)[0]}
    for role, column in roles.items():
        if column and not column.role:
            column.assign(
                role, _BY_VALUES if column in guessed or not column.meaning.role else BY_NAME
            )
    _warn(table, guessed, [column for column in times if not column.role], options)
    if product := next((c for c in named_for_jobs(table) if c.meaning.role == "product"), None):
        product.assign(
            *(
                ("ignore", "another column is the product")
                if table.first("product")
                else ("product", BY_NAME)
            )
        )
    return True


def _named(columns: list[Column], role: str) -> list[Column]:
    named = [c for c in columns if c.meaning.role == role and (c.meaning.is_sure or role == "time")]
    if role == "time":
        named = [c for c in named if holds_times(c)] or [
            c for c in columns if c.measure.basis == RATE
        ]
    return ranked(named)


def _numbers_operations(column: Column, job: Column | None) -> bool:
    if not mentions("operation", column.name) or column.meaning.role not in ("machine", *NAMING):
        return False
    is_apart = job is None or len(set(zip(job.cells, column.cells, strict=True))) == len(job.cells)
    return holds_times(column) and is_apart


def _could_be_time(column: Column) -> bool:
    return bool(column.name or column.number > 1) and (column.meaning.role in ("", "time", *WORK))


def _warn(table: Table, guessed: list[Column], other_times: list[Column], options: Options) -> None:
    job, machine, time = (table.having(role)[0] for role in ("job", "machine", "time"))
    flag = f"--columns job={job.handle},machine={machine.handle},time={time.handle}"
    if guessed:
        options.warn(
            f"Each row was read as an operation, with the job in {job.label}, the machine in {machine.label} and the "
            f"time in {time.label}, going by their values. Confirm or change that with {flag}."
        )
    elif other_times and time.reason == BY_NAME:
        options.warn(
            f"The times were taken from {time.label}, and not from {other_times[0].label}. "
            f"Confirm or change that with {flag}."
        )
    elif is_unique(job) and len(machine.distinct) > 1:
        options.warn(
            f"Each job has one operation, on the machine in {machine.label}, and so skips all others. "
            "If the jobs pass several machines, add a row for each."
        )


def _by_values(
    table: Table, job: Column | None, machine: Column | None, is_told: bool
) -> tuple[Column, Column] | None:
    """The job and machine columns, where both repeat and no pair of their values does."""
    free = [
        c
        for c in table.having("")[:6]
        if not is_unique(c) and c.distinct and not is_date(c.distinct[0])
    ]
    free = [
        c
        for c in free
        if c.meaning.role in ("", "kind", "machine", *NAMING) or not c.meaning.is_sure
    ]
    if is_told and not job and not free:
        raise InputError(
            "There is a row per operation, but no column of jobs. Name it with --columns job=NAME."
        )
    pairs = [
        (job or a, machine or b) for a, b in permutations([*free, *filter(None, (job, machine))], 2)
    ]
    for one, other in pairs:
        if one is not other and not is_unique(one) and _cross(one, other, is_named=bool(machine)):
            is_swapped = (
                not job and not machine and _sounds_like_work(one) and not _sounds_like_work(other)
            )
            return (other, one) if is_swapped else (one, other)
    return None


def _cross(jobs: Column, machines: Column, is_named: bool) -> bool:
    count, grid = len(jobs.cells), len(jobs.distinct) * len(machines.distinct)
    if (
        min(len(jobs.distinct), len(machines.distinct)) < 2
        or len(set(zip(jobs.cells, machines.cells, strict=True))) < count
    ):
        return False
    numeric = [
        column for column in (jobs, machines) if holds_times(column) and not column.meaning.role
    ]
    if not all(counts_up(column.distinct) or column.values.min() > 999 for column in numeric):
        return False
    return count == grid if numeric else count >= (0.4 if is_named else 0.7) * grid


def _sounds_like_work(column: Column) -> bool:
    return any(role_of(str(cell)) in WORK for cell in column.distinct[:20])


def _machine_names(
    table: Table, job: Column, numbers: Column | None, taken: list[Column]
) -> Column | None:
    """A column of text that tells the machines better than the operations' numbers do."""
    for column in table.having(""):
        if column in taken or column is numbers or holds_times(column) or numbers is None:
            continue
        if role_of(column.name) not in ("", "machine"):
            continue
        is_route = len(set(zip(job.cells, column.cells, strict=True))) == len(
            job.cells
        ) and not is_unique(column)
        renames = len(set(zip(numbers.cells, column.cells, strict=True))) == len(numbers.distinct)
        if (
            is_route
            and not renames
            and 2 * len(column.distinct) <= len(column.cells) + 2
            and not is_date(column.distinct[0])
        ):
            return column
    return None
