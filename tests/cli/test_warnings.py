"""How the commands show a file's warnings, and `sifsga inspect`."""

import json
import logging
import sys
from pathlib import Path

import openpyxl
import pytest

import sifsga
from sifsga.cli.commands import main

DOUBTFUL = "job,Hermle,Mazak,Xyz\nA,12,30,100\nB,9,22,500\nC,15,41,250\nD,20,18,1000\n"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(logging.getLogger("sifsga"), "handlers", [])
    monkeypatch.setattr("sifsga.cli.commands.gc.freeze", lambda: None)
    Path("shop.csv").write_text(DOUBTFUL)

    def outcome(line):
        monkeypatch.setattr(sys, "argv", ["sifsga", *line.split()])
        with pytest.raises(SystemExit) as end:
            main()
        return end.value.code, *capsys.readouterr()

    yield outcome
    logging.getLogger("sifsga").setLevel(logging.NOTSET)


@pytest.mark.parametrize("command", ["solve", "evaluate"])
def test_a_doubt_is_said_twice_fills_the_json_and_stops_a_strict_run(run, command):
    code, out, err = run(f"{command} shop.csv --json")
    assert (
        code == 0
        and len(json.loads(out)["warnings"]) == 1
        and err.count("'Xyz' was read as a machine") == 2
    )
    assert run(f"{command} shop.csv --strict")[0] == 2
    code, out, _ = run(f"{command} shop.csv --strict --json --columns ignore=Xyz")
    assert code == 0 and json.loads(out)["warnings"] == []


def test_inspect_gives_each_column_its_role_and_reason(run):
    code, out, _ = run("inspect shop.csv --columns due=4")
    lines = [" ".join(line.split()) for line in out.splitlines()]
    assert (
        code == 0
        and "4 Xyz due 100, 500, 250 --columns says so" in lines
        and "A 12 30 100" in lines
    )


def test_inspect_shows_how_far_a_refused_file_got(run):
    Path("shop.csv").write_text(DOUBTFUL.replace("22", "x"))
    code, out, err = run("inspect shop.csv")
    assert code == 2 and "30, x, 41" in out and "Row 3, column 3" in err


def test_the_examples_leave_no_doubt_and_the_full_one_needs_no_flag(run):
    assert run("example plain.xlsx")[0] == run("example --full week.xlsx")[0] == 0
    assert not sifsga.read("plain.xlsx").warnings
    shop = sifsga.read("week.xlsx", strict=True)
    assert shop.shifts and shop.closed and shop.parallel and shop.setups and shop.skips.any()
    assert shop.times[0].tolist() == [24 * minutes for minutes in (6, 5, 12, 4, 3)]


def test_all_that_a_command_prints_or_writes_names_flags(run):
    remedy = "Settle it with --columns machine=Xyz or --columns quantity=Xyz."
    _, out, err = run("evaluate shop.csv --json --out plan")
    sheets = openpyxl.load_workbook("plan/schedule.xlsx")
    texts = {
        "--json": json.loads(out)["warnings"][0],
        "terminal": err,
        "result.json": json.loads(Path("plan/result.json").read_text())["warnings"][0],
        "page": Path("plan/report.html").read_text("utf-8"),
        "workbook": str([row for sheet in sheets for row in sheet.values]),
        "solve": run("solve shop.csv --algorithm nsga2 --evaluations 60 --json")[1],
        "inspect": run("inspect shop.csv")[2],
        "--strict": run("evaluate shop.csv --strict")[2],
    }
    for place, text in texts.items():
        assert remedy in text and "columns=" not in text, place


def test_notices_name_flags(run):
    Path("shop.csv").write_text("job,M2,M1\nA,1,2\nB,3,4\n")
    assert "To change it, use --machines." in run("evaluate shop.csv")[2]
    assert "To change it, use --machines." in run("inspect shop.csv")[1]
