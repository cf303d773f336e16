"""Where tasks run: in this process, in local ones, or on a Dask cluster."""

import logging
import queue
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from itertools import islice
from typing import Any

from sifsga.study.tasks import Outcome, Task
from sifsga.study.worker import Worker, delegate
from sifsga.support.errors import InputError

Execute = Callable[[Iterable[tuple[str, Task]]], Iterator[tuple[str, Outcome]]]
"""Takes tasks by key, and yields each outcome as soon as it is there."""

CLUSTER_WINDOW = 2000


def executor(workers: int, scheduler: str | None) -> AbstractContextManager[Execute]:
    """Run tasks on a Dask `scheduler`, in so many `workers`, or in this process if that is 1."""
    if scheduler:
        return _cluster(scheduler)
    if workers > 1:
        return _processes(workers)
    return nullcontext(lambda tasks: ((key, task()) for key, task in tasks))


@contextmanager
def _processes(workers: int) -> Iterator[Execute]:
    started: list[Worker] = []
    threads = ThreadPoolExecutor(workers)
    try:
        yield partial(
            _as_completed, lambda task: threads.submit(delegate, task, started), 4 * workers
        )
    finally:
        threads.shutdown(wait=False, cancel_futures=True)
        for worker in started:
            worker.process.kill()
        threads.shutdown()
        for worker in started:
            worker.close()


@contextmanager
def _cluster(address: str) -> Iterator[Execute]:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "A scheduler needs Dask. In the project's folder: pip install '.[cluster]'"
        ) from None
    try:
        client = Client(address, timeout=15, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"No Dask scheduler answers at {address}. Start one, or check the address."
        ) from None
    with client:
        if not client.nthreads():
            logging.getLogger("sifsga").warning(
                "The scheduler has no workers yet. Waiting for one."
            )
        yield partial(
            _as_completed, lambda task: client.submit(delegate, task, pure=False), CLUSTER_WINDOW
        )


def _as_completed(
    submit: Callable[[Task], Any], window: int, tasks: Iterable[tuple[str, Task]]
) -> Iterator[tuple[str, Outcome]]:
    """Only a window of tasks is under way, so memory does not grow with the study."""
    waiting = iter(tasks)
    keys: dict[Any, str] = {}
    finished = queue.SimpleQueue[Any]()
    while True:
        for key, task in islice(waiting, window - len(keys)):
            future = submit(task)
            keys[future] = key
            future.add_done_callback(finished.put)
        if not keys:
            return
        future = finished.get()
        try:
            outcome = future.result()
        except Exception as error:  # the cluster lost it
            outcome = {"error": f"{type(error).__name__}: {error}", "traceback": ""}
        yield keys.pop(future), outcome
