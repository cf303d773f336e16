"""The library's messages for the page: the cause as text, and each remedy as a button."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sifsga.app import labels
from sifsga.app.readings import CALENDAR, columns_by_handle
from sifsga.reading.tables.table import Table
from sifsga.support.messages import Message, Option, worded
from sifsga.support.text import capitalised, printable

_MARK = "\0"
_CLAUSE_END = re.compile(r"(?<=[.;])\s+")
# A stored warning is plain text, in which a remedy shows as a keyword or a flag.
_REMEDY = re.compile(rf"{_MARK}|`sifsga |(?:with|add|give|or|see|use) (?:[a-z_]+=|-{{2}}[a-z])")


class Button(NamedTuple):
    """A remedy. Its `answer` has `settings`, `tables` or `columns`, as `Answers` does."""

    label: str
    answer: dict[str, Any]


class Question(NamedTuple):
    """A refusal, warning or notice.

    Attributes:
        title: What it asks.
        text: Its cause.
        buttons: The remedies that a click gives.
        typed: The keywords of those that must be typed.
        is_about_roles: Whether a drop-down settles it.
        is_about_calendar: Whether the start, the time unit or the shifts do.
    """

    title: str
    text: str
    buttons: list[Button]
    typed: list[str]
    is_about_roles: bool
    is_about_calendar: bool


def plain_text(message: object, place: str = "") -> str:
    """A message without the file and sheet `place`, and without the clauses that name options."""
    whole = Message(message).map_text(printable)
    text = worded(whole, lambda _: _MARK).removeprefix(f"{place}: " if place else "")
    first, *others = _CLAUSE_END.split(text)
    for option in whole.options:
        first = first.replace(_MARK, labels.NOUNS.get(option.name, "your answer"), 1)
    text = first
    for clause in others:
        if not _REMEDY.search(clause):
            text += f" {clause if text.endswith(';') else capitalised(clause or ' ')}"
        elif text.endswith(";"):
            text = f"{text[:-1]}."
    text = text.replace(" in a mapping", " in the drop-downs")
    return capitalised(text) if first.startswith(("your ", "the ")) else text


def question_of(message: object, tables: Sequence[Table], place: str = "") -> Question:
    """The question that a message asks about these tables."""
    options = Message(message).options
    text = plain_text(message, place)
    names = {option.name for option in options}
    buttons = {each.label: each for option in options for each in _buttons(option, text, tables)}
    titles = (_TITLES[option.name] for option in options if option.name in _TITLES)
    return Question(
        next(titles, "Is this right?"),
        text,
        list(buttons.values()),
        [name for name in labels.TYPED if name in names],
        is_about_roles=bool(names & {"columns", "tables"}),
        is_about_calendar=bool(names & set(CALENDAR)),
    )


_TITLES = {
    "columns": "What does this column hold?",
    "tables": "Is this table needed?",
    "jobs": "Is this table needed?",
    "sheet": "Which sheet has the times?",
    "times": "What do the times mean?",
    "time_unit": "What unit are the times in?",
    "header": "Does the table have headings?",
    "hidden_rows": "Do the hidden rows count?",
    "machines_in_rows": "What is a row?",
    "machines": "Which are the machines?",
    "priority": "Which priority is the most urgent?",
}


def _buttons(option: Option, text: str, tables: Sequence[Table]) -> Iterator[Button]:
    name, value = option.name, option.value
    if name == "columns" and value:
        yield from _column_button(value, tables)
    elif name in ("tables", "jobs") and value:
        for table, role in (value if name == "tables" else {value: "orders"}).items():
            yield Button(_giving(table, labels.TABLES[role]), {"tables": {table: role}})
    elif name == "sheet" and len(tables) > 1:
        for table in tables:
            if table.role in ("times", "routes") or repr(table.name) in text:
                yield Button(f"The times are in “{table.name}”", {"settings": {name: table.name}})
    elif name in labels.CHOICES and value in labels.CHOICES[name]:
        yield Button(labels.CHOICES[name][value], {"settings": {name: value}})


def _column_button(handles: dict[str, Any], tables: Sequence[Table]) -> Iterator[Button]:
    """The button that gives columns their roles, unless the option leaves open which they are."""
    by_handle = columns_by_handle(tables)
    if all(handle in by_handle for handle in handles.values()):
        columns: dict[str, dict[str, str]] = {}
        texts = []
        for role, handle in handles.items():
            table, column = by_handle[handle]
            columns.setdefault(table, {})[str(column.number)] = role
            texts.append(_giving(column.name or column.label, labels.column_label(role)))
        yield Button("; ".join(texts), {"columns": columns})


def _giving(name: str, role_label: str) -> str:
    if role_label == labels.column_label("ignore"):
        return f"Leave out “{name}”"
    return f"Use “{name}” as {role_label.lower()}"
