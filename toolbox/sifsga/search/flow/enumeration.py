"""The exact front of a small shop, by trying every sequence."""

from collections import deque
from dataclasses import dataclass
from itertools import permutations

import numpy as np

from sifsga.search.flow.kernels.enumeration import enumerate_from
from sifsga.search.flow.worker import Worker
from sifsga.search.front import Front
from sifsga.search.kernels.archive import JOB, Archive, Points, snapshot
from sifsga.search.kernels.lanes import WIDTH
from sifsga.search.task import Task
from sifsga.support.arrays import IntArray

PREFIX_LENGTH = 3


@dataclass(kw_only=True, eq=False)
class EnumerationTask(Task):
    """Try every sequence that begins as one of `sequences` does. It ignores its quota."""

    sequences: IntArray
    order: IntArray
    """The permutation to go on from."""
    known: Archive
    done: bool = False

    def search(self, worker: Worker) -> Points:
        worker.buffers.order[:] = self.order
        prefix_length = min(len(self.order), PREFIX_LENGTH)
        self.done, points = worker.run_trials(
            enumerate_from, self.sequences, self.known, len(self.sequences), prefix_length
        )
        self.order = worker.buffers.order.copy()
        return points


class Enumeration:
    """The planner that gives each prefix of the `jobs` a lane, and collects all into `front`."""

    def __init__(self, jobs: int, front: Front) -> None:
        self._front = front
        prefixes = permutations(range(jobs), min(jobs, PREFIX_LENGTH))
        sequences = np.array(
            [[*prefix, *sorted({*range(jobs)} - {*prefix})] for prefix in prefixes], JOB
        )
        self._queue = deque(
            EnumerationTask(
                quota=0,
                sequences=sequences[first : first + WIDTH],
                order=np.arange(jobs),
                known=front.archive,
            )
            for first in range(0, len(sequences), WIDTH)
        )
        self.tasks_left = len(self._queue)

    def plan(self) -> Task | None:
        if not self._queue:
            return None
        task = self._queue.popleft()
        task.known = snapshot(self._front.archive)
        return task

    def collect(self, task: Task) -> None:
        assert isinstance(task, EnumerationTask)
        self._front.add(task.found)
        if task.done:
            self.tasks_left -= 1
        else:  # the worker's archive was full
            self._queue.append(task)
