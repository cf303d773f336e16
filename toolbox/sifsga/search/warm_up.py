"""Compile or load the kernels that a shop needs, and no others, before the clock starts."""

import gc
import logging
import random

import numpy as np
from numba.core import event

from sifsga.search.budget import Budget
from sifsga.search.enumeration import Enumeration
from sifsga.search.front import Front
from sifsga.search.kernels.archive import JOB
from sifsga.search.shares import shares_for
from sifsga.search.terrain import Terrain
from sifsga.search.worker import Worker


class _Announcer(event.Listener):
    announced = False

    def on_start(self, _: event.Event) -> None:
        if not self.announced:
            logging.getLogger("sifsga").warning(
                "Compiling the solver for this kind of shop. This takes up to half a minute, once."
            )
        self.announced = True

    def on_end(self, _: event.Event) -> None:
        pass


def warm_up(terrain: Terrain) -> None:
    thresholds = gc.get_threshold()
    gc.set_threshold(10**6)  # the collector would add a sixth to the time
    try:
        with event.install_listener("numba:compile", _Announcer()):
            _touch_kernels(terrain)
    finally:
        gc.set_threshold(*thresholds)


def _touch_kernels(terrain: Terrain) -> None:
    """Run a task of each method on a worker that has been told to halt."""
    worker, front = Worker(terrain, halt=np.ones(1, np.int64)), Front(terrain.scales, terrain.jobs)
    budget = Budget(terrain.shop.times.shape, workers=1, seconds=None, evaluations=1000)
    front.add(worker.scored(np.arange(terrain.jobs, dtype=JOB)[None]))
    if terrain.enumerates:
        tasks = [Enumeration(terrain.jobs, front, budget).plan()]
    else:
        shares = shares_for(terrain, nearly_on_time=False)
        tasks = [
            kind(terrain, front, budget, random.Random(0)).plan(share)
            for kind, share in shares.items()
        ]
    for task in filter(None, tasks):
        task.run(worker)
