"""Turns a draft into the arguments of `plan`: today's shop, and the corrected old plan."""

from contextlib import suppress
from typing import Any

from sifsga.app.draft import Changes, Draft
from sifsga.app.questions import plain_text
from sifsga.app.readings import read_with
from sifsga.app.store import Store
from sifsga.problems.flowshop import FlowShop
from sifsga.problems.job_copies import with_job_like
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.values import find_name
from sifsga.replanning.aligning import align_shop
from sifsga.replanning.old_plan import OldPlan
from sifsga.results.result import Result, shop_of
from sifsga.support.errors import InputError, within
from sifsga.support.messages import Message


def previous_result(store: Store, changes: Changes) -> Result:
    """The old plan of a replan. Raises InputError if it is gone or has been replaced."""
    stored = store.plans().get(changes.previous)
    if stored is None or stored.digest != changes.digest:
        raise InputError(
            "The plan that this replan began from has been moved or replaced since. Discard the "
            "replan, and begin again from the list of plans."
        )
    return stored.result


def shop_as_read(store: Store, draft: Draft) -> FlowShop | JobShop:
    """The shop in a draft's files, or else its old plan's. Raises the reader's refusal."""
    if draft.changes and not draft.files:
        return shop_of(previous_result(store, draft.changes))
    found, shop, refusal = read_with(store.files(draft), draft.answers)
    if shop is None:
        raise InputError(Message(refusal))
    if found.warnings:  # they go into the plan's files, which a planner reads
        return shop.replace(warnings=dict.fromkeys(map(plain_text, found.warnings)))
    return shop


def plan_arguments(store: Store, draft: Draft) -> tuple[FlowShop | JobShop, dict[str, Any]]:
    """The shop and the keywords for `plan`. Raises InputError if a change cannot be made."""
    shop: Any = shop_as_read(store, draft)
    keywords: dict[str, Any] = {"priority": draft.answers.settings.get("priority")}
    changes = draft.changes
    if changes is None:
        return shop, keywords
    times = {
        f"{column}s": {
            int(row): as_time(correction[column])
            for row, correction in changes.corrections.items()
            if column in correction
        }
        for column in ("start", "end")
    }
    old = OldPlan.of(previous_result(store, changes)).corrected(**times)
    shop = _with_changes(align_shop(shop, old), changes)
    return shop, keywords | {
        "previous": old,
        "now": changes.now,
        "freeze": changes.freeze or None,
        "first": [order["name"] for order in changes.rush_orders if order["first"]],
    }


def _with_changes(shop: Any, changes: Changes) -> Any:
    closures = [
        f"{closure['machine']}={closure['from']}..{closure['to']}".removeprefix("=")
        for closure in changes.closures
        if not closure["machine"] or find_name(closure["machine"], shop.machines) is not None
    ]
    if closures:
        shop = shop.replace(closed=[*shop.closed, *closures])
    for order in changes.rush_orders:
        if find_name(order["name"], shop.jobs) is None:  # today's file may have it by now
            with within(f"Rush order {order['name']}"):
                due = as_time(order["due"])
                shop = with_job_like(shop, order["like"], order["name"], due, order["size"])
    return shop


def as_time(text: str) -> float | str:
    """A field's text as the library takes it: a number, or else the text of a date."""
    with suppress(ValueError):
        return float(text)
    return text
