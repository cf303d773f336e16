"""Tell which of its job's operations each row of a job shop's schedule is."""

from collections.abc import Sequence

import numpy as np

from sifsga.problems.operation_table import OperationTable
from sifsga.problems.shop import Shop
from sifsga.reading.grids.grid import text_of
from sifsga.reading.plans.columns import NumberColumn
from sifsga.reading.plans.matching import match_names
from sifsga.reading.plans.table import ScheduleTable
from sifsga.replanning.old_plan import OldPlan
from sifsga.support.arrays import Array
from sifsga.support.errors import InputError, listed


def operation_labels(
    table: ScheduleTable,
    jobs: Sequence[str],
    machines: Sequence[str],
    original: OldPlan | None,
    shop: Shop,
) -> Array | None:
    """Each row's label, or None if it is a flow shop's schedule.

    A row without an `operation` is told by its `step`, or else by its machine. So is one whose
    label a spreadsheet program has turned into a date.
    """
    if original is None and not {"operation", "step"} <= table.columns.keys():
        return None
    if original is not None and original.labels is None:
        return None
    planned = _routes(original) if original else {}
    todays = _routes(shop.route_table())
    steps = NumberColumn(table, "step").times().values.tolist()
    labels = []
    for row, cell in enumerate(table.cells("operation")):
        route = planned.get(jobs[row]) or todays.get(jobs[row], {})
        label = text_of(cell)
        if label not in route:
            known = route | todays.get(jobs[row], {})
            [label] = match_names([cell], known)
            at_step = steps[row] in range(1, len(route) + 1) and list(route)[int(steps[row]) - 1]
            on_machine = [name for name in route if route[name] == machines[row]]
            if at_step and (
                not label or (label not in known and at_step in on_machine and original)
            ):
                label = at_step
            elif not label and len(on_machine) == 1:
                [label] = on_machine
        if not label:
            raise InputError(
                f"Row {table.rows[row].number} does not say which step of {jobs[row]} it is. "
                f"In a column operation, write one of {listed(route)}."
            )
        labels.append(label)
    return np.array(labels, object)


def _routes(table: OperationTable) -> dict[str, dict[str, str]]:
    """For each job, the machine of each of its labels, in the order of its route."""
    routes: dict[str, dict[str, str]] = {}
    if table.labels is not None:
        for job, label, machine in zip(table.job, table.labels, table.machine, strict=True):
            routes.setdefault(table.jobs[job], {})[label] = table.machines[machine]
    return routes
