"""A table with a row per operation, rearranged to a row per job."""

import re
from dataclasses import replace

from sifsga.reading.grids.grid import UNSAVED, text_of
from sifsga.reading.grids.limits import check_shape
from sifsga.reading.options import Options
from sifsga.reading.tables.column import LOOKED_FOR, Column, Table, counts_up
from sifsga.reading.tables.header import UNSAVED_MEND
from sifsga.reading.tables.jobs import Jobs, data_of, groups_of, pick
from sifsga.reading.tables.routes import JobShop, common_route
from sifsga.reading.tables.spelling import unified, warn_of_slips
from sifsga.reading.vocabulary.meaning import mentions
from sifsga.support.errors import listed

Routes = dict[str, dict[str, int]]
"""For each job, the row of its operation on each machine."""


def jobs_of_operations(table: Table, options: Options) -> Jobs:
    job, machine, time = (table.having(role)[0] for role in ("job", "machine", "time"))
    routes = _routes(job, machine, options)
    names = list(dict.fromkeys(name for route in routes.values() for name in route))
    if options.machines:
        names = [names[i] for i in pick(names, options.machines)]
    check_shape(len(routes), len(names))
    if not options.machines:
        names = _in_order(names, routes, table, options)
    _note_skips(routes, names, options)
    is_counted = all(counts_up(list(route)) for route in routes.values())
    if (
        is_counted
        and len(set(map(len, routes.values()))) > 1
        and mentions("operation", machine.name)
        and not machine.is_told
    ):
        options.warn(
            f"The numbers in {machine.label} were read as machines, although they may only count each job's "
            "operations. "
            f"Name the column of machines with --columns machine=NAME, or confirm it with machine={machine.handle}."
        )
    rows = {name: [route.get(name, -1) for route in routes.values()] for name in names}
    _warn_of_choices(table, job, options)
    warn_of_slips(rows, machine, options)
    setup = table.first("setup")
    data = {
        role: _per_job(column, routes)
        for role, column in data_of(table).items()
        if role not in ("job", "quantity")
    }
    data["job"] = job.picked([min(route.values()) for route in routes.values()])
    groups = [
        _per_job(c, routes)
        for c in groups_of(table)
        if c.role == "family" or _fault(c, routes) is None
    ]
    if quantity := table.first("quantity"):
        is_needed = time.measure.basis or options.given.get("times", "per-order") != "per-order"
        data |= (
            {"quantity": _per_job(quantity, routes)}
            if is_needed or _fault(quantity, routes) is None
            else {}
        )
    return Jobs(
        list(routes),
        [replace(time.picked(rows[name], absent="-"), name=name) for name in names],
        data,
        groups,
        [setup.picked(rows[name]) for name in names] if setup else [],
    )


def _routes(jobs: Column, machines: Column, options: Options) -> Routes:
    routes: Routes = {}
    names = jobs.texts
    for index in range(1, len(names)):  # merged cells name a job once
        names[index] = names[index] or names[index - 1]
    stages = unified(machines, machines.texts, names, options)
    for index, (job, machine) in enumerate(
        zip(unified(jobs, names, stages, options), stages, strict=True)
    ):
        if not job or not machine:
            raise (machines if job else jobs).error(
                index, "the cell is empty. Name the job and the machine."
            )
        if UNSAVED in (job, machine):
            raise (jobs if job == UNSAVED else machines).error(index, UNSAVED_MEND)
        earlier = routes.setdefault(job, {}).setdefault(machine, index)
        if earlier != index:
            raise machines.error(
                index,
                f"duplicate operation: job {job!r} is on {machine!r} in row {machines.rows[earlier]} too. "
                f"In a flow shop each job passes each machine once. {LOOKED_FOR}",
            )
    return routes


def _warn_of_choices(table: Table, job: Column, options: Options) -> None:
    for column in table.having("ignore"):
        is_stage = (
            column.meaning.role == "machine"
            and mentions("operation", column.name)
            and not column.is_told
        )
        if (
            is_stage
            and len(column.distinct) > 1
            and len(set(zip(job.cells, column.cells, strict=True))) < len(table)
        ):
            options.warn(
                f"A job has several machines for one value of {column.label}, and was planned to pass them all. If "
                "any one will do, keep one row and give their number with --parallel; if not, add "
                f"--columns ignore={column.handle}."
            )


def _note_skips(routes: Routes, machines: list[str], options: Options) -> None:
    short = {job: route for job, route in routes.items() if not route.keys() >= set(machines)}
    told = [
        f"{job} skips {listed([m for m in machines if m not in short[job]], most=4)}"
        for job in list(short)[:4]
    ]
    if told:
        more = f"; and so on for {len(short) - 4:,} more jobs" if len(short) > 4 else ""
        options.note(f"A job skips a machine for which it has no row: {'; '.join(told)}{more}.")


def _in_order(machines: list[str], routes: Routes, table: Table, options: Options) -> list[str]:
    """The machines by step number, or else as every job lists them, or else by the numbers in their names."""
    step, rows = table.first("step"), table.columns[0].rows
    numbered = len({re.sub(r"\d+", "0", name) for name in machines}) == 1
    keys = {cell: _natural(text_of(cell)) for cell in dict.fromkeys(step.cells)} if step else {}
    lists = {
        job: _by_step(route, step, keys) if step else list(route) for job, route in routes.items()
    }
    firsts = [rows[min(route.values())] for route in routes.values()]
    try:
        order = common_route(
            dict(lists), firsts, " If only the rows are mixed, give the route with --machines."
        )
    except JobShop:
        if step or not numbered:
            raise
        options.warn(
            "The jobs list the machines in different orders, as in a job shop. All were planned to pass them by their "
            "numbers. Confirm that route, or give another, with --machines."
        )
        order = sorted(machines)
    # A sheet sorted as text has M10 before M2.
    return (
        sorted(machines, key=_natural)
        if numbered and not step and order == sorted(machines)
        else order
    )


def _by_step(route: dict[str, int], step: Column, keys: dict) -> list[str]:
    names = sorted(route, key=lambda name: keys[step.cells[route[name]]])
    steps = [step.cells[route[name]] for name in names]
    if len(set(steps)) < len(steps) and len(step.distinct) > 1 and "" not in steps:
        twice = next(index for index in range(1, len(steps)) if steps[index] == steps[index - 1])
        raise step.error(
            route[names[twice]],
            f"the job has this step on both {names[twice - 1]!r} and {names[twice]!r}. If either machine will do, "
            "make them one stage, and give their number with --parallel; if it passes both, number the steps apart.",
        )
    return names


def _natural(text: str) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), text)


def _fault(column: Column, routes: Routes) -> tuple[str, int, int] | None:
    """A job with two values, and their rows."""
    for job, route in routes.items():
        filled = [index for index in route.values() if column.cells[index] != ""]
        for index in filled:
            if column.cells[index] != column.cells[filled[0]]:
                return job, filled[0], index
    return None


def _per_job(column: Column, routes: Routes) -> Column:
    """A job's value may stand in one of its rows or in all."""
    if fault := _fault(column, routes):
        job, first, index = fault
        raise column.error(
            index,
            f"job {job!r} has another value in row {column.rows[first]}. "
            f"Keep one, or leave the column out with --columns ignore={column.handle}.",
        )
    rows = (list(route.values()) for route in routes.values())
    return column.picked(
        [next((i for i in indices if column.cells[i] != ""), indices[0]) for indices in rows]
    )
