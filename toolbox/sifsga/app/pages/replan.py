"""The page on which the user says what has happened since a plan was made."""

from collections.abc import Callable
from copy import deepcopy
from functools import partial
from typing import Any

from flask import Blueprint, abort, g, render_template, request
from flask.typing import ResponseReturnValue

from sifsga.app import moments
from sifsga.app.arguments import plan_arguments, previous_result, shop_as_read
from sifsga.app.draft import Changes, Draft
from sifsga.app.operations import MOST_ROWS, Operations
from sifsga.app.pages.lookups import draft_named, go_to, plan_named
from sifsga.app.pages.search import start
from sifsga.app.questions import plain_text
from sifsga.app.readings import read_with
from sifsga.problems.calendar import SECONDS
from sifsga.problems.schedule import Schedule
from sifsga.problems.values import find_name
from sifsga.support.errors import InputError, check_positive
from sifsga.writing.views.names import machine_names

blueprint = Blueprint("replan", __name__)


@blueprint.post("/plans/<name>/replan")
def begin(name: str) -> ResponseReturnValue:
    """Go on with this plan's unfinished replan, or make one with the plan's files and changes."""
    plan = plan_named(name)
    for draft in g.store.drafts():
        begun = draft.changes and (draft.changes.previous, draft.changes.digest)
        if begun == (name, plan.digest) and not g.store.is_accepted(draft):
            return go_to("replan.show", draft.name)
    schedule = plan.result.schedule()
    shop = schedule.shop
    now = moments.field_text(shop, max(moments.present(shop), schedule.now or 0))
    changes = Changes(name, plan.digest, now)
    draft = Draft(title=shop.name, changes=changes)
    source = g.store.source_of(name, plan)
    if source and source.files:
        draft.files, draft.headers, draft.answers = source.files, source.headers, source.answers
        if old := source.changes:
            changes.closures = [closure | {"is_old": True} for closure in old.closures]
            changes.rush_orders = [
                order | {"is_old": True, "first": False} for order in old.rush_orders
            ]
    g.store.save(draft)
    return go_to("replan.show", draft.name)


@blueprint.get("/drafts/<name>/changes")
def show(name: str) -> ResponseReturnValue:
    draft = draft_named(name)
    if draft.changes is None or (
        draft.files and read_with(g.store.files(draft), draft.answers).refusal
    ):
        return go_to("review.show", name)
    return _page(draft, "replan", g.searches.error_of(name))


def _page(draft: Draft, place: str, error: InputError | None) -> str:
    """The page, with an error beside the form `place`."""
    changes = draft.changes or abort(404)
    schedule = previous_result(g.store, changes).schedule()
    shop = shop_as_read(g.store, draft)
    wanted = request.values.get("find", "").strip()
    operations = Operations(schedule, changes)
    return render_template(
        "replan.html",
        draft=draft,
        changes=changes,
        shop=shop,
        is_dated=schedule.shop.calendar is not None,
        machines=dict(zip(shop.machines, machine_names(shop), strict=True)),
        operations=operations.named(wanted) if wanted else operations.current(),
        most_rows=MOST_ROWS,
        corrected=operations.corrected(),
        wanted=wanted,
        shown=partial(moments.shown, schedule.shop),
        errors={place: plain_text(error)} if error else {},
    )


@blueprint.post("/drafts/<name>/changes")
def change(name: str) -> ResponseReturnValue:
    """Make the change that the form's `action` names, if the shop can take it."""
    before = draft_named(name)
    draft = deepcopy(before)
    changes = draft.changes or abort(404)
    schedule = previous_result(g.store, changes).schedule()
    action = request.form.get("action", "")
    place = "moment"
    try:
        changes.now = _now(schedule) if "now" in request.form else changes.now
        changes.freeze = request.form.get("freeze", changes.freeze)
        place = request.form.get("place", action)
        if action in _ACTIONS:
            _ACTIONS[action](draft, changes, schedule)
        if action in ("closure", "rush"):
            plan_arguments(g.store, draft)
        if draft != before or action == "replan":
            g.store.save(draft)
        if action == "replan":
            return start(draft)
    except InputError as error:
        return _page(before, place, error), 400
    return _page(draft, place, None)


