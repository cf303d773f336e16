"""Digests of the package's source files, for caches that must notice when the code changes."""

import hashlib
import os
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

PACKAGE = Path(__file__).parents[1]

KERNEL_SOURCES = (
    "support/compiling.py",
    "support/link_only_compiler.py",
    "problems/objectives.py",
    "problems/jobshop/dispatching.py",
    "problems/jobshop/records.py",
    "problems/jobshop/ticks.py",
    "problems/jobshop/timing.py",
    "problems/timing/**/*.py",
    "search/**/kernels/**/*.py",
)
"""Every file whose functions or constants end up in compiled code."""


@cache
def source_digest(*patterns: str) -> str:
    """A digest of the package's files that match glob patterns, the same on every platform."""
    digest = hashlib.sha256()
    for pattern in patterns:
        for path in sorted(PACKAGE.glob(pattern), key=Path.as_posix):
            digest.update(path.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()[:16]


@cache
def kernel_cache_folders() -> list[Path]:
    """The folders that compiled kernels are loaded from. They are saved in the first writable one.

    Numba checks only a function's own file, and so misses an edit to a callee in another. Each
    folder is therefore named after a digest of all `KERNEL_SOURCES`.
    """
    name = f"kernels-{source_digest(*KERNEL_SOURCES)}"
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen, name)]
    return [PACKAGE / "__pycache__" / name, user_cache_path("sifsga", appauthor=False) / name]
