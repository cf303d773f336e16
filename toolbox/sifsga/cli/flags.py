"""The commands' own flags, and their help. Those that describe a shop are in `source`."""

import csv
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Option

from sifsga.support.errors import InputError


def flag(metavar: str, text: str) -> Any:
    """A Typer option with this help text, whose value is shown as `metavar`."""
    return Option(metavar=metavar, help=text, show_default=False)


Json = Annotated[bool, Option("--json", help="Print one JSON object.")]

Objectives = Annotated[
    str | None,
    flag(
        "A,B",
        "Any of makespan, max_tardiness, inventory_cost, tardiness_cost, total_tardiness, "
        "flow_time, late_jobs, setup_time; in a job shop total_workload, max_workload; with --from "
        "moved, or in a job shop moved_operations. [default: for solve the first four, for plan "
        "late_jobs,tardiness_cost,makespan and what else applies; without due dates, "
        "makespan,flow_time]",
    ),
]
Algorithm = Annotated[
    str,
    Option(
        metavar="NAME",
        help="solver, sifs_ga, nsga2, nsga3, moead, spea2, g_ga, rw_ga, dabc or random_search.",
    ),
]
TimeLimit = Annotated[float | None, flag("SECONDS", "How long to search. [default: 10]")]
Evaluations = Annotated[
    int | None, flag("N", "A budget in place of the time limit; with --seed, repeatable.")
]
Seed = Annotated[
    int | None, flag("N", "The random seed. [default: a fresh one, which is reported]")
]
Workers = Annotated[int | None, flag("N", "Threads for the solver. [default: all cores]")]
Weights = Annotated[
    str | None, flag("A=3,B=1", "How much each objective counts in the recommendation.")
]
FrontSize = Annotated[str, Option(metavar="N|all", help="How many trade-offs to keep.")]
Out = Annotated[Path | None, flag("DIR", "A folder for the schedule, its chart and the report.")]
Previous = Annotated[
    Path | None,
    Option(
        "--from",
        metavar="PLAN",
        help="Replan: an earlier --out folder, its result.json, or its schedule.xlsx or .csv with "
        "your corrections.",
        show_default=False,
    ),
]
Now = Annotated[
    str | None,
    flag("DATE|TIME", "With --from: what has started before this moment stays as it is."),
]
First = Annotated[str | None, flag("A,B", "Jobs that come before all others, in this order.")]
Freeze = Annotated[
    str | None,
    flag(
        "4h|DATE",
        "With --from: what was to start within so much working time, or before this date, keeps "
        "its machine and its order.",
    ),
]
SameOrder = Annotated[
    bool, Option("--same-order", help="All machines of a flow shop take the jobs in one order.")
]
Priority = Annotated[
    str | None, flag("WAY", "If priorities are numbers: smallest-first (assumed) or largest-first.")
]
Sequence = Annotated[
    str | None,
    flag(
        "J2,J1,J3",
        "Job names in order; for a job shop, one for each operation. [default: the file's order]",
    ),
]
On = Annotated[
    str | None,
    flag(
        "M1,M2,M2#2",
        "For a job shop, the machine of each entry of --sequence, with # before a unit's number. "
        "[default: the one on which it ends first]",
    ),
]


def names(text: str | None) -> list[str] | None:
    """Parse names with commas between them. One that holds a comma stands in double quotes."""
    if text is None:
        return None
    (row,) = csv.reader([" ".join(text.splitlines()) or '""'], skipinitialspace=True)
    return [name.strip() for name in row]


def weights(text: str | None) -> dict[str, float] | None:
    """Parse the value of `--weights`."""
    if text is None:
        return None
    pairs = [item.partition("=") for item in text.split(",")]
    try:
        parsed = {name.strip(): float(weight) for name, _, weight in pairs}
    except ValueError:
        parsed = {}
    if len(parsed) < len(pairs):
        raise InputError(
            f"--weights takes each objective once, as in makespan=3,max_tardiness=1, not {text!r}."
        )
    return parsed


def front_size(text: str) -> int | Literal["all"]:
    """Parse the value of `--front-size`."""
    if text.lower() == "all":
        return "all"
    if not text.isdecimal() or int(text) < 1:
        raise InputError(f"--front-size takes a whole number of at least 1, or all, not {text!r}.")
    return int(text)
