"""The first page: drop files or take an example, and the list of plans."""

import re
from dataclasses import replace
from datetime import datetime
from functools import lru_cache

from flask import Blueprint, abort, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from sifsga.app.draft import Draft
from sifsga.app.pages.lookups import draft_named, edit_page, go_to
from sifsga.app.readings import for_files, headers_of
from sifsga.app.store import StoredResult, described
from sifsga.reading.files import stem_of
from sifsga.reading.grids.limits import check_bytes
from sifsga.results.result import shop_of
from sifsga.support.errors import InputError
from sifsga.support.text import printable
from sifsga.writing.examples.full import full_example
from sifsga.writing.examples.routes import routes_example
from sifsga.writing.write import as_xlsx

blueprint = Blueprint("home", __name__)

EXAMPLES = {"Furniture works": full_example, "Machine shop": routes_example}
_LISTED = 5
_LONGEST_NAME = 200


@blueprint.get("/")
def show() -> ResponseReturnValue:
    plans = g.store.plans()
    drafts = g.store.drafts()
    count = len(plans) if "all" in request.args else _LISTED
    return render_template(
        "home.html",
        plans=[_entry(name, plans[name]) for name in list(plans)[:count]],
        unlisted=max(0, len(plans) - count),
        drafts=[draft for draft in drafts if not g.store.is_accepted(draft)],
        replaced={each.changes.previous for each in drafts if each.changes and each.name in plans},
    )


def _entry(name: str, plan: StoredResult) -> dict[str, object]:
    draft = g.store.source_of(name, plan)
    texts = draft.accepted | {"title": draft.title} if draft else _read_entry(plan)
    return texts | {"name": name, "saved": datetime.fromtimestamp(plan.modified / 1e9)}


@lru_cache(maxsize=1000)
def _read_entry(plan: StoredResult) -> dict[str, str]:
    """The texts for a plan that the command line has written."""
    folder = plan.path.parent.name
    try:
        return described(plan.result) | {"title": f"{shop_of(plan.result).name} ({folder})"}
    except InputError as error:
        return {"title": folder, "headline": "This plan cannot be opened.", "overview": str(error)}


@blueprint.post("/drafts")
def upload() -> ResponseReturnValue:
    return _review(Draft(), _uploads())


@blueprint.post("/examples/<name>")
def example(name: str) -> ResponseReturnValue:
    return _review(Draft(), [(f"{name}.xlsx", _example(name))])


@blueprint.get("/examples/<name>.xlsx")
def example_file(name: str) -> ResponseReturnValue:
    headers = {"Content-Type": "application/octet-stream", "Content-Disposition": "attachment"}
    return _example(name), headers


@blueprint.post("/drafts/<name>/files")
def replace_files(name: str) -> ResponseReturnValue:
    return _review(draft_named(name), _uploads())


@blueprint.get("/drafts/<name>")
def resume(name: str) -> ResponseReturnValue:
    draft = draft_named(name)
    return go_to("result.proposal" if g.store.proposal(draft) else edit_page(draft), name)


@blueprint.post("/drafts/<name>/discard")
def discard(name: str) -> ResponseReturnValue:
    g.store.discard(draft_named(name))
    return redirect(url_for("home.show"), 303)


def _example(name: str) -> bytes:
    return as_xlsx(EXAMPLES[name]()) if name in EXAMPLES else abort(404)


def _uploads() -> list[tuple[str, bytes]]:
    """The name and content of each file in the request. A name is only ever shown."""
    files = [
        (printable(re.split(r"[/\\]", file.filename)[-1])[-_LONGEST_NAME:] or "file", file.read())
        for file in request.files.getlist("files")
        if file.filename
    ]
    if not files:
        raise InputError("No file was chosen.")
    check_bytes(sum(len(content) for _, content in files))
    return files


def _review(draft: Draft, uploads: list[tuple[str, bytes]]) -> ResponseReturnValue:
    """Give a draft these files and the answers for their headers, and show what is understood."""
    draft.files = [g.store.add_upload(name, content) for name, content in uploads]
    files = g.store.files(draft)
    draft.title = stem_of(files[0])
    headers = headers_of(files)
    answers = g.store.remembered(headers)
    if headers == draft.headers:
        is_fresh = draft.changes and answers.mapping  # then it holds the old plan's answers
        answers = replace(answers, settings=draft.answers.settings) if is_fresh else draft.answers
    draft.answers = for_files(files, answers)
    draft.headers = headers
    g.store.save(draft)
    return go_to("review.show", draft.name)
