"""Layouts that open with the numbers of jobs and machines."""

import numpy as np

from sifsga.reading.benchmarks.lines import Arguments, Line, check_end, checked_sizes, number_block
from sifsga.reading.benchmarks.routes import read_routes, read_two_matrices
from sifsga.reading.errors import MACHINES_IN_ROWS
from sifsga.reading.options import Options
from sifsga.reading.tables.column import counts_up
from sifsga.reading.tables.orientation import sized_rows_are_machines
from sifsga.reading.vocabulary.meaning import JOB_DATA, role_of
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError
from sifsga.support.messages import Option


def times_from_pairs(lines: list[Line], first: int, jobs: int, machines: int) -> FloatArray:
    """The times in rows of (machine, time) from index `first` on. Machines count from 0 or 1."""
    found = number_block(lines, first, jobs, 2 * machines)
    if are_pairs(lines[first], machines):
        route = found[0, ::2]
    else:
        route = np.arange(machines) + min(found[0, 0], 1)
    for row, step in np.argwhere(found[:, ::2] != route)[:1]:
        raise InputError(
            f"Row {lines[first + row].number}, column {2 * step + 1}: this is no number of one of "
            f"the {machines} machines."
        )
    return found[:, 1::2]


def are_pairs(line: Line, machines: int) -> bool:
    """Whether a line is a pair of (machine, time) for each of `machines` machines."""
    words = line.text.split()
    return len(words) == 2 * machines and any(
        {*words[::2]} == {str(i + k) for i in range(machines)} for k in (0, 1)
    )


def read_under_size_line(lines: list[Line], options: Options) -> Arguments:
    """The instance under a line "n m", which may go on with a seed and bounds.

    It has a row of pairs per job, a row of times per job, or a row of times per machine.
    """
    first, second = lines[0].whole_numbers[:2]
    if routes := read_two_matrices(lines[1:], first, second) or read_routes(lines, options):
        return routes
    # A line such as "processing times:" may stand between the sizes and the times.
    start = 2 if len(lines) > 2 and not any(map(str.isdecimal, lines[1].text)) else 1
    width = len(lines[start].text.split())
    has_pairs = are_pairs(lines[start], second)
    if width == second + 1 and len(lines) == start + first and first != second and not has_pairs:
        jobs, _ = checked_sizes(lines[0], (first, second))
        return _with_extra_column(number_block(lines, start, jobs, width), options)
    if has_pairs or width not in (first, second) or (width == 2 * second and len(lines) > first):
        jobs, machines = checked_sizes(lines[0], (first, second))
        if width != 2 * machines:
            raise InputError(
                f"Row {lines[start].number}: expected {first} or {second} times, or {second} "
                f"pairs of machine and time, going by the sizes in row {lines[0].number}, but "
                f"found {width} numbers."
            )
        return _with_following_data(
            lines, start + jobs, times_from_pairs(lines, start, jobs, machines), options
        )
    rows = second if width == first else first
    are_machines = sized_rows_are_machines(first, second, rows, options)
    checked_sizes(lines[0], (width, rows) if are_machines else (rows, width))
    times = number_block(lines, start, rows, width)
    found = _with_following_data(lines, start + rows, times.T if are_machines else times, options)
    return found | {"rows": "machines" if are_machines else "jobs"}


def _with_extra_column(table: FloatArray, options: Options) -> Arguments:
    """The instance in a table with one number more to a row than there are machines."""
    if counts_up(table[:, 0].tolist()):
        options.note("The first column numbers the jobs.")
        return {"times": table[:, 1:], "rows": "jobs"}
    is_square = table.shape[0] == table.shape[1]
    if options.rows_are:
        is_transposed = options.rows_are == "machines"
    else:
        is_transposed = table[-1].sum() > table[:, -1].sum()
    if is_square and is_transposed:
        options.warn(
            "There is one row more than there are machines, and the last was read as the due "
            "dates. To say what each row is, delete the row of sizes and use {} and {}.",
            MACHINES_IN_ROWS,
            Option("columns"),
        )
        return {"times": table[:-1].T, "due": table[-1], "rows": "machines"}
    options.warn(
        "Each row has one number more than there are machines, and the last was read as the due "
        "date. To say what each column is, delete the row of sizes and use {}.",
        Option("columns"),
    )
    return {"times": table[:, :-1], "due": table[:, -1], "rows": "jobs"}


