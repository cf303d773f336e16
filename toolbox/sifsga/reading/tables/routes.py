"""Routes, where a table with a row per job states them, and the refusal of a job shop."""

import re
from collections.abc import Iterable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

import numpy as np

from sifsga.reading.errors import job_shop_error, role_option
from sifsga.reading.grids.grid import text_of
from sifsga.reading.tables.column import Column, Table, all_different, counts_up
from sifsga.reading.vocabulary.meaning import mentions
from sifsga.support.messages import Message


def common_route(
    routes: Mapping[str, Sequence[str]], rows: Iterable[int], remedy: str = ""
) -> list[str]:
    """The one order of the machines that all `routes` keep to.

    If there is none, the error names each job by its number in `rows`, and ends with `remedy`.
    """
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
        raise job_shop_error(
            f"The jobs pass the machines in different orders: {'; '.join(moves[:3])}.", remedy
        ) from None


def routes_in(table: Table) -> dict[str, Sequence[str]] | None:
    """Each job's machines, if the table lists those and no times."""
    columns = [column for column in table.having("time", "ignore") if not column.is_empty]
    if not _are_routes(columns):
        return None
    return dict(zip(table.job_labels(), _rows_of(columns), strict=True))


def without_routes(table: Table) -> None:
    """Check and leave out the columns that name machines.

    That is one such as `Saw > Drill`, or one before each time.
    """
    free = table.having("")
    for column in free:
        if column.name_role == "route" and not column.holds_times:
            _check(table, [_split_route(text) for text in column.texts])
    for start in range(min(len(free) - 3, 3)):
        named = free[start::2][: (len(free) - start) // 2]
        is_possible = (
            not table.has_header
            or not named[0].holds_times
            or _says_pair(named[0], free[start + 1])
        )
        if is_possible and _are_routes(named):
            route = _check(table, _rows_of(named))
            for column, machine, time in zip(named, route, free[start + 1 :: 2], strict=False):
                column.assign("ignore", "it names the machine of the next column's times")
                if not machine.isdecimal():
                    time.name = machine
                    time.assign("time", "it follows the name of a machine")
            return


def _says_pair(machine: Column, time: Column) -> bool:
    """Whether two columns are named as a machine and its time, as `Machine 1` and `Time 1` are."""
    is_time = mentions("time", time.name) or time.name[:1] in "tT"
    return (
        is_time
        and machine.name_role != "setup"
        and not mentions("time", machine.name)
        and machine.name[:1] not in "sS"
    )


def _check(table: Table, steps: Sequence[Sequence[str]]) -> list[str]:
    """The common route of a table's jobs, whose machines are in `steps`."""
    routes = dict(zip(table.job_labels(), steps, strict=True))
    remedy = Message(
        " To plan all jobs on the columns' order all the same, leave out their routes with {}.",
        role_option("ignore"),
    )
    return common_route(routes, table.columns[0].rows[: len(routes)], remedy)


def _split_route(text: str) -> list[str]:
    """The machines in a cell such as `Saw > Drill`, each once."""
    separator = r"\s*(?:-*>|[,;|→]|\s-\s|-)\s*" if re.search("[-,;|→>]", text) else " "
    return list(dict.fromkeys(re.split(separator, text)))


def _rows_of(columns: list[Column]) -> list[tuple[str, ...]]:
    return list(zip(*(column.texts for column in columns), strict=True))


def _are_routes(columns: list[Column]) -> bool:
    """Whether every row of these columns holds the same few names, each once."""
    if len(columns) < 2 or len(columns[0].cells) < 2 or len(columns[0].distinct) > len(columns):
        return False
    first = [text_of(column.cells[0]) for column in columns]
    if not all_different(first) or "" in first:
        return False
    if all(column.holds_times for column in columns) and not np.isnan(columns[0].values).all():
        numbers = sorted(first, key=lambda text: text.zfill(9))
        if not counts_up(numbers):
            return False
    return all({*column.texts} <= {*first} for column in columns) and all(
        map(all_different, zip(*(column.cells for column in columns), strict=True))
    )
