"""Recognise a table with a row per operation."""

from itertools import permutations

from sifsga.reading.errors import no_table, role_option
from sifsga.reading.options import Options
from sifsga.reading.tables.column import BY_NAME, Column, Table, count_pairs, counts_up, labels_of
from sifsga.reading.tables.dates import is_date
from sifsga.reading.tables.job_names import named_for_jobs, ranked_by_name
from sifsga.reading.vocabulary.meaning import NAMING, WORK, mentions, role_of
from sifsga.reading.vocabulary.measures import RATE
from sifsga.support.errors import InputError
from sifsga.support.messages import Message, Option

_BY_VALUES = "its values look so"


def find_operations(table: Table, options: Options) -> bool:
    """Whether the table has a row per operation.

    If so, the columns job, machine, time and perhaps step get their roles.
    """
    free = table.having("")
    if len(table.having("machine")) > 1 or len(table.having("time")) > 1:
        return False
    given = table.first("machine")
    is_given = given is not None and bool(table.first("time") or not given.holds_times)
    if not is_given and any(column.machine_number is not None for column in free):
        return False
    jobs = table.having("job") or [c for c in named_for_jobs(table) if c.name_role != "machine"]
    job = next(iter(jobs), None)
    if job and job.name_role == "serial":  # it may only number the rows
        job = next((column for column in jobs if not column.is_unique), job)
    machines, steps, times = (
        table.having(role) or _named(free, role) for role in ("machine", "step", "time")
    )
    machine = next(iter(machines), None)
    step = next(iter(steps), None)
    if machine and not step:  # as in: job, operation, machine
        step = next(
            (c for c in free if c not in (job, machine, *times) and _numbers_operations(c, job)),
            None,
        )
    guessed = []
    if not job or not (machine or step):
        found = _by_values(table, job, machine or step, is_given)
        if not found:
            return False
        guessed = [column for column in found if column not in (job, machine, step)]
        job = found[0]
        if not machine and not step:
            machine = found[1]
    is_numbered = not machine or (machine.holds_times and not machine.role)
    if is_numbered and (better := _machine_names(table, job, machine or step, taken=[job, *times])):
        step = step or machine
        machine = better
        if better not in machines:
            guessed.append(better)
    if not machine:
        machine, step = step, None
    assert machine is not None
    numeric = [
        c for c in free if c not in (job, machine, step) and c.holds_times and _could_be_time(c)
    ]
    is_named = machines and times and not any(c.name_role in WORK for c in numeric)
    if job.is_unique and not is_given and not is_named:
        return False
    if not times and len(numeric) != 1:
        if job.is_unique:
            return False
        which = f"any of {labels_of(numeric)} could be" if numeric else "no column holds"
        raise no_table(
            Message(
                "There is a row per operation, but {} the time: name it with {}. ",
                which,
                role_option("time"),
            )
        )
    if machine.role == "step":  # the user says that it holds no machines, and no other column does
        return False
    roles = {"job": job, "machine": machine, "step": step, "time": (times or numeric)[0]}
    for role, column in roles.items():
        if column and not column.role:
            column.assign(
                role, _BY_VALUES if column in guessed or not column.name_role else BY_NAME
            )
    _warn(table, guessed, [column for column in times if not column.role], options)
    if product := next((c for c in named_for_jobs(table) if c.name_role == "product"), None):
        if table.first("product"):
            product.assign("ignore", "another column is the product")
        else:
            product.assign("product", BY_NAME)
    return True


def _named(columns: list[Column], role: str) -> list[Column]:
    """The columns whose names suggest `role`, the likeliest first."""
    if role != "time":
        return ranked_by_name([c for c in columns if c.sure_role == role])
    times = [c for c in columns if c.name_role == role and c.holds_times]
    return ranked_by_name(times or [c for c in columns if c.measure.basis == RATE])


def _numbers_operations(column: Column, job: Column | None) -> bool:
    """Whether a column numbers each job's operations."""
    if not mentions("operation", column.name) or column.name_role not in ("machine", *NAMING):
        return False
    is_apart = job is None or count_pairs(job, column) == len(job.cells)
    return column.holds_times and is_apart


def _could_be_time(column: Column) -> bool:
    return bool(column.name or column.number > 1) and (column.name_role in ("", "time", *WORK))


def _warn(table: Table, guessed: list[Column], other_times: list[Column], options: Options) -> None:
    """Warn of the roles that were `guessed` from values, or of a choice among several times."""
    job, machine, time = table.operation_columns
    option = Option("columns", {column.role: column.handle for column in (job, machine, time)})
    remedy = Message("Confirm or change that with {}.", option)
    if guessed:
        options.warn(
            f"Each row was read as an operation, with the job in {job.label}, the machine in "
            f"{machine.label} and the time in {time.label}, going by their values. " + remedy
        )
    elif other_times and time.reason == BY_NAME:
        options.warn(
            f"The times were taken from {time.label}, and not from {other_times[0].label}. "
            + remedy
        )
    elif job.is_unique and len(machine.distinct) > 1:
        options.warn(
            f"Each job has one operation, on the machine in {machine.label}, and so skips all "
            "others. If the jobs pass several machines, add a row for each."
        )


def _by_values(
    table: Table, job: Column | None, machine: Column | None, is_given: bool
) -> tuple[Column, Column] | None:
    """The job and machine columns, where both repeat and no pair of their values does."""
    free = [
        c
        for c in table.having("")[:6]
        if not c.is_unique
        and c.distinct
        and not is_date(c.distinct[0])
        and c.sure_role in ("", "kind", "machine", *NAMING)
    ]
    if is_given and not job and not free:
        raise InputError(
            Message(
                "There is a row per operation, but no column of jobs. Name it with {}.",
                role_option("job"),
            )
        )
    pairs = [
        (job or a, machine or b) for a, b in permutations([*free, *filter(None, (job, machine))], 2)
    ]
    for one, other in pairs:
        if (
            one is not other
            and not one.is_unique
            and _form_a_grid(one, other, is_named=bool(machine))
        ):
            is_swapped = (
                not job and not machine and _sounds_like_work(one) and not _sounds_like_work(other)
            )
            return (other, one) if is_swapped else (one, other)
    return None


def _form_a_grid(jobs: Column, machines: Column, is_named: bool) -> bool:
    """Whether the rows pair most jobs with most machines, and each pair only once."""
    count = len(jobs.cells)
    possible = len(jobs.distinct) * len(machines.distinct)
    if min(len(jobs.distinct), len(machines.distinct)) < 2 or count_pairs(jobs, machines) < count:
        return False
    numeric = [column for column in (jobs, machines) if column.holds_times and not column.name_role]
    if not all(counts_up(column.distinct) or column.values.min() > 999 for column in numeric):
        return False
    if numeric:
        return count == possible
    return count >= (0.4 if is_named else 0.7) * possible


def _sounds_like_work(column: Column) -> bool:
    return any(role_of(str(cell)) in WORK for cell in column.distinct[:20])


def _machine_names(
    table: Table, job: Column, numbers: Column | None, taken: list[Column]
) -> Column | None:
    """A column of text that tells the machines better than the operations' numbers do."""
    for column in table.having(""):
        if column in taken or column is numbers or column.holds_times or numbers is None:
            continue
        if column.sure_role not in ("", "machine"):
            continue
        is_route = count_pairs(job, column) == len(job.cells) and not column.is_unique
        renames = count_pairs(numbers, column) == len(numbers.distinct)
        if (
            is_route
            and not renames
            and 2 * len(column.distinct) <= len(column.cells) + 2
            and not is_date(column.distinct[0])
        ):
            return column
    return None
