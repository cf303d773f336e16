"""Compile kernels before the clock starts, and tell the user why that takes a while."""

import gc
import logging
from collections.abc import Iterator
from contextlib import contextmanager

from numba.core import event


class _CompilationNotice(event.Listener):
    """Tells the user once that Numba has begun to compile."""

    given = False

    def on_start(self, _: event.Event) -> None:
        if not self.given:
            logging.getLogger("sifsga").warning(
                "Compiling the solver for this kind of shop. This takes up to half a minute, once."
            )
        self.given = True

    def on_end(self, _: event.Event) -> None:
        pass


@contextmanager
def compiling() -> Iterator[None]:
    """A block that may compile kernels."""
    thresholds = gc.get_threshold()
    gc.set_threshold(10**6)  # the garbage collector would add a sixth to the compile time
    try:
        with event.install_listener("numba:compile", _CompilationNotice()):
            yield
    finally:
        gc.set_threshold(*thresholds)
