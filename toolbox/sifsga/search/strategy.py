"""What the search does next: which method, with which share of the budget."""

import random
from collections import deque
from dataclasses import replace

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.objectives import FLOW_TIME, MAKESPAN, TARDINESS_COST, TOTAL_TARDINESS
from sifsga.search.budget import Budget
from sifsga.search.front import Front
from sifsga.search.methods import Methods
from sifsga.search.rules import dispatch_rules
from sifsga.search.tasks import Build, Task, Walk


def shares_for(shop: FlowShop) -> dict[str, float]:
    """Each method's share of the budget. Beams matter more, the more jobs there are."""
    columns, beams = set(shop.ticks.columns.tolist()), min(1, (shop.size / 100) ** 2)
    if columns == {MAKESPAN}:
        return {"build_makespan": 0.7, "walk_makespan": 0.3}
    shares: dict[str, float] = {}
    if columns & {FLOW_TIME, TOTAL_TARDINESS, TARDINESS_COST}:
        shares |= {"build": 0.2 * beams, "rebuild": 0.15 * beams}
    if MAKESPAN in columns:
        shares |= {"build_makespan": 0.04, "walk_makespan": 0.04}
    if len(columns) > 1:
        shares["explore"] = 0.3
    return shares | {"walk": 1 - sum(shares.values())}


class Strategy:
    """Construct, then build with beams until they have had their share, then improve."""

    def __init__(self, shop: FlowShop, front: Front, budget: Budget, seed: int) -> None:
        self._front, self._budget, self._jobs = front, budget, shop.size
        self._draw, self._shares = random.Random(seed), shares_for(shop)
        self._methods = Methods(shop, front, budget, self._draw)
        rules = dispatch_rules(shop)
        self._queue = deque(self._methods.construct(i, rules) for i in range(len(shop.objectives)))

    def plan(self) -> Task | None:
        left = self._budget.left
        if left <= 0 or self._front.is_ideal():
            return None
        task = self._queue.popleft() if self._queue else self._new_task()
        if task.quota > left:
            task = self._methods.walk() if left >= self._jobs else self._methods.nudge(int(left))
            task.quota = int(min(task.quota, left))
        task.seed = self._draw.getrandbits(62)
        self._budget.promise(task)
        return task

    def absorb(self, task: Task) -> None:
        self._front.add(task.finds)
        self._budget.settle(task)
        if isinstance(task, Walk) and task.life > task.spent > 0:
            self._queue.append(replace(task, life=task.life - task.spent))
        if isinstance(task, Build) and task.method == "build" and len(task.finds.values):
            self._methods.guides.append((task.guide, task.finds.values))

    def _new_task(self) -> Task:
        """A task of the method that is furthest behind its share. A walk is always to be had."""
        for method in sorted(self._shares, key=self._lead):
            if task := getattr(self._methods, method)():
                break
        task.method = method
        return task

    def _lead(self, method: str) -> float:
        had = self._budget.used(method) / self._shares[method]
        # Beams run early, since the other methods start from what they find.
        early = method == "build" or (method == "build_makespan" and len(self._shares) > 2)
        return had / 10 if early and had < 1 else had
