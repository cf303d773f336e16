"""Parse a table of set-ups: a matrix, or rows of from, to, time and perhaps machine."""

from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.setups import MOST_ENTRIES, START
from sifsga.reading.errors import settle
from sifsga.reading.grids.grid import Grid, Row, text_of
from sifsga.reading.options import Options
from sifsga.reading.sheets.setup_headers import header_of, side_of
from sifsga.reading.tables.column import DASHES, Column, could_be_time
from sifsga.reading.tables.find_table import columns_under
from sifsga.reading.tables.numbers import NumberParser, in_time_unit
from sifsga.reading.vocabulary.meaning import is_a
from sifsga.reading.vocabulary.measures import Measure, measure_of
from sifsga.reading.vocabulary.terms import key_of
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError
from sifsga.support.messages import Option

_FORMS = (
    "Looked for a matrix with the families across the top and, as 'from', down the side; "
    "or for the columns from, to, time and perhaps machine."
)


class SetupTable(NamedTuple):
    """The set-up times between families, on one machine or on all."""

    families: list[str]
    times: FloatArray
    """From row to column, with a last row for the start; NaN where none is given."""
    place: str
    rows: dict[int, int]
    """The number of a row that tells of each family's changes."""

    def rule(self) -> dict[str, Any]:
        """The table as `FlowShop` takes it."""
        start = None if np.isnan(self.times[-1]).all() else self.times[-1]
        return {"families": self.families, "table": self.times[:-1], START: start}


class _Setups(NamedTuple):
    """Some set-ups, each with the index of its row."""

    machine: str
    rows: list[int]
    targets: list[str]
    times: FloatArray


def setup_tables(grid: Grid, families: set[str], options: Options) -> dict[str, SetupTable]:
    """The set-ups in a grid by machine, with "" for all machines.

    `families` are the names, in lower case, that the jobs may go by.
    """
    header = header_of(grid.whole())
    body = [
        row for row in grid.rows if header and row.number > header.number and not _is_remark(row)
    ]
    if header is None or not body:
        raise InputError(f"Found no set-ups. {_FORMS}")
    span = range(max(len(row.cells) for row in (header, *body)))
    columns = columns_under(header, body, span, grid)
    machine = next(
        (c for c in columns if c.sure_role == "machine" and c.name.casefold() not in families), None
    )
    columns = [
        column for column in columns if column is not machine and not _only_says_from(column)
    ]
    source, target = (
        next((c for c in columns if c.number - 1 == side_of(header, side)), None)
        for side in ("from", "to")
    )
    if source and target and _is_list(columns, target, families):
        changes = _from_rows(columns, source, target, machine, options)
    else:
        source = columns[0]
        if not {column.name.casefold() for column in columns[1:]} & (
            families | {*map(str.casefold, source.texts)}
        ):
            raise InputError(f"Row {header.number} names no families. {_FORMS}")
        if key_of(source.name) in ("to", "tofrom"):
            raise InputError(
                f"Row {header.number}: the matrix has 'to' down the side. Turn it, so that 'from' "
                "is."
            )
        changes = _from_matrix(columns, machine, options)
    if "" in source.cells:
        raise source.error(
            source.cells.index(""),
            "the cell is empty. Name the family to change from, or write start.",
        )
    machines = dict.fromkeys(part.machine for part in changes)
    return {
        name: _table([part for part in changes if part.machine == name], source, families)
        for name in machines
    }


def _only_says_from(column: Column) -> bool:
    return (
        not column.name
        and len(column.distinct) == 1 < len(column.cells)
        and is_a("from", text_of(column.distinct[0]))
    )


def _is_list(columns: list[Column], target: Column, families: set[str]) -> bool:
    """Whether the column `target` lists families, and is no column of a matrix.

    Families may be numbers, and one may be called A or Z, which is "to" or "from" in some language.
    """
    if any(not could_be_time(cell) and cell not in DASHES for cell in target.distinct):
        return True
    return target.name.casefold() not in families | {text.casefold() for text in columns[0].texts}


def _is_remark(row: Row) -> bool:
    return row.filled == 1 and text_of(row.cells[-1]).count(" ") > 2


def _by_machine(machine: Column | None, count: int) -> dict[str, list[int]]:
    """The indices of each machine's rows, out of `count`, with "" for all machines."""
    rows: dict[str, list[int]] = {}
    for index, name in enumerate(machine.texts if machine else [""] * count):
        rows.setdefault("" if name.casefold() in ("all", "*") else name, []).append(index)
    return rows


