"""Convert a job shop's solutions, schedules and shop state to JSON values, and back.

Each `_from_json` raises one of `DAMAGE_ERRORS` for data that would be unsafe in the kernels.
"""

from typing import Any

import numpy as np

from sifsga.problems.features import MOST_UNITS
from sifsga.problems.jobshop.encoding import encode
from sifsga.problems.jobshop.naming import modes_named, operations_named
from sifsga.problems.jobshop.schedules import Placements, in_order_of_jobs, operation_indices
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.jobshop.shop_state import JobShopState, Queued
from sifsga.problems.remaining.shop_state import MachineState
from sifsga.problems.schedule import Schedule, ScheduledJobs
from sifsga.problems.shop import Shop
from sifsga.support.arrays import Array, IntArray

_COLUMNS = (*Placements._fields, "turn")


def solution_from_json(stored: dict[str, Any], shop: JobShop, started: IntArray) -> IntArray:
    """A point of the front. The operations that had `started` may be on any machine."""
    operations = operations_named(shop, stored["sequence"])
    modes = modes_named(shop, operations, list(stored["machines"]), stored.get("units"), started)
    return encode(shop.ticks, operations, modes)


def schedule_as_json(schedule: Schedule) -> dict[str, Any]:
    """The columns of the jobs in their order, and of the operations in the shop's order."""
    rows = operation_indices(schedule).argsort()
    jobs = schedule.jobs._asdict()
    return {
        "now": schedule.now,
        "moved": None if schedule.moved is None else np.flatnonzero(schedule.moved[rows]),
        "jobs": {name: column for name, column in jobs.items() if name not in ("start", "due")},
        "operations": {name: getattr(schedule, name)[rows] for name in _COLUMNS},
    }


def schedule_from_json(stored: dict[str, Any], shop: JobShop) -> Schedule:
    """The inverse of `schedule_as_json`."""
    count = shop.size // 2
    rows = checked_columns({name: stored["operations"][name] for name in _COLUMNS}, shop, count)
    given = {name: cells for name, cells in stored["jobs"].items() if cells is not None}
    columns = checked_columns(given, shop, len(shop.jobs))
    job = columns["job"]
    if len(np.unique(job)) < len(job):
        raise ValueError("job")
    columns["start"] = rows["start"][shop.ticks.first_operation[job]]
    undated: dict[str, Any] = {"due": None, "lateness": None}
    jobs = ScheduledJobs(**columns | (undated if shop.due is None else {"due": shop.due[job]}))
    now = None if stored["now"] is None else float(stored["now"])
    if now is not None:
        rows["moved"] = np.isin(np.arange(count), stored["moved"])
    return in_order_of_jobs(shop, jobs, rows, now)


def state_as_json(state: JobShopState) -> dict[str, Any]:
    """The parts of the key `replan` that a flow shop's has in another form, or lacks."""
    return {
        "started": {"operation": state.started, **state.placements._asdict()},
        "ready": state.ready,
        "queued": state.queued._asdict(),
    }


def state_from_json(
    stored: dict[str, Any], shop: JobShop, order: IntArray, machines: tuple[MachineState, ...]
) -> JobShopState:
    """The inverse of `state_as_json`."""
    columns = checked_columns(stored["started"], shop, len(stored["started"]["operation"]))
    started = columns.pop("operation")
    queued = Queued(**checked_columns(stored["queued"], shop, len(stored["queued"]["operation"])))
    ready = checked_columns({"ready": stored["ready"]}, shop, len(shop.jobs))["ready"]
    known = np.concatenate((started, queued.operation))
    later_steps = np.setdiff1d(started, shop.ticks.first_operation)
    if len(np.unique(known)) < len(known) or not np.isin(later_steps - 1, started).all():
        raise ValueError("The shop state does not fit the shop.")
    placements = Placements(**columns)
    return JobShopState(float(stored["now"]), order, machines, started, placements, ready, queued)


def checked_columns(stored: dict[str, Any], shop: Shop, count: int) -> dict[str, Array]:
    """Arrays of `count` finite numbers. Those that are indices must be in range."""
    operations = len(shop.route_table().job)
    ranges = {
        "job": (0, len(shop.jobs) - 1),
        "jobs": (0, len(shop.jobs) - 1),
        "operation": (0, operations - 1),
        "turn": (0, operations - 1),
        "machine": (0, len(shop.machines) - 1),
        "unit": (1, max(MOST_UNITS, len(shop.jobs))),
        "batch": (1, len(shop.jobs)),
    }
    columns = {}
    for name, cells in stored.items():
        column = np.array(cells, np.int32 if name in ranges else float)
        least, most = ranges.get(name, (-1e300, 1e300))
        if column.shape != (count,) or not ((column >= least) & (column <= most)).all():
            raise ValueError(name)
        columns[name] = column
    return columns
