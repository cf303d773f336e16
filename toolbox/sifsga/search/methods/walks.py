"""Searches for one maximum, whose moves cost far less than an evaluation."""

from abc import abstractmethod
from collections import deque
from dataclasses import dataclass, field, replace

import numpy as np

from sifsga.problems.objectives import MAKESPAN, MAX_TARDINESS
from sifsga.search.kernels.greedy import make_walker
from sifsga.search.kernels.lanes import WIDTH
from sifsga.search.kernels.tours import make_tourist
from sifsga.search.methods.method import Method
from sifsga.search.tasks import Task, Travel, Walk

LIFE = 0.03
"""The share of the budget after which a walker retires, and a new one starts from the best."""


@dataclass(eq=False)
class _Walks(Method):
    _resting: deque[Walk | Travel] = field(default_factory=deque)

    def least_quota(self) -> int:
        return max(2 * WIDTH * self.jobs, 1000)

    @abstractmethod
    def start(self, life: int, step: float) -> Task:
        """A new walker's first task. `step` is a typical change of the makespan."""

    def plan(self, share: float) -> Task:
        if self._resting:
            return self._resting.popleft()
        assert self.terrain.line
        life = self.budget.buys(self.name, LIFE / len(self.columns) ** 2)
        return self.start(
            life, float(self.terrain.steps[MAKESPAN] / self.terrain.line.units[MAKESPAN])
        )

    def absorb(self, task: Task) -> None:
        assert isinstance(task, Walk | Travel)
        if task.life > task.spent > 0:
            self._resting.append(replace(task, life=task.life - task.spent, quota=self.slice()))


class Walking(_Walks):
    """Iterated greedy on the makespan or on the greatest lateness."""

    def start(self, life: int, step: float) -> Task:
        line, tables = self.terrain.line, self.terrain.tables
        assert line and tables
        heats: tuple[int, ...]
        removals: tuple[int, ...]
        if MAKESPAN in self.columns and (
            MAX_TARDINESS not in self.columns or self.draw.random() < 0.6
        ):
            start, deliveries = self.shortest(), np.zeros_like(line.deliveries)
            heats, removals = ((2, 5), (3, 4, 6, 8)) if self.terrain.features else ((2,), (2, 3, 4))
        else:
            shares = np.where(self.columns == MAX_TARDINESS, 1.0, 1e-3)[None]
            start, deliveries = self.front.best(self.directions.weights(shares)), line.deliveries
            heats, removals = (
                (8, 15),
                (2, 3, 4),
            )  # hot, since few jobs decide it and most moves change nothing
        walker = make_walker(
            start.sequences[0], self.draw.choice(heats) * step, self.draw.choice(removals)
        )
        return Walk(
            quota=self.slice(), walker=walker, tables=tables, deliveries=deliveries, life=life
        )


class Travelling(_Walks):
    """For a makespan that is the length of a tour."""

    def start(self, life: int, step: float) -> Task:
        area = self.terrain.area
        assert area
        tourist = make_tourist(area, self.shortest().sequences[0], 3 * step)
        return Travel(quota=self.slice(), area=area, tourist=tourist, life=life)
