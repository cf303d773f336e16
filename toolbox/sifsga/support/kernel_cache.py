"""A cache of compiled kernels on disk, which cannot go stale and whose failure costs only time.

This module uses Numba's internals. `compiling.py` does without it if they have changed.
"""

import hashlib
import logging
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any

from numba.core.caching import IndexDataCacheFile, NullCache
from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from sifsga.support.sources import kernel_cache_folders


class KernelCache(NullCache):
    """The compiled versions of one function, each stored with its key and a checksum."""

    def __init__(self, function: Callable[..., Any]) -> None:
        name = f"{function.__module__}.{function.__qualname__}.{sys.implementation.cache_tag}"
        self._files = {
            folder: _CacheFiles(str(folder), name, None) for folder in kernel_cache_folders()
        }

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        key = _key(signature, context.codegen())
        for files in self._files.values():
            with suppress(Exception):  # unpickling damaged bytes can raise anything
                stored_key, checksum, content = files.load(key)
                # Two processes that save at once can leave the index pointing at the other's entry.
                if stored_key == key and checksum == hashlib.sha256(content).digest():
                    return CompileResult._rebuild(context, *pickle.loads(content))
        return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        key = _key(signature, compiled.codegen)
        content = dumps(compiled._reduce())
        for folder, files in self._files.items():
            try:
                folder.mkdir(parents=True, exist_ok=True)
                files.save(key, (key, hashlib.sha256(content).digest(), content))
                return
            except OSError as error:
                cause = error.strerror
        _warn_uncached(cause)


class _CacheFiles(IndexDataCacheFile):
    def _load_index(self) -> Any:
        try:
            return dict(super()._load_index())
        except Exception:  # a damaged index is an empty one, and the next save replaces it
            return {}


def _key(signature: Any, codegen: Any) -> str:
    """The types of the arguments, and the CPU that the code is for."""
    return f"{signature} {codegen.magic_tuple()}"


@cache  # warn once
def _warn_uncached(cause: str) -> None:
    logging.getLogger("sifsga").warning(
        "Compiled code cannot be kept in %s: %s. Each run compiles it again, until there is room "
        "or NUMBA_CACHE_DIR names another folder.",
        " or ".join(str(folder.parent) for folder in kernel_cache_folders()),
        cause,
    )
