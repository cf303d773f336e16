"""Compile or load every kernel before the clock starts."""

import gc
import logging
from functools import cache

import numpy as np
from numba.core import event

from sifsga.problems.flowshop import FlowShop
from sifsga.search.budget import Budget
from sifsga.search.solver import search


class _Announcer(event.Listener):
    announced = False

    def on_start(self, _: event.Event) -> None:
        if not self.announced:
            logging.getLogger("sifsga").warning("Compiling the solver. This takes about half a minute, once.")
        self.announced = True

    def on_end(self, _: event.Event) -> None:
        pass


def warm_up(shop: FlowShop) -> None:
    _warm_up(wide=shop.ticks.times.dtype != np.int32)


@cache
def _warm_up(wide: bool) -> None:
    """A short search that uses every method, on times of the same type as the shop's."""
    times = np.array([[3, 2], [1, 4], [2, 2], [5, 1], [4, 4]]) * (2**31 if wide else 1)
    shop = FlowShop(times)
    thresholds = gc.get_threshold()
    gc.set_threshold(10**6)  # the collector would add a sixth to the time
    try:
        with event.install_listener("numba:compile", _Announcer()):
            for exact in (False, True):
                search(shop, Budget(times.shape, 1, None, 1000), seed=0, workers=1, stop=lambda: False, exact=exact)
    finally:
        gc.set_threshold(*thresholds)
