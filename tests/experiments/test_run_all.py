"""`run_all.py`, in a copy of the checkout whose experiments are cut down."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import sifsga

ROOT = Path(__file__).parents[2]


def edit(file, pattern, replacement):
    text, count = re.subn(pattern, replacement, file.read_text("utf-8"), count=1)
    assert count
    file.write_text(text, "utf-8")


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file() and "__pycache__" not in file.parts}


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

    assert run_all().returncode == 0
    expected = {f"table{number}.{kind}" for number in "1234" for kind in ("csv", "md", "tex")}
    assert expected | {"gd_boxplots.png", "gd_boxplots.pdf"} <= {file.name for file in figures.iterdir()}
    assert (
        len(re.findall(r"\*\*(holds|holds in part|does not hold)\*\*", (figures / "REPORT.md").read_text("utf-8"))) == 9
    )
    assert (
        sifsga.read(tmp_path / "data" / "instances" / "20x5.csv").times == sifsga.random_shop(20, 5, seed=2).times
    ).all()
    assert run_all("--check").returncode == 0

    edit(flow_shop, r"sifsga\.dabc", "sifsga.spea2")
    edit(figures / "table1.csv", r"\d\n", "77\n")
    before, checked = contents(tmp_path), run_all("--check")
    assert checked.returncode == 1 and contents(tmp_path) == before
    assert "DABC on 10x5" in checked.stdout and "table1.csv" in checked.stdout and "NSGA-II" not in checked.stdout
