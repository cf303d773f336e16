"""Check that an old plan belongs to today's shop, and that what has started can have happened.

The plan must be aligned with the shop.
"""

import numpy as np

from sifsga.problems.calendar import time_text
from sifsga.problems.operation_table import RouteTable
from sifsga.problems.shop import Shop
from sifsga.replanning.old_plan import OldPlan
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.errors import InputError


def another_shop_error(evidence: str) -> InputError:
    """The error for a plan that was made for another shop. `evidence` says how that shows."""
    return InputError(
        f"The old plan is of another shop: {evidence}. "
        "Replan from a plan that was made for this one."
    )


def check_same_shop(old_times: FloatArray, times: FloatArray) -> None:
    """Refuse a plan whose operations' working times are unrelated to today's `times`.

    Jobs that are merely numbered have the same names in any shop, so only their times can tell.
    Operations that take no time today are left out.
    """
    old_times = old_times[times > 0]
    times = times[times > 0]
    if len(times) < 6 or np.isclose(old_times, times).mean() > 0.25:
        return
    if np.ptp(old_times) and np.ptp(times) and np.corrcoef(old_times, times)[0, 1] < 0.7:
        raise another_shop_error("its jobs have the same names, but quite other times")


def check_started(old: OldPlan, shop: Shop, routes: RouteTable, now: float) -> None:
    """Refuse an end before its start, and started operations that overlap or are out of turn.

    Operations that have left the shop's `routes` are not checked.
    """
    route_row = old.rows_in(routes)
    is_kept = route_row >= 0
    for row in np.flatnonzero(is_kept & (old.end < old.start)).tolist():
        raise InputError(
            f"{_label(old, shop, row)} ends at {time_text(old.end[row], shop.calendar)}, before "
            f"its start at {time_text(old.start[row], shop.calendar)}. "
            "Correct the one or the other."
        )
    started = np.flatnonzero(is_kept & (old.start < now))
    _check_routes(old, shop, routes, now, route_row, started)
    if old.labels is not None:  # today's route may have these steps in another order
        started = started[np.lexsort((old.end[started], old.start[started], old.job[started]))]
    _check_overlaps(old, shop, now, started, old.job)
    working = started[old.end[started] > old.start[started]]
    unit = old.machine * (old.unit.max(initial=0) + 1) + old.unit  # numbered across all machines
    _check_overlaps(old, shop, now, working[np.lexsort((old.start[working], unit[working]))], unit)


def _check_routes(
    old: OldPlan, shop: Shop, routes: RouteTable, now: float, route_row: IntArray, started: IntArray
) -> None:
    """Every operation that precedes a started one on today's route must have started too."""
    is_waiting = ~np.isnan(routes.time)
    is_waiting[route_row[started]] = False
    first_waiting = np.full(len(shop.jobs), len(routes.job))
    np.minimum.at(first_waiting, routes.job[is_waiting], np.flatnonzero(is_waiting))
    waiting = first_waiting[routes.job[route_row]]
    for row in started[(waiting < route_row)[started]]:
        machine = old.machines[old.machine[row]]
        earlier = shop.machines[routes.machine[waiting[row]]]
        remedy = f"Let it skip {earlier}"
        if routes.labels is not None:
            machine, earlier = (f"step {routes.labels[each[row]]}" for each in (route_row, waiting))
            remedy = f"Take {earlier} out of its route if that is done"
        if waiting[row] in route_row:
            remedy = f"Give it a start on {earlier} before now"
        raise InputError(
            f"{old.jobs[old.job[row]]} has started on {machine} but not on {earlier}, which comes "
            f"before. {remedy}, or give it a start and an end on {machine} "
            f"from {time_text(now, shop.calendar)} on."
        )


def _check_overlaps(old: OldPlan, shop: Shop, now: float, rows: IntArray, group: IntArray) -> None:
    """Each of `rows` must end before the next starts, if both have the same `group`."""
    earlier, later = rows[:-1], rows[1:]
    start, end = old.start[later], old.end[earlier]
    overlaps = (start < end) & ~np.isclose(start, end, rtol=1e-12, atol=1e-9)
    for pair in np.flatnonzero(overlaps & (group[earlier] == group[later])):
        raise InputError(
            f"Two operations overlap: {_label(old, shop, later[pair])} starts at "
            f"{time_text(start[pair], shop.calendar)}, but {_label(old, shop, earlier[pair])} "
            f"ends only at {time_text(end[pair], shop.calendar)}. Correct that start or that end; "
            "what has not started yet needs a start and an end "
            f"from {time_text(now, shop.calendar)} on."
        )


def _label(old: OldPlan, shop: Shop, row: int) -> str:
    unit = f" {old.unit[row]}" if shop.units[old.machine[row]] > 1 else ""
    return old.label(row) + unit
