"""The exact front of a small shop, by trying every sequence."""

from collections import deque
from dataclasses import replace
from itertools import permutations

import numpy as np

from sifsga.search.budget import Budget
from sifsga.search.front import Front
from sifsga.search.kernels.archive import JOB
from sifsga.search.tasks import Enumerate, Task

MOST_JOBS = 10


class Enumeration:
    """One task for each way to start the sequence. It spends what it must, whatever the evaluation budget."""

    def __init__(self, jobs: int, front: Front, budget: Budget) -> None:
        self._front, self._budget = front, budget
        fixed = max(0, jobs - 8)
        starts = permutations(range(jobs - 1), fixed)
        sequences = ([*start, *(job for job in range(jobs) if job not in start)] for start in starts)
        self._queue = deque(Enumerate(quota=0, sequence=np.array(s, JOB), fixed=fixed) for s in sequences)
        self._open = len(self._queue)

    @property
    def complete(self) -> bool:
        return self._open == 0

    def plan(self) -> Task | None:
        return self._queue.popleft() if self._queue else None

    def absorb(self, task: Task) -> None:
        assert isinstance(task, Enumerate)
        self._front.add(task.finds)
        self._budget.settle(task)
        if task.done:
            self._open -= 1
        else:
            self._queue.append(replace(task))
