"""Runs one search at a time, in a thread that compiles the kernels while it has none."""

import itertools
import logging
import threading
import traceback
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from queue import PriorityQueue
from typing import Any

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.generators import random_job_shop
from sifsga.problems.jobshop.shop import JobShop
from sifsga.results.result import Result
from sifsga.solving.monitor import Progress
from sifsga.solving.planning.plan import plan
from sifsga.support.errors import InputError

_SEARCH, _WARM_UP = range(2)
_MOST_TO_WARM_UP = 5000
"""Operations. A trial on a larger shop would hold up the real search."""
_SECONDS_TO_END = 20


@dataclass
class Search:
    """A call of `plan`, and how far it has got.

    Attributes:
        draft: The name of the draft that it is for.
        shop: The shop to plan.
        keywords: The other arguments.
        keep: Stores the result and the notices.
        progress: None until the kernels are ready.
        error: Why it failed, if it did.
    """

    draft: str
    shop: FlowShop | JobShop
    keywords: dict[str, Any]
    keep: Callable[[Result, list[object]], None]
    progress: Progress | None = None
    error: InputError | None = None
    stopped: threading.Event = field(default_factory=threading.Event)
    ended: threading.Event = field(default_factory=threading.Event)

    def run(self) -> None:
        notices = _Notices()
        log = logging.getLogger("sifsga")
        log.addHandler(notices)
        try:
            report = partial(setattr, self, "progress")
            result = plan(self.shop, progress=report, stop=self.stopped.is_set, **self.keywords)
            self.keep(result, notices.messages)
        except InputError as error:
            self.error = error
        except Exception:
            traceback.print_exc()
            self.error = InputError("The search failed, through a fault in sifsga.")
        finally:
            log.removeHandler(notices)
            self.ended.set()


class _Notices(logging.Handler):
    """Collects what the library logs in the thread that made it."""

    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self.messages: list[object] = []
        self._thread = threading.get_ident()

    def emit(self, record: logging.LogRecord) -> None:
        if record.thread == self._thread:
            self.messages.append(record.getMessage() if record.args else record.msg)


class Searches:
    """The thread that plans. `latest` is its last search, which may be running."""

    def __init__(self) -> None:
        self.latest: Search | None = None
        self._tasks: PriorityQueue[tuple[int, int, Callable[[], None]]] = PriorityQueue()
        self._numbers = itertools.count()
        self._warm_kinds: set[tuple[object, ...]] = set()

    @property
    def running(self) -> Search | None:
        search = self.latest
        return search if search and not search.ended.is_set() else None

    def begin(self) -> None:
        """Start the thread, and with it the compiling of the kernels that every plan needs."""
        self._add(_WARM_UP, lambda: _try_out(random_job_shop(8, 4, seed=0)))
        threading.Thread(target=self._work, daemon=True).start()

    def end(self) -> None:
        """Stop a search that is running, and give it time to store its best plan."""
        if (search := self.running) and search.progress:
            search.stopped.set()
            search.ended.wait(_SECONDS_TO_END)

    def warm_up(self, shop: FlowShop | JobShop) -> None:
        """Compile what else this kind of shop needs, while its user looks it over."""
        kind = (type(shop), shop.features, shop.due is None)
        if kind not in self._warm_kinds and len(shop.route_table().job) <= _MOST_TO_WARM_UP:
            self._warm_kinds.add(kind)
            self._add(_WARM_UP, partial(_try_out, shop))

    def start(self, search: Search) -> None:
        """Run a search. Raises InputError if another is running."""
        if self.running:
            raise InputError("Another plan is being made. Wait for it, or stop it, and try again.")
        self.latest = search
        self._add(_SEARCH, search.run)

    def error_of(self, draft: str) -> InputError | None:
        """Why the last search failed, if it was for this draft."""
        search = self.latest
        return search.error if search and search.draft == draft else None

    def forget_error(self, draft: str) -> None:
        """Drop that error, once the draft changes."""
        if self.error_of(draft):
            self.latest = None

    def _add(self, rank: int, task: Callable[[], None]) -> None:
        self._tasks.put((rank, next(self._numbers), task))

    def _work(self) -> None:
        while True:
            self._tasks.get()[-1]()


def _try_out(shop: FlowShop | JobShop) -> None:
    with suppress(Exception):  # the real search will report it
        plan(shop, time_limit=0.05, workers=1, progress=False)
