"""What the search does next: a task of the method that is furthest behind its share of the budget."""

import random

from sifsga.problems.objectives import LATE_JOBS
from sifsga.search.budget import Budget
from sifsga.search.front import Front
from sifsga.search.methods.method import Method
from sifsga.search.methods.nudging import Nudging
from sifsga.search.shares import LATENESS, shares_for
from sifsga.search.tasks import Task
from sifsga.search.terrain import Terrain

LEAST, MOST = 0.4, 1.4
"""A method's share is multiplied by the first if it has long gained nothing, and by the second while it gains."""


class Strategy:
    def __init__(self, terrain: Terrain, front: Front, budget: Budget, seed: int) -> None:
        self._terrain, self._front, self._budget, self._draw = (
            terrain,
            front,
            budget,
            random.Random(seed),
        )
        self._methods: dict[str, Method] = {}
        self._gained_at: dict[str, float] = {}
        """What each method had spent when it last added to the front."""
        self._shares = shares_for(terrain, nearly_on_time=False)

    def plan(self) -> Task | None:
        left = self._budget.left
        if left <= 0 or self._front.is_ideal():
            return None
        shares = self.shares()
        affordable = [method for method in shares if method.least_quota() <= left]
        method = min(
            affordable, key=lambda each: each.lead(shares[each]), default=self._method(Nudging)
        )
        task = method.plan(shares.get(method, 0.0))
        if task:
            task.method, task.seed = method.name, self._draw.getrandbits(62)
            task.quota = int(min(task.quota, left))
            self._budget.promise(task)
        return task

    def absorb(self, task: Task) -> None:
        gained = self._front.add(task.finds)
        self._budget.settle(task)
        self._methods[task.method].absorb(task)
        if gained:
            self._gained_at[task.method] = self._budget.used(task.method)
            if LATENESS.issuperset(self._terrain.shop.columns.tolist()):
                late = self._terrain.scorer.scores(task.finds.sequences)[:, LATE_JOBS].min()
                self._shares = shares_for(
                    self._terrain, nearly_on_time=late <= self._terrain.jobs / 8
                )

    def shares(self) -> dict[Method, float]:
        shares = {self._method(kind): share for kind, share in self._shares.items()}
        for method in shares:
            used = self._budget.used(method.name)
            if method.adapts and used:
                shares[method] *= LEAST + (MOST - LEAST) * min(
                    1.0, self._gained_at.get(method.name, 0.0) / used
                )
        total = sum(shares.values())
        return {method: share / total for method, share in shares.items()}

    def _method(self, kind: type[Method]) -> Method:
        if kind.__name__ not in self._methods:
            self._methods[kind.__name__] = kind(
                self._terrain, self._front, self._budget, self._draw
            )
        return self._methods[kind.__name__]
