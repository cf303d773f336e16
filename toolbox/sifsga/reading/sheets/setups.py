"""A table of set-ups: a matrix with "from" down the side, or rows of from, to, time and perhaps machine."""

from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.setups import MOST_ENTRIES, START
from sifsga.reading.grids.grid import Grid, Row, text_of
from sifsga.reading.options import Options
from sifsga.reading.sheets.setup_headers import header_of, side_of
from sifsga.reading.tables.column import Column, could_be_time
from sifsga.reading.tables.naming import DASHES
from sifsga.reading.tables.numbers import Numbers, in_time_unit
from sifsga.reading.vocabulary.meaning import is_a, role_of
from sifsga.reading.vocabulary.terms import key_of
from sifsga.reading.vocabulary.units import Measure, measure_of
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError

_FORMS = (
    "Looked for a matrix with the families across the top and, as 'from', down the side; "
    "or for the columns from, to, time and perhaps machine."
)


class SetupTable(NamedTuple):
    families: list[str]
    times: FloatArray
    """From row to column, with a last row for the start; NaN where none is given."""
    place: str
    rows: dict[int, int]
    """The number of a row that tells of each family's changes."""

    def rule(self) -> dict[str, Any]:
        """As `FlowShop` takes it."""
        start = None if np.isnan(self.times[-1]).all() else self.times[-1]
        return {"families": self.families, "table": self.times[:-1], START: start}


class _Changes(NamedTuple):
    """Some set-ups, each with the index of its row."""

    machine: str
    rows: list[int]
    targets: list[str]
    times: FloatArray


def setup_tables(grid: Grid, families: set[str], options: Options) -> dict[str, SetupTable]:
    """By machine, with "" for all. `families` are the names, in small letters, that the jobs may go by."""
    header = header_of(grid.whole())
    body = [
        row for row in grid.rows if header and row.number > header.number and not _is_remark(row)
    ]
    if header is None or not body:
        raise InputError(f"Found no set-ups. {_FORMS}")
    columns = _columns(grid, header, body)
    machine = next(
        (c for c in columns if role_of(c.name) == "machine" and c.name.casefold() not in families),
        None,
    )
    columns = [
        column for column in columns if column is not machine and not _only_says_from(column)
    ]
    source, target = (
        next((c for c in columns if c.number - 1 == side_of(header, side)), None)
        for side in ("from", "to")
    )
    if (
        source
        and target
        and (
            any(not could_be_time(c) and c not in DASHES for c in target.distinct)
            or _is_list(columns, target, families)
        )
    ):
        changes = _listed(columns, source, target, machine, options)
    else:
        source = columns[0]
        if not {column.name.casefold() for column in columns[1:]} & (
            families | {*map(str.casefold, source.texts)}
        ):
            raise InputError(f"Row {header.number} names no families. {_FORMS}")
        if key_of(source.name) in ("to", "tofrom"):
            raise InputError(
                f"Row {header.number}: the matrix has 'to' down the side. Turn it, so that 'from' is."
            )
        changes = _matrix(columns, machine, options)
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
    """Families may be numbers, and one may be called A or Z, which is "to" or "from" in some language."""
    return target.name.casefold() not in families | {text.casefold() for text in columns[0].texts}


def _is_remark(row: Row) -> bool:
    return row.filled == 1 and text_of(row.cells[-1]).count(" ") > 2


def _columns(grid: Grid, header: Row, body: list[Row]) -> list[Column]:
    numbers, columns = [row.number for row in body], []
    for index in range(max(len(row.cells) for row in (header, *body))):
        name, cells = text_of(header.cell(index)), [row.cell(index) for row in body]
        if name or any(cell != "" for cell in cells):
            columns.append(
                Column(
                    name,
                    cells,
                    index + 1,
                    numbers,
                    place=grid.place,
                    decimal_mark=grid.decimal_mark,
                )
            )
    return columns


def _by_machine(machine: Column | None, count: int) -> dict[str, list[int]]:
    rows: dict[str, list[int]] = {}
    for index, name in enumerate(machine.texts if machine else [""] * count):
        rows.setdefault("" if name.casefold() in ("all", "*") else name, []).append(index)
    return rows


def _listed(
    columns: list[Column], source: Column, target: Column, machine: Column | None, options: Options
) -> list[_Changes]:
    """With a column of times, or one for each machine."""
    timed = [
        c
        for c in columns
        if c not in (source, target)
        and role_of(c.name) not in ("other", "price", "serial")
        and any(map(could_be_time, c.distinct))
    ]
    timed = [column for column in columns if role_of(column.name) in ("time", "setup")][:1] or timed
    if not timed:
        raise InputError(f"No column holds the set-ups' times. {_FORMS}")
    if "" in target.cells:
        raise target.error(
            target.cells.index(""), "the cell is empty. Name the family to change to."
        )
    numbers, targets, changes = Numbers(timed, options), target.texts, []
    for column in timed:
        column.measure = measure_of(column.name)
        times = _times(column, numbers, options, empty="Fill in the set-up's time, or 0.")
        is_stage = len(timed) > 1 or (role_of(column.name) in ("process", "slow") and not machine)
        groups = (
            {column.name: list(range(len(targets)))}
            if is_stage
            else _by_machine(machine, len(targets))
        )
        changes += [
            _Changes(name, rows, [targets[row] for row in rows], times[rows])
            for name, rows in groups.items()
        ]
    return changes


def _matrix(columns: list[Column], machine: Column | None, options: Options) -> list[_Changes]:
    corner, *targets = columns
    targets = [
        column
        for column in targets
        if role_of(column.name) != "other" or any(map(could_be_time, column.distinct))
    ]
    if not targets:
        raise InputError(f"Found no set-ups. {_FORMS}")
    numbers, groups, changes = (
        Numbers(targets, options),
        _by_machine(machine, len(corner.cells)),
        [],
    )
    for column in targets:
        if not column.name:
            raise column.error(
                column.cells.index(column.distinct[0]),
                "the column has no family at its top. Name it.",
            )
        column.measure = Measure(measure_of(corner.name).unit)
        times = _times(column, numbers, options, empty=np.nan)
        changes += [
            _Changes(name, rows, [column.name], times[rows]) for name, rows in groups.items()
        ]
    return changes


def _times(column: Column, numbers: Numbers, options: Options, empty: float | str) -> FloatArray:
    if column.measure.unit and not options.time_unit:
        options.warn(
            f"The set-ups are in {column.measure.unit}, and the times were taken to be so too. "
            "Settle it with --time-unit."
        )
    return in_time_unit(numbers.column(column, empty=empty, dash=np.nan), column, options)


def _table(changes: list[_Changes], source: Column, families: set[str]) -> SetupTable:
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
            f"The set-ups name {len(spelled):,} families, which is over the limit. Group the jobs into fewer."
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
            row, target = part.rows[clash], part.targets[clash % len(part.targets)]
            raise source.error(
                row,
                f"the set-up from {sources[row]!r} to {target!r} is given twice, with different times. Keep one.",
            )
    return SetupTable(
        list(spelled.values()),
        times,
        source.place,
        {int(row_of[row]): source.rows[row] for row in rows},
    )
