"""Reads a draft's files with the user's answers, and remembers those for the same headers."""

import hashlib
import json
import tomllib
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import asdict, replace
from functools import lru_cache
from typing import Any, NamedTuple

from sifsga.app.draft import Answers
from sifsga.problems.flowshop import FlowShop
from sifsga.problems.jobshop.shop import JobShop
from sifsga.reading.files import NamedFile
from sifsga.reading.mapping.edits import set_column_role
from sifsga.reading.mapping.mapping import Mapping
from sifsga.reading.mapping.stored import mapping_text
from sifsga.reading.mapping.unsettled import without_doubts
from sifsga.reading.options import Findings, Options
from sifsga.reading.read import read_files
from sifsga.reading.tables.column import Column
from sifsga.reading.tables.table import Table
from sifsga.support.errors import InputError
from sifsga.support.messages import Message

CALENDAR = ("start", "time_unit", "shifts")
_STAND_INS = {"time_unit": "hours", "start": "2027-03-01 08:00"}
Files = tuple[NamedFile, ...]


class Reading(NamedTuple):
    """What the reader made of some files: a `shop`, or else a `refusal`.

    `found.warnings` are the doubts that are still open.
    """

    found: Findings
    shop: FlowShop | JobShop | None = None
    refusal: InputError | None = None

    @property
    def lacks_calendar(self) -> bool:
        """Whether the refusal asks for a start or a time unit."""
        return any(option.name in _STAND_INS for option in getattr(self.refusal, "options", ()))


def read_with(files: Files, answers: Answers) -> Reading:
    """Read the files. The last few readings are cached, and must not be changed."""
    return _read_cached(files, json.dumps(asdict(answers)))


@lru_cache(maxsize=6)
def _read_cached(files: Files, answers_text: str) -> Reading:
    answers = Answers(**json.loads(answers_text))
    if not any(answers.columns.values()):
        return _guessed(files, answers)
    unedited = read_with(files, replace(answers, columns={}))
    if unedited.refusal:
        return _guessed(files, answers)
    edited = _edited(files, answers, unedited.found)
    if edited.refusal and (guessed := _guessed(files, answers)).shop:
        return guessed  # the new role needs others to change with it
    return edited


def _guessed(files: Files, answers: Answers) -> Reading:
    """The reading in which the answers are the fixed points of the guess."""
    reading = _read(files, answers, answers.mapping and tomllib.loads(answers.mapping))
    mapping = reading.found.mapping
    if reading.refusal and mapping and _lacks_given_role(mapping, answers):
        # The guess cannot join that table. In a mapping, its columns' roles decide.
        reading = _read(files, answers, mapping)
    return reading


def _lacks_given_role(mapping: Mapping, answers: Answers) -> bool:
    unused = {name for name, table in mapping.tables.items() if table.role == "unused"}
    return any(name in unused and role != "unused" for name, role in answers.tables.items())


def _edited(files: Files, answers: Answers, before: Findings) -> Reading:
    """The reading with the mapping of `before`, and the user's roles of columns.

    Guessing anew could change other roles too. A mapping raises none of the guess's doubts, so
    those about other columns are carried over.
    """
    assert before.mapping
    mapping = without_doubts(before.mapping)
    for table in before.tables:
        keys = zip(table.columns, table.column_keys(), strict=True)
        given = answers.columns.get(table.name, {})
        for column, key in keys:
            if role := given.get(str(column.number)):
                set_column_role(mapping.tables[table.name], key, role)
    settings = Answers(settings=answers.settings)
    reading = _read(files, settings, mapping)
    columns = columns_by_handle(before.tables)

    def is_answered(doubt: str) -> bool:
        named = [o.value for o in Message(doubt).options if o.name == "columns" and o.value]
        places = [columns[each] for roles in named for each in roles.values() if each in columns]
        return any(str(column.number) in answers.columns.get(name, ()) for name, column in places)

    if doubts := [doubt for doubt in before.warnings if not is_answered(doubt)]:
        of_building = _read(files, settings, without_doubts(before.mapping)).found.warnings
        reading.found.warnings[:0] = [doubt for doubt in doubts if doubt not in of_building]
    read = {table.name for table in reading.found.tables}
    reading.found.tables += [t for t in before.tables if t.role == "unused" and t.name not in read]
    return reading


def _read(files: Files, answers: Answers, mapping: Any) -> Reading:
    columns: dict[str, list[str]] = {}
    for table, roles in answers.columns.items():
        for number, role in roles.items():
            columns.setdefault(role, []).append(f"{table}:#{number}")
    settings = {name: value for name, value in answers.settings.items() if name != "priority"}
    options = Options()
    try:
        options = Options.of(mapping=mapping, columns=columns, tables=answers.tables, **settings)
        shop = read_files(files, options)
    except InputError as error:
        return Reading(options.found, refusal=error.with_traceback(None))
    found = options.found
    # What is only a notice for a flow shop is a question here too, as a click settles it.
    found.warnings = list(dict.fromkeys((*shop.warnings, *found.cautions)))
    found.notes = [note for note in found.notes if note not in found.warnings]
    return Reading(found, shop)


def columns_by_handle(tables: Sequence[Table]) -> dict[str, tuple[str, Column]]:
    """Each column with the name of its table, by the texts with which an option names it."""
    found = {}
    for table in sorted(tables, key=lambda table: table.role in ("times", "routes")):
        for column in table.columns:
            handle = column.handle.removeprefix(f"{column.prefix}:")
            found[handle] = found[f"{table.name}:{handle}"] = table.name, column
    return found


def missing_calendar(files: Files, answers: Answers) -> dict[str, bool]:
    """Those of `CALENDAR` that neither files nor answers give, and whether each is needed.

    A refusal does not tell which of the start and the time unit it lacks, so stand-ins are tried.
    """
    for needed in ((), ("time_unit",), ("start",), ("start", "time_unit")):
        settings = {name: _STAND_INS[name] for name in needed} | answers.settings
        reading = read_with(files, replace(answers, settings=settings))
        if not reading.lacks_calendar:
            break
    optional = [name for name in CALENDAR if reading.shop and not getattr(reading.shop, name)]
    return dict.fromkeys(optional, False) | dict.fromkeys(needed, True)


def headers_of(files: Files) -> str:
    """A digest of the tables' headers. It is empty unless there are some."""
    tables = read_with(files, Answers()).found.tables
    headers = sorted([column.name for column in table.columns] for table in tables)
    if not any(map(any, headers)) or any(table.extras is not None for table in tables):
        return ""
    return hashlib.sha256(json.dumps(headers).encode()).hexdigest()


def to_remember(reading: Reading, answers: Answers) -> Answers:
    """The answers for the next files with these headers. Those will have a start of their own."""
    settings = {name: value for name, value in answers.settings.items() if name != "start"}
    if not answers.mapping and any(Message(doubt).options for doubt in reading.found.warnings):
        return replace(answers, settings=settings)  # a mapping would silence the open questions
    mapping = deepcopy(reading.found.mapping)
    assert mapping
    for name in CALENDAR:
        mapping.settings.pop(name, None)
    kept = {name: settings[name] for name in (*CALENDAR, "priority") if name in settings}
    return Answers(mapping_text(mapping), kept)


def for_files(files: Files, answers: Answers) -> Answers:
    """The answers that were given for other files, without those on tables of other names."""
    names = {table.name for table in read_with(files, Answers()).found.tables}
    return replace(
        answers,
        tables={name: role for name, role in answers.tables.items() if name in names},
        columns={name: roles for name, roles in answers.columns.items() if name in names},
    )
