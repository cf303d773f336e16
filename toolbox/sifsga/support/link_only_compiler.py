"""A Numba compiler that makes no machine code, for functions that only kernels call.

Numba would build each such function by itself, and then again inside every caller, at each level
of nesting. Nothing runs those copies, and making them takes a seventh of the compile time.

This module uses Numba's internals. `compiling.py` does without it if they have changed.
"""

from typing import Any

from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class LinkOnlyCompiler(Compiler):
    """Numba's usual pipeline, writing into a library that is only linked into others."""

    def compile_extra(self, function: Any) -> Any:
        codegen = self.state.targetctx.codegen()
        kind = _LinkOnlyLibrary if any(map(_holds_array, self.state.args)) else _UnoptimisedLibrary
        self.state.library = kind(codegen, function.__qualname__)
        return super().compile_extra(function)


def _holds_array(kind: Any) -> bool:
    if isinstance(kind, types.BaseTuple):
        return any(map(_holds_array, kind))
    return isinstance(kind, types.Array)


class _LinkOnlyLibrary(JITCodeLibrary):
    """LLVM code that is never handed to the execution engine."""

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0

    @property
    def codegen(self) -> "_LinkOnlyLibrary":
        """Numba asks for this only to call `set_env`, on machine code that is not there."""
        return self

    def set_env(self, name: str, environment: object) -> None:
        pass


class _UnoptimisedLibrary(_LinkOnlyLibrary):
    """Code that is optimised once, in the kernel. An earlier pass pays only with arrays."""

    def _optimize_functions(self, module: object) -> None:
        pass

    def _optimize_final_module(self) -> None:
        pass
