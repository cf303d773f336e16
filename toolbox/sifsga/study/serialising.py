"""Problems and algorithms as bytes for a worker, with the user's code inside."""

import io
import random
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import cloudpickle
import numpy as np

from sifsga.study.fingerprint import GENERATORS
from sifsga.support.errors import InputError


def serialise(name: str, thing: object, user_modules: Iterable[str]) -> bytes:
    """The pickle of a `thing`. The user's modules travel by value, as a cluster lacks them."""
    modules = [
        sys.modules[module]
        for module in set(user_modules) - cloudpickle.list_registry_pickle_by_value()
    ]
    for module in modules:
        cloudpickle.register_pickle_by_value(module)
    try:
        with suppress(Exception):
            return _dumps(thing)
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)
    try:  # a module that holds a lock, say, can still be imported by local workers
        return _dumps(thing)
    except Exception as error:
        raise InputError(
            f"{name} cannot be sent to a worker ({error}). Mend that, or use workers=1."
        ) from None


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, thing: object) -> Any:
        # `random.shuffle` would take along a copy of the generator, which no seed reaches.
        if id(thing) in GENERATORS:
            return _generator, (GENERATORS[id(thing)],)
        return super().reducer_override(thing)


def _generator(name: str) -> object:
    return random._inst if name == "random" else np.random.mtrand._rand


def _dumps(thing: object) -> bytes:
    content = io.BytesIO()
    _Pickler(content).dump(thing)
    return content.getvalue()
