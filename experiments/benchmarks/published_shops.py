"""Makespan above the best known, with set-ups, blocking, no waiting and parallel machines."""

from pathlib import Path

import pandas as pd

import sifsga
from harness import judge, row, run_parts_on, solve


def with_gaps(
    known: pd.DataFrame, folder: Path | None = None, flow: str | None = None
) -> pd.DataFrame:
    """Solve each shop in the first column: a file in the folder, or else one of Taillard's."""
    found = []
    row("shop", "best known", "found", "% above")
    for name, best in zip(known.iloc[:, 0], known["makespan"], strict=True):
        shop = sifsga.read(folder / name if folder else name, flow=flow)
        found.append(int(solve(shop, objectives=["makespan"]).values.min()))  # type: ignore[arg-type, unused-ignore]
        row(name, best, found[-1], 100 * (found[-1] / best - 1))
    return known.assign(found=found, gap=100 * (found / known["makespan"] - 1))


def first_of_each_size(file: Path, most_jobs: int) -> pd.DataFrame:
    return pd.read_csv(file).drop_duplicates(["jobs", "machines"]).query(f"jobs <= {most_jobs}")


def setups(folder: Path) -> None:
    gaps = (
        with_gaps(pd.read_csv(folder / "sdst" / "best_known.csv"), folder / "sdst")
        .groupby("jobs")["gap"]
        .mean()
    )
    for jobs, target in ((20, 0.1), (50, 1.5), (100, 2.2)):
        judge(f"Set-ups, {jobs} jobs: mean % above", gaps[jobs], "<=", target)


def blocking(folder: Path) -> None:
    table = with_gaps(
        first_of_each_size(folder / "blocking" / "best_known.csv", 100), flow="blocking"
    )
    judge("Blocking: mean % above", table["gap"].mean(), "<=", 1.2)


def no_wait(folder: Path) -> None:
    table = with_gaps(first_of_each_size(folder / "nowait" / "best_known.csv", 200), flow="no-wait")
    judge("No-wait: mean % above", table["gap"].mean(), "<=", 0.3)


def parallel(folder: Path) -> None:
    table = with_gaps(pd.read_csv(folder / "hfs" / "best_known.csv"), folder / "hfs")
    five, ten = (table[table["stages"] == stages] for stages in (5, 10))
    judge("Five stages: mean % above", five["gap"].mean(), "<=", 1)
    print(f"Ten stages: mean % above: {ten['gap'].mean():.4g}")
    judge(
        "Ten stages: files not below CP Optimizer",
        (ten["found"] >= ten["cp_optimizer_900s"]).sum(),
        "<=",
        0,
    )


if __name__ == "__main__":
    run_parts_on(
        "a folder that holds sdst/, blocking/, nowait/ and hfs/, each with a best_known.csv",
        setups,
        blocking,
        no_wait,
        parallel,
    )
