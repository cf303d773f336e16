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

from sifsga.evolution.reference import find_reference
from sifsga.evolution.settings import Settings
from sifsga.ifs import Reference
from sifsga.results.result import Result
from sifsga.study.progression import progression
from sifsga.support.seeds import seeded
from sifsga.support.sources import source_digest
from sifsga.support.version import VERSION

Algorithm = Callable[..., Result]
Outcome = dict[str, Any]
"""Plain data for the store; or only "error" and "traceback"."""


class Cell(NamedTuple):
    problem: str
    algorithm: str
    seed: int


@cache
def versions() -> dict[str, str]:
    libraries = {
        name: importlib.metadata.version(name) for name in ("deap", "moocore", "numba", "numpy")
    }
    return {"python": platform.python_version(), "sifsga": VERSION} | libraries


def package_digest() -> str:
    return source_digest("**/*.py")


@dataclass(frozen=True)
class Job:
    """The first three are the objects themselves or, on the way to another process, their pickles."""

    problem: Any
    algorithm: Any
    """None for the reference solution."""
    settings: Any
    seed: int
    reference: Reference | None
    package: str

    def __call__(self) -> Outcome:
        try:
            if self.package != package_digest():
                raise RuntimeError(
                    "This worker has other sifsga code than the study. Install the same, and restart it."
                )
            parts = (self.problem, self.algorithm, self.settings)
            problem, algorithm, settings = (
                pickle.loads(p) if isinstance(p, bytes) else p for p in parts
            )
            if algorithm is None:
                outcome = {
                    "reference": asdict(find_reference(problem, seed=self.seed, settings=settings))
                }
                return outcome | {
                    "settings": _plain({"settings": settings}),
                    "versions": versions(),
                }
            return self._run(problem, algorithm, settings)
        except (Exception, SystemExit) as error:
            return {
                "error": f"{type(error).__name__}: {error}",
                "traceback": traceback.format_exc(),
            }

    def _run(self, problem: Any, algorithm: Algorithm, settings: Settings) -> Outcome:
        fixed, accepted = (
            getattr(algorithm, "keywords", {}),
            inspect.signature(algorithm).parameters,
        )
        takes_any = any(parameter.kind is parameter.VAR_KEYWORD for parameter in accepted.values())
        offered = {"settings": settings, "reference": self.reference}
        given = {
            name: value
            for name, value in offered.items()
            if (takes_any or name in accepted) and name not in fixed
        }
        started = time.perf_counter()
        with seeded(self.seed):
            result = algorithm(problem, seed=self.seed, **given)
        if not isinstance(result, Result):
            raise TypeError(
                f"An algorithm must return a sifsga.Result, such as Run.result(), not {result!r:.60}."
            )
        if not np.isfinite(result.values).all():
            raise ValueError("The result holds a value that is not finite.")
        return {
            "evaluations": int(result.evaluations),
            "seconds": time.perf_counter() - started,
            "variables": result.variables.tolist(),
            "values": result.values.tolist(),
            **progression(result, self.reference),
            "settings": _plain(given | fixed),
            "versions": versions(),
        }


def _plain(arguments: dict[str, Any]) -> dict[str, Any]:
    """The settings and the other arguments that are plain values."""
    named = (
        vars(arguments["settings"]) if isinstance(arguments.get("settings"), Settings) else {}
    ) | arguments
    return {name: value for name, value in named.items() if isinstance(value, int | float | str)}
