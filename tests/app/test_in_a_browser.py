"""The whole way through, as a planner clicks it."""

import re
import signal
import sys
from pathlib import Path

import pytest

import sifsga
from job_results import planned
from sifsga.results.stored import as_json
from sifsga.writing.saving import FILES

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=30_000)

ORDERS = """order,Saw,Drill,Pack,due,Artwork in
W1,60,45,90,2027-01-11,2027-01-11
W2,180,30,30,2027-01-12,2027-01-11
W3,120,90,45,2027-01-13,2027-01-12
"""


def click(page, name):
    page.get_by_role("button", name=name).first.click()
    settle(page)


def settle(page):
    page.wait_for_selector("body:not([aria-busy])")
    page.wait_for_load_state()


def drop(page, files):
    """Drag files from the desktop onto the page."""
    transfer = page.evaluate_handle(
        """(files) => {
          const transfer = new DataTransfer();
          for (const name in files) transfer.items.add(new File([files[name]], name));
          return transfer;
        }""",
        files,
    )
    page.dispatch_event("main", "drop", {"dataTransfer": transfer})
    page.wait_for_url("**/review")


def make_plan(page, button="Make the plan"):
    page.select_option("#seconds", "1")
    page.get_by_role("button", name=button, exact=True).click()
    page.wait_for_url("**/proposal")


def accept(page, server):
    click(page, "Accept this")
    page.wait_for_url(re.compile(r"/plans/[^/?]+$"))
    return server.folder / page.url.rpartition("/")[2]


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def check_page(page):
    """It fits 400 pixels, names no flag or keyword, and all its controls have names."""
    page.set_viewport_size({"width": 400, "height": 800})
    page.wait_for_timeout(50)
    assert page.evaluate("document.documentElement.scrollWidth") <= 400
    page.set_viewport_size({"width": 1280, "height": 720})
    assert not re.search(r"--[a-z]|\b[a-z_]+=['{TF]|Traceback", page.inner_text("body"))
    controls = page.locator("input:not([type=hidden]), select, button, a")
    assert not controls.evaluate_all(
        """all => all.filter(each => !each.labels?.length && !each.ariaLabel
             && !(each.matches("button, a") && each.textContent.trim()))
           .map(each => each.outerHTML)"""
    )


def test_from_a_dropped_file_to_work_lists_and_tomorrows_replan(page, server):
    check_page(page)
    assert "token" not in page.url
    drop(page, {"week 2.csv": ORDERS})
    expect(page.locator("#refusal")).to_contain_text("these are calendar dates")
    page.fill("#start", "2027-01-11T08:00")
    page.select_option("#time_unit", "minutes")
    page.fill("#shifts", "Mon-Fri 08:00-16:00")
    click(page, "Apply")
    expect(page.locator("h1")).to_have_text("3 orders on 3 machines")
    expect(page.locator(".question")).to_contain_text("Artwork in")
    check_page(page)
    page.get_by_label("What the column Artwork in holds").select_option(label="Earliest start")
    expect(page.locator(".question")).to_have_count(0)

    make_plan(page)
    expect(page.locator("#headline")).to_contain_text("All 3 orders are on time.")
    expect(page.locator("#gantt .job")).to_have_count(3)
    click(page, "Zoom in")
    click(page, "Later")
    expect(page.locator("#viewport")).not_to_have_js_property("scrollLeft", 0)
    check_page(page)
    first = accept(page, server)
    handed_out = contents(first)
    assert set(handed_out) == set(FILES)
    assert sifsga.load(first).problem.release.tolist() == [0, 0, 16 * 60]
    with page.expect_download() as download:
        page.get_by_text("Download the workbook").click()
    assert Path(download.value.path()).read_bytes() == handed_out["schedule.xlsx"]
    page.get_by_text("Print the work lists").click()
    expect(page.locator(".work-list h2")).to_have_text(["Saw", "Drill", "Pack"])
    check_page(page)

    server.kill()
    server.start()
    page.goto(server.address)
    expect(page.locator("#plans li").first).to_contain_text("All 3 orders are on time.")
    click(page, "Replan")
    page.fill("#now", "2027-01-12T09:00")
    click(page, "Show the work at this time")
    sawing = page.get_by_role("listitem", name="W3 on Saw")
    expect(sawing).to_contain_text("Running")
    sawing.get_by_text("Runs over").click()
    sawing.get_by_label("Ended, or will end").fill("2027-01-12T07:00")
    click(page, "Save")
    expect(sawing.get_by_role("alert")).to_contain_text("cannot end before it starts")
    sawing.get_by_label("Ended, or will end").fill("2027-01-12T11:00")
    page.fill("#order", "Rush")  # typed text outlasts the sending of another form
    click(page, "Save")
    page.select_option("#machine", "Drill")
    page.fill("#from", "2027-01-12T11:00")
    page.fill("#length", "2")
    click(page, "Close the machine")
    page.select_option("#like", "W1")
    page.fill("#due", "2027-01-12T12:00")
    click(page, "Add the order")
    expect(page.locator("#changes li")).to_have_count(3)
    check_page(page)
    make_plan(page, "Replan")
    expect(page.locator("#headline")).to_contain_text("1 of 4 orders is late")
    expect(page.locator(".sections").first).to_contain_text(re.compile("finished later.*W3"))
    check_page(page)

    second = accept(page, server)
    assert contents(first) == handed_out
    rows = sifsga.load(second).schedule().to_frame().set_index(["job", "machine"])
    assert str(rows.end_date["W3", "Saw"]) == "2027-01-12 11:00:00"
    assert str(rows.start_date["W3", "Drill"]) >= "2027-01-12 13:00:00"
    assert rows.work["Rush"].tolist() == [60, 45, 90]
    page.get_by_text("All plans").click()
    expect(page.locator("#plans li").nth(0)).to_contain_text("1 of 4 orders is late")
    expect(page.locator("#plans li").nth(1)).to_contain_text("Replanned since")


