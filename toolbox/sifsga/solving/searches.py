"""Choose and run a search: the compiled solver, the one in Python, or an evolutionary algorithm."""

import logging
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial
from typing import NamedTuple

import numpy as np

from sifsga.evolution.budgeted import run_within
from sifsga.problems.flowshop import FlowShop
from sifsga.problems.problem import Problem, checked_values
from sifsga.problems.remaining.problem import RemainingProblem
from sifsga.search.flow import solver
from sifsga.search.flow.python_objectives import PythonSearch
from sifsga.search.flow.shop_views import ShopViews
from sifsga.search.flow.warm_up import warm_up
from sifsga.search.outcome import Outcome
from sifsga.solving.monitor import Monitor
from sifsga.support.arrays import Array, FloatArray, IntArray
from sifsga.support.compiling import JIT_DISABLED
from sifsga.support.errors import listed
from sifsga.support.seeds import seeded

WHOLE_ARCHIVE = 1000
"""What `front_size="all"` means to an evolutionary algorithm."""
FEW_JOBS = 8
"""So many can be tried in every order without the solver's kernels."""


class Request(NamedTuple):
    """What to search and how, with `solve`'s arguments checked and their defaults filled in."""

    problem: FlowShop | RemainingProblem
    starts: IntArray
    """Orders of the free jobs to start from, a row for each."""
    algorithm: str
    seed: int
    workers: int
    exact: bool
    front_size: int | None


Search = Callable[[Request, Monitor], Outcome]


def shop_of(problem: FlowShop | RemainingProblem) -> FlowShop:
    """The problem itself, or the whole shop of which it is the remaining part."""
    return problem.shop if isinstance(problem, RemainingProblem) else problem


def prepare_search(request: Request) -> Search:
    """Choose the search and load its kernels, which must not count against the time limit."""
    problem = request.problem
    search: Search
    if isinstance(problem, RemainingProblem) and problem.size < 2:
        search = _search_in_python
    elif request.algorithm != "solver":
        search = _evolve
    else:
        if obstacle := _obstacle_to_compiling(shop_of(problem)):
            logging.getLogger("sifsga").warning(
                f"The compiled solver cannot run {obstacle}, so the search takes the slow path, "
                "in Python on one core."
            )
        search = _prepare_solver(request)
    checked_values(problem, np.arange(problem.size)[None])
    return search


def run_search(search: Search, request: Request, monitor: Monitor) -> Outcome:
    """Run a prepared search. If an enumeration proves too slow, the heuristics get the rest."""
    outcome = search(request, monitor)
    is_final = outcome.proven or not outcome.cut_short
    if is_final or monitor.should_stop(outcome.evaluations, outcome.values):
        return outcome
    request = request._replace(exact=False)
    with monitor.budget.paused():
        search = _prepare_solver(request)
    monitor.earlier_evaluations = outcome.evaluations
    return outcome.followed_by(search(request, monitor))


def _obstacle_to_compiling(shop: FlowShop) -> str | None:
    """What the compiled solver "cannot run", as the warning words it; None if it can."""
    if shop.has_own_evaluate:
        return f"{type(shop).__name__}.evaluate"
    if not shop.is_compiled:
        return listed(shop.functions)
    return "with NUMBA_DISABLE_JIT set" if JIT_DISABLED else None


def _prepare_solver(request: Request) -> Search:
    problem = request.problem
    if _obstacle_to_compiling(shop_of(problem)):
        return _search_in_python
    if request.exact and problem.ticks.pinned is not None and problem.size <= FEW_JOBS:
        return _search_in_python  # the kernels would permute the pinned jobs too
    views = ShopViews(problem.ticks, request.exact)
    warm_up(views)
    return lambda request, monitor: solver.search(
        views,
        monitor.budget,
        seed=request.seed,
        workers=request.workers,
        should_stop=monitor.should_stop,
        starts=request.starts,
    )


def _search_in_python(request: Request, monitor: Monitor) -> Outcome:
    problem = request.problem
    budget = monitor.budget
    shop = shop_of(problem)
    free = problem.free if isinstance(problem, RemainingProblem) else slice(None)
    # The dispatch rules: the shop's own order, shortest first, earliest due date, least slack.
    work = shop.times.sum(axis=1)
    keys = [np.arange(shop.size), work]
    if shop.due is not None:
        keys += [shop.due, shop.due - work]
    starts = np.vstack((request.starts, np.array(keys)[:, free].argsort(kind="stable")))
    search = PythonSearch(
        partial(checked_values, problem),
        starts.astype(np.int32),
        budget,
        monitor.should_stop,
        request.seed,
    )
    is_small = problem.size <= FEW_JOBS and (budget.evaluations or shop.is_compiled)
    must_enumerate = problem.size < 2 or (request.exact and is_small)
    outcome = search.enumerate() if must_enumerate else search.run(request.exact)
    # With parallel machines, the best timetables need not come from any sequence.
    return outcome._replace(proven=outcome.proven and not shop.parallel)


class _BestRecorder(Problem):
    """Evaluates for another problem, and records the best value of each objective."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self.name = problem.name
        self.objectives = problem.objectives
        self.size = problem.size
        self.best = np.full((1, len(self.objectives)), np.inf)

    def evaluate(self, population: Array) -> FloatArray:
        values = checked_values(self._problem, population)
        self.best = np.minimum(self.best, values.min(axis=0))
        return values


def _evolve(request: Request, monitor: Monitor) -> Outcome:
    problem = _BestRecorder(request.problem)

    def should_stop(evaluations: int) -> bool:
        # A callback may draw from the global generators. The block puts DEAP's state back.
        with seeded(evaluations) if monitor.has_callbacks else nullcontext():
            return monitor.should_stop(evaluations, problem.best)

    run = run_within(
        request.algorithm,
        problem,
        seed=request.seed,
        seconds=monitor.budget.seconds,
        evaluations=monitor.budget.evaluations,
        archive_size=max(20, request.front_size or WHOLE_ARCHIVE),
        stop=should_stop,
    )
    return Outcome(run.variables, run.values, run.evaluations)
