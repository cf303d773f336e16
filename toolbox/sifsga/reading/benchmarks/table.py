"""A benchmark's instance as a table whose roles its layout has settled."""

import numpy as np

from sifsga.reading.benchmarks.lines import Arguments
from sifsga.reading.errors import no_effect
from sifsga.reading.options import Options
from sifsga.reading.tables.column import Column
from sifsga.reading.tables.table import Layout, Table
from sifsga.reading.vocabulary.meaning import JOB_DATA
from sifsga.support.errors import InputError
from sifsga.support.messages import Option


def benchmark_table(name: str, arguments: Arguments, options: Options) -> Table:
    """The instance called `name`, with the jobs 1, 2, ... and the machines M1, M2, ..."""
    rows_are = arguments.get("rows")
    needs_header = arguments.get("needs_header")
    if options.rows_are not in (None, rows_are):
        options.warn_of_rows_option("this layout fixes what its rows are")
    if options.header is not None and not needs_header:
        options.warn(no_effect(Option("header", bool(options.header)), "this layout has no names"))
    has_routes = "routes" in arguments
    count = arguments["machines"] if has_routes else arguments["times"].shape[1]
    machines = [f"M{number}" for number in range(1, count + 1)]
    if has_routes:
        job, cells = _operation_cells(arguments, machines, options)
        rows = np.array(arguments["lines"])[job].tolist()
    else:
        job = np.arange(len(arguments["times"]))
        cells = dict(zip(machines, arguments["times"].T.tolist(), strict=True))
        rows = (job + 1).tolist()
    cells |= {role: arguments[role][job].tolist() for role in JOB_DATA if role in arguments}
    columns = [
        Column(header, cells[header], number, rows) for number, header in enumerate(cells, 1)
    ]
    for column in columns:
        column.assign(
            "time" if column.name in machines else column.name, "the file's layout says so"
        )
    extras: Arguments = {
        key: dict(zip(machines, arguments[key], strict=True))
        for key in ("setups", "parallel")
        if key in arguments
    }
    return Table(
        columns,
        role="routes" if has_routes else "times",
        layout=Layout(rows_are and rows_are == "machines", needs_header),
        extras={"name": name, "machines": None if options.machines else machines, **extras},
    )


def _operation_cells(
    arguments: Arguments, machines: list[str], options: Options
) -> tuple[np.ndarray, dict[str, list]]:
    """Each mode's job, and the cells of the columns job, step, machine and time."""
    routes = arguments["routes"]
    job = np.repeat(np.arange(len(routes)), list(map(len, routes)))
    step, number, time = np.transpose([mode for route in routes for mode in route])
    first = min(int(number.min()), 1)
    if number.max() - first >= len(machines):
        row = arguments["lines"][job[number.argmax()]]
        raise InputError(
            f"Row {row}: the machines have numbers from 0 to {len(machines)}, which is one more "
            "than the sizes at the top announce."
        )
    if first and number.max() < len(machines):
        # Only the names depend on it, so it matters only to options that name a machine.
        is_named = options.machines or options.given.keys() & {
            "shifts",
            "closed",
            "open",
            "parallel",
        }
        (options.warn if is_named else options.note)(
            f"No operation is on machine 0 or {len(machines)}, so the file may count them from 0 "
            "or from 1. Its machine 1 was named M1; if it counts from 0, that is its second."
        )
    return job, {
        "job": (job + 1.0).tolist(),
        "step": step.tolist(),
        "machine": [machines[index] for index in (number - first).astype(int).tolist()],
        "time": time.tolist(),
    }
