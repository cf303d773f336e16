"""A week of replanning with solve, and what the command says to bad input."""

import csv
import json
import logging
import shlex
import shutil
import sys
from datetime import datetime, timedelta
from pathlib import Path

import openpyxl
import pytest

import sifsga
from plan_edits import Schedule, hand_out
from sifsga.cli.commands import app, main
from sifsga.results.from_sequence import result_of_sequence
from sifsga.results.result import timetable_of
from sifsga.writing.saving import FILES
from workshop import SHIFTS, workshop

QUICK = "--algorithm nsga2 --evaluations 300 --seed 1"
TUESDAY, WEDNESDAY = datetime(2027, 3, 2, 10), datetime(2027, 3, 3, 8)


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    log = logging.getLogger("sifsga")
    monkeypatch.setattr(log, "handlers", [])
    yield
    log.setLevel(logging.NOTSET)


@pytest.fixture
def run(capsys):
    def output(line):
        app(shlex.split(line), standalone_mode=False)
        return capsys.readouterr().out

    return output


@pytest.fixture
def small_plan():
    """Saw: A 0-6, B 6-73, C 73-75, D 75-79."""
    sifsga.write(workshop(**SHIFTS), "shop.xlsx")
    hand_out(result_of_sequence(workshop(**SHIFTS)), Path("plan"))


def contents(folder):
    return {name: Path(folder, name).read_bytes() for name in FILES}


def operations(folder):
    rows = csv.DictReader(Path(folder, "schedule.csv").read_text().splitlines())
    return {
        (row["job"], row["machine"]): (
            *map(datetime.fromisoformat, (row["start_date"], row["end_date"])),
            row["unit"],
        )
        for row in rows
    }


def assert_keeps_started_operations(old, new, now):
    for key, (start, end, unit) in new.items():
        if key in old and old[key][0] < now:
            assert (start, unit) == old[key][::2]
            assert end == old[key][1] or now < old[key][1] < end
        else:
            assert start >= now


def test_two_replans_keep_what_has_started_and_the_old_files(run, said):
    run("example --full week.xlsx")
    run(f"solve week.xlsx {QUICK} --out monday")
    monday = operations("monday")

    cancelled = max(
        (start, job) for (job, stage), (start, *_) in monday.items() if stage == "Pack"
    )[1]
    book = openpyxl.load_workbook("week.xlsx")
    book["Orders"].delete_rows(
        next(cell.row for cell in book["Orders"]["A"] if cell.value == cancelled)
    )
    book["Orders"].append(["RUSH-1", "Locker", 6, datetime(2027, 3, 3)])
    book["Machines"]["D2"] = "2027-03-02 10:00..14:00"
    book.save("week.xlsx")
    one, other = sorted(
        (key for key in monday if key[0] != cancelled), key=lambda key: monday[key][1]
    )[:2]
    for key in (one, other):
        monday[key] = monday[key][0], monday[key][1] - timedelta(minutes=5), monday[key][2]
    schedule = Schedule(Path("monday/schedule.xlsx")).correct(*one, end_date=monday[one][1])
    schedule.correct(
        *other, end=(monday[other][1] - datetime(2027, 3, 1, 7)) / timedelta(minutes=1)
    ).save()
    handed_out = contents("monday")
    shown = run(
        f"solve week.xlsx --from monday/schedule.xlsx --now '{TUESDAY}' {QUICK} --out tuesday"
    )
    tuesday = operations("tuesday")
    assert "has 2 corrections" in said()
    for news in ("RUSH-1 is new", f"{cancelled} is cancelled", "Laser is closed"):
        assert shown.index(news) < shown.index("Recommended")
    assert {job for job, _ in tuesday} ^ {job for job, _ in monday} == {"RUSH-1", cancelled}
    assert_keeps_started_operations(monday, tuesday, TUESDAY)
    assert tuesday["RUSH-1", "Laser"][0] >= datetime(2027, 3, 2, 14)
    assert contents("monday") == handed_out

    shutil.rmtree("monday")
    handed_out = contents("tuesday")
    run(f"solve week.xlsx --from tuesday --now '{WEDNESDAY}' {QUICK} --out tuesday")
    assert_keeps_started_operations(tuesday, operations("tuesday"), WEDNESDAY)
    assert_keeps_started_operations(monday, operations("tuesday"), TUESDAY)
    assert contents("tuesday/previous-1") == handed_out

    stored = sifsga.load(shutil.move("tuesday/result.json", "alone.json"))
    table, shop = timetable_of(stored), stored.problem
    row = list(table.order).index(shop.jobs.index(one[0]))
    assert shop.calendar.date(table.end[row, shop.machines.index(one[1])]) == monday[one][1]
    assert shop.calendar.date(table.now) == WEDNESDAY


