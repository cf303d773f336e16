"""The exact front of a small shop, by trying every sequence."""

from collections import deque
from dataclasses import replace
from itertools import permutations

import numpy as np

from sifsga.search.budget import Budget
from sifsga.search.front import Front
from sifsga.search.kernels.archive import JOB, snapshot
from sifsga.search.kernels.lanes import WIDTH
from sifsga.search.tasks import Enumerate, Task


class Enumeration:
    """A lane for each way to start the sequence. It spends what it must, whatever the evaluation budget."""

    def __init__(self, jobs: int, front: Front, budget: Budget) -> None:
        self._front, self._budget = front, budget
        fixed = min(jobs, 3)
        starts = permutations(range(jobs), fixed)
        sequences = np.array(
            [[*start, *(job for job in range(jobs) if job not in start)] for start in starts], JOB
        )
        self._queue = deque(
            Enumerate(
                quota=0,
                sequences=sequences[first : first + WIDTH],
                fixed=fixed,
                order=np.arange(jobs),
                known=front.archive,
            )
            for first in range(0, len(sequences), WIDTH)
        )
        self._open = len(self._queue)

    @property
    def complete(self) -> bool:
        return self._open == 0

    def plan(self) -> Task | None:
        return (
            replace(self._queue.popleft(), known=snapshot(self._front.archive))
            if self._queue
            else None
        )

    def absorb(self, task: Task) -> None:
        assert isinstance(task, Enumerate)
        self._front.add(task.finds)
        self._budget.settle(task)
        if task.done:
            self._open -= 1
        else:
            self._queue.append(task)
