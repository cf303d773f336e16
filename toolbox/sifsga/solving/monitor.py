"""Watch a running search: report its progress, and tell it when to stop."""

import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from sifsga.search.budget import Budget
from sifsga.support.arrays import FloatArray

REPORT_SECONDS = 0.1


@dataclass(frozen=True)
class Progress:
    """The state of a running search, as `solve` passes it to a `progress` callback.

    Attributes:
        share: The share of the time limit or of the evaluations that is spent, from 0 to 1.
        seconds: The seconds since the search began, without those spent compiling.
        evaluations: The evaluations so far.
        best: The best value so far of each objective, by its name. The values may come from
            different sequences.
    """

    share: float
    seconds: float
    evaluations: int
    best: dict[str, float]


@dataclass
class Monitor:
    """Stands between a search and its caller's callbacks. Only the calling thread uses it."""

    budget: Budget
    objectives: Sequence[str]
    show_bar: Callable[[float], None]
    progress: bool | Callable[[Progress], object]
    stop: Callable[[], object] | None
    interrupted: threading.Event
    """Set by Ctrl-C, or once `stop` has returned true."""
    earlier_evaluations: int = 0
    """Those of an enumeration that was cut short before this search."""
    _best: FloatArray | float = np.inf
    _next_report: float = 0.0

    @property
    def has_callbacks(self) -> bool:
        """Whether it runs code of the caller's."""
        return callable(self.progress) or callable(self.stop)

    def should_stop(self, evaluations: int, values: FloatArray) -> bool:
        """The search's `ShouldStop`. It leaves a limit of evaluations to the search itself."""
        if self.budget.elapsed >= self._next_report:
            self.report(self.earlier_evaluations + evaluations, values)
        if self.stop and self.stop():
            self.interrupted.set()
        return self.interrupted.is_set() or self.budget.elapsed >= (self.budget.seconds or np.inf)

    def report(self, evaluations: int, values: FloatArray) -> None:
        """Show the progress, with the best of these rows of values and of all earlier ones."""
        self._best = np.minimum(self._best, values.min(axis=0))
        share = min(1.0, self.budget.progress(evaluations))
        self.show_bar(share)
        if callable(self.progress):
            best = dict(zip(self.objectives, self._best.tolist(), strict=True))
            self.progress(Progress(share, self.budget.elapsed, evaluations, best))
        self._next_report = self.budget.elapsed + REPORT_SECONDS


@contextmanager
def catch_ctrl_c() -> Iterator[threading.Event]:
    """Yield an event that Ctrl-C sets, unless the program handles Ctrl-C itself."""
    pressed = threading.Event()
    in_main_thread = threading.current_thread() is threading.main_thread()
    catches = in_main_thread and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if catches:
        signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        yield pressed
    finally:
        if catches:
            signal.signal(signal.SIGINT, signal.default_int_handler)
