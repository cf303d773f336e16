"""The page that shows what was understood of the files, and takes the user's answers."""

import json
from datetime import date
from typing import Any

from flask import Blueprint, abort, g, render_template, request
from flask.typing import ResponseReturnValue

from sifsga.app import labels
from sifsga.app.draft import Answers, Draft
from sifsga.app.pages.lookups import draft_named, go_to
from sifsga.app.previews import preview_of
from sifsga.app.questions import plain_text, question_of
from sifsga.app.readings import CALENDAR, Reading, missing_calendar, read_with
from sifsga.problems.calendar import SECONDS
from sifsga.reading.mapping.edits import SEVERAL
from sifsga.reading.mapping.stored import mapping_text
from sifsga.solving.planning.priorities import priority_rates
from sifsga.support.errors import InputError

blueprint = Blueprint("review", __name__, url_prefix="/drafts/<name>")

_SETTINGS = {*CALENDAR, *labels.CHOICES, *labels.TYPED, "sheet"}
"""The keywords that an answer may give. None of them takes a path."""
_OPPOSITES = {"machines_in_rows": "jobs_in_rows", "jobs_in_rows": "machines_in_rows"}


@blueprint.get("/review")
def show(name: str) -> ResponseReturnValue:
    draft = draft_named(name)
    if not draft.files:
        return go_to("replan.show", name)
    files = g.store.files(draft)
    reading = read_with(files, draft.answers)
    found, shop, refusal = reading
    doubts = list(found.warnings)
    if shop:
        g.searches.warm_up(shop)
        doubts += priority_rates(shop, draft.answers.settings.get("priority")).warnings
    fault = None if reading.lacks_calendar else refusal
    tables = sorted(found.tables, key=lambda table: table.role == "unused")
    previews = [preview_of(table, fault) for table in tables]
    is_placed = any(preview.is_at_fault for preview in previews)
    place = getattr(refusal, "place", "") if is_placed else ""
    failure = g.searches.error_of(name)
    return render_template(
        "review.html",
        draft=draft,
        shop=shop,
        summary=[line for line in found.summary[1:] if "Batches of" not in line],
        has_main=bool(found.mapping and found.mapping.main),
        has_mapping=found.mapping is not None,
        refusal=refusal and question_of(refusal, found.tables, place),
        is_placed=is_placed,
        failure=failure and plain_text(failure),
        questions=[question_of(doubt, found.tables) for doubt in dict.fromkeys(doubts)],
        notes=[question_of(note, found.tables) for note in dict.fromkeys(found.notes)],
        previews=previews,
        missing=missing_calendar(files, draft.answers),
        usual_start=f"{date.today()} 08:00",
        answered=_answered(draft.answers, reading),
        time_units=list(SECONDS),
        labels=labels,
    )


def _answered(answers: Answers, reading: Reading) -> list[tuple[str, dict[str, Any]]]:
    """The text of each answer outside the calendar's fields, and the answer that takes it back."""
    names = {
        (table.name, str(column.number)): column.name
        for table in reading.found.tables
        for column in table.columns
    }
    settings = [
        (labels.setting_label(name, value), {"settings": {name: None}})
        for name, value in answers.settings.items()
        if name not in CALENDAR
    ]
    tables = [
        (f"“{table}”: {labels.TABLES.get(role, role)}", {"tables": {table: None}})
        for table, role in answers.tables.items()
    ]
    columns = [
        (
            f"“{names.get((table, number)) or f'Column {number}'}”: {labels.column_label(role)}",
            {"columns": {table: {number: None}}},
        )
        for table, roles in answers.columns.items()
        for number, role in roles.items()
    ]
    return [*settings, *tables, *columns]


@blueprint.post("/answer")
def answer(name: str) -> ResponseReturnValue:
    draft = draft_named(name)
    form = request.form
    take_fields(draft)
    if "answer" in form:
        _take(draft.answers, **(form.get("answer", type=json.loads) or abort(400)))
    elif "column" in form:
        _take(draft.answers, columns={form["table"]: {form["column"]: form["role"]}})
    elif "table" in form:
        _take(draft.answers, tables={form["table"]: form["role"]})
    g.store.save(draft)
    return go_to("review.show", name)


@blueprint.post("/forget")
def forget(name: str) -> ResponseReturnValue:
    draft = draft_named(name)
    g.store.remember(draft.headers, None)
    draft.answers = Answers()
    g.store.save(draft)
    return go_to("review.show", name)


@blueprint.get("/mapping.toml")
def mapping(name: str) -> ResponseReturnValue:
    draft = g.store.draft(name) or abort(404)
    found = read_with(g.store.files(draft), draft.answers).found
    text = mapping_text(found.mapping or abort(404), found.warnings, plain_text)
    return text, {"Content-Type": "application/toml", "Content-Disposition": "attachment"}


def take_fields(draft: Draft) -> None:
    """Take the settings that were typed into the request's form. An empty field gives none."""
    names = request.form.keys() & {*CALENDAR, *labels.TYPED}
    _take(draft.answers, {name: request.form[name].strip() or None for name in names})


def _take(
    answers: Answers,
    settings: dict[str, Any] | None = None,
    tables: dict[str, str | None] | None = None,
    columns: dict[str, dict[str, str | None]] | None = None,
) -> None:
    """Add to the answers. A value of None takes one back."""
    for name, value in (settings or {}).items():
        if name not in _SETTINGS:
            raise InputError(f"The page has no setting {name!r}.")
        answers.settings.pop(_OPPOSITES.get(name, ""), None)
        _set(answers.settings, name, value)
    for table, role in (tables or {}).items():
        _set(answers.tables, table, role)
        answers.columns.pop(table, None)  # another kind of table has other roles
    for table, roles in (columns or {}).items():
        given = answers.columns.setdefault(table, {})
        for number, role in roles.items():
            if role not in (*SEVERAL, "machine"):  # the column that had the role gives it up
                for other in [other for other in given if given[other] == role]:
                    del given[other]
            _set(given, number, role)


def _set(values: dict[str, Any], key: str, value: Any) -> None:
    if value is None:
        values.pop(key, None)
    else:
        values[key] = value
