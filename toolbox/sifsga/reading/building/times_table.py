"""The operations of a table with a row per job, and a column of times per machine or step."""

import re

import numpy as np

from sifsga.reading.building.jobs import Jobs
from sifsga.reading.building.operations import Operations, coded, pick_machines
from sifsga.reading.building.times import basis_of, times_in
from sifsga.reading.errors import MACHINES_IN_ROWS, role_option
from sifsga.reading.grids.grid import UNSAVED
from sifsga.reading.options import Options
from sifsga.reading.tables.column import DASHES, Column, all_different, could_be_time, labels_of
from sifsga.reading.tables.lists import split_choice, split_route
from sifsga.reading.tables.numbers import Parsers, in_time_unit
from sifsga.reading.tables.spelling import MachineIndex
from sifsga.reading.vocabulary.meaning import machine_number, stem_of
from sifsga.reading.vocabulary.measures import PER_ORDER, without_measure
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError, listed
from sifsga.support.messages import Message, Option

Step = tuple[int, list[str]]
"""The index of an operation's column of times, and the machines that can do it."""

_NO_TIME = Message(
    "Fill in the time, or - if the job skips this machine; with {}, every empty cell is a skip.",
    Option("skips", True),
)


def operations_of_times(jobs: Jobs, parsers: Parsers, options: Options) -> Operations:
    """The operations in the jobs' columns of times.

    A job passes the columns in their order, unless its route is written in one cell, or a matrix
    gives the machine or the step of each time.
    """
    table = jobs.table
    columns = table.having("time")
    quantity = table.first("quantity")
    names = _machine_names(columns, quantity, options)
    setups = _setup_columns(table.having("setup"), names)
    routing = _routing(jobs, columns)
    if options.machines and not table.having("machine"):
        chosen = pick_machines(names, options.machines)
        columns = [columns[index] for index in chosen]
        names = [names[index] for index in chosen]
        setups = [setups[index] for index in chosen]
        routing = []
    _check_rows(jobs.names, columns)
    times = times_in(columns, quantity, parsers, np.nan if routing else _NO_TIME, options)
    for index in np.flatnonzero(np.isnan(times).all(axis=1))[:1]:
        raise columns[0].error(
            index, f"job {jobs.names[index]!r} skips every machine. Give it a time, or delete it."
        )
    if routing:
        routes = _routes(routing, names, parsers)
        _check_routes(routes, times, jobs, columns, routing[0], options)
        operations, place = _routed(routes, times, columns[0])
    else:
        job, place = np.nonzero(~np.isnan(times))
        number = np.arange(len(job))
        operations = Operations(names, job, number, place, times[job, place], columns[0], job)
        operations.route = list(range(len(names)))
    if any(setups) and "setups" not in options.given:
        own = {
            index: in_time_unit(parsers[c.place].column(c, empty=0.0, dash=0.0), c, options)
            for index, c in enumerate(setups)
            if c
        }
        matrix = [own.get(index, np.full(len(times), np.nan)) for index in range(len(names))]
        operations.setup = np.array(matrix)[place, operations.job]
        operations.setup_columns = [column for column in setups if column]
        operations.stage_setups = {} if routing else own
    return operations


def _machine_names(columns: list[Column], quantity: Column | None, options: Options) -> list[str]:
    """The columns' names. `Cut (min/pc)` becomes `Cut`, as its times become per order."""
    full = [column.name or f"M{place}" for place, column in enumerate(columns, 1)]
    for place, name in enumerate(full):
        if full.index(name) < place:
            raise InputError(
                f"Columns {columns[full.index(name)].number} and {columns[place].number} are both "
                f"called {name!r}. Give each machine its own name."
            )
    names = [
        name if basis_of(column, quantity, options) == PER_ORDER else without_measure(name)
        for name, column in zip(full, columns, strict=True)
    ]
    return names if all_different(names) else full


def _setup_columns(columns: list[Column], machines: list[str]) -> list[Column | None]:
    """Each machine's set-up column. `Saw setup` is for that one, and `setup` for all others."""
    if not columns:
        return [None] * len(machines)
    places = {stem_of(name): index for index, name in enumerate(machines)}
    places |= {str(machine_number(name)): index for index, name in enumerate(machines)}
    places.pop("", None)
    own = {places[stem_of(c.name)]: c for c in columns if stem_of(c.name) in places}
    rest = [column for column in columns if column not in own.values()]
    if len(rest) > 1 and len(rest) == len(machines):
        return list(rest)
    if len(rest) > 1:
        raise InputError(
            f"It is not clear which machines the set-ups in {labels_of(rest)} are for. "
            + Message(
                "Name each as in '{} setup', or leave it out with {}.",
                machines[0],
                role_option("ignore"),
            )
        )
    return [own.get(index, rest[0] if rest else None) for index in range(len(machines))]


