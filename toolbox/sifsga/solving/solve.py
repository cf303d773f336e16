"""From a shop to a ranked front."""

import re
import signal
import threading
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from os import PathLike
from typing import Literal

import numpy as np

from sifsga.evolution.budgeted import ALGORITHMS
from sifsga.pareto import nondominated
from sifsga.problems.flowshop import FlowShop
from sifsga.problems.objectives import Function
from sifsga.problems.remaining.problem import RemainingProblem
from sifsga.reading.plans.read import read_plan
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.resuming import first_jobs, resume
from sifsga.results.ranking import objective_weights, rank, worst_at_random
from sifsga.results.replan import Replan
from sifsga.results.result import Result
from sifsga.search.budget import Budget
from sifsga.search.solver import Found
from sifsga.solving.methods import Request, choose_method, shop_behind
from sifsga.support.arrays import IntArray
from sifsga.support.cores import worker_count
from sifsga.support.errors import InputError, check_choice, check_positive, check_whole
from sifsga.support.progress import progress_bar
from sifsga.support.seeds import settle

DEFAULT_SECONDS = 10.0

Previous = Result | OldPlan | str | PathLike[str]


def solve(
    shop: FlowShop,
    *,
    objectives: Sequence[str | Function] | None = None,
    algorithm: str = "solver",
    time_limit: float | None = None,
    evaluations: int | None = None,
    seed: int | None = None,
    workers: int | None = None,
    weights: Mapping[str, float] | None = None,
    front_size: int | Literal["all"] | None = 50,
    exact: bool = True,
    progress: bool = True,
    previous: Previous | None = None,
    now: date | float | str | None = None,
    first: str | Iterable[str] | None = None,
) -> Result:
    """The best trade-offs between the objectives, ranked by similarity to the best value of each.

    Give `time_limit` in seconds (10 by default) or `evaluations`; with a seed, the latter gives the same
    front on any machine and number of `workers`. Ctrl-C returns the front so far. Up to 10 jobs the solver
    tries every sequence, however many evaluations that takes, unless `exact` is false.

    With `previous`, a result or the path of a plan's folder, `result.json` or corrected schedule, what has started by
    `now` stays as it is, and `moved` joins the shop's objectives, unless `objectives` are given. The jobs in `first`
    come next, in that order.
    """
    if not isinstance(shop, FlowShop):
        raise InputError(
            f"solve needs a FlowShop, not {type(shop).__name__}. For a file, use sifsga.read."
        )
    algorithm, seed = _algorithm(algorithm), settle(seed)
    seconds, workers = _seconds(time_limit, evaluations), worker_count(workers)
    if (
        seconds
    ):  # threads beyond the cores would gain nothing, and overrun the limit as they wind down
        workers = min(workers, worker_count(None))
    size = None if front_size == "all" else front_size
    check_whole("front_size", 1 if size is None else size)
    shop, ahead = _with_objectives(shop, objectives, previous is not None), first_jobs(shop, first)
    problem, starts, replan = _prepared(shop, previous, now, ahead)
    shop = shop_behind(problem)
    shares = objective_weights(shop, weights)
    method = choose_method(problem, algorithm, exact)

    with _interruption() as interrupted, progress_bar("Solving", progress) as show:
        budget = Budget((problem.size, len(shop.machines)), workers, seconds, evaluations)
        worst = worst_at_random(shop, seed, problem)

        def stop(spent: int | None = None) -> bool:
            share = spent / evaluations if evaluations and spent else budget.progress()
            show(share)
            return interrupted.is_set() or (seconds is not None and share >= 1)

        found = method(
            Request(problem, starts, algorithm, budget, seed, workers, exact, size, stop)
        )
        if replan and not ahead:
            found = _with_old_plan(found, starts[0], replan)
        moved = shop.objectives.index("moved") if "moved" in shop.objectives else 0
        rows, similarity, reference = rank(found.values, worst, shares, size, favoured=moved)
    sequences, values = found.sequences[rows], found.values[rows]
    if isinstance(problem, RemainingProblem):
        sequences = np.array([problem.sequence(order) for order in sequences])
    return Result(
        problem=shop,
        algorithm=algorithm,
        seed=seed,
        variables=sequences,
        values=values,
        similarity=similarity,
        reference=reference,
        evaluations=found.evaluations,
        seconds=time.perf_counter() - budget.started,
        proven=found.proven,
        interrupted=interrupted.is_set(),
        timetables=replan.rows_that_carry_on(sequences, values) if replan and not ahead else {},
        replan=replan,
    )


def _with_objectives(
    shop: FlowShop, objectives: Sequence[str | Function] | None, replans: bool
) -> FlowShop:
    if (
        objectives is None
        and replans
        and "moved" not in shop.objectives
        and not shop.has_own_evaluate
    ):
        objectives = [*shop.objectives, "moved"]
    shop = shop if objectives is None else shop.replace(objectives=objectives)
    if "moved" in shop.objectives and not replans:
        raise InputError(
            "The objective moved needs an old plan to compare with. Give --from (previous=), or leave it out."
        )
    return shop


def _prepared(
    shop: FlowShop, previous: Previous | None, now: object, first: list[int]
) -> tuple[FlowShop | RemainingProblem, IntArray, Replan | None]:
    """What is to be searched, the sequences to start from, and what the result keeps of an old plan."""
    if previous is not None:
        return resume(shop, _old_plan(previous, shop), now, first)
    if now is not None:
        raise InputError(
            "--now needs the plan that has been running until then. Give it with --from (previous=)."
        )
    problem = RemainingProblem(shop, first=first) if first else shop
    return problem, np.empty((0, problem.size), np.int32), None


def _old_plan(previous: Previous, shop: FlowShop) -> OldPlan:
    if isinstance(previous, str | PathLike):
        return read_plan(previous, shop)
    if not isinstance(previous, Result | OldPlan):
        raise InputError(
            f"previous must be a Result or the path of a stored plan, not {type(previous).__name__}."
        )
    return OldPlan.of(previous) if isinstance(previous, Result) else previous


def _with_old_plan(found: Found, order: IntArray, replan: Replan) -> Found:
    """Whatever the algorithm has found, carrying on is on the front unless a point beats it."""
    values = np.vstack((replan.carry_on_values, found.values))
    sequences = np.vstack((order, found.sequences))
    kept = nondominated(values)
    return found._replace(sequences=sequences[kept], values=values[kept])


def _algorithm(name: str) -> str:
    """The name as listed, for one written as in the paper (`NSGA-II`, `SIFS_GA`)."""

    def key(text: str) -> str:
        return re.sub("[^a-z0-9]", "", text.lower()).replace("iii", "3").replace("ii", "2")

    names = ["solver", *ALGORITHMS]
    name = {key(known): known for known in names}.get(key(str(name)), name)
    check_choice("algorithm", name, names)
    return name


def _seconds(time_limit: float | None, evaluations: int | None) -> float | None:
    if evaluations is None:
        seconds = DEFAULT_SECONDS if time_limit is None else time_limit
        check_positive("The time limit", seconds)
        return min(seconds, 1e7)
    if time_limit is not None:
        raise InputError("Give a time limit or a number of evaluations, not both.")
    check_whole("evaluations", evaluations)
    return None


@contextmanager
def _interruption() -> Iterator[threading.Event]:
    """Turn Ctrl-C into a flag, unless the program handles it itself."""
    flag = threading.Event()
    main = threading.current_thread() is threading.main_thread()
    ours = main and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if ours:
        signal.signal(signal.SIGINT, lambda *_: flag.set())
    try:
        yield flag
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)
