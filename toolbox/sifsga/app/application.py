"""Puts the Flask application together: guards, pages, templates and error pages."""

import threading
import traceback

from flask import Flask, Response, g, render_template, request, send_from_directory
from flask.typing import ResponseReturnValue
from jinja2 import ChoiceLoader, PackageLoader
from werkzeug.exceptions import HTTPException, NotFound, RequestEntityTooLarge

from sifsga.app.guards import Guard
from sifsga.app.pages import home, replan, result, review, search
from sifsga.app.questions import plain_text
from sifsga.app.searches import Searches
from sifsga.app.store import Store
from sifsga.reading.grids.limits import MOST_BYTES
from sifsga.support.errors import InputError
from sifsga.support.sources import PACKAGE
from sifsga.support.text import counted

TOO_LARGE = f"That is more than {MOST_BYTES >> 20} MB, which is the limit. Save the tables alone."
_FORM_BYTES = 100_000
"""What a form adds to the size of its files."""


def make_application(store: Store, searches: Searches, guard: Guard) -> Flask:
    """The application. Its pages find the store and the searches in Flask's `g`."""
    app = Flask("sifsga.app")
    app.config["MAX_CONTENT_LENGTH"] = MOST_BYTES + _FORM_BYTES
    loaders = [PackageLoader("sifsga.app"), PackageLoader("sifsga.writing", "page")]
    app.jinja_options = {
        "loader": ChoiceLoader(loaders),
        "trim_blocks": True,
        "lstrip_blocks": True,
    }
    app.jinja_env.globals.update(
        counted=counted,
        MOST_BYTES=MOST_BYTES,
        TOO_LARGE=TOO_LARGE,
        SECONDS=search.SECONDS,
        USUAL_SECONDS=search.USUAL_SECONDS,
    )
    app.jinja_env.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    guard.protect(app)
    changing = threading.Lock()

    @app.before_request
    def begin() -> None:
        g.store = store
        g.searches = searches
        if request.method == "POST":
            request.files  # noqa: B018 (a slow upload must not hold the lock)
            g.holds_lock = changing.acquire()  # two tabs take turns

    @app.teardown_request
    def end(_: object) -> None:
        if g.pop("holds_lock", False):
            changing.release()

    @app.get("/report/<name>")
    def report_file(name: str) -> ResponseReturnValue:
        if not name.endswith((".css", ".js")):
            raise NotFound
        return send_from_directory(PACKAGE / "writing" / "page", name)

    @app.after_request
    def with_script_type(response: Response) -> Response:
        if request.path.endswith(".js") and response.status_code == 200:
            response.mimetype = "text/javascript"  # the registry of Windows may say otherwise
        return response

    for page in (home, review, search, result, replan):
        app.register_blueprint(page.blueprint)
    app.register_error_handler(Exception, _error_page)
    return app


def _error_page(error: Exception) -> ResponseReturnValue:
    title = "That did not work"
    status = getattr(error, "code", None) if isinstance(error, HTTPException) else 400
    if isinstance(error, InputError):
        text = plain_text(error)
    elif isinstance(error, RequestEntityTooLarge):
        text = TOO_LARGE
    elif isinstance(error, NotFound):
        title, text = "There is no such page", "The plan may have been discarded or moved."
    elif isinstance(error, HTTPException):
        text = "The request was not understood. Go back, and load the page again."
    elif isinstance(error, OSError):
        text = f"A file could not be read or written: {error.strerror or error}."
        status = 500
    else:
        traceback.print_exception(error)
        text = "This is a fault in sifsga. The window in which it runs has the details."
        status = 500
    return render_template("error.html", title=title, text=text), status or 400
