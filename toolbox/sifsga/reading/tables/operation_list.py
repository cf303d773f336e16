"""A table with a row per operation, rearranged to a row per job."""

import re
from dataclasses import replace

from sifsga.reading.errors import LOOKED_FOR, UNSAVED_FORMULA, JobShopError, role_option
from sifsga.reading.grids.grid import UNSAVED, text_of
from sifsga.reading.grids.limits import check_shape
from sifsga.reading.options import Options
from sifsga.reading.tables.column import Column, Table, all_different, count_pairs, counts_up
from sifsga.reading.tables.job_columns import JobColumns, data_of, family_columns_of, pick_machines
from sifsga.reading.tables.routes import common_route
from sifsga.reading.tables.spelling import unify_spellings, warn_of_typos
from sifsga.reading.vocabulary.meaning import mentions
from sifsga.support.errors import listed
from sifsga.support.messages import Message, Option

Routes = dict[str, dict[str, int]]
"""For each job, the row of its operation on each machine."""


def jobs_of_operations(table: Table, options: Options) -> JobColumns:
    """The jobs of a table with a row per operation.

    A job skips a machine that it has no row for.
    """
    job, machine, time = table.operation_columns
    routes = _routes(job, machine, options)
    names = list(dict.fromkeys(name for route in routes.values() for name in route))
    if options.machines:
        names = [names[i] for i in pick_machines(names, options.machines)]
    check_shape(len(routes), len(names))
    if not options.machines:
        names = _in_order(names, routes, table, options)
    _note_skips(routes, names, options)
    is_counted = all(counts_up(list(route)) for route in routes.values())
    if (
        is_counted
        and len(set(map(len, routes.values()))) > 1
        and mentions("operation", machine.name)
        and not machine.is_given
    ):
        options.warn(
            "The numbers in {} were read as machines, although they may only count each job's "
            "operations. Name the column of machines with {}, or confirm it with {}.",
            machine.label,
            role_option("machine"),
            machine.option("machine", is_repeat=True),
        )
    rows = {name: [route.get(name, -1) for route in routes.values()] for name in names}
    _warn_of_alternatives(table, job, options)
    warn_of_typos(rows, machine, options)
    setup = table.first("setup")
    data = {
        role: _per_job(column, routes)
        for role, column in data_of(table).items()
        if role not in ("job", "quantity")
    }
    data["job"] = job.picked([min(route.values()) for route in routes.values()])
    family_columns = [
        _per_job(c, routes)
        for c in family_columns_of(table)
        if c.role == "family" or _first_conflict(c, routes) is None
    ]
    if quantity := table.first("quantity"):
        is_needed = time.measure.basis or options.given.get("times", "per-order") != "per-order"
        if is_needed or _first_conflict(quantity, routes) is None:
            data["quantity"] = _per_job(quantity, routes)
    return JobColumns(
        list(routes),
        [replace(time.picked(rows[name], absent="-"), name=name) for name in names],
        data,
        family_columns,
        [setup.picked(rows[name]) for name in names] if setup else [],
    )


def _routes(jobs: Column, machines: Column, options: Options) -> Routes:
    """Each job's operations, from the columns that name the `jobs` and the `machines`."""
    routes: Routes = {}
    names = jobs.texts
    for index in range(1, len(names)):  # merged cells name a job once
        names[index] = names[index] or names[index - 1]
    stages = unify_spellings(machines, machines.texts, names, options)
    names = unify_spellings(jobs, names, stages, options)
    for index, (job, machine) in enumerate(zip(names, stages, strict=True)):
        if not job or not machine:
            raise (machines if job else jobs).error(
                index, "the cell is empty. Name the job and the machine."
            )
        if UNSAVED in (job, machine):
            raise (jobs if job == UNSAVED else machines).error(index, UNSAVED_FORMULA)
        earlier = routes.setdefault(job, {}).setdefault(machine, index)
        if earlier != index:
            raise machines.error(
                index,
                f"duplicate operation: job {job!r} is on {machine!r} in row "
                f"{machines.rows[earlier]} too. In a flow shop each job passes each machine once. "
                f"{LOOKED_FOR}",
            )
    return routes


