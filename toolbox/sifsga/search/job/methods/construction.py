"""First solutions: by dispatching rules, and by inserting operations into gaps."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sifsga.problems.jobshop.dispatching import dispatch
from sifsga.problems.jobshop.ticks import MAX_WORKLOAD, TOTAL_WORKLOAD
from sifsga.problems.objectives import FLOW_TIME, MAKESPAN, SETUP_TIME, TARDINESS_COST
from sifsga.search.job.kernels.annealing.placing import Preference
from sifsga.search.job.kernels.annealing.search import insert_all
from sifsga.search.job.methods.method import Method
from sifsga.search.job.spreading import stretched_times
from sifsga.search.job.views import JobViews
from sifsga.search.job.worker import Worker
from sifsga.search.kernels.archive import Points
from sifsga.search.kernels.workspace import SPENT
from sifsga.search.task import Task
from sifsga.support.arrays import FloatArray

PLACES_TRIED = 20_000_000
"""The most that one insertion of all operations looks at."""
MOST_SHARE = 0.4
"""Of the budget. Only a huge shop or a tiny budget leaves rules untried."""


@dataclass(kw_only=True, eq=False)
class DispatchTask(Task):
    """Dispatch by a priority for each job."""

    priority: FloatArray

    def search(self, worker: Worker) -> Points:
        worker.work.counters[SPENT] += 1
        return worker.views.scored(*dispatch(worker.views.ticks, self.priority))


@dataclass(kw_only=True, eq=False)
class InsertionTask(Task):
    """Insert the operations in the order of their keys, which must not fall along a route."""

    keys: FloatArray
    work_weight: float

    def search(self, worker: Worker) -> Points:
        worker.work.counters[SPENT] += 1
        views = worker.views
        shop = views.annealing
        graph, _ = worker.annealing
        shop.clear(graph)
        order = _obeying_after(views, self.keys).argsort(kind="stable")
        places = max(8, PLACES_TRIED // len(views.ticks.time))
        preference = Preference(np.inf, float(self.work_weight), 1000, places, 0)
        insert_all(
            graph, shop.node_of[order], preference, *np.zeros((2, len(graph.nodes)), np.uint32)
        )
        # An operation that takes no time stays behind one that ends with it.
        ends = graph.nodes["end"][shop.node_of]
        ends -= (graph.nodes["time"][shop.node_of] > 0) * graph.calendars.tolerance
        operations = order[ends[order].argsort(kind="stable")]
        return views.scored(operations, graph.nodes["mode"][shop.node_of])


def _obeying_after(views: JobViews, keys: FloatArray) -> FloatArray:
    """Ranks by the keys, raised so that a job's lie above those of the jobs that it comes after."""
    ticks = views.ticks
    if not len(ticks.after):
        return keys
    ranks = keys.argsort(kind="stable").argsort().astype(float)
    first = ticks.first_operation
    order = views.file_order.operations
    for job in ticks.job[order[order == first[ticks.job[order]]]].tolist():
        earlier = ticks.after[ticks.first_after[job] : ticks.first_after[job + 1]]
        if len(earlier):
            own = ranks[first[job] : first[job + 1]]
            own[:] = np.maximum(own, ranks[first[earlier + 1] - 1].max() + 1e-5)
    return ranks


class Construction(Method):
    """One task for each rule that suits the objectives."""

    def __post_init__(self) -> None:
        super().__post_init__()
        self._tasks = self._all_tasks()

    def plan(self, share: float) -> Task | None:
        return next(self._tasks, None) if self.budget.progress() < MOST_SHARE else None

    def _all_tasks(self) -> Iterator[Task]:
        views = self.views
        ticks = views.ticks
        work = views.work
        columns = set(views.columns.tolist())
        weights = [0.0]
        if views.has_choice or ticks.has_setups:
            weights = [1.0, 4.0]
        if columns & {SETUP_TIME, TOTAL_WORKLOAD, MAX_WORKLOAD}:
            weights += [16.0, 1000.0]

        priorities = []
        if ticks.has_due_dates and columns - {MAKESPAN, FLOW_TIME}:
            priorities += [ticks.due, ticks.due - work.of_job]
        if TARDINESS_COST in columns:
            rate = np.maximum(ticks.tardiness_rate, 1e-9 * ticks.tardiness_rate.max() + 1e-300)
            priorities += [ticks.ready + np.maximum(ticks.due - ticks.ready, work.of_job) / rate]
        if columns != {MAKESPAN}:
            priorities += [ticks.ready + work.of_job]
        if MAKESPAN in columns:
            priorities += [-work.of_job, self._around_bottleneck()]
            yield InsertionTask(quota=1, keys=stretched_times(views), work_weight=weights[0])
        for priority in priorities:
            yield DispatchTask(quota=1, priority=priority)
            # A job with a deadline goes first, and no later insertion delays it.
            keys = np.where(np.isfinite(ticks.deadline), priority.min() - 1, priority)[ticks.job]
            for weight in weights:
                yield InsertionTask(quota=1, keys=keys, work_weight=weight)

    def _around_bottleneck(self) -> FloatArray:
        """A priority by Johnson's rule, on each job's work before and after the busiest machine."""
        ticks = self.views.ticks
        work = self.views.work
        machine = ticks.machine[ticks.unit[self.views.file_order.modes]]
        units = np.bincount(ticks.machine).clip(min=1)
        busiest = (np.bincount(machine, work.time, len(units)) / units).argmax()
        visits = machine == busiest
        before = work.of_job.copy()
        after = work.of_job.copy()
        np.minimum.at(before, ticks.job[visits], work.before[visits])
        np.minimum.at(after, ticks.job[visits], work.after[visits])
        return np.where(before < after, before, 2 * work.of_job.max() - after)
