"""Compiled kernels on disk, in a cache that cannot go stale and whose failure costs only time."""

import hashlib
import logging
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba.core.caching import IndexDataCacheFile, NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps
from platformdirs import user_cache_path

from sifsga.support.sources import PACKAGE, source_digest

KERNEL_SOURCES = (
    "support/compiling.py",
    "support/fragments.py",
    "problems/objectives.py",
    "problems/timing/**/*.py",
    "search/**/kernels/**/*.py",
)


@cache
def folders() -> list[Path]:
    """Where kernels are looked for, and the first that takes them is where they are kept.

    Numba checks only a function's own file, and so misses an edit to a callee in another. Each folder is
    therefore named after all the files that hold kernels.
    """
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    roots = (
        [Path(chosen)]
        if chosen
        else [PACKAGE / "__pycache__", user_cache_path("sifsga", appauthor=False)]
    )
    return [root / f"kernels-{source_digest(*KERNEL_SOURCES)}" for root in roots]


class KernelCache(NullCache):
    """One function's compiled versions."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = f"{function.__module__}.{function.__qualname__}.{sys.implementation.cache_tag}"

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        key = _key(signature, context.codegen())
        for folder in folders():
            with suppress(Exception):  # unpickling damaged bytes can raise anything
                stored_key, checksum, content = _Files(str(folder), self._name, None).load(key)
                # Two processes that save at once can leave the index pointing at the other's entry.
                if stored_key == key and checksum == hashlib.sha256(content).digest():
                    return CompileResult._rebuild(context, *pickle.loads(content))
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        key, content = _key(signature, compiled.codegen), dumps(compiled._reduce())
        for folder in folders():
            try:
                folder.mkdir(parents=True, exist_ok=True)
                _Files(str(folder), self._name, None).save(
                    key, (key, hashlib.sha256(content).digest(), content)
                )
                return
            except OSError as error:
                cause = error.strerror
        _say_uncached(cause)


class _Files(IndexDataCacheFile):
    def _load_index(self) -> Any:
        try:
            return dict(super()._load_index())
        except Exception:  # a damaged index is an empty one, and the next save replaces it
            return {}


def _key(signature: Any, codegen: Any) -> str:
    return f"{signature} {codegen.magic_tuple()}"


@cache
def _say_uncached(cause: str) -> None:
    logging.getLogger("sifsga").warning(
        "Compiled code cannot be kept in %s: %s. Each run compiles it again, until there is room or "
        "NUMBA_CACHE_DIR names another folder.",
        " or ".join(str(folder.parent) for folder in folders()),
        cause,
    )
