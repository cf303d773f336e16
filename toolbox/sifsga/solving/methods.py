"""Which search a problem gets: the compiled solver, the slow one, or an evolutionary algorithm."""

import logging
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from sifsga.evolution.budgeted import run_within
from sifsga.problems.flowshop import FlowShop
from sifsga.problems.problem import checked_values
from sifsga.problems.remaining.problem import RemainingProblem
from sifsga.search.budget import Budget
from sifsga.search.slow import SlowSearch
from sifsga.search.solver import Found, search
from sifsga.search.terrain import Terrain, survey
from sifsga.search.warm_up import warm_up
from sifsga.support.arrays import IntArray
from sifsga.support.errors import listed

WHOLE_ARCHIVE = 1000
"""What `front_size="all"` means to an evolutionary algorithm."""
FEW_JOBS = 8
"""So many can be tried in every order without the solver's kernels."""


class Request(NamedTuple):
    problem: FlowShop | RemainingProblem
    starts: IntArray
    algorithm: str
    budget: Budget
    seed: int
    workers: int
    exact: bool
    front_size: int | None
    stop: Callable[..., bool]
    """Takes the evaluations so far, where the budget does not count them."""


def shop_behind(problem: FlowShop | RemainingProblem) -> FlowShop:
    return problem.shop if isinstance(problem, RemainingProblem) else problem


def choose_method(
    problem: FlowShop | RemainingProblem, algorithm: str, exact: bool
) -> Callable[[Request], Found]:
    """It also loads the method's kernels, which must not count against the time limit."""
    shop = shop_behind(problem)
    method: Callable[[Request], Found]
    if isinstance(problem, RemainingProblem) and problem.size < 2:
        method = _try_all
    elif algorithm != "solver":
        method = _evolve
    elif not shop.is_compiled:
        method = _search_slowly
        source = (
            f"{type(shop).__name__}.evaluate" if shop.has_own_evaluate else listed(shop.functions)
        )
        logging.getLogger("sifsga").warning(
            f"The compiled solver cannot run {source}, so the search takes the slow path, in Python on one core."
        )
    elif problem.ticks.pinned is not None and exact and problem.size <= FEW_JOBS:
        method = _try_all  # the solver would count the head among the jobs to order
    else:
        terrain = survey(problem.ticks, exact)
        warm_up(terrain)
        method = partial(_search_compiled, terrain)
    checked_values(problem, np.arange(problem.size)[None])
    return method


def _search_compiled(terrain: Terrain, request: Request) -> Found:
    """The solver's sequences also name the pinned jobs, which are numbered last and go first wherever they stand."""
    size, pinned = request.problem.size, np.arange(request.problem.size, terrain.jobs)
    starts = np.hstack((request.starts, np.tile(pinned, (len(request.starts), 1))))
    found = search(
        terrain,
        request.budget,
        seed=request.seed,
        workers=request.workers,
        stop=request.stop,
        starts=starts,
    )
    return (
        found._replace(sequences=found.sequences[found.sequences < size].reshape(-1, size))
        if len(pinned)
        else found
    )


def _evolve(request: Request) -> Found:
    run = run_within(
        request.algorithm,
        request.problem,
        seed=request.seed,
        seconds=request.budget.seconds,
        evaluations=request.budget.evaluations,
        archive_size=max(20, request.front_size or WHOLE_ARCHIVE),
        stop=request.stop,
    )
    return Found(run.variables, run.values, run.evaluations, proven=False)


def _search_slowly(request: Request) -> Found:
    if request.exact and request.budget.evaluations and request.problem.size <= FEW_JOBS:
        return _try_all(request)
    slow = _slow_search(request)
    return _found(request, slow, tried_all=slow.run(request.exact, request.stop))


def _try_all(request: Request) -> Found:
    slow = _slow_search(request)
    return _found(request, slow, tried_all=request.problem.size < 2 or slow.enumerate(request.stop))


def _slow_search(request: Request) -> SlowSearch:
    problem, budget = request.problem, request.budget
    shop, jobs = (
        shop_behind(problem),
        problem.free if isinstance(problem, RemainingProblem) else slice(None),
    )
    work = shop.times.sum(axis=1)
    keys = [np.arange(shop.size), work, *([] if shop.due is None else [shop.due, shop.due - work])]
    starts = np.vstack(
        (request.starts, *(key[jobs].argsort(kind="stable") for key in keys))
    ).astype(np.int32)

    def progress(spent: int) -> float:
        if request.stop(spent):
            return 1.0
        return spent / budget.evaluations if budget.evaluations else budget.progress()

    return SlowSearch(partial(checked_values, problem), starts, progress, request.seed)


def _found(request: Request, slow: SlowSearch, tried_all: bool) -> Found:
    # With parallel machines, the best timetables need not come from any sequence.
    proven = tried_all and not shop_behind(request.problem).parallel
    return Found(slow.sequences, slow.values, slow.evaluations, proven)
