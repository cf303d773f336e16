"""Iterated greedy and tour search: each minimises one maximum, with very cheap moves."""

from abc import abstractmethod
from collections import deque
from dataclasses import dataclass, field

import numpy as np

from sifsga.problems.objectives import MAKESPAN, MAX_TARDINESS
from sifsga.search.flow.kernels.iterated_greedy import (
    BEST,
    GreedyState,
    iterated_greedy,
    make_greedy_state,
)
from sifsga.search.flow.kernels.tour_search import (
    TourState,
    best_sequence,
    make_tour_state,
    search_tours,
)
from sifsga.search.flow.methods.method import Method
from sifsga.search.flow.worker import Worker
from sifsga.search.kernels.archive import JOB, Points
from sifsga.search.kernels.lanes import WIDTH
from sifsga.search.task import Task
from sifsga.support.arrays import IntArray

RUN_SHARE = 0.03
"""The share of the budget after which a run ends, and a new one starts from the front's best."""


@dataclass(kw_only=True, eq=False)
class _RunTask(Task):
    """The next part of a run. The same task is planned again until the run ends."""

    run_evaluations: int = 0
    """The evaluations that the run has left."""


@dataclass(kw_only=True, eq=False)
class GreedyTask(_RunTask):
    """Go on with a run of iterated greedy."""

    state: GreedyState
    delivery_times: IntArray

    def search(self, worker: Worker) -> Points:
        views = worker.views
        assert views.lane_shop and views.insertion_tables
        worker.insertions.delivery_times[: views.jobs] = self.delivery_times
        iterated_greedy(
            worker.work,
            views.lane_shop,
            views.features,
            views.insertion_tables,
            worker.insertions,
            self.state,
        )
        return worker.scored(self.state.sequences[[BEST]])


@dataclass(kw_only=True, eq=False)
class TourTask(_RunTask):
    """Go on with a run of tour search."""

    state: TourState

    def search(self, worker: Worker) -> Points:
        assert worker.views.tour_graph
        search_tours(worker.work, worker.views.tour_graph, self.state)
        return worker.scored(best_sequence(self.state).astype(JOB)[None])


@dataclass(eq=False)
class _IteratedSearch(Method):
    """A method whose runs pause after each task."""

    _paused: deque[_RunTask] = field(default_factory=deque)

    def min_quota(self) -> int:
        return max(2 * WIDTH * self.jobs, 1000)

    @abstractmethod
    def new_run(self, change: float) -> _RunTask:
        """A run's first task. `change` is a move's typical change of the lanes' makespan."""

    def plan(self, share: float) -> Task:
        if self._paused:
            return self._paused.popleft()
        views = self.views
        assert views.lane_shop
        change = views.typical_changes[MAKESPAN] / views.lane_shop.factors[MAKESPAN]
        task = self.new_run(float(change))
        run_share = RUN_SHARE / len(self.columns) ** 2
        task.run_evaluations = self.budget.evaluations_for(self.name, run_share)
        return task

    def collect(self, task: Task) -> None:
        assert isinstance(task, _RunTask)
        if task.run_evaluations > task.spent > 0:
            task.run_evaluations -= task.spent
            task.quota = self.task_quota()
            self._paused.append(task)


class IteratedGreedy(_IteratedSearch):
    """Iterated greedy (Ruiz and Stützle 2007) for the makespan or the maximum tardiness."""

    def new_run(self, change: float) -> _RunTask:
        assert self.views.lane_shop
        delivery_times = self.views.lane_shop.delivery_times
        removals = [2, 3, 4]
        if MAKESPAN in self.columns and (
            MAX_TARDINESS not in self.columns or self.rng.random() < 0.6
        ):
            start = self.best_makespan()
            delivery_times = np.zeros_like(delivery_times)
            temperatures = [2]
            if self.views.features:
                temperatures = [2, 5]
                removals = [3, 4, 6, 8]
        else:
            direction = np.where(self.columns == MAX_TARDINESS, 1.0, 1e-3)[None]
            start = self.front.best(self.directions.weights(direction))
            # High, since few jobs decide the maximum tardiness and most moves change nothing.
            temperatures = [8, 15]
        temperature = self.rng.choice(temperatures) * change
        state = make_greedy_state(start.sequences[0], temperature, self.rng.choice(removals))
        return GreedyTask(quota=self.task_quota(), state=state, delivery_times=delivery_times)


class TourSearch(_IteratedSearch):
    """Iterated local search for a makespan that is the length of a tour, as in a no-wait shop."""

    def new_run(self, change: float) -> _RunTask:
        assert self.views.tour_graph
        state = make_tour_state(
            self.views.tour_graph, self.best_makespan().sequences[0], 3 * change
        )
        return TourTask(quota=self.task_quota(), state=state)
