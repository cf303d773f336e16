"""The job-shop solver on published shops, against the best known values.

The folder holds jobshop/, flexible/, large/ and tardiness/, each with a best_known.csv that names
its files; fronts/flexible.csv; and factory/, with workbooks and a reference.csv. Beside it is hfs/.
"""

import json
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, zip_longest
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import sifsga
from harness import SIFSGA, WORKERS, judge, measure, new_parser, solve
from resumable import Figures, add_arguments

MAKESPAN_TARGETS = {
    "jobshop": {
        "la(2[1-9]|3.|40)": 0.03,
        "ta(0.|10)": 0.1,
        "ta(1[1-9]|20)": 0.5,
        "ta(2[1-9]|30)": 0.65,
        "ta(3[1-9]|40)": 0.65,
        "ta(4[1-9]|50)": 1.1,
        "ta(5[1-9]|[6-8].)": 0.02,
    },
    "flexible": {"mk..": 0.2, "dpp.*": 0.4, ".*_rdata": 0.3},
}


class Line(NamedTuple):
    """One line of the report: a figure for each of some shops, summed up, and its upper limit."""

    title: str
    runs: dict[str, Callable[[], float]]
    summary: Callable[[list[float]], float]
    target: float


def above(found: float, best: float) -> float:
    return 100 * (found / best - 1) if found != best else 0.0


def least(shop: Any, objective: str, **options: Any) -> float:
    return float(solve(shop, objectives=[objective], **options).values.min())


def gap(file: Path, objective: str, best: float) -> float:
    return above(least(sifsga.read(file), objective), best)


def makespan(folder: Path, kind: str) -> Iterator[Line]:
    known = pd.read_csv(folder / kind / "best_known.csv")
    for pattern, target in MAKESPAN_TARGETS[kind].items():
        shops = known[known["instance"].str.fullmatch(pattern)]
        runs: dict[str, Any] = {
            name: partial(gap, folder / kind / file, "makespan", best)
            for name, file, best in shops[["instance", "file", "makespan"]].to_numpy()
        }
        yield Line(f"{min(runs)} to {max(runs)}: mean % above", runs, mean, target)


def large(folder: Path) -> Iterator[Line]:
    """Through the command, so that the memory is that of one run."""
    known = pd.read_csv(folder / "large" / "best_known.csv")
    megabytes: dict[str, float] = {}

    def run(file: str, best: float) -> float:
        flags = "--objectives", "makespan", "--workers", WORKERS, "--seed", 1, "--json"
        usage = measure(*SIFSGA, "solve", folder / "large" / file, *flags)
        megabytes[file] = usage.megabytes
        return above(json.loads(usage.output.splitlines()[-1])["front"][0]["values"][0], best)

    def memory(file: str, best: float) -> float:
        if file not in megabytes:
            run(file, best)
        return megabytes[file]

    rows = known[["instance", "file", "makespan"]].to_numpy()
    for name, file, best in rows:
        target = 5 if name == "tai_100_100_1" else 3
        yield Line(f"{name}: % above", {name: partial(run, file, best)}, max, target)
    runs: dict[str, Any] = {f"{name} MB": partial(memory, file, best) for name, file, best in rows}
    yield Line("Large shops: most MB", runs, max, 1024)