def _from_rows(
    columns: list[Column], source: Column, target: Column, machine: Column | None, options: Options
) -> list[_Setups]:
    """The set-ups in rows of from and to, with one column of times or one for each machine."""
    timed = [
        c
        for c in columns
        if c not in (source, target)
        and c.sure_role not in ("other", "price", "serial")
        and any(map(could_be_time, c.distinct))
    ]
    timed = [column for column in columns if column.sure_role in ("time", "setup")][:1] or timed
    if not timed:
        raise InputError(f"No column holds the set-ups' times. {_FORMS}")
    if "" in target.cells:
        raise target.error(
            target.cells.index(""), "the cell is empty. Name the family to change to."
        )
    parser = NumberParser(timed, options)
    targets = target.texts
    changes = []
    for column in timed:
        column.measure = measure_of(column.name)
        times = _times(column, parser, options, empty="Fill in the set-up's time, or 0.")
        is_stage = len(timed) > 1 or (column.sure_role in ("process", "slow") and not machine)
        if is_stage:
            groups = {column.name: list(range(len(targets)))}
        else:
            groups = _by_machine(machine, len(targets))
        changes += [
            _Setups(name, rows, [targets[row] for row in rows], times[rows])
            for name, rows in groups.items()
        ]
    return changes


def _from_matrix(columns: list[Column], machine: Column | None, options: Options) -> list[_Setups]:
    """The set-ups in a matrix whose first column has the families to change from."""
    corner, *targets = columns
    targets = [
        column
        for column in targets
        if column.sure_role != "other" or any(map(could_be_time, column.distinct))
    ]
    if not targets:
        raise InputError(f"Found no set-ups. {_FORMS}")
    parser = NumberParser(targets, options)
    groups = _by_machine(machine, len(corner.cells))
    changes = []
    for column in targets:
        if not column.name:
            raise column.error(
                column.cells.index(column.distinct[0]),
                "the column has no family at its top. Name it.",
            )
        column.measure = Measure(measure_of(corner.name).time_unit)
        times = _times(column, parser, options, empty=np.nan)
        changes += [
            _Setups(name, rows, [column.name], times[rows]) for name, rows in groups.items()
        ]
    return changes


def _times(
    column: Column, parser: NumberParser, options: Options, empty: float | str
) -> FloatArray:
    if column.measure.time_unit and not options.time_unit:
        options.warn(
            f"The set-ups are in {column.measure.time_unit}, and the times were taken to be so "
            "too. " + settle(Option("time_unit"))
        )
    return in_time_unit(parser.column(column, empty=empty, dash=np.nan), column, options)


def _table(changes: list[_Setups], source: Column, families: set[str]) -> SetupTable:
    """One machine's table from its `changes`. `source` is the column of families to change from."""
    sources = source.texts
    names = [name for part in changes for name in dict.fromkeys(part.targets)]
    starts = {
        name
        for name in set(sources) - set(names)
        if is_a("start", name) and name.casefold() not in families
    }
    rows = sorted({row for part in changes[:1] + changes[-1:] for row in part.rows})
    names = [*(sources[row] for row in rows if sources[row] not in starts), *names]
    # Where a and A both stand on both sides, they are two families.
    both = set(sources) & {name for part in changes for name in part.targets}
    form = str if len({name.casefold() for name in both}) < len(both) else str.casefold
    spelled: dict[str, str] = {}
    for name in names:
        spelled.setdefault(form(name), name)
    if len(spelled) ** 2 > MOST_ENTRIES:
        raise InputError(
            f"The set-ups name {len(spelled):,} families, which is over the limit. Group the jobs "
            "into fewer."
        )
    index = {key: place for place, key in enumerate(spelled)}
    row_of = np.array([-1 if name in starts else index.get(form(name), -1) for name in sources])
    times = np.full((len(index) + 1, len(index)), np.nan)
    for part in changes:
        cells = row_of[part.rows], np.array([index[form(name)] for name in part.targets])
        earlier = times[cells]
        times[cells] = part.times
        clashes = (times[cells] != part.times) | ((earlier != part.times) & ~np.isnan(earlier))
        for clash in np.flatnonzero(clashes & ~np.isnan(part.times))[:1]:
            row = part.rows[clash]
            target = part.targets[clash % len(part.targets)]
            raise source.error(
                row,
                f"the set-up from {sources[row]!r} to {target!r} is given twice, with different "
                "times. Keep one.",
            )
    return SetupTable(
        list(spelled.values()),
        times,
        source.place,
        {int(row_of[row]): source.rows[row] for row in rows},
    )
