"""Run an algorithm by name, within a budget that its reference solution shares."""

import time
from collections.abc import Callable
from dataclasses import replace

from sifsga.evolution.dabc import dabc
from sifsga.evolution.g_ga import g_ga
from sifsga.evolution.moead import moead
from sifsga.evolution.nsga2 import nsga2
from sifsga.evolution.nsga3 import nsga3
from sifsga.evolution.random_search import random_search
from sifsga.evolution.reference import find_reference
from sifsga.evolution.rw_ga import rw_ga
from sifsga.evolution.settings import Settings
from sifsga.evolution.sifs_ga import sifs_ga
from sifsga.evolution.spea2 import spea2
from sifsga.ifs import Reference
from sifsga.problems.problem import Problem
from sifsga.results.result import Result
from sifsga.support.errors import InputError

ALGORITHMS: dict[str, Callable[..., Result]] = {
    algorithm.__name__: algorithm
    for algorithm in (sifs_ga, nsga2, nsga3, spea2, moead, g_ga, rw_ga, dabc, random_search)
}
NEED_REFERENCE = ("sifs_ga", "nsga3", "g_ga")

Stop = Callable[[int], bool]


def run_within(
    name: str,
    problem: Problem,
    *,
    seed: int,
    seconds: float | None,
    evaluations: int | None,
    archive_size: int,
    stop: Stop,
) -> Result:
    """Run one of `ALGORITHMS` for `evaluations`, or else for `seconds`.

    `stop` gets the evaluations so far, and must itself end a run that is limited by `seconds`.
    """
    reference = None
    if name in NEED_REFERENCE:
        reference = _reference(problem, seed, seconds, evaluations, stop)
    spent = reference.evaluations if reference else 0
    settings = Settings(
        evaluations=(evaluations or 2**62) - spent,
        archive_size=archive_size,
        stop=lambda done: stop(spent + done),
    )
    result = ALGORITHMS[name](problem, seed=seed, settings=settings, reference=reference)
    return replace(result, evaluations=spent + result.evaluations)


def _reference(
    problem: Problem, seed: int, seconds: float | None, evaluations: int | None, stop: Stop
) -> Reference:
    """The reference solution, from fewer and shorter runs if it would take half the budget."""
    paper = Settings()
    objectives = len(problem.objectives)
    if evaluations and evaluations < 2 * objectives:
        raise InputError(
            f"This algorithm needs at least {2 * objectives} evaluations, half for its reference."
        )
    # An evaluation and its operators take about a microsecond per gene.
    share = (evaluations or int((seconds or 0) * 1e6 / (20 + problem.size))) // (2 * objectives)
    runs = max(1, min(paper.reference_runs, share // (10 * paper.population)))
    started = time.perf_counter()
    ended = spent = 0
    each = min(paper.budget, max(1, share // runs))

    def stop_run(done: int) -> bool:
        nonlocal ended, spent
        share_due = (ended + 1) / (2 * objectives * runs)
        is_late = seconds is not None and time.perf_counter() - started > seconds * share_due
        is_over = stop(spent + done) or is_late or done >= each
        if is_over:
            ended += 1
            spent += done
        return is_over

    return find_reference(
        problem, seed=seed, settings=Settings(reference_runs=runs, evaluations=each, stop=stop_run)
    )
