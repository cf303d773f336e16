"""Seeds, and the global generators that DEAP's operators draw from."""

import random
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from sifsga.support.errors import check_whole
from sifsga.support.turns import Turns

State = tuple[Any, Any]


def given_or_new_seed(seed: int | None) -> int:
    """The given seed, or a fresh one that the result can report."""
    if seed is None:
        return secrets.randbelow(2**31)
    check_whole("seed", seed, least=0)
    return int(seed)


def _state() -> State:
    return random.getstate(), np.random.get_state()


def _restore(state: State) -> None:
    random.setstate(state[0])
    np.random.set_state(state[1])


_TURNS = Turns(_state, _restore)


@contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Seed `random` and `numpy.random`, and put the caller's state back afterwards.

    All threads share those two, so seeded blocks in several threads take turns with them.
    """
    with _TURNS.block():
        random.seed(seed)
        np.random.seed(seed % 2**32)
        yield


def take_turns() -> None:
    """Let the seeded blocks of other threads go on for a while."""
    _TURNS.offer()
