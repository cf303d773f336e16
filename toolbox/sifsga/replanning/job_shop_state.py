"""Hand what an old plan has started, and its queues, to the job-shop kernels."""

import numpy as np

from sifsga.problems.jobshop.schedules import Placements
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.jobshop.shop_state import JobShopState, Queued
from sifsga.problems.operation_table import OperationTable, indices_of, values_at
from sifsga.problems.remaining.shop_state import MachineState, StartedOperations
from sifsga.replanning.matching import UNMATCHED
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.working_time import round_times, time_unit_ratio
from sifsga.support.arrays import FloatArray, IntArray


def job_shop_state(
    old: OldPlan,
    shop: JobShop,
    now: float,
    queued: Queued,
    started: StartedOperations,
    machines: tuple[MachineState, ...],
) -> JobShopState:
    """The state of a shop for which `freeze` has given `started` and `machines`."""
    order = indices_of(old.jobs, shop.jobs)
    operation = old.rows_in(shop.route_table())
    by_time = np.lexsort((started["operation"], started["end"], started["start"]))
    columns = started | {"machine": started["stage"]}
    return JobShopState(
        now,
        order[order >= 0],
        machines,
        started["operation"][by_time],
        Placements._make(columns[name][by_time] for name in Placements._fields),
        _ready_after_dropped_steps(old, shop, now, operation),
        queued,
    )


def _ready_after_dropped_steps(
    old: OldPlan, shop: JobShop, now: float, operation: IntArray
) -> FloatArray:
    """A finished step may have left the file while its job still cools. Only the old shop knows."""
    ready = np.zeros(len(shop.jobs))
    if not isinstance(old.shop, JobShop):
        return ready
    if isinstance(old.state, JobShopState) and old.now <= now:
        ready = values_at(old.state.ready, indices_of(shop.jobs, old.shop.jobs), 0)
    job = old.job_in(shop.jobs)
    rows = np.flatnonzero((operation < 0) & (job >= 0) & (old.start < now))
    if len(rows):
        labels = [label.removeprefix(UNMATCHED) for label in np.asarray(old.labels)[rows]]
        dropped = OperationTable(old.jobs, (), old.job[rows], rows, labels=np.array(labels, object))
        waits = np.array([each.wait for route in old.shop.routes for each in route])
        wait = values_at(waits, dropped.rows_in(old.shop.route_table()), 0)
        wait *= time_unit_ratio(old.shop.time_unit, shop.time_unit)
        np.maximum.at(ready, job[rows], round_times(old.end[rows].clip(max=now) + wait))
    return ready
