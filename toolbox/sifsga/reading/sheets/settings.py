"""The sheets Settings, with a name and a value to a row, and Machines, with a row per stage."""

import re
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from sifsga.problems.closures import parse_closures
from sifsga.problems.features import units_of
from sifsga.problems.shifts import parse_shifts
from sifsga.reading.errors import UNSAVED_FORMULA, located
from sifsga.reading.grids.grid import UNSAVED, Cell, Grid, Row, is_number, text_of
from sifsga.reading.grids.limits import MARGIN
from sifsga.reading.options import SETTINGS, Options, parse_setting
from sifsga.reading.tables.column import DASHES, rough_number
from sifsga.reading.tables.dates import parse_time_of_day
from sifsga.reading.tables.numbers import duration_in
from sifsga.reading.vocabulary.meaning import JOB_NOUNS, is_a, meaning_of, role_of
from sifsga.reading.vocabulary.measures import measure_of, parse_time_unit, without_measure
from sifsga.reading.vocabulary.terms import key_of
from sifsga.support.errors import InputError, check_whole, listed

_NAMES = {key_of(name): name for name in SETTINGS} | {
    "batch": "batch_size",
    "duetime": "due_at",
    "timesare": "times",
}
_REPEATABLE = ("shifts", "closed", "parallel")
_YES = ("yes", "true", "1", "on", "y", "x")
_NO = ("no", "false", "0", "off", "n")


class Entry(NamedTuple):
    """A setting of one stage, or with no stage of the whole shop, and the place that states it."""

    name: str
    """A keyword of `read`."""
    stage: str | None
    value: Any
    place: str


def setting_entries(grid: Grid, options: Options) -> list[Entry] | None:
    """The entries of a sheet Settings, or None if it has no known setting."""
    rows = [Row.of(row.number, row.cells[_indent(row) :]) for row in grid.whole().rows]
    if not any(setting_name(row.label) for row in rows[:MARGIN]):
        return None
    entries: list[Entry] = []
    for row in rows:
        label = row.label
        cell = row.cell(1)
        place = f"{grid.place}: Row {row.number} ({label})"
        name = setting_name(label)
        text = text_of(cell)
        is_header = (row is rows[0] and not is_number(cell)) or key_of(text) == "value"
        if not name and text and not is_header:
            options.warn(
                f"Left out the setting {label!r} in row {row.number}, which is not known. Delete "
                f"it, or choose from: {listed([n.replace('_', ' ') for n in SETTINGS], most=20)}."
            )
        if not name or cell == "" or cell in DASHES:
            continue
        with located(place):
            if row is rows[0] and setting_name(text) and not parse_time_unit(text):
                raise InputError(
                    "the settings stand side by side. Give each a row, with its name and then "
                    "its value."
                )
            starts = [index for index, entry in enumerate(entries) if entry.name == name == "start"]
            if starts and (isinstance(cell, timedelta) or re.fullmatch(r"\d\d?:\d\d", text)):
                day = entries[starts[0]]  # a start date, and then a start time
                entries[starts[0]] = day._replace(
                    value=day.value.replace(hour=0, minute=0) + parse_time_of_day(cell)
                )
                continue
            if name not in _REPEATABLE and any(entry.name == name for entry in entries):
                raise InputError("this setting stands in an earlier row too. Keep one.")
            if name in _REPEATABLE and row.text(2)[:1].isdecimal():
                raise InputError(
                    "there is a second value. Give each its own row; write a span as "
                    "2027-12-24..2027-12-31."
                )
            entries.append(Entry(name, None, _value(name, cell, label, None), place))
    return entries


