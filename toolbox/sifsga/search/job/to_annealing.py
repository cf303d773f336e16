"""A shop as the annealing reads it."""

import numpy as np

from sifsga.problems.jobshop.ticks import COUNT, NEW, TOTAL_WORKLOAD, JobTicks, owners
from sifsga.problems.objectives import INVENTORY_COST, MOVED, SETUP_TIME
from sifsga.problems.timing.working_time import TO_WORK, WorkingTime, convert_times, open_span_ends
from sifsga.search.job.kernels.annealing.calendars import ALWAYS_OPEN, SPAN, Calendars
from sifsga.search.job.kernels.annealing.graph import JOB, MODE, NODE, Graph
from sifsga.search.job.kernels.annealing.moves import KINDS
from sifsga.search.job.kernels.annealing.objectives import Shipping
from sifsga.search.job.kernels.annealing.order import OLD_TIMES, Order
from sifsga.search.job.kernels.annealing.search import STATISTICS, Scratch
from sifsga.search.job.measures import calendar_numbers
from sifsga.support.arrays import Array, IntArray

MOST_SPANS = 2_000_000
"""In all calendars together, at about ten a week."""


class AnnealingShop:
    """The arrays that all workers share. Calendars hold up to the time `horizon`."""

    def __init__(self, ticks: JobTicks, horizon: float) -> None:
        self._ticks = ticks
        self._boundaries = ticks.first_operation + np.arange(len(ticks.ready) + 1) + 1
        self.node_of = (np.arange(len(ticks.job)) + ticks.job + 2).astype(np.uint32)
        """The node of each operation."""
        self._first_ring = int(self._boundaries[-1]) + 1
        self.operation_of = np.zeros(self._first_ring, np.int32)
        self.operation_of[self.node_of] = np.arange(len(ticks.job))
        self._calendars, calendar_of = _calendars(ticks.working_time, horizon)
        self._jobs, self._arcs = self._job_records()
        self._modes = self._mode_records()
        self._nodes = self._node_records(calendar_of[ticks.machine])
        self._values = np.zeros(COUNT)
        self._values[SETUP_TIME] = ticks.fixed_setup_time
        self._values[MOVED] = ticks.fixed_moved
        self._values[TOTAL_WORKLOAD] = ticks.unit_workload.sum()

    def workspace(self) -> tuple[Graph, Scratch]:
        """What one worker writes to."""
        ticks = self._ticks
        graph = Graph(
            nodes=self._nodes.copy(),
            modes=self._modes,
            jobs=self._jobs,
            arcs=self._arcs,
            setups=ticks.setups,
            calendars=self._calendars,
            values=_apart(COUNT),
            saved=np.zeros(len(self._nodes) + 1, NODE),
            job_count=len(ticks.ready),
            operations=len(ticks.job),
            families=ticks.setups.shape[2],
            first_ring=self._first_ring,
            units=len(ticks.machine),
            has_setups=bool(ticks.has_setups),
            has_old_plan=bool((ticks.old_unit != NEW).any()),
        )
        size = len(ticks.job) + 1
        order = Order(
            nodes=np.zeros(size, np.uint32),
            before_move=np.zeros(size, np.uint32),
            stack=np.zeros(size, np.uint32),
            is_stale=np.zeros(size + 128, bool),
            old_times=np.zeros(size, OLD_TIMES),
            starts=np.zeros(size),
        )
        jobs = len(ticks.ready)
        batch_size = ticks.batch_size if INVENTORY_COST in ticks.columns else 0
        shipping = Shipping(batch_size, np.arange(jobs, dtype=np.uint32), np.zeros(jobs))
        path = np.zeros(size, np.uint32)
        return graph, Scratch(order, shipping, path, _apart(COUNT), np.zeros(2 * KINDS, STATISTICS))

    def clear(self, graph: Graph) -> None:
        """Empty all queues."""
        graph.nodes.view(np.uint8)[:] = self._nodes.view(np.uint8)
        graph.values[:] = self._values
        graph.saved["index"][0] = 0

    def _job_records(self) -> tuple[Array, IntArray]:
        ticks = self._ticks
        jobs = np.zeros(len(ticks.ready), JOB)
        for name in ("release", "deadline", "tardiness_rate", "inventory_rate"):
            jobs[name] = getattr(ticks, name)
        jobs["due"] = ticks.due if ticks.has_due_dates else np.inf
        jobs["boundary"] = self._boundaries[:-1]
        jobs["last"] = self._boundaries[1:] - 1
        follower = owners(ticks.first_after)
        keys = np.append(2 * follower, 2 * ticks.after + 1)
        order = keys.argsort(kind="stable")
        arcs = np.append(jobs["last"][ticks.after], jobs["boundary"][follower] + 1)[order]
        firsts = keys[order].searchsorted(np.arange(2 * len(jobs) + 1))
        jobs["afters"] = firsts[:-1:2]
        jobs["followers"] = firsts[1::2]
        jobs["arcs_end"] = firsts[2::2]
        return jobs, arcs.astype(np.uint32)

    def _mode_records(self) -> Array:
        ticks = self._ticks
        machine = ticks.machine[ticks.unit]
        has_own = ticks.own_setup >= 0
        table = ticks.setup_table[machine]
        modes = np.zeros(len(ticks.time), MODE)
        modes["time"] = ticks.time
        modes["ring"] = self._first_ring + ticks.unit
        modes["table"] = np.where(has_own | (table < 0), -1, table * ticks.setups[:1].size)
        modes["change"] = np.where(has_own, ticks.own_setup, ticks.change_time[machine])
        modes["first_change"] = np.where(has_own, ticks.own_setup, 0)
        return modes

    def _node_records(self, calendar_of_unit: IntArray) -> Array:
        ticks = self._ticks
        first_copy = self._first_ring + len(ticks.machine)
        nodes = np.zeros(first_copy + len(ticks.copy_ready), NODE)
        nodes["index"] = np.arange(len(nodes))
        nodes["end"][self._boundaries[:-1]] = ticks.ready

        rings = nodes[self._first_ring : first_copy]
        for name in ("previous", "next", "ring", "finger"):
            rings[name] = rings["index"]
        rings["end"] = rings["work"] = ticks.unit_ready
        for unit in np.flatnonzero((calendar_of_unit != ALWAYS_OPEN) & (ticks.unit_ready > 0)):
            ready = ticks.unit_ready[unit]
            rings["work"][unit] = convert_times(
                ticks.working_time, ticks.machine[unit], TO_WORK, ready
            )
        rings["calendar"] = calendar_of_unit
        rings["family"] = ticks.unit_family
        rings["workload"] = ticks.unit_workload

        copies = nodes[first_copy:]
        for name in ("tool_previous", "tool_next", "tool_ring", "finger"):
            copies[name] = copies["index"]
        copies["end"] = ticks.copy_ready

        is_old = ticks.old_unit >= 0
        old_ring = np.where(is_old, self._first_ring + ticks.old_unit, ticks.old_unit)
        previous = ticks.old_previous
        old_previous = np.where(previous >= 0, self.node_of[previous.clip(min=0)], 0)
        fields = {
            "is_operation": True,
            "job": ticks.job,
            "wait": ticks.wait,
            "family": ticks.family,
            "first_mode": ticks.first_mode[:-1],
            "modes": np.diff(ticks.first_mode),
            "is_last": self.node_of == self._jobs["last"][ticks.job],
            "first_copy": first_copy + ticks.first_copy[ticks.tool],
            "copies": np.append(np.diff(ticks.first_copy), 0)[ticks.tool],
            "has_other_arcs": ticks.tool >= 0,
            "old_ring": old_ring,
            "old_previous": np.where(is_old & (previous == -1), old_ring, old_previous),
        }
        for name, values in fields.items():
            nodes[name][self.node_of] = values
        nodes["has_other_arcs"][self._arcs] = True
        return nodes


