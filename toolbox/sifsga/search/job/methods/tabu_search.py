"""Tabu search in a small population, whose members are recombined by path relinking.

This follows TS/PR (Peng, Lü and Cheng 2015). A child must keep a distance from better members that
shrinks as the budget is spent (Constantino and Segura 2022).
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from sifsga.search.job.kernels.tabu.search import Settings, tabu_search
from sifsga.search.job.methods.method import Method
from sifsga.search.job.views import Solution
from sifsga.search.job.worker import Worker
from sifsga.search.kernels.archive import Points
from sifsga.search.kernels.workspace import SPENT
from sifsga.search.task import Task
from sifsga.support.arrays import IntArray


class Member(NamedTuple):
    """A solution that a tabu search has ended with."""

    length: int
    solution: Solution
    positions: IntArray
    """Of each operation in the order, which is by time."""
    places: IntArray
    """Of each operation in its queue."""


@dataclass(kw_only=True, eq=False)
class TabuTask(Task):
    """A tabu search from one solution, in each of some windows."""

    start: Solution
    settings: list[Settings]
    member: Member = field(init=False)

    def search(self, worker: Worker) -> Points:
        views = worker.views
        shop = views.tabu
        graph, memory = worker.tabu
        order = shop.node_of[self.start.operations]
        modes = np.zeros(shop.first_ring, np.uint32)
        modes[shop.node_of] = self.start.modes
        whole = self.settings[0]._replace(first=0, end=len(order), iterations=0)
        worker.work.counters[SPENT] += 1
        for settings in self.settings:
            tabu_search(worker.work, graph, memory, settings, order, modes)
            length = tabu_search(worker.work, graph, memory, whole, order, modes)
            # Sort by the middle of the span in which each operation may lie.
            times = graph.nodes["end"][order] - graph.nodes["tail"][order]
            order = order[times.argsort(kind="stable")]
            if length <= settings.target or worker.work.halt[0]:
                break
        solution = Solution(shop.operation_of[order], modes[shop.node_of])
        units = views.ticks.unit[solution.modes]
        by_unit = solution.operations[units[solution.operations].argsort(kind="stable")]
        places = _inverse(by_unit)
        places -= units[by_unit].searchsorted(units)
        self.member = Member(length, solution, _inverse(solution.operations), places)
        return views.scored(*solution)


def _inverse(order: IntArray) -> IntArray:
    positions = np.empty(len(order), np.int64)
    positions[order] = np.arange(len(order))
    return positions


class TabuSearch(Method):
    """Minimises the makespan or the maximum tardiness."""

    def __post_init__(self) -> None:
        super().__post_init__()
        views = self.views
        self._members: list[Member] = []
        self._running = 0
        self._first_distance = 0.0
        self._target = int(views.tabu.offset)
        is_in_ticks = views.tabu.is_exact and views.ticks.working_time.always_open.all()
        self._target = int(
            (views.tabu.offset + views.lower_bounds[views.path_column]) * is_in_ticks
        )
        self._size = 0
        self._spent = 0

    def plan(self, share: float) -> Task | None:
        if self._running >= self.budget.parallel_runs:
            return None
        operations = self.views.operations
        if self.budget.seconds and not self._spent:
            size, iterations = 1, 200  # to measure the speed
        else:
            total = self.budget.evaluations_for(self.name, share)
            sweeps = total / operations
            size = int(np.clip(10 * (sweeps / 40_000) ** 0.5, 1, 30))
            iterations = int(min(total / (20 * size), 1000 * operations)) + 1
        self._size = size
        self._running += 1
        if size < 3:
            start = self._best_on_front()
        elif len(self._members) + self._running <= size or len(self._members) < 2:
            start = self._shaken(self._best_on_front()) if self._members else self._best_on_front()
        else:
            start = self._between(*self.rng.sample(self._members, 2))
        settings = self._settings(iterations)
        quota = sum(each.iterations for each in settings)
        return TabuTask(quota=quota, start=start, settings=settings)

    def collect(self, task: Task) -> None:
        assert isinstance(task, TabuTask)
        self._running -= 1
        self._spent += task.spent
        self._admit(task.member)
        self.is_done = self._members[0].length <= self._target and len(self.views.columns) > 1

    def _settings(self, iterations: int) -> list[Settings]:
        operations = self.views.operations
        rng = self.rng
        settings = Settings(
            first=0,
            end=operations,
            iterations=iterations,
            target=self._target,
            tenure=4,
            tenure_spread=3,
            unit_tenure=10,
            workload_penalty=rng.choice((0.0, 0.25, 0.5, 1.0)),
        )
        width = 1500
        if operations < 2 * width:
            return [settings]
        each = 2000
        windows = []
        for _ in range(iterations // each + 1):
            first = rng.randrange(-width // 2, operations - width // 2)
            first = min(max(first, 0), operations - width)
            windows.append(settings._replace(first=first, end=first + width, iterations=each))
        return windows

    def _best_on_front(self) -> Solution:
        if self._members and len(self.views.columns) == 1:
            return self._members[0].solution
        weights = np.where(self.views.columns == self.views.path_column, 1.0, 0.0)
        return Solution.of(self.front.best(weights[None]).sequences[0])

    def _shaken(self, solution: Solution) -> Solution:
        """The solution with each job shifted by a random number of positions."""
        ticks = self.views.ticks
        reach = 0.5 * self.views.operations
        shifts = np.array([self.rng.random() * reach for _ in ticks.ready])
        keys = _inverse(solution.operations) + shifts[ticks.job]
        return Solution(keys.argsort(kind="stable"), solution.modes)

    def _between(self, one: Member, other: Member) -> Solution:
        """A solution on a path from one to the other. It keeps every order that both have."""
        share = self.rng.uniform(0.3, 0.5)
        keys = (1 - share) * one.positions + share * other.positions
        draws = np.frombuffer(self.rng.randbytes(len(keys)), np.uint8)
        modes = np.where(draws < 256 * share, other.solution.modes, one.solution.modes)
        return Solution(keys.argsort(kind="stable"), modes)

    def _admit(self, child: Member) -> None:
        """Add a child. If that makes too many, drop the worst that is too near a better one."""
        members = self._members
        members.insert(sum(member.length < child.length for member in members), child)
        while len(members) > self._size:
            places = np.array([member.places for member in members])
            modes = np.array([member.solution.modes for member in members])
            nearest = [np.inf]
            for row in range(1, len(members)):
                shifts = np.abs(places[:row] - places[row])
                if self.views.has_choice:
                    shifts = np.where(modes[:row] == modes[row], shifts, 3)
                nearest.append(shifts.sum(axis=1).min())
            self._first_distance = self._first_distance or float(np.mean(nearest[1:]))
            least = self._first_distance * (0.4 * (1 - self.budget.progress()) + 0.01)
            del members[int(np.argmin(nearest)) if min(nearest) < least else -1]