def machine_entries(grid: Grid, options: Options) -> list[Entry] | None:
    """The entries of a sheet Machines, or None if it has none of the known columns."""
    for header in grid.rows[:MARGIN]:
        if any(map(machine_setting_name, header.texts[_indent(header) + 1 :])):
            break
    else:
        return None
    labels = header.texts
    if any(role_of(label) in JOB_NOUNS for label in labels):
        return None  # it is an operation list
    naming = [
        i
        for i, label in enumerate(labels)
        if role_of(label) in ("machine", "name") and not machine_setting_name(label)
    ]
    body = [row for row in grid.whole().rows if row.number > header.number]
    first = next(
        (i for i in naming if not all(is_number(row.cell(i)) for row in body)),
        (naming or [_indent(header)])[0],
    )
    columns = {}
    for index, name in enumerate(map(machine_setting_name, labels)):
        counts_shifts = name == "shifts" and all(is_number(row.cell(index)) for row in body)
        if name and index != first and not counts_shifts:
            columns[index] = name
    if not columns:
        return None
    _report_others(
        [label for i, label in enumerate(labels) if label and i not in (first, *columns)], options
    )
    entries: list[Entry] = []
    for row in body:
        for index, name in columns.items():
            stage = row.text(first)
            cell = row.cell(index)
            if cell == "" or cell in DASHES:
                continue
            place = f"{grid.place}: Row {row.number}, column {index + 1} ({labels[index]})"
            with located(place):
                if not stage:
                    raise InputError(
                        "the row names no machine. Name it; what holds for all goes in the sheet "
                        "Settings."
                    )
                if name in ("parallel", "setups") and any(
                    entry[:2] == (name, stage) for entry in entries
                ):
                    raise InputError(f"{stage!r} has this in an earlier row too. Keep one.")
                entries.append(Entry(name, stage, _value(name, cell, labels[index], stage), place))
    return entries


def _report_others(labels: list[str], options: Options) -> None:
    """Report the unused columns of a sheet Machines.

    An unknown name may be a misspelling, and a capacity may be a count, so those get a warning.
    """
    unknown = [
        repr(label) for label in labels if not meaning_of(label).role or key_of(label) == "capacity"
    ]
    if unknown:
        options.warn(
            f"Left out {listed(unknown)} in the sheet of machines. Its columns are machine, "
            "count, shifts and closed: rename or delete the others."
        )
    if others := [
        repr(label) for label in labels if repr(label) not in unknown and key_of(label) != "note"
    ]:
        options.note(f"Left out {listed(others)} in the sheet of machines.")


def _indent(row: Row) -> int:
    return next(index for index, cell in enumerate(row.cells) if cell != "")


def setting_name(label: str) -> str:
    """The keyword of `read` that a label in a sheet Settings stands for, or ""."""
    if name := _NAMES.get(key_of(without_measure(label))):
        return name
    for name in ("start", "time_unit", "shifts", "closed"):
        if is_a(name, label):
            return name
    return "setups" if role_of(label) == "setup" else ""


def machine_setting_name(label: str) -> str:
    """The keyword of `read` that a header in a sheet Machines stands for, or ""."""
    if is_a("count", label) and key_of(label) not in ("number", "machines"):
        return "parallel"
    name = setting_name(label)
    return name if name in ("shifts", "closed", "setups", "parallel") else ""


def _value(name: str, cell: Cell, label: str, stage: str | None) -> Any:
    """The value of the setting `name` in a cell. It is checked here, where its row is known."""
    text = text_of(cell)
    if cell == UNSAVED:
        raise InputError(UNSAVED_FORMULA)
    if name in _REPEATABLE and stage is None and "=" in text:
        return text
    if name == "shifts":
        parse_shifts(text)
        return text
    if name == "closed":
        return "; ".join(map(str, parse_closures(cell if isinstance(cell, datetime) else text)))
    if name == "parallel":
        return units_of({stage: text}, [stage])[0] if stage else text
    if name == "time_unit":
        return parse_setting(name, parse_time_unit(text) or text)
    if name == "setups":
        return duration_in(cell, measure_of(label).time_unit)
    if name == "skips":
        if text.lower() not in _YES + _NO:
            raise InputError(f"{text!r} is neither yes nor no. Write one of them.")
        return text.lower() in _YES
    if name in ("batch_size", "inventory_rate", "tardiness_rate"):
        return _number(name, cell)
    return parse_setting(
        name, cell if name in ("start", "due_at") and not isinstance(cell, float) else text
    )


def _number(name: str, cell: Cell) -> float:
    number = rough_number(cell)
    if not number >= 0:
        raise InputError(
            f"{text_of(cell)!r} is negative or not a number. Mend it, or delete the row."
        )
    if name == "batch_size":
        number = int(number) if number.is_integer() else number
        check_whole("The batch size", number)
    return number
