"""The base class of the solver's heuristics."""

import random
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from sifsga.problems.objectives import MAKESPAN
from sifsga.search.budget import Budget
from sifsga.search.directions import Directions
from sifsga.search.flow.shop_views import ShopViews
from sifsga.search.front import Front
from sifsga.search.kernels.archive import Points
from sifsga.search.kernels.lanes import WIDTH
from sifsga.search.task import Task


@dataclass(eq=False)
class Method(ABC):
    """A heuristic that does its work as a series of short tasks."""

    views: ShopViews
    front: Front
    budget: Budget
    rng: random.Random
    is_adaptive = True
    """Whether its share of the budget depends on how recently it has added to the front."""

    def __post_init__(self) -> None:
        self.name = type(self).__name__
        self.jobs = self.views.jobs
        self.columns = self.views.columns
        self.directions = Directions(self.front, self.views.typical_changes[self.columns], self.rng)

    @abstractmethod
    def plan(self, share: float) -> Task | None:
        """The next task, given the method's share of the budget; None if it must wait for one."""

    def collect(self, task: Task) -> None:  # noqa: B027
        """Take in the outcome of one of its tasks."""

    def lead(self, share: float) -> float:
        """How much of its share the method has used. The method with the least lead goes next."""
        return self.budget.share_used(self.name) / share

    def min_quota(self) -> int:
        """The fewest evaluations with which a task gets anything done."""
        return WIDTH

    def task_quota(self) -> int:
        """The evaluations of an ordinary task."""
        usual = self.budget.evaluations_for(self.name, self.budget.task_share)
        return max(usual, self.min_quota(), 8 * WIDTH)

    def best_makespan(self) -> Points:
        """The front's point of least makespan."""
        return self.front.best(np.where(self.columns == MAKESPAN, 1.0, 0.0)[None])