def test_stop_keeps_the_best_plan_and_only_one_search_runs(page, server):
    other = page.context.new_page()
    other.goto(server.address)
    click(other, "Try the furniture works")
    click(page, "Try the machine shop")
    page.select_option("#seconds", "600")
    click(page, "Make the plan")
    page.wait_for_selector("#figures :text('Late orders')")
    click(other, "Make the plan")
    expect(other.locator("#cause")).to_contain_text("Another plan is being made")
    page.reload()
    click(page, "Stop")
    page.wait_for_url("**/proposal")
    expect(page.locator(".lead")).to_contain_text("stopped early")

    other.goto(page.url)
    page.get_by_role("link", name="Alternative 1").click()
    page.wait_for_url("**/proposal?row=*")
    row = int(page.url.partition("row=")[2])
    folder = accept(page, server)
    result = sifsga.load(folder)
    assert result.interrupted and result.picked == row

    handed_out = contents(folder)
    assert accept(other, server) == folder  # the second tab still showed the recommended one
    assert contents(folder) == handed_out


def test_a_drop_down_is_set_by_keyboard_and_keeps_the_focus(page):
    drop(page, {"a.csv": "job,Saw,Drill\nA,1,2\nB,3,4\n", "b.csv": "job,due\nA,5\nB,9\n"})
    expect(page.locator(".preview")).to_have_count(2)
    drill = page.get_by_label("What the column Drill holds")
    for _ in range(20):
        page.keyboard.press("Tab")
        if drill.evaluate("select => select === document.activeElement"):
            break
    page.keyboard.press("ArrowDown")  # passing a role does not choose it
    page.keyboard.press("End")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("2 orders on 1 machine")
    expect(drill).to_be_focused()
    expect(page.locator(".chip")).to_have_count(1)


def test_names_from_files_stay_text(page, server):
    job, machine = "</script><img src=x onerror=alert(1)>", "<b id=bold>{{7*7}}"
    drop(page, {"<i id=bold>.csv": f"job,machine,time\n{job},{machine},3\nB,{machine},4\n"})

    def check():
        expect(page.locator("main")).to_contain_text(machine)
        expect(page.locator("main")).to_contain_text(job)
        expect(page.locator("#bold, main img")).to_have_count(0)

    check()
    make_plan(page)
    expect(page.locator("#gantt .job")).to_have_count(2)
    expect(page.locator("#bold, main img")).to_have_count(0)
    accept(page, server)
    page.get_by_text("Print the work lists").click()
    check()
    page.go_back()
    click(page, "Replan")
    check()


def test_a_large_chart_draws_what_is_in_view_and_has_tooltips(page, server):
    shop = sifsga.JobShop([[("Saw", 1)]] * 3200, jobs=[f"J{n}" for n in range(3200)])
    (server.folder / "large").mkdir(parents=True)
    in_order = planned(shop, recommended=0)
    (server.folder / "large" / "result.json").write_text(as_json(in_order, shop))
    page.goto(f"http://{server.host}/plans/large")
    for _ in range(6):
        click(page, "Zoom in")
    labels = page.locator("#gantt text")
    expect(labels.get_by_text(re.compile("^J?0$")).first).to_be_attached()
    assert labels.count() < 400
    page.evaluate("byId('viewport').scrollLeft = 1e6")
    last = labels.get_by_text(re.compile("^J?3199$"))
    last.scroll_into_view_if_needed()
    box = last.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(page.locator("#gantt .job title")).to_contain_text("Saw: 3,199 to 3,200")


def test_a_file_above_the_limit_is_not_sent(page):
    page.evaluate(
        """() => {
          const dataTransfer = new DataTransfer();
          dataTransfer.items.add(new File([new Uint8Array(51 * 2 ** 20)], "large.csv"));
          document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
        }"""
    )
    expect(page.get_by_role("alert")).to_contain_text("more than 50 MB")
    assert page.url.endswith("/")


def test_a_browser_without_the_token_is_refused(browser, server):
    page = browser.new_page()
    assert page.goto(f"http://{server.host}/").status == 403
    expect(page.locator("body")).to_contain_text("only for whoever started it")
    page.close()


@pytest.mark.skipif(sys.platform == "win32", reason="It has no SIGINT for another process.")
def test_ctrl_c_keeps_the_best_plan_of_a_running_search(page, server):
    click(page, "Try the machine shop")
    page.select_option("#seconds", "600")
    click(page, "Make the plan")
    page.wait_for_selector("#figures dd")
    name = page.url.split("/")[-2]
    page.goto("about:blank")
    server.process.send_signal(signal.SIGINT)
    try:
        code = server.process.wait(60)
    finally:  # or the search would hold both cores for the rest of the tests
        server.kill()
        server.start()
    assert code == 0
    page.goto(f"http://{server.host}/drafts/{name}/proposal?token={server.token}")
    expect(page.locator(".lead")).to_contain_text("stopped early")