def _apart(size: int) -> Array:
    """Zeros that share no cache line with another worker's."""
    return np.zeros(size + 32)[16:-16]


def _calendars(working_time: WorkingTime, horizon: float) -> tuple[Calendars, IntArray]:
    """The tables, and each machine's calendar."""
    calendar_of = calendar_numbers(working_time)
    numbers, examples = np.unique(calendar_of, return_index=True)
    examples = examples[numbers != ALWAYS_OPEN]
    horizon = min(max(horizon, 1e-9), working_time.week * MOST_SPANS / 10 / max(1, len(examples)))
    tables = [np.zeros(0, SPAN)]
    for machine in examples:
        work = float(convert_times(working_time, machine, TO_WORK, horizon))
        worked, closed_before = open_span_ends(working_time, machine, work)
        table = np.zeros(len(worked), SPAN)
        table["worked_before"][1:] = worked[:-1]
        table["closed_before"] = closed_before
        table["worked"] = np.append(worked[:-1], np.inf)
        table["closes"] = table["worked"] + closed_before
        tables.append(table)
    count = 1 + min(16 * max(map(len, tables)), MOST_SPANS // len(tables))
    times = np.arange(count) * (horizon / count * (1 - 1e-12))
    buckets = np.zeros((len(tables), count, 2), np.uint32)
    first = 0
    for rows, table in zip(buckets, tables, strict=True):
        rows[:, 0] = first + table["closes"].searchsorted(times)
        rows[:, 1] = first + table["worked"].searchsorted(times)
        first += len(table)
    tolerance = working_time.tolerance
    return Calendars(
        np.concatenate(tables), buckets, count, count / horizon, tolerance
    ), calendar_of
