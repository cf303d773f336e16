"""Threads that take turns with one global state, so that each finds it as it left it."""

import pickle
import threading
from collections import Counter, deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

PATIENCE = 2.0
"""Seconds for which a turn may leave the state untouched before the next thread takes over.

A plain lock would hang a block that waits for blocks in other threads. The thread that lost its
turn gets its state back when the others end, or at its next `offer`.
"""


class Turns:
    """A fair lock on a global state, which `read` saves and `write` restores for each thread."""

    def __init__(self, read: Callable[[], Any], write: Callable[[Any], None]) -> None:
        self._read = read
        self._write = write
        self._changed = threading.Condition()
        self._depth: Counter[int] = Counter()
        self._holder: int | None = None
        self._queue: deque[int] = deque()
        self._parked: dict[int, Any] = {}
        self._outside: Any = None

    @contextmanager
    def block(self) -> Iterator[None]:
        """Have the state to oneself, and put it back afterwards. Blocks may be nested."""
        thread = threading.get_ident()
        enclosing = None
        try:
            with self._changed:
                if not self._depth:
                    self._outside = self._read()
                self._depth[thread] += 1
                self._wait(thread)
                if self._depth[thread] > 1:
                    enclosing = self._read()
            yield
        finally:
            with self._changed:
                self._leave(thread, enclosing)

    def offer(self) -> None:
        """Go to the back of the queue, if there is one."""
        if not self._queue and not self._parked:
            return
        thread = threading.get_ident()
        with self._changed:
            if thread not in self._depth:
                return
            if self._holder == thread:
                self._park()
            self._wait(thread)

    def _wait(self, thread: int) -> None:
        if self._holder == thread:
            return
        self._queue.append(thread)
        try:
            while self._holder is not None or self._queue[0] != thread:
                before = pickle.dumps(self._read())
                if not self._changed.wait(PATIENCE) and before == pickle.dumps(self._read()):
                    self._park()
        finally:
            self._queue.remove(thread)
            self._changed.notify_all()
        self._give(thread)

    def _park(self) -> None:
        if self._holder is not None:
            self._parked[self._holder] = self._read()
            self._holder = None
        self._changed.notify_all()

    def _give(self, thread: int) -> None:
        self._holder = thread
        if thread in self._parked:
            self._write(self._parked.pop(thread))

    def _leave(self, thread: int, enclosing: Any) -> None:
        self._depth[thread] -= 1
        if self._depth[thread]:
            if enclosing is not None:
                self._wait(thread)
                self._write(enclosing)
            return
        del self._depth[thread]
        self._parked.pop(thread, None)
        if self._holder == thread:
            self._holder = None
        if not self._depth:
            self._write(self._outside)
        elif self._holder is None and not self._queue:
            self._give(next(reversed(self._parked)))
        self._changed.notify_all()