def _check_rows(jobs: list[str], columns: list[Column]) -> None:
    """Refuse a row without any time, which is seldom a job."""
    first = columns[0]
    if len(columns) < 2 or first.is_floats:
        return
    for index, name in enumerate(jobs):
        if any(
            could_be_time(cell) or cell in (*DASHES, UNSAVED) or re.search(r"\d", str(cell))
            for cell in (column.cells[index] for column in columns)
        ):
            continue
        fault = f"{name!r} has no times at all. Fill them in, or delete it if it is no job."
        if all(column.cells[index] != "" for column in columns) and not first.transposed:
            fault += Message(" If each column is a job, add {}.", MACHINES_IN_ROWS)
        raise first.error(index, fault)


def _routing(jobs: Jobs, columns: list[Column]) -> list[Column]:
    """The columns that give the routes: one of whole routes, or one for each column of times."""
    matrix = jobs.table.having("machine") or jobs.table.having("step")
    if matrix and len(matrix) != len(columns):
        raise InputError(
            f"There are {len(columns)} columns of times, and {len(matrix)} that give their "
            f"{matrix[0].role}: {labels_of(matrix)}. Give each time one."
        )
    # Where all jobs have the same numbers, the headers are the better names.
    if matrix and matrix[0].role == "machine" and all(len(set(c.cells)) == 1 for c in matrix):
        route = [column.texts[0] for column in matrix]
        has_names = matrix[0].place == columns[0].place and not route[0].isdecimal()
        if all_different(route) and all(route) and not has_names:
            return []
    return matrix or jobs.table.having("route")[:1]


def _routes(routing: list[Column], names: list[str], parsers: Parsers) -> list[list[Step]]:
    if routing[0].role == "machine":
        return [
            [
                (place, split_choice(text))
                for place, text in enumerate(row)
                if text and text not in DASHES
            ]
            for row in zip(*(column.texts for column in routing), strict=True)
        ]
    if routing[0].role == "step":
        steps = np.transpose([parsers[c.place].column(c, empty=0.0, dash=0.0) for c in routing])
        return [[(i, [names[i]]) for i in row.argsort().tolist() if row[i]] for row in steps]
    index = MachineIndex(names)
    routes: list[list[Step]] = []
    for row, text in enumerate(routing[0].texts):
        routes.append([])
        for part in split_route(text, names) or names:
            place = index.find(part)
            if place is None:
                raise routing[0].error(
                    row, f"the times have no machine {part!r}. Choose from: {listed(names)}."
                )
            routes[-1].append((place, [names[place]]))
    return routes


def _check_routes(
    routes: list[list[Step]],
    times: FloatArray,
    jobs: Jobs,
    columns: list[Column],
    routing: Column,
    options: Options,
) -> None:
    """Refuse a step without a time, and warn of times that are used twice or not at all."""
    twice = []
    unused = []
    for job, route in enumerate(routes):
        places = [place for place, _ in route]
        name = jobs.names[job]
        for place in places:
            is_stated = routing.role != "route" or routing.cells[job] != ""
            if columns[place].cells[job] == "" and is_stated and not options.given.get("skips"):
                raise columns[place].error(
                    job, f"the route of {name!r} has this step, but it has no time. Fill it in."
                )
        if np.isnan(times[job, places]).all():
            raise routing.error(job, f"the route of {name!r} has no step with a time. Mend it.")
        for place in dict.fromkeys(place for place in places if places.count(place) > 1):
            twice.append(f"{name!r} on {columns[place].label} ({times[job, place]:g})")
        spare = np.setdiff1d(np.flatnonzero(times[job] > 0), places)
        unused += [f"{name!r} in {columns[place].label}" for place in spare]
    if twice:
        options.warn(
            "A job that comes back to a machine has one time for it, which was taken in full for "
            f"each visit: {listed(twice, most=4)}. To give each visit its own time, write a row "
            "per operation."
        )
    if unused:
        options.warn(
            f"Left out times that are on no route: {listed(unused, most=4)}. Add each to its "
            "job's route, or delete it."
        )


def _routed(
    routes: list[list[Step]], times: FloatArray, source: Column
) -> tuple[Operations, np.ndarray]:
    """The operations on these routes, and the index of each mode's column of times."""
    steps = [
        (job, place, machines)
        for job, route in enumerate(routes)
        for place, machines in route
        if not np.isnan(times[job, place])
    ]
    number, job, place = np.transpose(
        [(number, *step[:2]) for number, step in enumerate(steps) for _ in step[2]]
    )
    names, machine = coded([name for step in steps for name in step[2]])
    operations = Operations(names, job, number, machine, times[job, place], source, job)
    operations.route = operations.common_route()
    return operations, place
