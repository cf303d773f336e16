"""The decorators for compiled code."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from sifsga.support.fragments import FragmentCompiler
from sifsga.support.kernel_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function that allocates nothing and runs without the interpreter lock."""
    compiled = _compiled(function, nogil=True)
    compiled._cache = KernelCache(function)  # as Numba's `cache=True` does with its own
    return cast(Function, compiled)


def subroutine(function: Function) -> Function:
    """Compile a larger step that only kernels call. Doing without an entry for Python saves compile time."""
    return cast(
        Function, _compiled(function, no_cpython_wrapper=True, pipeline_class=FragmentCompiler)
    )


def inlined(function: Function) -> Function:
    """Compile a small step that only kernels call, and merge it into each caller."""
    return cast(
        Function,
        _compiled(
            function, forceinline=True, no_cpython_wrapper=True, pipeline_class=FragmentCompiler
        ),
    )


def _compiled(function: Callable[..., Any], **options: object) -> Any:
    # Without `_nrt`, arrays are not reference-counted, which threads would contend for on every call.
    return numba.njit(error_model="numpy", _nrt=False, no_cfunc_wrapper=True, **options)(function)