def _warn_of_alternatives(table: Table, job: Column, options: Options) -> None:
    """Warn where a job's several rows for one stage may be alternative machines."""
    for column in table.having("ignore"):
        is_stage = (
            column.name_role == "machine"
            and mentions("operation", column.name)
            and not column.is_given
        )
        if is_stage and len(column.distinct) > 1 and count_pairs(job, column) < len(table):
            options.warn(
                "A job has several machines for one value of {}, and was planned to pass them all. "
                "If any one will do, keep one row and give their number with {}; if not, add {}.",
                column.label,
                Option("parallel"),
                column.option("ignore"),
            )


def _note_skips(routes: Routes, machines: list[str], options: Options) -> None:
    short = {job: route for job, route in routes.items() if not route.keys() >= set(machines)}
    examples = [
        f"{job} skips {listed([m for m in machines if m not in short[job]], most=4)}"
        for job in list(short)[:4]
    ]
    if examples:
        more = f"; and so on for {len(short) - 4:,} more jobs" if len(short) > 4 else ""
        options.note(f"A job skips a machine for which it has no row: {'; '.join(examples)}{more}.")


def _in_order(machines: list[str], routes: Routes, table: Table, options: Options) -> list[str]:
    """The machines in route order.

    That goes by the step column, or else by how every job lists them, or else by the numbers in
    their names.
    """
    step = table.first("step")
    rows = table.columns[0].rows
    numbered = len({re.sub(r"\d+", "0", name) for name in machines}) == 1
    keys = {cell: _natural_key(text_of(cell)) for cell in dict.fromkeys(step.cells)} if step else {}
    lists = {
        job: _by_step(route, step, keys) if step else list(route) for job, route in routes.items()
    }
    firsts = [rows[min(route.values())] for route in routes.values()]
    remedy = Message(" If only the rows are mixed, give the route with {}.", Option("machines"))
    try:
        order = common_route(lists, firsts, remedy)
    except JobShopError:
        if step or not numbered:
            raise
        options.warn(
            "The jobs list the machines in different orders, as in a job shop. All were planned to "
            "pass them by their numbers. Confirm that route, or give another, with {}.",
            Option("machines"),
        )
        order = sorted(machines)
    if numbered and not step and order == sorted(machines):
        order.sort(key=_natural_key)  # a sheet that is sorted as text has M10 before M2
    return order


def _by_step(route: dict[str, int], step: Column, keys: dict) -> list[str]:
    """A job's machines in the order of its steps. `keys` has the sort key of each step's cell."""
    names = sorted(route, key=lambda name: keys[step.cells[route[name]]])
    steps = [step.cells[route[name]] for name in names]
    if not all_different(steps) and len(step.distinct) > 1 and "" not in steps:
        twice = next(index for index in range(1, len(steps)) if steps[index] == steps[index - 1])
        raise step.error(
            route[names[twice]],
            "the job has this step on both {!r} and {!r}. If either machine will do, make them one "
            "stage, and give their number with {}; if it passes both, number the steps apart.",
            names[twice - 1],
            names[twice],
            Option("parallel"),
        )
    return names


def _natural_key(text: str) -> str:
    """A sort key that puts M2 before M10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), text)


def _first_conflict(column: Column, routes: Routes) -> tuple[str, int, int] | None:
    """The first job with two different values in a column, and the indices of their rows."""
    for job, route in routes.items():
        filled = [index for index in route.values() if column.cells[index] != ""]
        for index in filled:
            if column.cells[index] != column.cells[filled[0]]:
                return job, filled[0], index
    return None


def _per_job(column: Column, routes: Routes) -> Column:
    """The column with one row per job. A job's value may stand in one of its rows or in all."""
    if fault := _first_conflict(column, routes):
        job, first, index = fault
        raise column.error(
            index,
            f"job {job!r} has another value in row {column.rows[first]}. "
            + Message("Keep one, or leave the column out with {}.", column.option("ignore")),
        )
    rows = (list(route.values()) for route in routes.values())
    return column.picked(
        [next((i for i in indices if column.cells[i] != ""), indices[0]) for indices in rows]
    )
