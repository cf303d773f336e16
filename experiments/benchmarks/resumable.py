"""Long benchmarks whose figures are appended to a file, so that they can be run in slices."""

import argparse
import json
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from harness import row


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--results", type=Path, help="keep figures here, and skip those it has")
    parser.add_argument("--minutes", type=float, default=1e6, help="then start no further run")


class Figures:
    """Figures by name, each measured at most once."""

    def __init__(self, arguments: argparse.Namespace) -> None:
        self._file: Path | None = arguments.results
        self._deadline = time.monotonic() + 60 * arguments.minutes
        lines = self._file.read_text().splitlines() if self._file and self._file.exists() else []
        self._known: dict[str, Any] = dict(map(json.loads, lines))

    def get(self, name: str, measure: Callable[[], Any]) -> Any:
        """The figure; None if it is not in the file and there is no time left to measure it."""
        if name not in self._known and time.monotonic() < self._deadline:
            self._known[name] = measure()
            row(name, self._known[name])
            if self._file:
                with self._file.open("a") as file:
                    print(json.dumps([name, self._known[name]]), file=file)
        return self._known.get(name)
