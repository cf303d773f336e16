"""Recognise the jobs and machines in a schedule's cells."""

from collections.abc import Sequence

import numpy as np

from sifsga.problems.operation_table import OperationTable
from sifsga.problems.shop import Shop
from sifsga.reading.plans.cell_values import number_values
from sifsga.reading.plans.columns import NumberColumn
from sifsga.reading.plans.labels import operation_labels
from sifsga.reading.plans.matching import match_names
from sifsga.reading.plans.table import ScheduleTable
from sifsga.replanning.old_plan import OldPlan
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import listed


def named_operations(table: ScheduleTable, original: OldPlan | None, shop: Shop) -> OperationTable:
    """The table's operations, whose `jobs` and `machines` have a name for each row.

    Names are spelled as in the original, or else as in today's shop.
    """
    jobs = job_names(table, original, shop)
    known = dict.fromkeys((*(original.machines if original else ()), *shop.machines))
    machines = match_names(table.cells("machine"), known)
    for row, name in enumerate(machines):
        if original and name not in known:
            raise table.error(
                row, "machine", f"the plan has no such stage. Write one of {listed(known)}."
            )
    rows = np.arange(len(jobs))
    labels = operation_labels(table, jobs, machines, original, shop)
    return OperationTable(jobs, machines, rows, rows, labels=labels)


def job_names(table: ScheduleTable, original: OldPlan | None, shop: Shop) -> list[str]:
    """Each row's job. One whose name was saved as a date or a number is told by its position."""
    known = _known_jobs(original, shop)
    names = match_names(table.cells("job"), known)
    if original is None:
        return names
    present = set(names)
    absent = {position: job for position, job in enumerate(original.jobs, 1) if job not in present}
    for row, position in enumerate(positions(table).tolist()):
        job = absent.get(position)
        if job is not None and (names[row] not in known or _is_same_number(names[row], job)):
            names[row] = job
    return names


def check_job_names(
    table: ScheduleTable, names: Sequence[str], original: OldPlan | None, shop: Shop
) -> None:
    """Refuse an unknown name at a known job's position, which would pass for a cancelled job."""
    known = _known_jobs(original, shop)
    rows = list(zip(positions(table).tolist(), names, strict=True))
    job_at = {position: name for position, name in rows if name in known}
    for row, (position, name) in enumerate(rows):
        if name not in known and position in job_at:
            raise table.error(
                row,
                "job",
                f"there is no such job, and position {position:g} is {job_at[position]}'s. "
                "Mend the name.",
            )


def positions(table: ScheduleTable) -> FloatArray:
    """Each row's position in the sequence, from 1; NaN where it is not given."""
    return NumberColumn(table, "position").times().values


def _known_jobs(original: OldPlan | None, shop: Shop) -> dict[str, None]:
    return dict.fromkeys((*(original.jobs if original else ()), *shop.jobs))


def _is_same_number(one: str, other: str) -> bool:
    return not {*number_values(one).values()}.isdisjoint(number_values(other).values())
