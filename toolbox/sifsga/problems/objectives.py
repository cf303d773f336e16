"""The six objectives of a flow shop."""

from typing import NamedTuple


class Objective(NamedTuple):
    label: str
    meaning: str
    needs_due: bool = False
    is_cost: bool = False


# The order is that of the kernels' output.
OBJECTIVES = {
    "makespan": Objective("Makespan", "The time at which the last job is finished."),
    "max_tardiness": Objective(
        "Maximum tardiness", "How long after its due date the most delayed job is finished.", needs_due=True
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
    "total_tardiness": Objective("Total tardiness", "The delays of all late jobs, added up.", needs_due=True),
    "flow_time": Objective("Flow time", "The time from release to finish, added up over all jobs."),
}
MAKESPAN, MAX_TARDINESS, INVENTORY_COST, TARDINESS_COST, TOTAL_TARDINESS, FLOW_TIME = range(6)

PAPER_OBJECTIVES = ("makespan", "max_tardiness", "inventory_cost", "tardiness_cost")
UNDATED_OBJECTIVES = ("makespan", "flow_time")
