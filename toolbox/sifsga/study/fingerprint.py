"""A digest of everything that decides a run's result, so that the store never serves a stale one.

The user's functions and classes count by their code and by all that it refers to, and not by their
place in a file. Installed libraries count by their version, and this package by its source.
"""

import hashlib
import importlib.metadata
import importlib.util
import random
import site
import sys
import sysconfig
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from types import CodeType, FunctionType, MappingProxyType, ModuleType
from typing import Any

import numpy as np

from sifsga.support.sources import PACKAGE

GENERATORS = {id(random._inst): "random", id(np.random.mtrand._rand): "numpy"}
"""The global random generators. Each run seeds them, so their state is no part of it."""

_LIBRARIES = [
    str(PACKAGE),
    sysconfig.get_path("stdlib"),
    *site.getsitepackages(),
    site.getusersitepackages(),
]
_BOOKKEEPING = {
    "__dict__",
    "__weakref__",
    "__module__",
    "__doc__",
    "__firstlineno__",
    "__slotnames__",
    "_abc_impl",
}


class Fingerprinter:
    """Call it with any object for its digest. Equal digests mean equal behaviour."""

    def __init__(self) -> None:
        self.user_modules: set[str] = set()
        """Those met so far, which workers may not be able to import."""

    def __call__(self, thing: object) -> str:
        digest = hashlib.sha256()
        seen: dict[int, tuple[int, object]] = {}
        stack = [thing]
        while stack:
            item = stack.pop()
            if item is None or type(item) in (bool, int, float, complex, str):
                digest.update(f"{item!r};".encode(errors="replace"))
            elif type(item) is bytes:
                digest.update(hashlib.sha256(item).digest())
            elif id(item) in seen:
                digest.update(f"@{seen[id(item)][0]};".encode())
            else:
                # Whether equal constants are one object is chance.
                if type(item) not in (tuple, frozenset):
                    seen[id(item)] = len(seen), item
                parts = [*self._parts(item)]
                digest.update(f"{type(item).__name__}[{len(parts)}]".encode())
                stack += reversed(parts)
        return digest.hexdigest()

    def _parts(self, item: Any) -> Iterator[object]:
        if id(item) in GENERATORS:
            yield GENERATORS[id(item)]
        elif type(item) in (list, tuple):
            yield from item
        elif type(item) in (dict, MappingProxyType):
            yield from item.items()
        elif type(item) in (set, frozenset):
            yield from sorted(item, key=repr)
        elif type(item) is np.ndarray and not item.dtype.hasobject:
            yield from (str(item.dtype), item.shape, item.tobytes())
        elif isinstance(item, CodeType):
            yield from (
                item.co_code,
                item.co_consts,
                item.co_names,
                item.co_varnames,
                item.co_exceptiontable,
            )
        elif isinstance(item, ModuleType):
            yield item.__name__ if self._is_users(item.__name__) else _release(item.__name__)
        elif isinstance(item, FunctionType):
            yield from self._function(item)
        elif isinstance(item, type):
            yield from self._class(item)
        elif isinstance(item, property):
            yield from (item.fget, item.fset)
        elif isinstance(item, cached_property):
            yield item.func
        else:
            yield from _state(item)

    def _function(self, function: FunctionType) -> Iterator[object]:
        yield from (function.__defaults__, function.__kwdefaults__)
        for cell in function.__closure__ or ():
            with suppress(ValueError):  # not yet assigned
                yield cell.cell_contents
        module = function.__globals__.get("__name__", "")
        if not self._is_users(module):
            yield from (_release(module), function.__qualname__)
            return
        names = sorted(_names_in(function.__code__))
        yield from (function.__code__, vars(function))
        # `helpers.move` is a global and then an attribute, so users' modules are searched too.
        spaces = [function.__globals__]
        for space in spaces:
            for name in (name for name in names if name in space and not name.startswith("__")):
                value = space[name]
                yield name, value
                is_users = isinstance(value, ModuleType) and self._is_users(value.__name__)
                if is_users and all(vars(value) is not known for known in spaces):
                    spaces.append(vars(value))
        yield from (_sources(name) for name in names if name not in function.__globals__)

    def _class(self, kind: type) -> Iterator[object]:
        yield kind.__qualname__
        if self._is_users(kind.__module__) or kind.__module__ == "deap.creator":
            yield from (
                kind.__bases__,
                {k: v for k, v in vars(kind).items() if k not in _BOOKKEEPING},
            )
        else:
            yield _release(kind.__module__)

    def _is_users(self, module: str) -> bool:
        file = getattr(sys.modules.get(module), "__file__", None)
        users = (
            module == "__main__" or module not in sys.modules or bool(file and _is_users_file(file))
        )
        if users and file:
            self.user_modules.add(module)
        return users


def _state(item: Any) -> Iterator[object]:
    """A wrapper's function, or else what pickling would save."""
    yield type(item)
    for name in ("py_func", "__wrapped__"):  # Numba's, and the standard library's
        if isinstance(inner := getattr(item, name, None), FunctionType) and not hasattr(
            item, "__self__"
        ):
            yield inner
            return
    with suppress(Exception):  # a lock or an open file: its type is all that can be known
        reduced = item.__reduce_ex__(4)
        yield from (
            [reduced]
            if isinstance(reduced, str)
            else [*reduced[:3], *(list(i or ()) for i in reduced[3:5])]
        )


def _names_in(code: CodeType) -> set[str]:
    return set(code.co_names).union(
        *(_names_in(inner) for inner in code.co_consts if isinstance(inner, CodeType))
    )


def _sources(name: str) -> list[bytes]:
    """The files of a user's module of that name, which a function may import when it runs."""
    with suppress(ImportError, ValueError, OSError):
        spec = importlib.util.find_spec(name.partition(".")[0])
        if spec and spec.has_location and spec.origin and _is_users_file(spec.origin):
            file = Path(spec.origin)
            files = sorted(file.parent.rglob("*.py")) if spec.submodule_search_locations else [file]
            return [path.read_bytes() for path in files]
    return []


@cache
def _is_users_file(file: str) -> bool:
    return not any(
        Path(file).resolve().is_relative_to(Path(folder).resolve()) for folder in _LIBRARIES
    )


@cache
def _release(module: str) -> str:
    package = module.partition(".")[0]
    with suppress(importlib.metadata.PackageNotFoundError, ValueError):
        return f"{module} {importlib.metadata.version(package)}"
    return f"{module} {getattr(sys.modules.get(package), '__version__', '')}"
