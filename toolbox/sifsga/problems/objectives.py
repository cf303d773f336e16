"""The built-in objectives of a shop, and the check of those that a user chooses."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.errors import InputError, check_choice, listed


class Objective(NamedTuple):
    """How an objective is shown, and whether it needs due dates."""

    label: str
    meaning: str
    needs_due: bool = False
    is_cost: bool = False
    is_count: bool = False


OBJECTIVES = {
    "makespan": Objective("Makespan", "The time at which the last job is finished."),
    "max_tardiness": Objective(
        "Maximum tardiness",
        "How long after its due date the most delayed job is finished.",
        needs_due=True,
    ),
    "inventory_cost": Objective(
        "Inventory cost",
        "The cost of finished jobs waiting for their batch to ship: "
        "each job's wait times its inventory rate.",
        is_cost=True,
    ),
    "tardiness_cost": Objective(
        "Tardiness cost",
        "The penalty for finishing late: each job's delay times its tardiness rate.",
        needs_due=True,
        is_cost=True,
    ),
    "total_tardiness": Objective(
        "Total tardiness", "The delays of all late jobs, added up.", needs_due=True
    ),
    "flow_time": Objective("Flow time", "The time from release to finish, added up over all jobs."),
    "late_jobs": Objective(
        "Late jobs", "How many jobs end after their due date.", needs_due=True, is_count=True
    ),
    "setup_time": Objective("Set-up time", "The set-ups of all machines, added up."),
    "moved": Objective(
        "Places moved",
        "How many places each job has moved from the old plan's order, added up.",
        is_count=True,
    ),
}
# The kernels give their values in the order of `OBJECTIVES`. These are the columns.
MAKESPAN, MAX_TARDINESS, INVENTORY_COST, TARDINESS_COST, TOTAL_TARDINESS, FLOW_TIME = range(6)
LATE_JOBS, SETUP_TIME, MOVED = range(6, 9)
COUNT = 9

JOB_SHOP_OBJECTIVES = {name: each for name, each in OBJECTIVES.items() if name != "moved"} | {
    "moved_operations": Objective(
        "Operations moved",
        "How many operations of the old plan have another machine, or another operation before "
        "them.",
        is_count=True,
    ),
    "total_workload": Objective("Total workload", "The times on the chosen machines, added up."),
    "max_workload": Objective("Maximum workload", "The work of the machine that has the most."),
}
"""A job shop's, in the order of its kernels' values. `OBJECTIVES` are a flow shop's."""
Catalogue = Mapping[str, Objective]

PAPER_OBJECTIVES = ("makespan", "max_tardiness", "inventory_cost", "tardiness_cost")
UNDATED_OBJECTIVES = ("makespan", "flow_time")

Function = Callable[[Any], float]
"""An objective of the user's own: from a `Timetable`, or a job shop's `Schedule`, to a number."""


def describe(name: str) -> Objective:
    """The description of a built-in objective, or a generic one for the user's own."""
    own = Objective(str(name), "An objective of your own. Less is better.")
    return (OBJECTIVES | JOB_SHOP_OBJECTIVES).get(name, own)


def objective_columns(
    names: Sequence[str], per_time: float, per_rate: float, catalogue: Catalogue = OBJECTIVES
) -> tuple[IntArray, FloatArray]:
    """Where the kernels give each of these built-in objectives, and its ticks in a value of 1."""
    columns = [list(catalogue).index(name) for name in names]
    per_objective = []
    for name in names:
        kind = catalogue[name]
        scale = per_time * per_rate if kind.is_cost else per_time
        per_objective.append(1.0 if kind.is_count else scale)
    return np.array(columns, dtype=np.int64), np.array(per_objective)


def supported_objectives(has_due_dates: bool, catalogue: Catalogue = OBJECTIVES) -> list[str]:
    """The names of the built-in objectives that a shop can have."""
    return [name for name, each in catalogue.items() if has_due_dates or not each.needs_due]


def objective_list(given: Any) -> list[Any]:
    """Objectives as a list, from an iterable, one function, or names with commas between them."""
    if isinstance(given, str):
        return [name.strip() for name in given.split(",")]
    return [given] if callable(given) else list(given)


def parse_objectives(
    given: Iterable[str | Function] | Function | None,
    has_due_dates: bool,
    allow_unknown: bool,
    catalogue: Catalogue,
) -> dict[str, Any]:
    """Check a shop's objectives, and map the name of each to its function, or to itself.

    None stands for the default objectives. `allow_unknown` admits names that are not built in,
    which only a subclass's own `evaluate` can compute.
    """
    if given is None:
        given = PAPER_OBJECTIVES if has_due_dates else UNDATED_OBJECTIVES
    items = objective_list(given)
    names = [_function_name(item) if callable(item) else item for item in items]
    supported = supported_objectives(has_due_dates, catalogue)
    for name, item in zip(names, items, strict=True):
        if callable(item) and name in catalogue:
            raise InputError(
                f"The function {name} has the name of a built-in objective. Give it another."
            )
        if not callable(item) and not (allow_unknown and isinstance(name, str)):
            _check_known(name, catalogue)
        if name in catalogue and name not in supported:
            raise InputError(
                f"The objective {name} needs due dates, and the shop has none. "
                f"Add a column named 'due', or choose from: {listed(supported)}."
            )
    if not names or len(set(names)) < len(names):
        raise InputError(
            f"Name one or more different objectives, not {names}. A function goes by its name."
        )
    return dict(zip(names, items, strict=True))


def _check_known(name: Any, catalogue: Catalogue) -> None:
    if name == "moved" and name not in catalogue:
        raise InputError(
            "A job shop has no one sequence, so in place of moved use moved_operations."
        )
    if name in JOB_SHOP_OBJECTIVES and name not in catalogue:
        raise InputError(
            f"The objective {name} is for job shops, and this is a flow shop. "
            f"Choose from: {listed(catalogue)}."
        )
    check_choice("objective", name, catalogue)


def _function_name(function: Any) -> str:
    if not hasattr(function, "__name__"):
        function = getattr(function, "func", function)  # a `functools.partial`
    return str(getattr(function, "__name__", type(function).__name__))
