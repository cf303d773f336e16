"""Run a planner's tasks on threads. The kernels release the interpreter lock."""

import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Protocol

from sifsga.search.tasks import Task
from sifsga.search.worker import Worker
from sifsga.support.arrays import Array

LOOKAHEAD = 8


class Planner(Protocol):
    def plan(self) -> Task | None: ...
    def absorb(self, task: Task) -> None: ...


class Pool:
    """Workers take turns at planning and absorbing, so there is no barrier and no extra busy thread.

    When `repeatable`, tasks are absorbed in the order they were planned, and exactly LOOKAHEAD are planned
    ahead. What the planner sees then does not depend on the number or the speed of the workers.
    """

    def __init__(
        self, planner: Planner, workers: list[Worker], halt: Array, *, repeatable: bool
    ) -> None:
        self._planner, self._workers, self._halt, self._repeatable = (
            planner,
            workers,
            halt,
            repeatable,
        )
        self._ahead = LOOKAHEAD if repeatable else len(workers)
        self._turn = threading.Condition()
        self._planned: list[Task] = []
        self._ready: deque[Task] = deque()
        self._finished: set[int] = set()

    def run(self, should_halt: Callable[[], bool]) -> None:
        """Work until the planner has nothing left, asking `should_halt` every few milliseconds."""
        self._top_up()
        with ThreadPoolExecutor(len(self._workers)) as threads:
            futures = [threads.submit(self._serve, worker) for worker in self._workers]
            try:
                while wait(futures, timeout=0.01).not_done and not should_halt():
                    pass
            finally:
                self._stop()
        for future in futures:
            future.result()
        for task in self._planned:
            if id(task) in self._finished:
                self._planner.absorb(task)

    def _serve(self, worker: Worker) -> None:
        try:
            while task := self._take():
                task.run(worker)
                self._hand_in(task)
        except BaseException:
            self._stop()
            raise

    def _take(self) -> Task | None:
        with self._turn:
            self._turn.wait_for(lambda: self._ready or not self._planned or self._halt[0])
            return self._ready.popleft() if self._ready and not self._halt[0] else None

    def _hand_in(self, task: Task) -> None:
        with self._turn:
            self._finished.add(id(task))
            while (
                self._planned
                and id(due := self._planned[0] if self._repeatable else task) in self._finished
            ):
                self._finished.remove(id(due))
                self._planned = [other for other in self._planned if other is not due]
                self._planner.absorb(due)
                self._top_up()
            self._turn.notify_all()

    def _top_up(self) -> None:
        while (
            len(self._planned) < self._ahead
            and not self._halt[0]
            and (task := self._planner.plan())
        ):
            self._planned.append(task)
            self._ready.append(task)

    def _stop(self) -> None:
        self._halt[0] = 1
        with self._turn:
            self._turn.notify_all()
