"""A compiler for functions that only kernels call, which stops short of machine code.

Numba would build each such function by itself, and then again inside every caller, at each level of nesting. Nothing
runs those copies, and making them takes a seventh of the compile time.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class FragmentCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _Fragment(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


class _Fragment(JITCodeLibrary):
    """Code that is only linked into others."""

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0

    @property
    def codegen(self) -> "_Fragment":
        """Numba asks for this only to call `set_env`, on machine code that is not there."""
        return self

    def set_env(self, name: str, environment: object) -> None:
        pass
