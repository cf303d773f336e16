"""The report in headless Chromium."""

import shutil
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

import sifsga
import twin

NAMES = ["=1+1", "<b>x</b>", "$a_1$", "[red]", "007", "齿轮", "</script>", 'a,"b"']
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--no-first-run"]


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api")
    with api.sync_playwright() as playwright:
        program = shutil.which("chromium") or shutil.which("google-chrome") or playwright.chromium.executable_path
        if not shutil.which(program):
            pytest.skip("No Chromium is installed. Install it, or run: playwright install chromium")
        yield playwright.chromium.launch(executable_path=program, args=OFFLINE)


@pytest.fixture
def show(browser, tmp_path):
    page, complaints = browser.new_page(offline=True), []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", complaints.append)
    page.on("request", lambda request: request.url.startswith(("file:", "blob:")) or complaints.append(request.url))

    def opened(result):
        sifsga.save(result, tmp_path)
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield opened
    page.close()
    assert not complaints


def test_a_click_redraws_the_chart_and_names_stay_text(show):
    result = sifsga.solve(twin.any_shop(8, 3, jobs=NAMES), seed=1)
    page = show(result)
    assert page.text_content("#sequence") == "Sequence: " + ", ".join(result.recommended.sequence)
    chart, row = page.inner_html("#gantt"), page.locator("#front tbody tr").nth(7)
    row.click()
    picked = result.front[int(row.locator("td").first.text_content()) - 1]
    assert page.text_content("#sequence") == "Sequence: " + ", ".join(picked.sequence)
    assert page.inner_html("#gantt") != chart and page.locator("b").count() == 0


def test_a_heading_sorts_the_table(show):
    result = sifsga.solve(twin.any_shop(8, 3), seed=1)
    page = show(result)
    page.get_by_role("columnheader", name="Flow time").click()
    shown = page.locator("#front tbody td:nth-child(7)").all_text_contents()
    assert [float(text.replace(",", "")) for text in shown] == sorted(result.values[:, 5])


@pytest.mark.parametrize(
    "changes", [{"start": datetime(2027, 3, 1, 8), "time_unit": "hours"}, {"due": None, "objectives": None}]
)
def test_the_download_equals_the_schedule_that_python_writes(show, tmp_path, changes):
    result = sifsga.solve(twin.any_shop(8, 3, kind="decimal", jobs=NAMES, **changes), seed=1)
    page = show(result)
    row = page.locator("#front tbody tr").last
    row.click()
    with page.expect_download() as download:
        page.click("#download")
    number = int(row.locator("td").first.text_content().strip("★ "))
    sifsga.save(replace(result, similarity=np.eye(len(result.front))[number - 1]), tmp_path / "picked")
    assert download.value.path().read_bytes() == (tmp_path / "picked" / "schedule.csv").read_bytes()


def test_500_jobs_draw_and_zoom(show):
    page = show(sifsga.solve(sifsga.random_shop(500, 5, seed=1, due="random"), evaluations=5000, seed=1))
    width = page.locator("#gantt").bounding_box()["width"]
    page.click("#zoom-in")
    assert page.locator("#gantt").bounding_box()["width"] > 1.9 * width
