"""A table with a row per operation, rearranged to a row per job."""

import re
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from sifsga.reading.grids.grid import text_of
from sifsga.reading.grids.limits import check_shape
from sifsga.reading.options import Options
from sifsga.reading.tables.columns import Layout, pick
from sifsga.reading.tables.table import JOB_DATA, Column
from sifsga.support.errors import InputError

Routes = dict[str, dict[str, int]]
"""For each job, the row of its operation on each machine."""


def widened(layout: Layout, options: Options) -> Layout:
    roles, routes = layout.roles, _routes(layout.roles["job"], layout.roles["machine"])
    machines = list(dict.fromkeys(machine for route in routes.values() for machine in route))
    if options.machines:
        machines = [machines[i] for i in pick(machines, options.machines)]
    check_shape(len(routes), len(machines))
    firsts = [min(route.values()) for route in routes.values()]
    for (job, route), first in zip(routes.items(), firsts, strict=True):
        if missing := [machine for machine in machines if machine not in route]:
            raise roles["machine"].error(
                first, f"job {job!r} has no row for {missing[0]!r}. If it skips that machine, add one with time 0."
            )
    if not options.machines:
        machines = _in_order(machines, routes, roles.get("step"), options)
    wide = {"job": _picked(roles["job"], firsts)}
    wide |= {role: _per_job(roles[role], routes) for role in JOB_DATA if role in roles}
    times = [_picked(roles["time"], [route[name] for route in routes.values()], name) for name in machines]
    return Layout(layout.table, wide, times)


def _routes(jobs: Column, machines: Column) -> Routes:
    routes: Routes = {}
    job = ""
    for index, (cell, machine) in enumerate(zip(jobs.cells, map(text_of, machines.cells), strict=True)):
        job = text_of(cell) or job  # merged cells name a job once
        if not job or not machine:
            raise (machines if job else jobs).error(index, "the cell is empty. Name the job and the machine.")
        earlier = routes.setdefault(job, {}).setdefault(machine, index)
        if earlier != index:
            raise machines.error(
                index,
                f"duplicate operation: job {job!r} is on {machine!r} in row {machines.rows[earlier]} too. "
                "In a flow shop each job passes each machine once.",
            )
    return routes


def _in_order(machines: list[str], routes: Routes, step: Column | None, options: Options) -> list[str]:
    """The machines by step number, or else as every job lists them, or else by the numbers in their names."""
    numbered = len({re.sub(r"\d+", "0", name) for name in machines}) == 1
    sorter = TopologicalSorter[str](dict.fromkeys(machines, ()))
    for route in routes.values():
        names = sorted(route, key=lambda name: _natural(text_of(step.cells[route[name]]))) if step else route
        for before, after in pairwise(names):
            sorter.add(after, before)
    try:
        order = list(sorter.static_order())
    except CycleError as cycle:
        if step or not numbered:
            raise InputError(
                f"The jobs pass {' and '.join(map(repr, cycle.args[1][:2]))} in different orders, and in a flow "
                "shop all take the same route. If only the rows are mixed, give the route with --machines."
            ) from None
        options.notes.append("The jobs list the machines in different orders; all take them by their numbers.")
        order = sorted(machines)
    # A sheet sorted as text has M10 before M2.
    return sorted(machines, key=_natural) if numbered and not step and order == sorted(machines) else order


def _natural(text: str) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), text)


def _picked(column: Column, indices: list[int], name: str | None = None) -> Column:
    cells, rows = [column.cells[i] for i in indices], [column.rows[i] for i in indices]
    return Column(name or column.name, cells, column.number, rows, column.turned, column.unit)


def _per_job(column: Column, routes: Routes) -> Column:
    """A job's value may stand in one of its rows or in all."""
    chosen = []
    for job, route in routes.items():
        filled = [index for index in route.values() if column.cells[index] != ""] or [min(route.values())]
        for index in filled:
            if column.cells[index] != column.cells[filled[0]]:
                raise column.error(index, f"job {job!r} has another value in row {column.rows[filled[0]]}. Keep one.")
        chosen.append(filled[0])
    return _picked(column, chosen)
