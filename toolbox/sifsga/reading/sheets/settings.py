"""The sheets Settings, with a name and a value to a row, and Machines, with a row per stage."""

import re
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from sifsga.problems.closures import parse_closures
from sifsga.problems.features import units_of
from sifsga.problems.shifts import parse_shifts
from sifsga.reading.grids.grid import UNSAVED, Cell, Grid, Row, is_number, text_of
from sifsga.reading.grids.limits import MARGIN
from sifsga.reading.options import SETTINGS, Options, setting
from sifsga.reading.tables.column import at, rough
from sifsga.reading.tables.dates import parse_time_of_day
from sifsga.reading.tables.header import UNSAVED_MEND
from sifsga.reading.tables.naming import DASHES
from sifsga.reading.tables.numbers import length_in
from sifsga.reading.vocabulary.meaning import is_a, meaning_of, role_of
from sifsga.reading.vocabulary.terms import key_of
from sifsga.reading.vocabulary.units import measure_of, unit_alone, without_measure
from sifsga.support.errors import InputError, check_whole, listed

_NAMES = {key_of(name): name for name in SETTINGS} | {
    "batch": "batch_size",
    "duetime": "due_at",
    "timesare": "times",
}
_REPEATABLE = ("shifts", "closed", "parallel")
_ANSWERS = dict.fromkeys(("yes", "true", "1", "on", "y", "x"), True) | dict.fromkeys(
    ("no", "false", "0", "off", "n"), False
)


class Entry(NamedTuple):
    name: str
    """A keyword of `read`."""
    stage: str | None
    value: Any
    place: str


def setting_entries(grid: Grid, options: Options) -> list[Entry] | None:
    """None if the sheet has none of our settings."""
    rows = [Row.of(row.number, row.cells[_indent(row) :]) for row in grid.whole().rows]
    if not any(setting_name(text_of(row.cells[0])) for row in rows[:MARGIN]):
        return None
    entries: list[Entry] = []
    for row in rows:
        label, cell, place = text_of(row.cells[0]), row.cell(1), f"{grid.place}: Row {row.number}"
        name = setting_name(label)
        if (
            not name
            and cell != ""
            and (row is not rows[0] or is_number(cell))
            and key_of(text_of(cell)) != "value"
        ):
            options.warn(
                f"Left out the setting {label!r} in row {row.number}, which is not known. Delete it, or choose from: "
                f"{listed([n.replace('_', ' ') for n in SETTINGS], most=20)}."
            )
        if not name or cell == "" or cell in DASHES:
            continue
        with at(f"{place} ({label})"):
            if row is rows[0] and setting_name(text_of(cell)) and not unit_alone(text_of(cell)):
                raise InputError(
                    "the settings stand side by side. Give each a row, with its name and then its value."
                )
            starts = [index for index, entry in enumerate(entries) if entry.name == name == "start"]
            if starts and (
                isinstance(cell, timedelta) or re.fullmatch(r"\d\d?:\d\d", text_of(cell))
            ):
                day = entries[starts[0]]  # a start date, and then a start time
                entries[starts[0]] = day._replace(
                    value=day.value.replace(hour=0, minute=0) + parse_time_of_day(cell)
                )
                continue
            if name not in _REPEATABLE and any(entry.name == name for entry in entries):
                raise InputError("this setting stands in an earlier row too. Keep one.")
            if name in _REPEATABLE and (
                isinstance(row.cell(2), datetime) or text_of(row.cell(2))[:1].isdecimal()
            ):
                raise InputError(
                    "there is a second value. Give each its own row; write a span as 2027-12-24..2027-12-31."
                )
            entries.append(Entry(name, None, _value(name, cell, label, None), f"{place} ({label})"))
    return entries


