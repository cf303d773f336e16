"""Whether a table has a row per job or a row per machine."""

from sifsga.reading.grids.grid import Row, is_number, text_of
from sifsga.reading.grids.limits import MARGIN, MOST_MACHINES
from sifsga.reading.options import Options
from sifsga.reading.tables.column import counts_up, rough
from sifsga.reading.tables.header import numbers_in
from sifsga.reading.vocabulary.meaning import WORK, corner_roles, is_known, job_number, machine_number, role_of

SETTLE_ROWS = "Settle it with --machines-in-rows or --jobs-in-rows."


def machines_are_rows(header: Row | None, body: list[Row], first: int, options: Options) -> bool:
    if options.rows_are or len(body) > MOST_MACHINES + MARGIN:
        return options.rows_are == "machines"
    names = [text_of(cell) for cell in header.cells[first:]] if header else []
    labels = [text_of(row.cell(first)) for row in body]
    if any(map(is_known, names[1:])) or not body:
        return False
    if why := _evidence(names, [label for label in labels if role_of(label) not in ("total", "average")]):
        options.note(f"Each row was read as a machine, going by {why}.")
        return True
    width = max(numbers_in(row) for row in body)
    if (
        len(labels) > 1
        and 2 * _work_in(labels) > len(labels)
        and not _work_in(names[1:])
        and len({*labels}) == len(labels)
    ):
        options.warn(
            f"Each row was read as a job, although {labels[0]!r} and the others sound like machines. {SETTLE_ROWS}"
        )
    elif not _work_in(names[1:]) and is_lopsided(len(body), width) and not _names_jobs(names, labels):
        options.warn(
            f"Each row was read as a job, which makes only {len(body)} of them on about {width} machines. {SETTLE_ROWS}"
        )
    return False


def is_lopsided(rows: int, columns: int) -> bool:
    """Shops have more jobs than machines, as a rule."""
    return columns >= max(1.5 * rows, rows + 3)


def _names_jobs(names: list[str], labels: list[str]) -> bool:
    is_titled = bool(names) and (is_known(names[0]) or bool(corner_roles(names[0])))
    return is_titled or all(job_number(label) is not None for label in labels)


def _work_in(names: list[str]) -> int:
    return sum(role_of(name) in WORK for name in names)


def _evidence(names: list[str], labels: list[str]) -> str:
    """That the rows are machines."""
    corner = corner_roles(names[0]) if names else ()
    numbers = [machine_number(label) for label in labels if role_of(label) in ("", *WORK)]
    if any(role_of(label) == "due" for label in labels) or (len(numbers) > 1 and counts_up([str(n) for n in numbers])):
        return "the names in the first column"
    if len(names) > 2 and all(job_number(name) is not None for name in names[1:]):
        return "the jobs' names in the header"
    if corner:
        is_reversed = corner[0] == "machine" and all(job_number(label) is None for label in labels)
        return f"the corner {names[0]!r}" if is_reversed and not _work_in(names[1:]) else ""
    return f"the header {names[0]!r}" if names and role_of(names[0]) == "machine" else ""


def without_sizes(body: list[Row], options: Options) -> tuple[list[Row], bool | None]:
    """The rows below a first one that gives their sizes, and then also whether they are machines."""
    if len(body) < 2 or len(body[0].cells) != 2 or numbers_in(body[0]) != 2 or body[1].filled < 3:
        return body, None
    sizes = [rough(cell) for cell in body[0].cells if is_number(cell)]
    shape = [len(body) - 1, numbers_in(body[1])]
    if sorted(sizes) != sorted(shape):
        return body, None
    options.note(f"Row {body[0].number} gives the sizes.")
    return body[1:], sized_rows_are_machines(int(sizes[0]), int(sizes[1]), shape[0], options)


def sized_rows_are_machines(first: int, second: int, rows: int, options: Options) -> bool:
    """Sizes give the jobs first, as a rule, but not always."""
    if options.rows_are:
        return options.rows_are == "machines"
    are_machines = rows == second
    if first <= second and second > 1:
        doubt = "rows could be jobs as well" if first == second else "sizes could also give the machines first"
        options.warn(
            f"The sizes {first} and {second} were read as {first} jobs on {second} machines, with a row per "
            f"{'machine' if are_machines else 'job'}, but the {doubt}. {SETTLE_ROWS}"
        )
    return are_machines
