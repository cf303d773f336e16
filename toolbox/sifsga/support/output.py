"""Turn a failure to write to standard output, as on a full disk, into one error message."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any, TextIO

from sifsga.support.errors import InputError


@contextmanager
def guarded_output() -> Iterator[None]:
    """Make a failed `print` raise an `InputError`. A closed pipe stays a `BrokenPipeError`."""
    if sys.stdout is None:  # started without one: `print` does nothing
        yield
        return
    with redirect_stdout(_Guarded(sys.stdout)):
        yield


class _Guarded:
    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def flush(self) -> None:
        """Do nothing: `write` flushes at once, so that no write can fail as Python exits."""

    def write(self, text: str) -> int:
        try:
            written = self._stream.write(text) if text != "" else 0
            self._stream.flush()
        except OSError as error:
            # Discard what is buffered, or Python would try to write it again as it exits.
            with open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self._stream.fileno())
            if isinstance(error, BrokenPipeError):
                raise
            raise InputError(
                f"Cannot write to standard output: {error.strerror}. Send it elsewhere."
            ) from None
        return written
