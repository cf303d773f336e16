"""The local page in headless Chromium: every layout by clicks, the drop, and a large chart."""

import logging
import os
import shutil
import tempfile
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import Page, sync_playwright

import sifsga
from harness import ROOT, judge, row, run_parts, seconds_for
from page_server import PageServer

LAYOUTS = ROOT / "tests" / "reading" / "layouts"
START = "2027-01-11T06:00"
# The buttons to click, the time unit if one is asked for, and the keywords that say the same.
ANSWERS: dict[str, tuple[list[str], str | None, dict[str, Any]]] = {
    "erp_linked_sheets.xlsx": ([], "minutes", {"start": START, "time_unit": "minutes"}),
    "orders_routes_speeds.xlsx": ([], None, {"start": START}),
    "print_shop_as_typed.xlsx": (
        ["An empty cell means", "as earliest start"],
        None,
        {"start": START, "skips": True, "columns": {"release": "Artwork in"}},
    ),
}
BEST_MAKESPANS = {
    "pairs.txt": 23,
    "flexible.fjs": 16,
    "release_due_pairs.txt": 23,
    "operation_list.csv": 34,
    "machine_lists.csv": 26,
    "two_sheets.xlsx": 7,
}
_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
# The milliseconds from a click to the frame after the one that shows its effect.
_CLICK = """async (id) => {
  const frame = () => new Promise(requestAnimationFrame);
  await frame();
  const started = performance.now();
  document.getElementById(id).click();
  await frame();
  await frame();
  return performance.now() - started;
}"""
# The milliseconds of each of 60 frames, while the chart moves sideways or the page moves down.
_SCROLL = """async (sideways) => {
  const frame = () => new Promise(requestAnimationFrame);
  const box = sideways ? document.getElementById("viewport") : window;
  const times = [await frame()];
  while (times.length <= 60) {
    box.scrollBy(sideways ? 30 : 0, sideways ? 0 : 30);
    times.push(await frame());
  }
  return times.slice(1).map((time, index) => time - times[index]);
}"""


@contextmanager
def opened(environment: dict[str, str] | None = None) -> Iterator[tuple[Page, PageServer]]:
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        program = shutil.which("chromium") or shutil.which("google-chrome")
        page = playwright.chromium.launch(executable_path=program, args=_OFFLINE).new_page()
        page.set_default_timeout(120_000)
        server = PageServer(Path(folder), environment)
        try:
            page.goto(server.address)
            yield page, server
        finally:
            server.kill()


def drop(page: Page, path: Path) -> None:
    page.set_input_files("#files", path)
    page.wait_for_url("**/review")


def click(page: Page, name: str) -> None:
    page.get_by_role("button", name=name).click()
    page.wait_for_selector("body:not([aria-busy])")


def make_plan(page: Page) -> None:
    page.select_option("#seconds", "1")
    click(page, "Make the plan")
    page.wait_for_url("**/proposal")


def layouts() -> None:
    """A plan is right if its shop is what `read` gives, and its front has the best makespan."""
    logging.getLogger("sifsga").setLevel(logging.ERROR)
    warnings.simplefilter("ignore", sifsga.InputWarning)
    right = 0
    paths = sorted(LAYOUTS.iterdir())
    row("answers", "makespan", "best", "same shop", "file")
    with opened() as (page, server):
        for path in paths:
            buttons, time_unit, keywords = ANSWERS.get(path.name, ([], None, {}))
            page.goto(server.address)
            drop(page, path)
            for name in buttons[:1]:
                click(page, name)
            if keywords:
                page.fill("#start", START)
                if time_unit:
                    page.select_option("#time_unit", time_unit)
                click(page, "Apply")
            for name in buttons[1:]:
                click(page, name)
            make_plan(page)
            click(page, "Accept this plan")
            page.wait_for_url("**/plans/*")
            result = sifsga.load(server.folder / page.url.rpartition("/")[2])
            shop = sifsga.read(path, **keywords)
            is_same = result.problem == sifsga.plan(shop, evaluations=1, progress=False).problem
            makespan = float(result.values[:, result.objectives.index("makespan")].min())
            best = BEST_MAKESPANS.get(path.name)
            right += is_same and best in (None, makespan)
            row(len(keywords), makespan, best or "", is_same, path.name)
    judge("Files that reach a right plan", right, ">=", len(paths))


def dropping() -> None:
    """Each workbook has other times, so that no reading is cached. The first is a new server's."""
    with opened() as (page, server):
        time.sleep(5)  # as a user looks for the file, the kernels load
        seconds = []
        for seed in range(4):
            path = server.folder / f"orders-{seed}.xlsx"
            sifsga.write(sifsga.random_job_shop(200, 10, seed=seed, choices=2), path)
            page.goto(server.address)
            seconds.append(seconds_for(lambda: drop(page, path)))  # noqa: B023
            assert "200 orders" in page.inner_text("h1")
    judge("Seconds from the drop of 200 jobs × 10 steps to their page, most", max(seconds), "<=", 2)


def chart() -> None:
    """2,000 jobs of 10 operations, in a window of 1280 × 720, drawn without a GPU."""
    with opened() as (page, server):
        path = server.folder / "large.csv"
        sifsga.write(sifsga.random_job_shop(2000, 10, seed=1), path)
        drop(page, path)
        make_plan(page)
        print(f"Seconds to open the plan: {seconds_for(page.reload):.2f}")
        zooms, frames = [], []
        for _ in range(6):
            page.evaluate("byId('plan').scrollIntoView(); byId('viewport').scrollLeft = 0")
            zooms.append(page.evaluate(_CLICK, "zoom-in"))
            if len(zooms) % 2 == 0:
                frames += page.evaluate(_SCROLL, True) + page.evaluate(_SCROLL, False)
    print("Milliseconds of each step of zoom:", *(f"{each:.0f}" for each in zooms))
    judge("Milliseconds of a step of zoom, most", max(zooms), "<=", 200)
    frames.sort()
    judge("Milliseconds of a frame of scrolling, median", median(frames), "<=", 17)
    judge("The same, 95th percentile", frames[len(frames) * 95 // 100], "<=", 34)
    print(f"The slowest frame: {frames[-1]:.0f} ms")


def cold() -> None:
    """With no compiled kernels: how the page answers meanwhile, and when a plan is there."""
    with (
        tempfile.TemporaryDirectory() as kernels,
        opened(os.environ | {"NUMBA_CACHE_DIR": kernels}) as (page, server),
    ):
        started = time.perf_counter()
        path = server.folder / "orders.xlsx"
        sifsga.write(sifsga.random_job_shop(200, 10, seed=0, choices=2), path)
        print(f"Seconds from the drop to its page: {seconds_for(lambda: drop(page, path)):.2f}")
        make_plan(page)
        print(f"Seconds from the start to a plan of 1 s: {time.perf_counter() - started:.0f}")


if __name__ == "__main__":
    run_parts(layouts, dropping, chart, cold)
