"""A process that does one task at a time for the thread that started it.

Runs need processes because DEAP draws from global generators. `multiprocessing` does not serve:
Dask's workers may not use it, and one crash would fail every pending run in place of its own.
"""

import gc
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

_this_thread = threading.local()


class Worker:
    def __init__(self) -> None:
        # Idle threads of the linear-algebra libraries would compete with the other workers.
        environment = {
            "OPENBLAS_NUM_THREADS": "1",
            **os.environ,
            "PYTHONPATH": os.pathsep.join(sys.path),
        }
        command = [sys.executable, "-P", "-m", __name__]
        self.process: Any = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment
        )

    def close(self) -> None:
        self.process.kill()
        with suppress(OSError), self.process:
            pass


def delegate(
    task: Callable[[], dict[str, Any]], started: list[Worker] | None = None
) -> dict[str, Any]:
    """Have this thread's worker do the task. A new worker is noted in `started`."""
    if getattr(_this_thread, "worker", None) is None:
        _this_thread.worker = Worker()
        if started is not None:
            started.append(_this_thread.worker)
    process = _this_thread.worker.process
    try:
        pickle.dump(pickle.dumps(task), process.stdin)
        process.stdin.flush()
        return pickle.load(process.stdout)
    except (OSError, EOFError, ValueError, pickle.UnpicklingError):
        _this_thread.worker.close()
        _this_thread.worker = None
        cause = f"Its process died (exit code {process.returncode}), perhaps for lack of memory."
        return {"error": cause, "traceback": ""}


def _serve() -> None:
    gc.set_threshold(20_000)  # a run makes many lists and few cycles
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the study's to handle
    requests = os.fdopen(os.dup(0), "rb")
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what a run prints must not mix with the answers
    tasks = queue.SimpleQueue[bytes]()

    def listen() -> None:
        with suppress(Exception):
            while True:
                tasks.put(pickle.load(requests))
        os._exit(0)  # the study is gone, even if it was killed

    threading.Thread(target=listen, daemon=True).start()
    while True:
        outcome = pickle.loads(tasks.get())()
        sys.stdout.flush()
        pickle.dump(outcome, answers)
        answers.flush()


if __name__ == "__main__":
    _serve()
