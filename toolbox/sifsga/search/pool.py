"""Run a planner's tasks on threads. The kernels release the interpreter lock."""

import threading
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Protocol

from sifsga.search.task import Task
from sifsga.support.arrays import Array

LOOKAHEAD = 8


class Planner(Protocol):
    """Decides what a search does next. The pool calls it from one thread at a time."""

    def plan(self) -> Task | None:
        """The next task; None if there is none, or none until an earlier one has finished."""

    def collect(self, task: Task) -> None:
        """Take in the outcome of a finished task."""


class Pool:
    """A thread for each worker. They take turns at planning, so there is no barrier.

    When `repeatable`, tasks are collected in the order in which they were planned, and exactly
    LOOKAHEAD are planned ahead. What the planner sees then does not depend on the number or the
    speed of the workers. `halt` is the flag that the workers' kernels watch.
    """

    def __init__(
        self, planner: Planner, workers: Sequence[object], halt: Array, *, repeatable: bool
    ) -> None:
        self._planner = planner
        self._workers = workers
        self._halt = halt
        self._repeatable = repeatable
        self._lookahead = LOOKAHEAD if repeatable else len(workers)
        self._changed = threading.Condition()
        self._planned: list[Task] = []
        self._waiting: deque[Task] = deque()
        self._finished: set[Task] = set()

    def run(self, should_halt: Callable[[], bool], interval: float) -> None:
        """Work until the planner has nothing left, or `should_halt` returns true.

        That is asked every `interval` seconds, from the calling thread. All threads have ended when
        this returns or raises.
        """
        self._plan_ahead()
        with ThreadPoolExecutor(len(self._workers)) as threads:
            futures = [threads.submit(self._work, worker) for worker in self._workers]
            try:
                while wait(futures, interval).not_done and not should_halt():
                    pass
            finally:
                self._stop()
        for future in futures:
            future.result()
        for task in self._planned:
            if task in self._finished:
                self._planner.collect(task)

    def _work(self, worker: object) -> None:
        try:
            while task := self._next_task():
                task.run(worker)
                self._finish(task)
        except BaseException:
            self._stop()
            raise

    def _next_task(self) -> Task | None:
        with self._changed:
            self._changed.wait_for(lambda: self._waiting or not self._planned or self._halt[0])
            return self._waiting.popleft() if self._waiting and not self._halt[0] else None

    def _finish(self, task: Task) -> None:
        with self._changed:
            self._finished.add(task)
            while self._planned:
                due = self._planned[0] if self._repeatable else task
                if due not in self._finished:
                    break
                self._finished.remove(due)
                self._planned.remove(due)
                self._planner.collect(due)
                self._plan_ahead()
            self._changed.notify_all()

    def _plan_ahead(self) -> None:
        while len(self._planned) < self._lookahead and not self._halt[0]:
            task = self._planner.plan()
            if not task:
                break
            self._planned.append(task)
            self._waiting.append(task)

    def _stop(self) -> None:
        self._halt[0] = 1
        with self._changed:
            self._changed.notify_all()
