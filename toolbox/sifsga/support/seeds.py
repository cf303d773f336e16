"""Seeds, and the global generators that DEAP's operators draw from."""

import random
import secrets
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from sifsga.support.errors import check_whole


def settle(seed: int | None) -> int:
    """The given seed, or a fresh one that the result can report."""
    if seed is None:
        return secrets.randbelow(2**31)
    check_whole("seed", seed, least=0)
    return int(seed)


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Seed `random` and `numpy.random`, and put the caller's state back afterwards."""
    python_state, numpy_state = random.getstate(), np.random.get_state()
    random.seed(seed)
    np.random.seed(seed % 2**32)
    try:
        yield
    finally:
        random.setstate(python_state)
        np.random.set_state(numpy_state)
