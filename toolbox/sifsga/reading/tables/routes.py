"""Routes, where a table with a row per job states them, and the refusal of a job shop."""

import re
from collections.abc import Iterable, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np

from sifsga.reading.grids.grid import text_of
from sifsga.reading.options import Options
from sifsga.reading.tables.column import Column, Table, counts_up
from sifsga.reading.tables.naming import holds_times
from sifsga.reading.vocabulary.meaning import mentions
from sifsga.support.errors import InputError


class JobShop(InputError):
    pass


def job_shop(detail: str, mend: str = "") -> JobShop:
    return JobShop(
        f"{detail} That makes it a job shop, and sifsga schedules flow shops, in which all jobs take the same route."
        f"{mend}"
    )


def common_route(
    routes: dict[str, Sequence[str]], rows: Iterable[int], mend: str = ""
) -> list[str]:
    """The one order of the machines that all jobs keep to. `rows` has a row of each job, for the message."""
    sorter = TopologicalSorter[str]()
    makers: dict[tuple[str, str], str] = {}
    for (job, route), row in zip(routes.items(), rows, strict=True):
        for machine in route[:1]:
            sorter.add(machine)
        for before, after in pairwise(route):
            if (before, after) not in makers:
                makers[before, after] = f"{job!r} (row {row}) goes from {before!r} to {after!r}"
                sorter.add(after, before)
    try:
        return list(sorter.static_order())
    except CycleError as error:
        moves = [makers[pair] for pair in pairwise(error.args[1])]
        raise job_shop(
            f"The jobs pass the machines in different orders: {'; '.join(moves[:3])}.", mend
        ) from None


def routes_in(table: Table) -> dict[str, Sequence[str]] | None:
    """Each job's machines, if the table lists those and no times: every row holds the same few, each once."""
    columns = [column for column in table.having("time", "ignore") if not column.is_empty]
    return _routes(table, columns) if _are_routes(columns) else None


def without_routes(table: Table, options: Options) -> None:
    """Check and leave out the columns that name machines: one such as `Saw > Drill`, or one before each time."""
    free = table.having("")
    for column in free:
        if column.meaning.role == "route" and not holds_times(column):
            steps = [
                re.split(
                    r"\s*(?:-*>|[,;|→]|\s-\s|-)\s*" if re.search("[-,;|→>]", text) else " ", text
                )
                for text in column.texts
            ]
            _check(table, [list(dict.fromkeys(route)) for route in steps], options)
    for start in range(min(len(free) - 3, 3)):
        named = free[start::2][: (len(free) - start) // 2]
        is_possible = (
            not table.has_header
            or not holds_times(named[0])
            or _says_pair(named[0], free[start + 1])
        )
        if is_possible and _are_routes(named):
            route = _check(
                table, list(zip(*(column.texts for column in named), strict=True)), options
            )
            for column, machine, time in zip(named, route, free[start + 1 :: 2], strict=False):
                column.assign("ignore", "it names the machine of the next column's times")
                if not machine.isdecimal():
                    time.name = machine
                    time.assign("time", "it follows the name of a machine")
            return


def _says_pair(machine: Column, time: Column) -> bool:
    """As in `Machine 1`, `Time 1`."""
    is_time = mentions("time", time.name) or time.name[:1] in "tT"
    return (
        is_time
        and machine.meaning.role != "setup"
        and not mentions("time", machine.name)
        and machine.name[:1] not in "sS"
    )


def _check(table: Table, steps: Sequence[Sequence[str]], options: Options) -> list[str]:
    names = (
        (table.first("job") or table.columns[0]).texts
        if table.first("job")
        else map(str, range(1, len(steps) + 1))
    )
    routes = dict(zip(names, steps, strict=True))
    mend = " To plan all jobs on the columns' order all the same, leave out their routes with --columns ignore=NAME."
    return common_route(routes, table.columns[0].rows[: len(routes)], mend)


def _routes(table: Table, columns: list[Column]) -> dict[str, Sequence[str]]:
    job = table.first("job")
    names = job.texts if job else [str(number) for number in range(1, len(table) + 1)]
    return dict(zip(names, zip(*(column.texts for column in columns), strict=True), strict=True))


def _are_routes(columns: list[Column]) -> bool:
    if len(columns) < 2 or len(columns[0].cells) < 2 or len(columns[0].distinct) > len(columns):
        return False
    first = [text_of(column.cells[0]) for column in columns]
    if len(set(first)) < len(first) or "" in first:
        return False
    if all(map(holds_times, columns)) and not np.isnan(columns[0].values).all():
        numbers = sorted(first, key=lambda text: text.zfill(9))
        if not counts_up(numbers):
            return False
    return all({*column.texts} <= {*first} for column in columns) and all(
        len(set(row)) == len(row) for row in zip(*(column.cells for column in columns), strict=True)
    )
