"""Take over the runs in an earlier release's store.

Their keys hold that release's source, so they are found by their content.
"""

from collections.abc import Iterable, Mapping
from contextlib import suppress

import numpy as np

from sifsga.problems.problem import Problem
from sifsga.study.tasks import Outcome, RunId

_RESULT = ("evaluations", "variables", "values", "trace")


class EarlierRuns:
    """Trusts an algorithm's runs on a problem once today's code has repeated one exactly."""

    def __init__(self, stored: Iterable[Outcome], cells: Iterable[RunId]) -> None:
        by_cell: dict[RunId, list[Outcome]] = {}
        for outcome in stored:
            with suppress(KeyError, TypeError):  # damaged, or a reference solution
                if all(outcome[name] is not None for name in (*_RESULT, "settings", "versions")):
                    by_cell.setdefault(
                        RunId(*(outcome[name] for name in RunId._fields)), []
                    ).append(outcome)
        groups: dict[tuple[str, str], dict[RunId, list[Outcome]]] = {}
        for cell in cells:
            if cell in by_cell:
                groups.setdefault((cell.problem, cell.algorithm), {})[cell] = by_cell[cell]
        self._groups = {next(iter(group)): group for group in groups.values()}
        self.samples = list(self._groups)
        """The runs to make again."""

    def confirmed(self, sample: RunId, made: Outcome, problem: Problem) -> Mapping[RunId, Outcome]:
        """The runs that a repeated sample confirms. Two versions in one store confirm nothing."""
        if "error" in made:
            return {}
        found = {}
        for cell, outcomes in self._groups[sample].items():
            alike = [
                outcome
                for outcome in outcomes
                if _is_set_alike(outcome, made) and _is_of(problem, outcome)
            ]
            if not all(_are_equal(outcome, alike[0]) for outcome in alike):
                return {}
            if alike:
                found[cell] = alike[0]
        return found if sample in found and _are_equal(found[sample], made) else {}


def _is_set_alike(stored: Outcome, made: Outcome) -> bool:
    return stored["settings"] == made["settings"] and bool(stored["trace"]) == bool(made["trace"])


def _is_of(problem: Problem, stored: Outcome) -> bool:
    # Release 1.0.0 wrote no "release", and knew only plain shops.
    if "release" not in stored and getattr(problem, "features", None):
        return False
    with suppress(Exception):  # another problem of the same name may have other variables
        return np.array_equal(problem.evaluate(np.array(stored["variables"])), stored["values"])
    return False


def _are_equal(first: Outcome, second: Outcome) -> bool:
    return all(first[name] == second[name] for name in _RESULT)
