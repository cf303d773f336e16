"""`run_all.py`, in a copy of the checkout whose experiments are cut down."""

import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

import sifsga

ROOT = Path(__file__).parents[2]
MINE = """
import sifsga

SETTINGS = sifsga.Settings(generations=3, reference_runs=1)

def study(settings=SETTINGS, seeds=2):
    shops = [sifsga.random_shop(jobs, 3, seed=1) for jobs in (8, 9)]
    return sifsga.Study(shops, {"First": sifsga.nsga2, "Second": sifsga.rw_ga}, seeds, settings=settings)
"""


def edit(file, pattern, replacement):
    text, count = re.subn(pattern, replacement, file.read_text("utf-8"), count=1)
    assert count
    file.write_text(text, "utf-8")


def contents(folder):
    files = [
        file
        for file in folder.rglob("*")
        if file.is_file() and not {"__pycache__", ".store"} & set(file.parts)
    ]
    return {file: file.read_bytes() for file in files}


def test_it_writes_everything_and_its_check_names_what_moved(tmp_path):
    def run_all(*flags):
        command = [sys.executable, "run_all.py", "--workers", "1", *flags]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")

    shutil.copy(ROOT / "run_all.py", tmp_path)
    for folder in ("experiments", "data/published"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    maf, flow_shop, figures = (
        tmp_path / name for name in ("experiments/maf.py", "experiments/flow_shop.py", "figures")
    )
    for script in (maf, flow_shop):
        edit(script, "generations=100", "generations=3, reference_runs=1")
        edit(script, "SEEDS = 10", "SEEDS = 3")
    edit(maf, r"FUNCTIONS = .*", "FUNCTIONS = [2]")
    edit(flow_shop, r"SIZES = .*", "SIZES = [(10, 5), (20, 5)]")

    (tmp_path / "experiments" / "mine.py").write_text(MINE, "utf-8")

    assert run_all("--study", "maf", "--study", "flow-shop", "--study", "mine").returncode == 0
    expected = {f"table{number}.{kind}" for number in "1234" for kind in ("csv", "md", "tex")}
    assert expected | {"gd_boxplots.png", "gd_boxplots.pdf"} <= {
        file.name for file in figures.iterdir()
    }
    assert (
        len(
            re.findall(
                r"\*\*(holds|holds in part|does not hold)\*\*",
                (figures / "REPORT.md").read_text("utf-8"),
            )
        )
        == 9
    )
    assert (
        sifsga.read(tmp_path / "data/instances/20x5.csv").times
        == sifsga.random_shop(20, 5, seed=2).times
    ).all()
    assert run_all("--check").returncode == 0

    # As from another machine: other last bits on MaF, and other pixels.
    saved = sifsga.Runs.load(tmp_path / "data/results/maf.jsonl.gz")
    nudged = [replace(run, values=np.nextafter(run.values, np.inf)) for run in saved]
    replace(saved, records=nudged).save(tmp_path / "data/results/maf.jsonl.gz")
    (figures / "gd_boxplots.png").write_bytes(b"other pixels")
    before = contents(tmp_path)
    assert run_all().returncode == 0 and contents(tmp_path) == before

    edit(flow_shop, r"sifsga\.dabc", "sifsga.spea2")
    edit(tmp_path / "experiments" / "mine.py", r"sifsga\.rw_ga", "sifsga.dabc")
    edit(figures / "table1.csv", r"\d\n", "77\n")
    before, checked = contents(tmp_path), run_all("--check")
    assert checked.returncode == 1 and contents(tmp_path) == before
    assert (
        "DABC on 10x5" in checked.stdout
        and "table1.csv" in checked.stdout
        and "NSGA-II" not in checked.stdout
    )
    assert "mine: Second on 9x3, seeds 1" in checked.stdout and "First" not in checked.stdout

    # Only the named algorithm runs again, though another has changed too.
    edit(tmp_path / "experiments" / "mine.py", r"sifsga\.nsga2", "sifsga.random_search")
    old = sifsga.Runs.load(tmp_path / "data/results/mine.jsonl.gz")
    assert run_all("--study", "mine", "--algorithm", "second").returncode == 0
    new = sifsga.Runs.load(tmp_path / "data/results/mine.jsonl.gz")
    moved = {
        one.algorithm
        for one, other in zip(old, new, strict=True)
        if not np.array_equal(one.values, other.values)
    }
    redrawn = {
        file.name
        for file, content in contents(figures).items()
        if file.suffix == ".png" and content != before[file]
    }
    assert moved == {"Second"} and redrawn == {"mine_ranks.png"}
