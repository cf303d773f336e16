"""Which machine or group each table of set-ups is for."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sifsga.problems.setups import places_in
from sifsga.reading.building.machines import Machines
from sifsga.reading.building.setup_tables import SetupTable, parse_setup_table
from sifsga.reading.building.stated import ByMachine
from sifsga.reading.errors import located
from sifsga.reading.grids.limits import check_setups
from sifsga.reading.options import Options
from sifsga.reading.tables.find_table import find_records
from sifsga.reading.tables.setup_headers import blocks_of, header_of
from sifsga.reading.tables.table import Table
from sifsga.reading.vocabulary.meaning import stem_of
from sifsga.reading.vocabulary.terms import key_of
from sifsga.support.errors import InputError, within


def rules_of_tables(
    tables: list[Table], families: set[str], machines: Machines, options: Options
) -> ByMachine:
    """The set-ups of each machine or group, and under None those of all others.

    A sheet such as `Setups Saw` is for that machine, and so is a matrix with its name in the title
    or the corner. `families` are the names, in lower case, that the jobs may go by.
    """
    rules: ByMachine = {}
    for titles, table in (block for each in tables for block in _blocks(each)):
        titled = next(filter(None, (machines.find(stem_of(title)) for title in titles)), None)
        with located(table.place):
            used = sum(rule.times.size for rule in rules.values() if isinstance(rule, SetupTable))
            parsed = parse_setup_table(table, families, used, options)
            if titled is None and "" in parsed:
                _doubt_title(titles, machines.names, options)
            for name, rule in parsed.items():
                key = machines.find(name) if name else titled
                if name and key is None:
                    with within(f"Row {min(rule.rows.values())}"):
                        machines.named(name, options)  # refuses one that is not merely idle
                elif key in rules:
                    raise InputError(
                        f"the set-ups of {key or 'the whole shop'} are given twice. Keep one "
                        "table, or name each one's machine."
                    )
                elif key is None or machines.named(key, options):
                    rules[key] = rule
    shared = rules.get(None)
    if isinstance(shared, SetupTable):
        own = [rule.families for rule in rules.values() if isinstance(rule, SetupTable)]
        with located(shared.place):
            check_setups(sum(len({*names, *shared.families}) ** 2 for names in own))
    return {
        key: _with_shared(rule, shared)
        if key and isinstance(rule, SetupTable) and isinstance(shared, SetupTable)
        else rule
        for key, rule in rules.items()
    }


def _blocks(table: Table) -> Iterator[tuple[list[str], Table]]:
    """The tables that stand one below the other in a sheet, each with the texts above it."""
    assert table.grid is not None
    blocks = blocks_of(table.grid)
    mapped = {column.number: column for column in table.columns}
    for titles, grid in blocks:
        block = table
        if len(blocks) > 1 or table.role == "setup_matrix":
            columns = [
                replace(column, role=model.role, measure=model.measure)
                if (model := mapped.get(column.number))
                else column
                for column in find_records(grid, header_of(grid)).columns
            ]
            block = table.with_columns(columns)
        yield [table.name, *titles], block


def _doubt_title(titles: list[str], machines: list[str], options: Options) -> None:
    words = set(map(key_of, " ".join(titles).split()))
    mentioned = [name for name in machines if key_of(name) in words and len(name) > 1]
    if mentioned and len(machines) > 1:
        options.warn(
            "The set-ups were applied to all machines, although their title speaks of "
            f"{mentioned[0]!r}. Add a column machine, or change the title."
        )


def _with_shared(own: SetupTable, shared: SetupTable) -> SetupTable:
    """A machine's own set-ups, and for other pairs those that hold for all."""
    known = {name.casefold() for name in own.families}
    families = [*own.families, *(name for name in shared.families if name.casefold() not in known)]
    times = np.full((len(families) + 1, len(families)), np.nan)
    for table in (shared, own):
        places = places_in({"families": families}, table.families)
        cells = np.ix_(np.append(places, -1), places)
        times[cells] = np.where(np.isnan(table.times), times[cells], table.times)
    return own._replace(families=families, times=times)
