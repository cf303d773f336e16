"""Finds the draft or the plan that an address names, and the page that shows its state."""

from flask import abort, g, redirect, request, url_for
from werkzeug.wrappers import Response

from sifsga.app.draft import Draft
from sifsga.app.store import StoredResult


def plan_named(name: str) -> StoredResult:
    """The plan in the folder of this name. Without one, the answer is 404."""
    return g.store.plans().get(name) or abort(404)


def draft_named(name: str) -> Draft:
    """A draft that may be changed. Otherwise, as in a stale tab, go to its plan or its search."""
    draft = g.store.draft(name) or abort(404)
    if g.store.is_accepted(draft):
        abort(go_to("result.plan", name))
    if (search := g.searches.running) and search.draft == name:
        abort(go_to("search.show", name))
    if request.method == "POST":
        g.searches.forget_error(name)
    return draft


def edit_page(draft: Draft) -> str:
    """The page from which a draft's search starts."""
    return "replan.show" if draft.changes else "review.show"


def go_to(page: str, name: str) -> Response:
    """Send the browser to a page of the draft or plan of this name."""
    return redirect(url_for(page, name=name), 303)
