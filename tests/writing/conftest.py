"""Opens reports in headless Chromium."""

import pytest

import sifsga


@pytest.fixture
def show(browser, tmp_path):
    """Saves a result and opens its page. Any console message, error or request fails the test."""
    page = browser.new_page(offline=True)
    complaints = []

    def check_request(request):
        if not request.url.startswith(("file:", "blob:")):
            complaints.append(request.url)

    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)
    page.on("request", check_request)

    def opened(result):
        sifsga.save(result, tmp_path)
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield opened
    page.close()
    assert not complaints