@pytest.mark.usefixtures("small_plan")
def test_json_tells_what_differs_what_moves_and_when_a_new_job_is_ready(run):
    sifsga.write(workshop(**SHIFTS, jobs=["A", "B", "C", "R,1"]), "shop.xlsx")
    answer = json.loads(
        run(f"""solve shop.xlsx --from plan --now 7 --first 'C,"R,1"' {QUICK} --json""")
    )
    replan = answer["replan"]
    assert (answer["objectives"][-1], answer["front"][0]["sequence"]) == (
        "moved",
        ["A", "B", "C", "R,1"],
    )
    assert (replan["now"], replan["start"], replan["time_unit"]) == (
        7,
        "2027-03-05T08:00:00",
        "hours",
    )
    assert [difference["kind"] for difference in replan["differences"]] == ["new", "cancelled"]
    assert (replan["old_sequence"], replan["carry_on_values"]) == (
        ["A", "B", "C"],
        answer["front"][0]["values"],
    )
    assert [change["completion"] for change in replan["changes"]] == [75, 79, 98, 100]
    [promise] = replan["new_jobs"]
    assert (promise["job"], promise["completion"], promise["earliest"]) == ("R,1", 100, 98)
    assert [(other["job"], other["completion"]) for other in promise["others"]] == [("C", 101)]
    assert promise["others_changed"] == 1


@pytest.mark.usefixtures("small_plan")
@pytest.mark.parametrize("objectives", ["makespan", "moved,makespan"])
def test_moved_is_not_added_to_objectives_that_the_user_names(run, objectives, said):
    answer = json.loads(
        run(f"solve shop.xlsx --from plan --objectives {objectives} {QUICK} --json")
    )
    assert answer["objectives"] == objectives.split(",")
    assert "Without --now" in said()


@pytest.mark.usefixtures("small_plan")
@pytest.mark.parametrize(
    ("correction", "flags", "message"),
    [
        (
            ("B", "Saw", "start", 5),
            "",
            "overlap: B on Saw starts at 2027-03-05 13:00, but A on Saw ends only at",
        ),
        (("B", "Saw", "end", 5), "", "B on Saw ends at 2027-03-05 13:00, before its start"),
        (("D", "Drill", "start", 1), "", "D has started on Drill but not on Saw"),
        (None, "ta001 --from plan --now 7", "of another shop"),
        (None, "ta001 --from plan/schedule.xlsx --now 7", "of another shop"),
        (None, "shop.xlsx --now 7", "--now needs the plan"),
        (None, "shop.xlsx --from plan --now soon", "--now must be a date"),
        (None, "shop.xlsx --from plan --now 7 --first Z", "--first names 'Z', which is no job"),
        (
            None,
            "shop.xlsx --from plan --now 7 --first B",
            "B cannot be put first: it is already under way",
        ),
        (None, "shop.xlsx --from shop.xlsx --now 7", "shop.xlsx: This is no schedule"),
    ],
)
def test_bad_input_gets_one_message_and_changes_nothing(
    correction, flags, message, monkeypatch, capsys
):
    if correction:
        job, stage, column, time = correction
        Schedule(Path("plan/schedule.xlsx")).correct(job, stage, **{column: time}).save()
    before = {path: path.read_bytes() for path in Path("plan").iterdir()}
    line = f"sifsga solve {flags or 'shop.xlsx --from plan/schedule.xlsx --now 7'} --out plan"
    monkeypatch.setattr(sys, "argv", line.split())
    monkeypatch.setattr("sifsga.cli.commands.gc.freeze", lambda: None)
    monkeypatch.setattr("sifsga.cli.commands.gc.set_threshold", lambda _: None)
    with pytest.raises(SystemExit, match="2"):
        main()
    out, err = capsys.readouterr()
    assert not out and err.count("Error: ") == 1 and message in err.splitlines()[-1]
    assert {path: path.read_bytes() for path in Path("plan").iterdir()} == before