def _moment(schedule: Schedule, field: str) -> str:
    """The checked text of a field that holds a time."""
    text = request.form.get(field, "").strip().replace("T", " ")
    moments.time_of(schedule.shop, text)
    return text


def _now(schedule: Schedule) -> str:
    """The checked field `now`. An earlier one than the old plan's would undo work that is done."""
    text = _moment(schedule, "now")
    shop = schedule.shop
    earliest = moments.field_text(shop, schedule.now or 0)
    if moments.time_of(shop, text) < moments.time_of(shop, earliest):
        raise InputError(
            f"That is before this plan was made, as of {moments.shown(shop, earliest)}. To go "
            "back, replan from an older plan."
        )
    return text


def _correct(draft: Draft, changes: Changes, schedule: Schedule) -> None:
    """Record the times in the form. Without any, the operation is done now."""
    row = request.form.get("row", -1, int)
    if not 0 <= row < len(schedule):
        abort(400)
    shop = schedule.shop
    given = {name: _moment(schedule, name) for name in ("start", "end") if name in request.form}
    planned = {"start": float(schedule.start[row]), "end": float(schedule.end[row])}
    given = given or changes.corrections.get(str(row), {}) | {"end": changes.now}
    # A field shows whole minutes. One that was left as it was is no correction.
    correction = {
        name: text
        for name, text in given.items()
        if text != moments.field_text(shop, planned[name]) or "end" not in request.form
    }
    times = planned | {name: moments.time_of(shop, text) for name, text in correction.items()}
    if times["end"] < times["start"]:
        raise InputError("It cannot end before it starts. Correct both times.")
    changes.corrections[str(row)] = correction
    if not correction:
        del changes.corrections[str(row)]


def _close(draft: Draft, changes: Changes, schedule: Schedule) -> None:
    shop = schedule.shop
    begin = _moment(schedule, "from")
    length = request.form.get("length", 0.0, float)
    check_positive("The time for which it is closed", length)
    if shop.calendar:
        length *= SECONDS["hours"] / SECONDS[shop.calendar.unit]
    end = moments.field_text(shop, moments.time_of(shop, begin) + length)
    closure = {"machine": request.form["machine"], "from": begin, "to": end, "is_old": False}
    changes.closures.append(closure)


def _add_rush_order(draft: Draft, changes: Changes, schedule: Schedule) -> None:
    form = request.form
    name = form["order"].strip()
    shop = shop_as_read(g.store, draft)
    taken = [*shop.jobs, *(order["name"] for order in changes.rush_orders)]
    if find_name(name, taken) is not None:
        raise InputError(f"There is an order {name!r} already. Give the new one another name.")
    order: dict[str, Any] = {"name": name, "like": form["like"].strip(), "is_old": False}
    order["due"] = "" if shop.due is None else _moment(schedule, "due")
    order["size"] = form.get("percent", 100.0, float) / 100
    order["first"] = "first" in form
    changes.rush_orders.append(order)


def _remove(draft: Draft, changes: Changes, schedule: Schedule) -> None:
    """Take back a change. It goes by its content, since another tab may have changed the list."""
    form = request.form
    changes.corrections.pop(form.get("row", ""), None)
    changes.rush_orders = [
        each for each in changes.rush_orders if each["name"] != form.get("order")
    ]
    changes.closures = [
        closure
        for closure in changes.closures
        if any(closure[name] != form.get(name) for name in ("machine", "from", "to"))
    ]


_ACTIONS: dict[str, Callable[[Draft, Changes, Schedule], None]] = {
    "correct": _correct,
    "closure": _close,
    "rush": _add_rush_order,
    "remove": _remove,
}
