"""Starts a draft's search, shows its progress, and stops it."""

from flask import Blueprint, abort, g, render_template, request
from flask.typing import ResponseReturnValue

from sifsga.app.arguments import plan_arguments
from sifsga.app.draft import Draft
from sifsga.app.pages.lookups import draft_named, go_to
from sifsga.app.pages.review import take_fields
from sifsga.app.questions import plain_text
from sifsga.app.readings import read_with
from sifsga.app.searches import Search
from sifsga.problems.shop import Shop
from sifsga.results.headline import duration_words
from sifsga.results.result import Result
from sifsga.writing.views.wording import moment_text

blueprint = Blueprint("search", __name__, url_prefix="/drafts/<name>")

SECONDS = {1: "1 second", 10: "10 seconds", 60: "1 minute", 600: "10 minutes"}
USUAL_SECONDS = 10


@blueprint.post("/continue")
def leave_review(name: str) -> ResponseReturnValue:
    """Go on to the search, or in a replan to the changes, unless a field is at fault."""
    draft = draft_named(name)
    take_fields(draft)
    g.store.save(draft)
    if read_with(g.store.files(draft), draft.answers).refusal:
        return go_to("review.show", name)
    return go_to("replan.show", name) if draft.changes else start(draft)


def start(draft: Draft) -> ResponseReturnValue:
    """Start the search for as long as the request's form says, and go to its page."""
    store = g.store

    def keep(result: Result, notices: list[object]) -> None:
        draft.notices = [plain_text(notice) for notice in dict.fromkeys(notices)]
        store.propose(draft, result)

    shop, keywords = plan_arguments(store, draft)
    keywords["time_limit"] = request.form.get("seconds", float(USUAL_SECONDS), float)
    g.searches.start(Search(draft.name, shop, keywords, keep))
    return go_to("search.show", draft.name)


@blueprint.get("/search")
def show(name: str) -> ResponseReturnValue:
    if not _running(name):
        return go_to("home.resume", name)
    return render_template("search.html", draft=g.store.draft(name) or abort(404))


@blueprint.get("/progress")
def progress(name: str) -> ResponseReturnValue:
    search = _running(name)
    if search is None:
        return {"hasEnded": True}
    if search.progress is None:
        return {"status": "Getting ready. The first time, this can take a minute.", "figures": []}
    is_ending = search.stopped.is_set() or search.progress.share >= 1
    return {
        "status": "Finishing the best plan." if is_ending else "Looking for better plans.",
        "share": search.progress.share,
        "figures": _figures(search.shop, search.progress.best),
    }


@blueprint.post("/stop")
def stop(name: str) -> ResponseReturnValue:
    if search := _running(name):
        search.stopped.set()
    return go_to("search.show", name)


def _running(name: str) -> Search | None:
    search = g.searches.running
    return search if search and search.draft == name else None


def _figures(shop: Shop, best: dict[str, float]) -> list[tuple[str, str]]:
    """The label and the text of those of the best values that mean something to a planner."""
    figures = []
    if "late_jobs" in best:
        figures.append(("Late orders", f"{best['late_jobs']:,.0f} of {len(shop.jobs):,}"))
    if "makespan" in best:
        text = moment_text if shop.calendar else duration_words
        figures.append(("All finished", text(shop, best["makespan"])))
    if best.get("setup_time"):
        figures.append(("Set-ups", duration_words(shop, best["setup_time"], working=True)))
    return figures