def machine_entries(grid: Grid, options: Options) -> list[Entry] | None:
    """None if the sheet has none of the columns count, shifts, closed and setup."""
    header = next(
        (
            row
            for row in grid.rows[:MARGIN]
            if any(column_name(text_of(c)) for c in row.cells[_indent(row) + 1 :])
        ),
        None,
    )
    if header is None:
        return None
    labels = [text_of(cell) for cell in header.cells]
    if any(
        role_of(label) in ("job", "order", "product") for label in labels
    ):  # a list of operations
        return None
    naming = [
        i
        for i, label in enumerate(labels)
        if role_of(label) in ("machine", "name") and not column_name(label)
    ]
    body = [row for row in grid.whole().rows if row.number > header.number]
    first = next(
        (i for i in naming if not all(is_number(row.cell(i)) for row in body)),
        (naming or [_indent(header)])[0],
    )
    columns = {
        i: name for i, label in enumerate(labels) if i != first and (name := column_name(label))
    }
    columns = {
        i: name
        for i, name in columns.items()
        if name != "shifts" or not all(is_number(row.cell(i)) for row in body)
    }
    if not columns:
        return None
    _report_others(
        [label for i, label in enumerate(labels) if label and i not in (first, *columns)], options
    )
    entries: list[Entry] = []
    for row in body:
        for index, name in columns.items():
            stage, cell = text_of(row.cell(first)), row.cell(index)
            if cell == "" or cell in DASHES:
                continue
            place = f"{grid.place}: Row {row.number}, column {index + 1} ({labels[index]})"
            with at(place):
                if not stage:
                    raise InputError(
                        "the row names no machine. Name it; what holds for all goes in the sheet Settings."
                    )
                if name in ("parallel", "setups") and any(
                    entry[:2] == (name, stage) for entry in entries
                ):
                    raise InputError(f"{stage!r} has this in an earlier row too. Keep one.")
                entries.append(Entry(name, stage, _value(name, cell, labels[index], stage), place))
    return entries


def _report_others(labels: list[str], options: Options) -> None:
    """A name that is not known at all may be a misspelling of ours, and a capacity may be a count."""
    unknown = [
        repr(label) for label in labels if not meaning_of(label).role or key_of(label) == "capacity"
    ]
    if unknown:
        options.warn(
            f"Left out {listed(unknown)} in the sheet of machines. Its columns are machine, count, shifts and closed: "
            "rename or delete the others."
        )
    if others := [
        repr(label) for label in labels if repr(label) not in unknown and key_of(label) != "note"
    ]:
        options.note(f"Left out {listed(others)} in the sheet of machines.")


def _indent(row: Row) -> int:
    return next(index for index, cell in enumerate(row.cells) if cell != "")


def setting_name(label: str) -> str:
    known = (name for name in ("start", "time_unit", "shifts", "closed") if is_a(name, label))
    return _NAMES.get(key_of(without_measure(label))) or next(
        known, "setups" if role_of(label) == "setup" else ""
    )


def column_name(label: str) -> str:
    if is_a("count", label) and key_of(label) not in ("number", "machines"):
        return "parallel"
    return (
        name if (name := setting_name(label)) in ("shifts", "closed", "setups", "parallel") else ""
    )


def _value(name: str, cell: Cell, label: str, stage: str | None) -> Any:
    """Checked here, where the row is known."""
    text = text_of(cell)
    if cell == UNSAVED:
        raise InputError(UNSAVED_MEND)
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
        return setting(name, unit_alone(text) or text)
    if name == "setups":
        return length_in(cell, measure_of(label).unit)
    if name == "skips":
        if text.lower() not in _ANSWERS:
            raise InputError(f"{text!r} is neither yes nor no. Write one of them.")
        return _ANSWERS[text.lower()]
    if name in ("batch_size", "inventory_rate", "tardiness_rate"):
        return _number(name, cell)
    return setting(
        name, cell if name in ("start", "due_at") and not isinstance(cell, float) else text
    )


def _number(name: str, cell: Cell) -> float:
    number = rough(cell)
    if not number >= 0:
        raise InputError(
            f"{text_of(cell)!r} is negative or not a number. Mend it, or delete the row."
        )
    if name == "batch_size":
        number = int(number) if number.is_integer() else number
        check_whole("The batch size", number)
    return number
