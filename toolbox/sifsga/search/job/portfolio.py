"""Which heuristics a job shop gets, their shares of the budget, and whose task is next."""

import random

from sifsga.problems.jobshop.ticks import JobTicks
from sifsga.search.budget import Budget
from sifsga.search.front import Front
from sifsga.search.job.goals import Focus
from sifsga.search.job.methods.annealing import Annealing
from sifsga.search.job.methods.construction import Construction
from sifsga.search.job.methods.method import Method
from sifsga.search.job.methods.tabu_search import TabuSearch
from sifsga.search.job.methods.windows import ROLLING_WIDTH, WindowedTabuSearch
from sifsga.search.job.to_tabu import path_column
from sifsga.search.job.views import JobViews
from sifsga.search.kernels import archive
from sifsga.search.task import Task


def method_shares(ticks: JobTicks) -> dict[type[Method], float]:
    """The methods that improve a shop's first solutions, each with its share of the budget."""
    if path_column(ticks) is None:
        return {Annealing: 1.0}
    tabu = WindowedTabuSearch if len(ticks.job) > ROLLING_WIDTH else TabuSearch
    if len(ticks.columns) == 1:
        return {tabu: 1.0}
    share = 0.3 / len(ticks.columns)
    return {tabu: share, Annealing: 1 - share}


class Portfolio:
    """The planner. It builds first solutions, and then serves the method furthest behind."""

    def __init__(
        self, views: JobViews, front: Front, budget: Budget, seed: int, focus: Focus | None
    ) -> None:
        self._views = views
        self._front = front
        self._budget = budget
        self._rng = random.Random(seed)
        common = views, front, budget, self._rng, focus
        self._construction = Construction(*common)
        self._constructing = 0
        self.is_solved = self._is_at_bounds()
        """Whether the front is one point, at which every objective is at its lower bound."""
        self._shares = {kind(*common): share for kind, share in method_shares(views.ticks).items()}

    def plan(self) -> Task | None:
        left = self._budget.left
        if left <= 0 or self.is_solved:
            return None
        method: Method = self._construction
        task = method.plan(0.0)
        if task:
            self._constructing += 1
        elif not self._constructing:
            active = {each: share for each, share in self._shares.items() if not each.is_done}
            method = min(active, key=self._lead)
            task = method.plan(active[method] / sum(active.values()))
        if task:
            task.method = method.name
            task.seed = self._rng.getrandbits(62)
            task.quota = int(min(task.quota, left))
            self._budget.reserve(task)
        return task

    def collect(self, task: Task) -> None:
        self._front.add(task.found)
        self.is_solved = self._is_at_bounds()
        self._budget.charge(task)
        self._constructing -= task.method == self._construction.name
        for method in self._shares:
            if method.name == task.method:
                method.collect(task)

    def _lead(self, method: Method) -> float:
        return self._budget.share_used(method.name) / self._shares[method]

    def _is_at_bounds(self) -> bool:
        bounds = self._views.lower_bounds[self._views.columns]
        is_one_point = not archive.extent(self._front.archive).any()
        return is_one_point and bool((self._front.ideal <= bounds).all())
