"""A server process with a browser for the whole way through, and a quick client for the rest."""

import html
import io
import re

import pytest

from page_server import PageServer
from sifsga.app.application import make_application
from sifsga.app.guards import Guard
from sifsga.app.searches import Searches
from sifsga.app.store import Store


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    server = PageServer(tmp_path_factory.mktemp("page") / "plans")
    yield server
    server.kill()


@pytest.fixture
def page(browser, server):
    """The first page. A script's error, a breach of the policy or a foreign request fails."""
    context = browser.new_context()
    context.set_default_timeout(180_000)  # the kernels may have to compile
    complaints = []

    def check_message(message):
        if "Failed to load resource" not in message.text:
            complaints.append(message.text)

    def check_request(request):
        if not request.url.startswith("http://127.0.0.1:"):
            complaints.append(request.url)

    context.on("console", check_message)
    context.on("weberror", lambda error: complaints.append(error.error))
    context.on("request", check_request)
    page = context.new_page()
    page.goto(server.address)
    yield page
    context.close()
    assert not complaints


class User:
    """Sends the pages' forms to an application in this process. `html` is the page shown."""

    def __init__(self, folder, searches):
        self.folder = folder
        self.searches = searches
        self.guard = Guard(80)
        self.client = make_application(Store(folder), searches, self.guard).test_client()
        self.get(f"/?token={self.guard.token}")

    def get(self, path):
        return self._show(self.client.get(self._whole(path), follow_redirects=True))

    def post(self, path, **fields):
        return self._show(self.client.post(self._whole(path), data=fields, follow_redirects=True))

    def _whole(self, path):
        return path if path.startswith("/") else f"/drafts/{self.name}/{path}"

    def _show(self, response):
        self.status, self.path, self.html = (
            response.status_code,
            response.request.path,
            response.text,
        )
        if self.path.startswith(("/drafts/", "/plans/")):
            self.name = self.path.split("/")[2]
        visible = re.sub(r"(?s)<(script|select)\b.*?</\1>|<[^>]*>", " ", self.html)
        self.text = " ".join(html.unescape(visible).split())
        return self.text

    def drop(self, files, to="/drafts"):
        contents = (text.encode() if isinstance(text, str) else text for text in files.values())
        return self.post(to, files=[*zip(map(io.BytesIO, contents), files, strict=True)])

    @property
    def buttons(self):
        """The answers that the page offers, by their labels."""
        found = re.findall(r"""name="answer"\s+value='([^']*)'>([^<]*)</button>""", self.html)
        return {html.unescape(label): value for value, label in found}

    @property
    def fields(self):
        return set(re.findall(r'name="(start|time_unit|shifts)"', self.html))

    def plan(self, path="continue", **fields):
        self.post(path, seconds=0.05, **fields)
        assert self.searches.latest.ended.wait(180)
        return self.get(f"/drafts/{self.name}")

    def replan(self, **fields):
        return self.plan("changes", action="replan", **fields)

    def accept(self, path="accept"):
        form = dict(re.findall(r'name="(digest|row)" value="(\w+)"', self.html))
        self.post(path, **form)
        return self.folder / self.name


@pytest.fixture(scope="session")
def searches():
    searches = Searches()
    searches.warm_up = lambda shop: None  # a trial could outlast its test
    searches.begin()
    return searches


@pytest.fixture
def user(tmp_path, searches):
    return User(tmp_path / "plans", searches)
