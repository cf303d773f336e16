"""The commands solve, evaluate and example: their output, and their refusals."""

import json
import logging
import subprocess
import sys
from pathlib import Path

import pytest

import sifsga
import twin
from sifsga.cli.commands import app

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def shop_file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sifsga.write(twin.worked_example(), "shop.csv")
    yield
    logging.getLogger("sifsga").setLevel(logging.NOTSET)


@pytest.fixture
def run(capsys):
    def output(line):
        app(line.split(), standalone_mode=False)
        return capsys.readouterr().out

    return output


def process(line):
    return subprocess.run(
        [sys.executable, "-m", "sifsga", *line.split()], capture_output=True, encoding="utf-8"
    )


def test_evaluate_scores_the_worked_example(run):
    answer = json.loads(run("evaluate shop.csv --sequence B,A,C --batch-size 2 --json"))
    values = dict(zip(twin.OBJECTIVES, [9, 1, 2, 4, 2, 21], strict=True))
    assert answer == {
        "format": 1,
        "jobs": ["A", "B", "C"],
        "machines": ["M1", "M2"],
        "values": values,
        "warnings": [],
    }
    assert "(makespan) 11" in " ".join(run("evaluate shop.csv").split())


def test_json_is_all_of_standard_output():
    done = process("solve shop.csv --objectives makespan,flow_time --seed 1 --json")
    answer = json.loads(done.stdout)
    assert {"format", "objectives", "algorithm", "seed", "evaluations", "seconds"} <= answer.keys()
    exact = twin.exact_front(twin.worked_example().replace(objectives=answer["objectives"]))
    assert {tuple(point["values"]) for point in answer["front"]} == exact
    assert "3 jobs on 2 machines" in done.stderr


def test_the_terminal_compares_with_the_plain_orders_and_keeps_names(run):
    sifsga.write(twin.any_shop(3, 2, jobs=["[red]", "007", "齿轮"]), "shop.csv")
    shown = run("solve shop.csv --out plan")
    for words in (
        "[red]",
        "007",
        "齿轮",
        "Recommended",
        "File order",
        "Due-date order",
        "The front is proven",
    ):
        assert words in shown
    assert sifsga.load("plan").problem.jobs == ("[red]", "007", "齿轮")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve ta001 --objectives max_tardiness", "needs due dates"),
        ("solve ta121", "ta001 to ta120"),
        ("solve shop.csv --algorithm best", "Choose from: solver"),
        ("solve shop.csv --time-limit 1 --evaluations 5", "not both"),
        ("solve shop.csv --weights makespan", "--weights"),
        ("solve shop.csv --front-size 0", "--front-size"),
        ("solve ta001 --time-limit 9999 --out shop.csv/plan", "Cannot write"),
        ("evaluate shop.csv --sequence A,B", "lacks C"),
        ("example shop.csv", "exists already"),
    ],
)
def test_bad_input_is_refused_with_its_cause(run, line, message):
    with pytest.raises(sifsga.InputError, match=message):
        run(line)


def test_bad_input_exits_2_with_one_message():
    Path("shop.csv").write_text("job,M1,M2\nA,1,2\nB,-3,4\n")
    done = process("solve shop.csv")
    assert (done.returncode, done.stdout) == (2, "")
    assert (
        done.stderr == "Error: shop.csv: Row 3, column 2 (M1): -3 is negative. Write 0 or more.\n"
    )


def test_the_example_is_the_one_in_data(run):
    run("example")
    assert sifsga.read("orders.xlsx") == sifsga.read(ROOT / "data" / "examples" / "orders.csv")


def test_help_loads_no_heavy_library():
    script = (
        "import sys, sifsga.cli.commands; print(*{'numpy', 'numba', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == ""
