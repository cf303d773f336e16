"""A shop as the tabu search reads it."""

import numpy as np

from sifsga.problems.jobshop.ticks import JobTicks
from sifsga.problems.objectives import MAKESPAN, MAX_TARDINESS
from sifsga.problems.timing.working_time import TO_WORK, convert_times
from sifsga.search.job.kernels.tabu.graph import BOUNDARY, NODE, Graph
from sifsga.search.job.kernels.tabu.neighbourhood import MOST_MODES, MOVE
from sifsga.search.job.kernels.tabu.search import TABLE_BITS, Memory
from sifsga.search.job.measures import Work, calendar_numbers, has_whole_times
from sifsga.search.kernels.lanes import aligned

LONGEST_PATH = 2**29


def path_column(ticks: JobTicks) -> int | None:
    """An objective that is a longest path in the tabu search's graph, if the shop has one."""
    if ticks.has_setups or len(ticks.after) or len(ticks.copy_ready):
        return None
    if np.isfinite(ticks.deadline).any():
        return None
    if ticks.working_time.always_open.all():
        return next((each for each in (MAKESPAN, MAX_TARDINESS) if each in ticks.columns), None)
    # With one calendar and no waits, the makespan is least when it is so in working time.
    has_one_calendar = (calendar_numbers(ticks.working_time) == 1).all() and not ticks.wait.any()
    return MAKESPAN if has_one_calendar and MAKESPAN in ticks.columns else None


class TabuShop:
    """The arrays that all workers share. Times are scaled and rounded if they must be."""

    def __init__(self, ticks: JobTicks, work: Work, column: int) -> None:
        jobs = len(ticks.ready)
        self.units = len(ticks.machine)
        self.node_of = (np.arange(len(ticks.job)) + ticks.job + 1).astype(np.uint32)
        """The node of each operation."""
        boundaries = ticks.first_operation + np.arange(jobs + 1)
        self.first_ring = int(boundaries[-1]) + 1
        self.operation_of = np.zeros(self.first_ring, np.int32)
        self.operation_of[self.node_of] = np.arange(len(ticks.job))

        ready = np.append(ticks.ready, ticks.unit_ready)
        if not ticks.working_time.always_open.all():
            ready = convert_times(ticks.working_time, 0, TO_WORK, ready)
        total = np.maximum.reduceat(ticks.time, ticks.first_mode[:-1]).sum() + ticks.wait.sum()
        horizon = ready.max() + total
        delivery = np.zeros(jobs)
        self.offset = 0.0
        """What a longest path is longer by than the objective."""
        if column != MAKESPAN:
            self.offset = min(ticks.due.max(), horizon)
            delivery = np.maximum(0, self.offset - ticks.due)
        horizon += delivery.max()
        self.is_exact = has_whole_times(ticks) and horizon < LONGEST_PATH
        scale = 1 if self.is_exact else LONGEST_PATH / max(horizon, 1e-9)

        self.nodes = np.zeros(self.first_ring + self.units, NODE)
        self.nodes["position"] = BOUNDARY
        self.nodes["end"][boundaries[:-1]] = np.rint(ready[:jobs] * scale)
        self.nodes["end"][self.first_ring :] = np.rint(ready[jobs:] * scale)
        self.nodes["tail"][boundaries[1:]] = np.rint(delivery * scale)
        self.nodes["wait"][self.node_of] = np.rint(ticks.wait * scale)
        self.route_tails = np.zeros(self.first_ring, np.int32)
        """For each operation's node, the least path from its start along its job's route."""
        self.route_tails[self.node_of] = (work.time + work.after + delivery[ticks.job]) * scale
        counts = np.zeros(self.first_ring + 1, np.int64)
        counts[self.node_of + 1] = np.diff(ticks.first_mode)
        self._first_mode = counts.cumsum().astype(np.uint32)
        self._mode_unit = ticks.unit.astype(np.uint32)
        self._mode_time = np.rint(ticks.time * scale).astype(np.int32)
        self._most_moves = int((counts.clip(max=MOST_MODES) + 4).sum())
        self.has_choice = len(ticks.time) > len(ticks.job)

    def workspace(self) -> tuple[Graph, Memory]:
        """What one worker writes to."""
        nodes = aligned(self.nodes.shape, NODE)
        nodes[:] = self.nodes
        graph = Graph(
            nodes=nodes,
            first_mode=self._first_mode,
            mode_unit=self._mode_unit,
            mode_time=self._mode_time,
            units=self.units,
            has_choice=self.has_choice,
            first_ring=self.first_ring,
            fronts=np.zeros(self.units, np.uint32),
            entries=np.zeros(len(nodes), np.uint32),
            deferred=np.zeros(len(nodes), np.uint32),
        )
        memory = Memory(
            moves=np.empty(self._most_moves, MOVE),
            keys=np.empty(self._most_moves, np.int64),
            cursors=np.zeros(self.units, np.uint32),
            tabu=np.zeros(2**TABLE_BITS, np.int32),
            order=np.zeros(len(nodes), np.uint32),
        )
        return graph, memory
