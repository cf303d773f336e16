"""The decorator for compiled kernels, with a cache that cannot go stale."""

import hashlib
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])

PACKAGE = Path(__file__).parent


@cache
def source_digest(*patterns: str) -> str:
    """A digest of the package's files that match, the same on every platform."""
    digest = hashlib.sha256()
    for pattern in patterns:
        for path in sorted(PACKAGE.glob(pattern), key=Path.as_posix):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]


def kernel(function: Function) -> Function:
    """Compile a function that allocates nothing and runs without the interpreter lock."""
    return _compiled(function)


def subroutine(function: Function) -> Function:
    """Compile a larger step that only kernels call. Doing without an entry for Python saves compile time."""
    return _compiled(function, no_cpython_wrapper=True)


def inlined(function: Function) -> Function:
    """Compile a small step that only kernels call, and merge it into each caller."""
    return _compiled(function, forceinline=True, no_cpython_wrapper=True)


def _compiled(function: Function, **options: bool) -> Function:
    # Numba checks only a function's own file, and so misses an edit to a callee in another.
    # The cache folder is therefore named after all the files that hold kernels.
    digest = source_digest("compiling.py", "problems/*.py", "search/*.py")
    root = os.environ.get("NUMBA_CACHE_DIR") or PACKAGE / "__pycache__"
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(Path(root, f"kernels-{digest}"))
    # Without `_nrt`, arrays are not reference-counted, which threads would contend for on every call.
    options |= {"nogil": True, "_nrt": False, "no_cfunc_wrapper": True}
    try:
        return cast(Function, numba.njit(cache=True, error_model="numpy", **options)(function))
    except RuntimeError:  # no folder can be written: compile anew in each process
        return cast(Function, numba.njit(error_model="numpy", **options)(function))
    finally:
        numba.config.CACHE_DIR = previous