def with_due_dates(file: Path, factor: float) -> sifsga.JobShop:
    """Singer and Pinedo's rule: the first fifth of the jobs has the rate 4, the last fifth 1."""
    shop: Any = sifsga.read(file)
    work = np.bincount(shop.ticks.job, shop.ticks.time)
    place = 5 * np.arange(len(work))
    rates = np.where(place < len(work), 4, np.where(place < 4 * len(work), 2, 1))
    return shop.replace(due=work * round(10 * factor) // 10, tardiness_rate=rates)


def tardiness(folder: Path, has_ten_jobs: bool) -> Iterator[Line]:
    known = pd.read_csv(folder / "tardiness" / "best_known.csv")

    def run(file: str, factor: float, best: float) -> float:
        shop = with_due_dates(folder / "tardiness" / file, factor)
        if has_ten_jobs:
            return float(least(shop, "tardiness_cost", time_limit=1) > best)
        return above(least(shop, "tardiness_cost"), best)

    shops = known.query("jobs == 10" if has_ten_jobs else "jobs > 10 and factor == 1.3")
    rows = shops[["instance", "file", "factor", "best_known"]].to_numpy()
    runs: dict[str, Any] = {f"{name} {rest[1]}": partial(run, *rest) for name, *rest in rows}
    if has_ten_jobs:
        yield Line("Ten jobs: optima missed in 1 s", runs, sum, 0)
    else:
        yield Line("Weighted tardiness, 15 to 30 jobs: mean % above", runs, mean, 4)


def fronts(folder: Path) -> Iterator[Line]:
    objectives = ["makespan", "total_workload", "max_workload"]
    known = pd.read_csv(folder / "fronts" / "flexible.csv").query("proven == 'yes'")

    def missed(name: str, points: pd.DataFrame) -> float:
        shop = sifsga.read(folder / "flexible" / f"{name}.fjs")
        found = solve(shop, objectives=objectives, time_limit=2).values.tolist()
        return sum(point not in found for point in points[objectives].to_numpy().tolist())

    shops = known.groupby("instance")
    runs: dict[str, Any] = {
        f"{name} front": partial(missed, str(name), rows) for name, rows in shops
    }
    yield Line("Proven fronts: points missed in 2 s", runs, sum, 0)


def factory(folder: Path) -> Iterator[Line]:
    known = pd.read_csv(folder / "factory" / "reference.csv")
    for file, best in known[["file", "total_tardiness"]].to_numpy():
        run = partial(gap, folder / "factory" / file, "total_tardiness", best)
        yield Line(f"{file}: % above the reference", {file: run}, max, 0)


def flow_lines(folder: Path) -> Iterator[Line]:
    known = pd.read_csv(folder.parent / "hfs" / "best_known.csv")

    def run(file: str) -> float:
        shop: Any = sifsga.read(folder.parent / "hfs" / file)
        as_job_shop = sifsga.JobShop.from_flow_shop(shop)
        return above(least(as_job_shop, "makespan"), least(shop, "makespan"))

    # One shop of each size comes first.
    turn = known.groupby(["jobs", "stages"]).cumcount()
    runs: dict[str, Any] = {
        file: partial(run, file) for file in known["file"][turn.argsort(kind="stable")]
    }
    yield Line("Parallel machines: mean % above the flow-shop solver", runs, mean, 0)


PARTS: dict[str, Callable[[Path], Iterator[Line]]] = {
    "makespan": partial(makespan, kind="jobshop"),
    "flexible": partial(makespan, kind="flexible"),
    "large": large,
    "ten-jobs": partial(tardiness, has_ten_jobs=True),
    "tardiness": partial(tardiness, has_ten_jobs=False),
    "fronts": fronts,
    "factory": factory,
    "flow-lines": flow_lines,
}


def main() -> None:
    parser = new_parser()
    parser.add_argument("folder", type=Path)
    parser.add_argument("--part", action="append", choices=PARTS, help="run only this part")
    add_arguments(parser)
    arguments = parser.parse_args()
    figures = Figures(arguments)
    lines = [line for part in arguments.part or PARTS for line in PARTS[part](arguments.folder)]
    # The lines take turns, so that a run that is cut short has some shops of each.
    turns = chain.from_iterable(zip_longest(*(line.runs.items() for line in lines)))
    found = {name: figures.get(name, run) for name, run in filter(None, turns)}
    for line in lines:
        if values := [found[name] for name in line.runs if found[name] is not None]:
            title = f"{line.title} ({len(values)} of {len(line.runs)} shops)"
            judge(title, line.summary(values), "<=", line.target)


if __name__ == "__main__":
    main()
