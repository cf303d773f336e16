"""Build the plan that really ran from a schedule's table and, if it is known, its original."""

from dataclasses import replace
from typing import Any

import numpy as np

from sifsga.problems.operation_table import OperationTable, indices_of, values_at
from sifsga.problems.shop import Shop
from sifsga.reading.plans.calendar_fit import fit_calendar
from sifsga.reading.plans.columns import NumberColumn
from sifsga.reading.plans.corrections import TimeColumns
from sifsga.reading.plans.names import check_job_names, named_operations, positions
from sifsga.reading.plans.table import ScheduleTable
from sifsga.replanning.old_plan import TIME_COLUMNS, OldPlan
from sifsga.support.arrays import Array, FloatArray, IntArray
from sifsga.support.errors import InputError, listed


def corrected_plan(
    table: ScheduleTable, original: OldPlan | None, shop: Shop, notices: list[str]
) -> OldPlan:
    """The table's operations, and those of the original whose rows were deleted.

    `shop` is today's. A notice about deleted rows is added to `notices`.
    """
    operations = named_operations(table, original, shop)
    check_job_names(table, operations.jobs, original, shop)
    starts, ends = TimeColumns(table, "start"), TimeColumns(table, "end")
    plan = _with_names(original or _empty_plan(starts, ends, shop), operations, shop)
    if operations.labels is not None and plan.labels is None:
        plan = replace(plan, labels=np.zeros(0, object))  # it has no rows yet
    _check_repeats(table, operations)
    original_row = operations.rows_in(plan)

    def planned(name: str, default: float) -> Array:
        return values_at(getattr(plan, name), original_row, default)

    job = operations.job_in(plan.jobs)
    machine = indices_of(operations.machines, plan.machines)
    columns: dict[str, Any] = {
        "job": job,
        "machine": machine,
        "start": starts.corrected(planned("start", np.nan), plan.calendar),
        "end": ends.corrected(planned("end", np.nan), plan.calendar),
        "unit": _units(table, planned("unit", 1), _most_units(plan, shop)[machine]),
        "setup": _setups(table, planned("setup", 0)),
        "setup_start": planned("setup_start", np.nan),
        "planned_start": planned("start", np.nan),
        "planned_end": planned("end", np.nan),
    }
    if plan.turn is not None:
        columns["turn"] = planned("turn", len(plan.turn))
    kept = _deleted_rows_to_keep(plan, original_row, shop, notices)
    columns = {name: np.append(new, getattr(plan, name)[kept]) for name, new in columns.items()}
    route_order = columns["machine"]
    if operations.labels is not None and plan.labels is not None:
        columns["labels"] = np.append(operations.labels, plan.labels[kept])
        steps = np.nan_to_num(NumberColumn(table, "step").times().values)
        route_order = np.append(
            np.where(original_row >= 0, original_row, len(plan.job) + steps), kept
        )
    position = np.full(len(plan.jobs), np.nan)
    np.fmin.at(position, job, positions(table))
    plan = replace(plan, **columns).take(route_order.argsort(kind="stable"))
    return _in_sequence(plan, position, len(original.jobs) if original else 0)


def _empty_plan(starts: TimeColumns, ends: TimeColumns, shop: Shop) -> OldPlan:
    """A plan without operations, with the calendar that the table's dates imply."""
    calendar = fit_calendar([starts, ends], shop)
    indices = np.zeros(0, int)
    times: dict[str, Any] = dict.fromkeys(TIME_COLUMNS, np.zeros(0))
    plan = OldPlan((), (), indices, indices, unit=indices, **times)
    return replace(plan, origin=calendar.start, time_unit=calendar.unit) if calendar else plan


def _with_names(plan: OldPlan, operations: OperationTable, shop: Shop) -> OldPlan:
    """The plan with the jobs and machines of `operations` among its names."""
    jobs = tuple(dict.fromkeys((*plan.jobs, *operations.jobs)))
    machines = tuple(dict.fromkeys((*plan.machines, *operations.machines)))
    if plan.shop is None or machines != plan.machines:
        # The rows may have been sorted, so today's shop gives the order of the machines.
        rank = {name: index for index, name in enumerate(shop.machines)}
        machines = tuple(sorted(machines, key=lambda name: rank.get(name, len(rank))))
    machine = indices_of(plan.machines, machines)[plan.machine]
    return replace(plan, jobs=jobs, machines=machines, machine=machine)