def _with_following_data(
    lines: list[Line], used: int, times: FloatArray, options: Options
) -> Arguments:
    """The times, with the set-ups or job data that follow the first `used` lines."""
    jobs, machines = times.shape
    found = {"times": times}
    label = lines[used].text.lower() if len(lines) > used else ""
    if label == "ssd":
        found["setups"] = np.array(
            [
                number_block(lines, used + 2 + stage * (jobs + 1), jobs, jobs)
                for stage in range(machines)
            ]
        )
        used += 1 + machines * (jobs + 1)
    elif label == "reldue":
        release, found["due"], _, weight = number_block(lines, used + 1, jobs, 4, least=-1).T
        # -1 stands for no value.
        optional = {"release": np.maximum(release, 0), "tardiness_rate": weight}
        found |= {name: values for name, values in optional.items() if values.max() > 0}
        used += 1 + jobs
    while (
        len(lines) > used + 1
        and (role := role_of(lines[used].text)) in JOB_DATA
        and lines[used + 1].width
    ):
        rows = jobs if lines[used + 1].width == 1 else 1
        found[role] = number_block(lines, used + 1, rows, jobs // rows).ravel()
        used += 1 + rows
    check_end(lines, used, jobs, options)
    return found


def read_under_two_size_lines(lines: list[Line], options: Options) -> Arguments:
    """The instance under a line with n and a line with m, in one of several layouts."""
    jobs, machines = checked_sizes(lines[0], number_block(lines, 0, 2, 1))
    widths = [line.width for line in lines[2:4]]
    sizes = Line(lines[0].number, f"{jobs} {machines}")
    if routes := read_two_matrices(lines[2:], jobs, machines):
        return routes
    if widths[0] > machines + 1 and (routes := read_routes([sizes, *lines[2:]], options)):
        return routes
    if widths == [1, 1]:
        return _liefooghe(lines, jobs, machines, options)
    if len(lines) == 2 + jobs + jobs * machines:
        tables = number_block(lines, 2 + jobs, jobs * machines, jobs).reshape(machines, jobs, jobs)
        return {"times": number_block(lines, 2, jobs, machines), "setups": tables, "rows": "jobs"}
    is_matrix = (len(lines) - 2, widths[0]) in ((jobs, machines), (machines, jobs))
    if is_matrix and widths[0] == widths[-1]:
        return read_under_size_line([sizes, *lines[2:]], options)
    times = number_block(lines, 3, jobs, machines)
    check_end(lines, 3 + jobs, jobs, options)
    if widths[0] == machines and (
        jobs != machines or _are_counts(number_block(lines, 2, 1, jobs, -np.inf)[0], times, options)
    ):
        return {"times": times, "parallel": number_block(lines, 2, 1, machines)[0], "rows": "jobs"}
    return {
        "times": times,
        "due": number_block(lines, 2, 1, jobs, least=-np.inf)[0],
        "rows": "jobs",
    }


def _are_counts(numbers: FloatArray, times: FloatArray, options: Options) -> bool:
    """Whether a line gives each stage's number of units, and not the due dates.

    With as many jobs as stages, only the size of its numbers tells.
    """
    are_counts = bool(numbers.min() >= 1 and numbers.max() <= min(10, times.sum(axis=1).min() / 2))
    if are_counts:
        options.warn(
            "The third line was read as each stage's number of machines. If it holds due dates, "
            "delete it and give them with {}.",
            Option("jobs"),
        )
    return are_counts


def _liefooghe(lines: list[Line], jobs: int, machines: int, options: Options) -> Arguments:
    """Liefooghe's layout: n, m and a seed, then lines of each job's index, due date and times."""
    times = [number_block(lines, 5 + 3 * job, 1, machines)[0] for job in range(jobs)]
    if len(lines) > 3 + 3 * jobs + 2:
        raise InputError(
            f"Row {lines[3 + 3 * jobs].number}: there are more rows than the sizes at the top "
            "announce."
        )
    check_end(lines, 3 + 3 * jobs, jobs, options)
    return {
        "times": np.array(times),
        "due": number_block(lines[4::3], 0, jobs, 1, least=-np.inf)[:, 0],
    }
