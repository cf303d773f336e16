"""`run_all.py`, in a copy of the checkout whose experiments are cut down."""

import re
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

import sifsga

ROOT = Path(__file__).parents[2]


def edit(file, pattern, replacement):
    text, count = re.subn(pattern, replacement, file.read_text("utf-8"), count=1)
    assert count
    file.write_text(text, "utf-8")


def contents(folder):
    files = [file for file in folder.rglob("*") if file.is_file()]
    kept = [file for file in files if not {"__pycache__", ".store"} & set(file.parts)]
    return {file: file.read_bytes() for file in kept}


def small_checkout(folder):
    """Returns a function that calls its `run_all.py`."""
    shutil.copy(ROOT / "run_all.py", folder)
    for part in ("experiments", "data/published"):
        shutil.copytree(ROOT / part, folder / part)
    maf, flow_shop = folder / "experiments/maf.py", folder / "experiments/flow_shop.py"
    for script in (maf, flow_shop):
        edit(script, "generations=100", "generations=3")
        edit(script, "archive_size=20", "archive_size=20, reference_runs=1")
        edit(script, "SEEDS = 10", "SEEDS = 3")
    edit(maf, r"FUNCTIONS = .*", "FUNCTIONS = [2]")
    edit(flow_shop, r"SIZES = \[[^]]*\]", "SIZES = [(10, 5), (20, 5)]")

    def run_all(*flags):
        command = [sys.executable, "run_all.py", "--workers", "1", *flags]
        return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8")

    return run_all


def test_it_writes_everything_and_its_check_names_what_moved(tmp_path):
    run_all = small_checkout(tmp_path)
    figures = tmp_path / "figures"
    assert run_all().returncode == 0
    expected = {f"table{number}.{kind}" for number in "1234" for kind in ("csv", "md", "tex")}
    assert expected | {"gd_boxplots.png", "gd_boxplots.pdf"} <= {f.name for f in figures.iterdir()}
    report = (figures / "REPORT.md").read_text("utf-8")
    assert len(re.findall(r"\*\*(holds|holds in part|does not hold)\*\*", report)) == 9
    written = sifsga.read(tmp_path / "data/instances/20x5.csv")
    assert (written.times == sifsga.random_shop(20, 5, seed=2).times).all()
    assert run_all("--check").returncode == 0

    # As from another machine: other last bits on MaF, and other pixels.
    saved = sifsga.Runs.load(tmp_path / "data/results/maf.jsonl.gz")
    nudged = [replace(run, values=np.nextafter(run.values, np.inf)) for run in saved]
    replace(saved, records=nudged).save(tmp_path / "data/results/maf.jsonl.gz")
    (figures / "gd_boxplots.png").write_bytes(b"other pixels")
    before = contents(tmp_path)
    assert run_all().returncode == 0 and contents(tmp_path) == before

    saved = sifsga.Runs.load(tmp_path / "data/results/flow-shop.jsonl.gz")
    moved = [replace(run, evaluations=run.evaluations - (run.algorithm == "DABC")) for run in saved]
    replace(saved, records=moved).save(tmp_path / "data/results/flow-shop.jsonl.gz")
    for name in ("table1.csv", "table2_beside_random.csv"):
        edit(figures / name, r"\d\n", "77\n")
    before = contents(tmp_path)
    checked = run_all("--check")
    assert checked.returncode == 1 and contents(tmp_path) == before
    assert "DABC on 10x5" in checked.stdout and "NSGA-II" not in checked.stdout
    assert "table1.csv" in checked.stdout and "table2_beside_random.csv" in checked.stdout


def test_an_edited_script_leaves_out_the_runs_that_it_outdates(tmp_path):
    run_all = small_checkout(tmp_path)
    figures = tmp_path / "figures"
    assert run_all("--study", "readings").returncode == 0
    assert (figures / "readings.csv").exists()

    edit(tmp_path / "experiments/flow_shop.py", r"tools\.cxPartialyMatched", "tools.cxOrdered")
    assert run_all("--study", "flow-shop").returncode == 0
    report = (figures / "REPORT.md").read_text("utf-8")
    assert "`readings` is left out" in report and "Archive breeds" not in report
    assert not (figures / "readings.csv").exists()
    checked = run_all("--check")
    assert checked.returncode == 1
    assert re.findall(r"(\S+) is stale", checked.stdout) == ["readings"]


def test_a_copy_of_a_script_gets_box_plots_coverage_and_tests(tmp_path):
    run_all = small_checkout(tmp_path)
    script = Path(
        shutil.copy(tmp_path / "experiments/flow_shop.py", tmp_path / "experiments/my.py")
    )
    assert run_all("--study", "my").returncode == 0
    assert (tmp_path / "figures/my_gd_boxplots.png").exists()
    for table in ("coverage", "tests"):
        rivals = pd.read_csv(tmp_path / f"figures/my_{table}.csv")["algorithm"]
        assert set(rivals) == {"NSGA-II", "RW_GA", "DABC"}

    # The named algorithm runs again, and so does the one that was edited.
    old = sifsga.Runs.load(tmp_path / "data/results/my.jsonl.gz")
    edit(script, r"sifsga\.nsga2,", "sifsga.random_search,")
    assert run_all("--study", "my", "--algorithm", "dabc").returncode == 0
    new = sifsga.Runs.load(tmp_path / "data/results/my.jsonl.gz")
    pairs = zip(old, new, strict=True)
    assert {a.algorithm for a, b in pairs if not np.array_equal(a.values, b.values)} == {"NSGA-II"}
