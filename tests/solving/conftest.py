import threading
import time

import pytest

from sifsga.search.flow.enumeration import EnumerationTask
from sifsga.search.kernels.workspace import SPENT


@pytest.fixture
def stalled_enumeration(monkeypatch):
    """Each task of an enumeration scores its first sequences, sets this event, and then waits."""
    stalled = threading.Event()
    search = EnumerationTask.search

    def stall(task, worker):
        if worker.work.halt[0]:  # as when the kernels are loaded
            return search(task, worker)
        worker.work.counters[SPENT] += 1
        stalled.set()
        while not worker.work.halt[0]:
            time.sleep(0.001)
        return worker.scored(task.sequences)

    monkeypatch.setattr(EnumerationTask, "search", stall)
    return stalled
