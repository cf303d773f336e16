"""The report in headless Chromium."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

import sifsga
import twin
from sifsga.results.from_sequence import result_of_sequence
from sifsga.writing.page.report import report_html
from workshop import SETUPS, SHIFTS, replanned, workshop

NAMES = ["=1+1", "<b>x</b>", "$a_1$", "[red]", "007", "齿轮", "</script>", 'a,"b"']
QUICK = {"algorithm": "random_search", "evaluations": 300, "seed": 1}


def test_a_click_redraws_the_chart_and_names_stay_text(show):
    result = sifsga.solve(twin.any_shop(8, 3, jobs=NAMES), seed=1)
    page = show(result)
    assert page.text_content("#sequence") == "Sequence: " + ", ".join(result.recommended.sequence)
    chart = page.inner_html("#gantt")
    row = page.locator("#front tbody tr").nth(7)
    summary = page.text_content("#summary")
    row.click()
    assert page.text_content("#summary") != summary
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
    "changes",
    [{"start": datetime(2027, 3, 1, 8), "time_unit": "hours"}, {"due": None, "objectives": None}],
)
def test_the_download_equals_the_schedule_that_python_writes(show, tmp_path, changes):
    result = sifsga.solve(twin.any_shop(8, 3, kind="decimal", jobs=NAMES, **changes), **QUICK)
    page = show(result)
    row = page.locator("#front tbody tr").last
    row.click()
    with page.expect_download() as download:
        page.click("#download")
    number = int(row.locator("td").first.text_content().strip("★ "))
    sifsga.save(
        replace(result, similarity=np.eye(len(result.front))[number - 1]), tmp_path / "picked"
    )
    assert download.value.path().read_bytes() == (tmp_path / "picked" / "schedule.csv").read_bytes()


def test_a_chart_of_500_jobs_can_be_zoomed(show):
    page = show(sifsga.solve(sifsga.random_shop(500, 5, seed=1, due="random"), **QUICK))
    width = page.locator("#gantt").bounding_box()["width"]
    page.click("#zoom-in")
    assert page.locator("#gantt").bounding_box()["width"] > 1.9 * width


def test_the_page_draws_the_times_that_it_is_given(show):
    shop = workshop(parallel="Saw=2")
    table = sifsga.timetable(shop)
    delayed = replace(table, start=table.start + 0.25)
    page = show(replace(result_of_sequence(shop), timetables={0: delayed}))
    bar = page.locator("#gantt .bars").first
    bar.hover(position={"x": 5, "y": 5}, force=True)
    assert "Saw #1: 0.25 to 6" in page.locator("#gantt .job title").first.text_content()


def test_the_page_stays_under_5_mb_and_says_what_it_leaves_out():
    shop = sifsga.random_shop(200, 20, seed=1, due="random")
    rng = np.random.default_rng(1)
    orders = rng.permuted(np.tile(np.arange(200, dtype=np.int32), (200, 1)), axis=1)
    front = {"variables": orders, "values": shop.evaluate(orders), "similarity": rng.random(200)}
    html = report_html(replace(result_of_sequence(shop), **front))
    shown = html.count('<script class="schedule"')
    assert len(html.encode()) < 5_000_000
    assert shown > 50
    assert f"shows {shown} of the 200 trade-offs" in html


def test_the_page_shows_warnings_setups_blocking_and_closed_time(show):
    shop = workshop(**SHIFTS, **SETUPS, flow="blocking", warnings=["<b>Qtd</b> is a machine."])
    page = show(result_of_sequence(shop))
    assert "<b>Qtd</b> is a machine." in page.locator("body > :first-child").text_content()
    assert page.locator("#summary h2").all_text_contents() == [
        "Compared with the file's order",
        "Late jobs",
        "Machine loads",
    ]
    assert "The bottleneck is Saw" in page.text_content("#summary")
    assert "Mon 8 Mar" in page.text_content("#gantt")
    counts = [page.locator(f"#gantt .{kind}").count() for kind in ("setup", "blocked", "closed")]
    assert counts == [2, 3, 1]  # D is blocked too: it ends on Drill as the shift does
    assert page.locator("#lanes .late").all_text_contents() == list("ABCD")
    page.locator("#gantt .job").first.locator(".span").hover(position={"x": 3, "y": 3})
    assert "finished 2027-03-08 11:00" in page.text_content("#gantt .job title")


def test_the_page_has_a_lane_per_unit_and_downloads_their_numbers(show, tmp_path):
    shop = workshop(**SHIFTS, **SETUPS, parallel="Saw=2", skips={"D": "Drill"})
    page = show(result_of_sequence(shop))
    lanes = page.locator("#lanes text").all_text_contents()
    assert lanes[:4] == ["Saw #1", "Saw #2", "Drill", "Paint"]
    with page.expect_download() as download:
        page.click("#download")
    assert download.value.path().read_bytes() == (tmp_path / "schedule.csv").read_bytes()


def test_a_replan_opens_with_the_differences_and_dims_the_time_before_now(show):
    page = show(replanned(first=""))
    assert page.locator("h2").first.text_content() == "What differs from the old plan"
    assert "R is new" in page.text_content("#differences")
    assert "In this plan, R is" in page.text_content("#summary")
    dimmed = page.locator("#gantt .before-now").bounding_box()
    job_a = page.locator("#gantt .span").first.bounding_box()
    now = page.locator("#gantt .now").bounding_box()
    assert dimmed["width"] == pytest.approx(job_a["width"] * 7 / 11, abs=1)  # A runs from 0 to 11
    assert now["x"] == pytest.approx(dimmed["x"] + dimmed["width"], abs=5)
    assert "R (new)" in page.locator("#lanes text").all_text_contents()
