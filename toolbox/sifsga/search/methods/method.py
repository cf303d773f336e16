"""What all methods have in common."""

import random
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from sifsga.problems.objectives import MAKESPAN
from sifsga.search.budget import Budget
from sifsga.search.directions import Directions
from sifsga.search.front import Front
from sifsga.search.kernels.archive import Points
from sifsga.search.kernels.lanes import WIDTH
from sifsga.search.tasks import Task
from sifsga.search.terrain import Terrain


@dataclass(eq=False)
class Method(ABC):
    terrain: Terrain
    front: Front
    budget: Budget
    draw: random.Random
    adapts = True
    """Whether its share of the budget follows what it gains."""

    def __post_init__(self) -> None:
        self.name, self.jobs, self.columns = (
            type(self).__name__,
            self.terrain.jobs,
            self.terrain.shop.columns,
        )
        self.directions = Directions(self.terrain, self.front, self.draw)

    @abstractmethod
    def plan(self, share: float) -> Task | None:
        """The next task, or None if that must wait for an earlier one. `share` is the method's part of the budget."""

    def absorb(self, task: Task) -> None:  # noqa: B027
        """Take note of a finished task."""

    def lead(self, share: float) -> float:
        """How much of its share the method has had. The one that is furthest behind goes next."""
        return self.budget.used(self.name) / share

    def least_quota(self) -> int:
        """With fewer evaluations a task would get nothing done."""
        return WIDTH

    def slice(self) -> int:
        """The quota of an ordinary task."""
        return max(self.budget.buys(self.name, self.budget.slice), self.least_quota(), 8 * WIDTH)

    def shortest(self) -> Points:
        return self.front.best(np.where(self.columns == MAKESPAN, 1.0, 0.0)[None])