def _check_repeats(table: ScheduleTable, operations: OperationTable) -> None:
    first_row: dict[tuple[str, str], int] = {}
    steps = operations.machines if operations.labels is None else operations.labels
    for row, key in enumerate(zip(operations.jobs, steps, strict=True)):
        if first_row.setdefault(key, row) != row:
            name = table.label(row) if operations.labels is None else "{}, step {}".format(*key)
            raise InputError(
                f"Rows {table.rows[first_row[key]].number} and {table.rows[row].number} "
                f"are both {name}. Delete one of them."
            )


def _most_units(plan: OldPlan, shop: Shop) -> IntArray:
    """The highest unit of each machine. Without the old shop, it may be higher than today's."""
    if plan.shop is None:
        return np.full(len(plan.machines), max(len(plan.jobs), *shop.units))
    counts = [
        values_at(np.array(one.units), indices_of(plan.machines, one.machines), 1)
        for one in (plan.shop, shop)
    ]
    most = np.max(counts, axis=0)
    np.maximum.at(most, plan.machine, plan.unit)
    return most


def _units(table: ScheduleTable, planned: IntArray, most: IntArray) -> IntArray:
    cells = NumberColumn(table, "unit").times()
    units = np.where(cells.given, cells.values, planned)
    for row in np.flatnonzero((units < 1) | (units > most) | (units % 1 != 0)).tolist():
        raise table.error(
            row,
            "unit",
            f"the stage has no machine {units[row]:g}. Write which of its machines it was, from 1.",
        )
    return units.astype(int)


def _setups(table: ScheduleTable, planned: FloatArray) -> FloatArray:
    cells = NumberColumn(table, "setup").times(planned)
    for row in np.flatnonzero(cells.values < 0).tolist():
        raise table.error(row, "setup", f"{cells.values[row]:g} is negative. Write 0 or more.")
    return np.where(cells.differ(planned), cells.values, planned)


def _deleted_rows_to_keep(
    plan: OldPlan, present: IntArray, shop: Shop, notices: list[str]
) -> IntArray:
    """The plan's rows that are not `present` in the table, but for stages that a job now skips."""
    routes = shop.route_table()
    is_kept = ~np.isnan(values_at(routes.time, plan.rows_in(routes), 0))
    is_kept[present[present >= 0]] = False
    in_todays_shop = plan.job_in(shop.jobs) >= 0
    if plan.labels is not None and routes.labels is not None:  # a finished step may be gone
        in_todays_shop = plan.rows_in(routes) >= 0
    if labels := [plan.label(row) for row in np.flatnonzero(is_kept & in_todays_shop).tolist()]:
        notices.append(f"It has no row for {listed(labels, 5)}, so the planned times are taken.")
    return np.flatnonzero(is_kept)


def _in_sequence(plan: OldPlan, position: FloatArray, original_count: int) -> OldPlan:
    """Sort the jobs by `position`, and the rows job by job, keeping their order within each.

    Where a position is NaN, the first `original_count` jobs keep their own. Any other job follows
    those that started before it.
    """
    unstated = np.flatnonzero(np.isnan(position[:original_count]))
    position[unstated] = unstated + 1
    first_start = np.full(len(plan.jobs), np.inf)
    np.minimum.at(first_start, plan.job, plan.start)
    is_placed = ~np.isnan(position)
    for job in np.flatnonzero(~is_placed):
        position[job] = position[is_placed & (first_start <= first_start[job])].max(initial=0) + 0.5
    order = np.lexsort((first_start, position))
    plan = replace(plan, jobs=tuple(plan.jobs[job] for job in order), job=order.argsort()[plan.job])
    return plan.take(plan.job.argsort(kind="stable"))
