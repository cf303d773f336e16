"""Nothing is lost, and the command line and the page can take turns."""

import json
import shutil
from pathlib import Path

import pytest

import sifsga
from sifsga.app import store

SAMPLE = Path(__file__).parents[1] / "stored" / "app-1"
ORDERS = "job,step,machine,time,due\nA,1,Saw,2,9\nA,2,Drill,3,9\nB,1,Drill,4,20\nB,2,Saw,1,20\n"


@pytest.fixture
def planned(user):
    user.drop({"orders.csv": ORDERS})
    user.plan()
    return user


def begin_replan(user, folder):
    user.post(f"/plans/{folder.name}/replan")


def test_the_stored_sample_opens_whole(user):
    shutil.copytree(SAMPLE, user.folder)
    (plan,) = user.folder.glob("*/result.json")
    assert "All 2 orders are on time." in user.get("/")
    begin_replan(user, plan.parent)
    assert "3 changes" in user.text
    assert "Drill closed from Mon 11 Jan 2027 12:00 to Mon 11 Jan 2027 14:00" in user.text
    user.replan()
    rows = sifsga.load(user.accept()).schedule().to_frame().set_index(["job", "machine"])
    assert rows.end["A", "Saw"] == 2 and rows.work["Rush"].tolist() == [1.5, 0.5]
    today = "order,Saw,Drill,due,Artwork in\nC,1,1,2027-02-01,2027-01-20\nD,2,1,2027-02-01,\n"
    assert "read as last time" in user.drop({"today.csv": today})


def test_a_later_format_or_a_damaged_file_costs_no_plan(planned):
    folder = planned.accept()
    path = planned.folder / ".app" / "drafts" / f"{folder.name}.json"
    for text, cause in (json.dumps({"format": 2}), "Upgrade sifsga"), ("{", "damaged"):
        path.write_text(text)
        assert cause in planned.get(f"/drafts/{folder.name}")
        assert "All 2 orders are on time" in planned.get("/")
        assert "Download the workbook" in planned.get(f"/plans/{folder.name}")
    (folder / "result.json").write_text("{")
    assert "This plan cannot be opened" in planned.get("/")


def test_a_plan_appears_whole_or_not_at_all(planned, monkeypatch):
    def save_half(result, folder):
        folder.mkdir()
        (folder / "result.json").write_text("{")
        assert not plans()
        raise OSError(28, "No space left on device")

    def plans():
        return [path for path in planned.folder.iterdir() if path.name != ".app"]

    with monkeypatch.context() as patch:
        patch.setattr(store, "save", save_half)
        planned.accept()
    assert "No space left on device" in planned.text and not plans()
    planned.get("proposal")
    assert plans() == [] and [planned.accept()] == plans()


def test_a_stale_tab_cannot_accept_a_plan_that_it_has_not_seen(planned):
    stale = planned.html
    planned.post("answer", time_unit="hours")
    planned.plan()
    planned.html = stale
    assert not planned.accept().exists()
    assert "changed since you opened it" in planned.text


def test_picking_another_trade_off_keeps_the_accepted_plan(user):
    user.drop({"a.csv": "job,Saw,due\nA,20,20\nB,5,24\nC,5,29\n"})
    user.plan()
    first = user.accept()
    before = (first / "result.json").read_bytes()
    other = 1 - sifsga.load(first).recommended_row
    user.get(f"/plans/{first.name}?row={other}")
    second = user.accept(f"/plans/{first.name}/pick")
    assert sifsga.load(second).recommended_row == other
    assert (first / "result.json").read_bytes() == before


def test_discarding_keeps_the_upload_of_an_accepted_plan(planned):
    folder = planned.accept()
    for text in (ORDERS, ORDERS.replace("A", "C")):
        planned.drop({"orders.csv": text})
        assert "Not yet accepted" not in planned.post("discard")
    assert len(list((planned.folder / ".app" / "uploads").iterdir())) == 1
    planned.post(f"/drafts/{folder.name}/discard")
    assert "Download the workbook" in planned.text


def test_the_page_replans_what_the_command_line_wrote_and_back(user):
    shop = sifsga.FlowShop([[2, 3], [4, 1], [1, 1]], due=[9, 20, 20], name="typed")
    sifsga.save(sifsga.solve(shop, evaluations=10, progress=False), user.folder / "my plan")
    assert "typed (my plan)" in user.get("/")
    assert "Download the workbook" in user.get("/plans/my plan")
    begin_replan(user, user.folder / "my plan")
    user.post("changes", action="rush", order="R", like="2", due=30, percent=50, now=1)
    user.replan()
    folder = user.accept()
    result = sifsga.load(folder)
    assert result.schedule().now == 1 and result.problem.jobs[-1] == "R"

    begin_replan(user, folder)
    later = sifsga.plan(result.problem, previous=folder, now=3, evaluations=10, progress=False)
    sifsga.save(later, folder)
    assert "moved or replaced" in user.get("changes")
    begin_replan(user, folder)
    assert 'name="now" value="3"' in user.html


def test_todays_file_keeps_the_closures_and_rush_orders_of_earlier_replans(planned):
    user = planned
    begin_replan(user, user.accept())
    user.post("changes", action="closure", machine="Saw", length=5, now=1, **{"from": 30})
    user.post("changes", action="rush", order="R", like="A", due=40, first="on")
    user.post("changes", action="rush", order="S", like="B", due=40)
    assert "already" in user.post("changes", action="rush", order="a", like="B", due=40)
    user.replan()
    begin_replan(user, user.accept())
    assert "Earlier changes that still count" in user.text
    assert "before this plan was made" in user.post("changes", now=0.5)

    user.drop({"today.csv": ORDERS + "S,1,Saw,7,40\nN,1,Drill,1,40\n"}, to="files")
    user.post("continue")
    user.replan(now=1)
    shop = sifsga.load(user.accept()).problem
    assert shop.jobs == ("A", "B", "S", "N", "R") and shop.closed == ("Saw=30..35",)
    assert [each.modes for each in shop.routes[2]] == [{"Saw": 7}]


def test_done_ends_an_operation_now_and_can_be_taken_back(planned):
    user = planned
    folder = user.accept()
    rows = sifsga.load(folder).schedule().to_frame()
    (row,) = rows.index[(rows.job == "B") & (rows.machine == "Drill")]
    begin_replan(user, folder)
    assert "1 change" in user.post("changes", action="correct", row=row, now=1)
    assert "1 change" not in user.post("changes", action="remove", row=row)
    user.post("changes", action="correct", row=row)
    user.replan()
    rows = sifsga.load(user.accept()).schedule().to_frame().set_index(["job", "machine"])
    assert rows.end["B", "Drill"] == 1


def test_times_that_cannot_be_true_come_back_with_the_reason(planned):
    user = planned
    begin_replan(user, user.accept())
    for row in range(4):
        user.post("changes", action="correct", row=row, start=0.5, end=1, now=2)
    assert "Problem:" in user.replan() and user.path.endswith("/changes")
    assert "4 changes" in user.text
