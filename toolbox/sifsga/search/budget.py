"""A search's seconds or evaluations, and how much of them each method has had."""

import math
import time
from collections import Counter, defaultdict

from sifsga.search.tasks import Task

TASK_SECONDS = 0.01


class Budget:
    """Under a time limit, shares are of measured seconds. Under an evaluation limit no clock is read."""

    def __init__(
        self, shape: tuple[int, ...], workers: int, seconds: float | None, evaluations: int | None
    ) -> None:
        jobs, machines = shape
        self.seconds, self.evaluations, self.started = seconds, evaluations, time.perf_counter()
        self.abreast = 2 if evaluations else workers
        self._total = evaluations or workers * (seconds or 0)
        self._spent, self._promised, self._waived = Counter[str](), Counter[str](), Counter[str]()
        self._seconds = defaultdict[str, float](float)
        # Evaluations a second on a typical core: a first guess, which only sizes tasks.
        self._speed = 1e9 / (20 + 2 * machines + jobs * (machines + 10) / 38)
        self.slice = min(TASK_SECONDS * (self._speed if evaluations else 1) / self._total, 0.005)
        """The share that one ordinary task gets."""

    @property
    def spent(self) -> int:
        return sum(
            list(self._spent.values())
        )  # a copy, as the progress bar's thread reads this too

    @property
    def left(self) -> float:
        """The evaluations that are neither spent nor promised."""
        return (
            self.evaluations - self.spent - self._promised.total() if self.evaluations else math.inf
        )

    def progress(self) -> float:
        if self.seconds:
            return (time.perf_counter() - self.started) / self.seconds
        return self.spent / self._total

    def buys(self, method: str, share: float) -> int:
        """The evaluations that a method gets done with a share of the budget."""
        return int(share * self._total * self._rate(method))

    def used(self, method: str) -> float:
        charged = self._spent[method] + self._promised[method] + self._waived[method]
        return charged / self._rate(method) / self._total

    def promise(self, task: Task) -> None:
        self._promised[task.method] += task.quota

    def settle(self, task: Task) -> None:
        self._promised[task.method] -= task.quota
        self._spent[task.method] += task.spent
        self._seconds[task.method] += task.seconds
        if (
            self.evaluations
        ):  # a beam with nothing left to find spends next to nothing, and must not keep its turn
            self._waived[task.method] += max(0, task.quota // 4 - task.spent)

    def _rate(self, method: str) -> float:
        if self.evaluations:
            return 1.0
        return (self._spent[method] + 1e-3 * self._speed) / (self._seconds[method] + 1e-3)
