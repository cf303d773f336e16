"""The objectives of a flow shop."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from sifsga.support.errors import InputError, check_choice, listed


class Objective(NamedTuple):
    label: str
    meaning: str
    needs_due: bool = False
    is_cost: bool = False
    is_count: bool = False


# The order is that of the kernels' output.
OBJECTIVES = {
    "makespan": Objective("Makespan", "The time at which the last job is finished."),
    "max_tardiness": Objective(
        "Maximum tardiness",
        "How long after its due date the most delayed job is finished.",
        needs_due=True,
    ),
    "inventory_cost": Objective(
        "Inventory cost",
        "The cost of finished jobs waiting for their batch to ship: each job's wait times its inventory rate.",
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
MAKESPAN, MAX_TARDINESS, INVENTORY_COST, TARDINESS_COST, TOTAL_TARDINESS, FLOW_TIME = range(6)
LATE_JOBS, SETUP_TIME, MOVED = range(6, 9)
COUNT = 9

PAPER_OBJECTIVES = ("makespan", "max_tardiness", "inventory_cost", "tardiness_cost")
UNDATED_OBJECTIVES = ("makespan", "flow_time")


def describe(name: str) -> Objective:
    """What to call an objective, be it one of ours or the user's own."""
    return OBJECTIVES.get(name) or Objective(str(name), "An objective of your own. Less is better.")


Function = Callable[[Any], float]
"""An objective of the user's own: from a `Timetable` to a number."""


def supported(dated: bool) -> list[str]:
    return [name for name, objective in OBJECTIVES.items() if dated or not objective.needs_due]


def chosen(
    given: Iterable[str | Function] | Function | None, dated: bool, free: bool
) -> dict[str, Function | None]:
    """Each objective's name, and its function if it has one. With `free`, a name need not be one of ours."""
    if given is None:
        given = PAPER_OBJECTIVES if dated else UNDATED_OBJECTIVES
    if isinstance(given, str):
        given = [name.strip() for name in given.split(",")]
    items = [given] if callable(given) else list(given)
    names = [_name_of(item) if callable(item) else item for item in items]
    for name, item in zip(names, items, strict=True):
        if callable(item) and name in OBJECTIVES:
            raise InputError(
                f"The function {name} has the name of a built-in objective. Give it another."
            )
        if not callable(item) and not (free and isinstance(name, str)):
            check_choice("objective", name, OBJECTIVES)
        if name in OBJECTIVES and name not in supported(dated):
            raise InputError(
                f"The objective {name} needs due dates, and the shop has none. "
                f"Add a column named 'due', or choose from: {listed(supported(dated))}."
            )
    if not names or len(set(names)) < len(names):
        raise InputError(
            f"Name one or more different objectives, not {names}. A function goes by its name."
        )
    return {name: item if callable(item) else None for name, item in zip(names, items, strict=True)}


def _name_of(function: Any) -> str:
    function = (
        getattr(function, "func", function) if not hasattr(function, "__name__") else function
    )  # a partial
    return str(getattr(function, "__name__", type(function).__name__))
