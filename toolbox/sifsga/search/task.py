"""A task: a piece of a search that one worker runs."""

import time
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any

from sifsga.search.kernels.archive import Points
from sifsga.search.kernels.workspace import LIMIT, RANDOM, SPENT


@dataclass(kw_only=True, eq=False)
class Task(ABC):
    """Its outcome depends on its own fields alone, whichever worker runs it and when."""

    quota: int
    """The evaluations that it may spend."""
    method: str = ""
    """The method whose share of the budget pays for it."""
    seed: int = 0
    spent: int = field(init=False)
    seconds: float = field(init=False)
    found: Points = field(init=False)

    def run(self, worker: Any) -> None:
        """Search and record the outcome. The engine's `worker` has a `Workspace` as its `work`."""
        counters = worker.work.counters
        before = int(counters[SPENT])
        counters[LIMIT] = before + self.quota
        counters[RANDOM] = self.seed
        started = time.perf_counter()
        self.found = self.search(worker)
        self.seconds = time.perf_counter() - started
        self.spent = int(counters[SPENT]) - before

    @abstractmethod
    def search(self, worker: Any) -> Points:
        """Do the work, count its evaluations in the worker's workspace, and return its points."""
