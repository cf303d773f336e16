"""A job shop's state at the moment of replanning, and the ticks of the operations that are left."""

from typing import NamedTuple

import numpy as np

from sifsga.problems.jobshop.schedules import Placements
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.jobshop.ticks import (
    GONE,
    NEW,
    JobTicks,
    first_indices,
    owners,
    with_kernel_types,
)
from sifsga.problems.jobshop.to_ticks import to_job_ticks
from sifsga.problems.remaining.shop_state import MachineState
from sifsga.problems.timing.scaling import in_ticks
from sifsga.support.arrays import BoolArray, FloatArray, IntArray


class Queued(NamedTuple):
    """The operations that are in both plans and have not started, in the old plan's order.

    Attributes:
        operation: The index in today's shop.
        machine: Where the old plan had it.
        unit: On which of that machine's units, from 1.
        start: When it was to start.
    """

    operation: IntArray
    machine: IntArray
    unit: IntArray
    start: FloatArray


class JobShopState(NamedTuple):
    """What a replan of a job shop starts from. Times are in the shop's time unit.

    Attributes:
        now: The moment of replanning.
        order: The old plan's jobs, as indices, without those that are gone.
        machines: The state of every unit, machine by machine.
        started: The operations that have started, in that order. They begin their routes.
        placements: Where and when each of them runs.
        ready: For each job, when the finished steps that have left its route let it go on.
        queued: The old plan's other operations.
    """

    now: float
    order: IntArray
    machines: tuple[MachineState, ...]
    started: IntArray
    placements: Placements
    ready: FloatArray
    queued: Queued


def remaining_ticks(shop: JobShop, state: JobShopState) -> JobTicks:
    """The shop of the operations that have not started, with what the others leave behind."""
    started, rows = state.started, state.placements
    unit_times = np.array([(unit.free, unit.setup + unit.wasted) for unit in state.machines])
    times = np.array([rows.end, rows.work, rows.setup])
    families = [unit.family for unit in state.machines]
    ticks = to_job_ticks(shop, unit_times, times, state.ready, set_up_for=families)
    free, unused_setups = in_ticks(unit_times, ticks.per_time).T
    end, work, setup = in_ticks(times, ticks.per_time)

    ready = in_ticks(state.ready, ticks.per_time)
    np.maximum.at(ready, ticks.job[started], end + ticks.wait[started])
    is_under_way = np.bincount(ticks.job[started], minlength=len(ready)) > 0
    copy_ready = ticks.copy_ready.copy()
    for tool in np.setdiff1d(ticks.tool[started], -1).tolist():
        copies = copy_ready[slice(*ticks.first_copy[tool : tool + 2])]
        latest = np.sort(end[ticks.tool[started] == tool])[-len(copies) :]
        copies[: len(latest)] = latest
    old_unit = np.full(len(ticks.job), NEW)
    old_unit[state.queued.operation] = _unit_numbers(shop, *state.queued[1:3])

    # A unit that is gone has no modes, but its work still counts.
    unit = _unit_numbers(shop, rows.machine, rows.unit)
    pairs = np.column_stack((rows.machine, rows.unit))[unit == GONE]
    gone, which = np.unique(pairs, axis=0, return_inverse=True)
    unit[unit == GONE] = len(free) + which.ravel()
    is_prepared = np.array([each.prepared is not None for each in state.machines])
    ticks = ticks._replace(
        ready=np.where(is_under_way, ready, np.maximum(ready, ticks.ready)),
        old_unit=old_unit,
        old_previous=previous_on_unit(state.queued.operation, old_unit),
        machine=np.append(ticks.machine, gone[:, 0]),
        unit_ready=np.pad(free, (0, len(gone))),
        unit_family=np.pad(np.where(is_prepared, -1, 1) * ticks.unit_family, (0, len(gone))),
        unit_workload=np.bincount(unit, work, len(free) + len(gone)).astype(float),
        copy_ready=copy_ready,
        fixed_setup_time=float(setup.sum() + unused_setups.sum()),
    )
    return without_operations(ticks, np.isin(np.arange(len(ticks.job)), started))


def without_operations(ticks: JobTicks, is_fixed: BoolArray) -> JobTicks:
    """The shop without some operations, which begin their routes and their units' queues.

    Its ready times, families and totals must already be those after them.
    """
    is_left = ~is_fixed
    counts = np.bincount(ticks.job[is_left], minlength=len(ticks.ready))
    follower = owners(ticks.first_after)
    still_waits = (counts == np.diff(ticks.first_operation))[follower]
    is_over = counts[ticks.after] == 0
    ready = ticks.ready.copy()
    settled = still_waits & is_over
    np.maximum.at(ready, follower[settled], ticks.ready[ticks.after[settled]])
    is_open = still_waits & ~is_over
    new_index = np.append(np.where(is_left, is_left.cumsum() - 1, -1), -1)
    is_mode_left = is_left[owners(ticks.first_mode)]
    by_operation = ("job", "wait", "tool", "family", "old_unit")
    smaller = ticks._replace(
        first_operation=first_indices(counts),
        ready=ready,
        first_after=first_indices(np.bincount(follower[is_open], minlength=len(ready))),
        after=ticks.after[is_open],
        first_mode=first_indices(np.diff(ticks.first_mode)[is_left]),
        old_previous=new_index[ticks.old_previous[is_left]],
        **{name: getattr(ticks, name)[is_left] for name in by_operation},
        **{name: getattr(ticks, name)[is_mode_left] for name in ("unit", "time", "own_setup")},
    )
    return with_kernel_types(smaller)


def previous_on_unit(operations: IntArray, unit: IntArray) -> IntArray:
    """For each operation of a shop, the one before it on its `unit` among these; -1 if none."""
    previous = np.full(len(unit), -1)
    by_unit = operations[unit[operations].argsort(kind="stable")]
    follows = np.diff(unit[by_unit]) == 0
    previous[by_unit[1:][follows]] = by_unit[:-1][follows]
    return previous


def _unit_numbers(shop: JobShop, machine: IntArray, unit: IntArray) -> IntArray:
    """The kernels' number of each machine's unit, or `GONE`."""
    exists = unit <= np.array(shop.units)[machine]
    return np.where(exists, first_indices(shop.units)[machine] + unit - 1, GONE)
