"""What a worker does: find a problem's reference solution, or make one run."""

import importlib.metadata
import inspect
import pickle
import platform
import time
import traceback
from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from deap import base

from sifsga.evolution.reference import find_reference
from sifsga.evolution.settings import Settings
from sifsga.ifs import Reference
from sifsga.results.result import Result
from sifsga.study.trace import trace_of
from sifsga.support.seeds import seeded
from sifsga.support.sources import source_digest
from sifsga.support.version import VERSION

Algorithm = Callable[..., Result]
Outcome = dict[str, Any]
"""Plain data for the store; or only "error" and "traceback"."""


class RunId(NamedTuple):
    """What names a run within its study."""

    problem: str
    algorithm: str
    seed: int


@cache
def versions() -> dict[str, str]:
    """The versions of Python and of the libraries that decide a result."""
    libraries = {
        name: importlib.metadata.version(name) for name in ("deap", "moocore", "numba", "numpy")
    }
    return {"python": platform.python_version(), "sifsga": VERSION} | libraries


def package_digest() -> str:
    return source_digest("**/*.py")


def takes(algorithm: Algorithm, keyword: str) -> bool:
    """Whether an algorithm can be called with this keyword."""
    parameters = inspect.signature(algorithm).parameters
    takes_any = any(each.kind is each.VAR_KEYWORD for each in parameters.values())
    return takes_any or keyword in parameters


@dataclass(frozen=True)
class Task:
    """One run or reference solution. Calling it gives the outcome, also if it fails."""

    parts: tuple[Any, ...]
    """The problem, the algorithm, the settings and the toolbox's function, or their pickles.

    A task without an algorithm finds the reference solution.
    """
    seed: int
    reference: Reference | None
    package: str
    """The digest of the sifsga source that the study runs on."""

    def __call__(self) -> Outcome:
        try:
            if self.package != package_digest():
                raise RuntimeError(
                    "This worker has other sifsga code than the study. "
                    "Install the same, and restart it."
                )
            problem, algorithm, settings, make_toolbox = (
                pickle.loads(part) if isinstance(part, bytes) else part for part in self.parts
            )
            offered = {"settings": settings}
            if make_toolbox:
                offered["toolbox"] = self._toolbox(make_toolbox, problem)
            if algorithm is not None:
                return self._run(problem, algorithm, offered | {"reference": self.reference})
            reference = asdict(find_reference(problem, seed=self.seed, **offered))
            return {"reference": reference, "settings": _plain(offered), "versions": versions()}
        except (Exception, SystemExit) as error:
            summary = f"{type(error).__name__}: {error}"
            return {"error": summary, "traceback": traceback.format_exc()}

    def _toolbox(self, make_toolbox: Callable[[Any], Any], problem: Any) -> base.Toolbox:
        with seeded(self.seed):
            toolbox = make_toolbox(problem)
        if not isinstance(toolbox, base.Toolbox):
            raise TypeError(f"The study's `toolbox` must return a toolbox, not {toolbox!r:.60}.")
        return toolbox

    def _run(self, problem: Any, algorithm: Algorithm, offered: dict[str, Any]) -> Outcome:
        fixed = getattr(algorithm, "keywords", {})
        given = {
            name: value
            for name, value in offered.items()
            if takes(algorithm, name) and name not in fixed
        }
        started = time.perf_counter()
        with seeded(self.seed):
            result = algorithm(problem, seed=self.seed, **given)
        if not isinstance(result, Result):
            raise TypeError(
                f"An algorithm must return a sifsga.Result, such as Run.result(), "
                f"not {result!r:.60}."
            )
        if not np.isfinite(result.values).all():
            raise ValueError("The result holds a value that is not finite.")
        return {
            "evaluations": int(result.evaluations),
            "seconds": time.perf_counter() - started,
            "variables": result.variables.tolist(),
            "values": result.values.tolist(),
            **trace_of(result, self.reference),
            "settings": _plain(given | fixed),
            "versions": versions(),
        }


def _plain(arguments: dict[str, Any]) -> dict[str, Any]:
    """The settings and the other arguments that are plain values."""
    settings = arguments.get("settings")
    named = (vars(settings) if isinstance(settings, Settings) else {}) | arguments
    return {name: value for name, value in named.items() if isinstance(value, int | float | str)}
