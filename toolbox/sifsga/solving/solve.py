"""`solve`: from a shop to a ranked front."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from os import PathLike
from typing import Literal

import numpy as np

from sifsga.evolution.budgeted import ALGORITHMS
from sifsga.problems.flowshop import FlowShop
from sifsga.problems.jobshop.remaining import RemainingJobShop
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.objectives import Function
from sifsga.problems.remaining.problem import RemainingProblem
from sifsga.reading.plans.read import read_plan
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.resuming import first_jobs, resume
from sifsga.results.ranking import objective_weights, rank, worst_at_random
from sifsga.results.replan import Replan
from sifsga.results.result import Result
from sifsga.search.budget import Budget
from sifsga.search.outcome import Outcome
from sifsga.solving.monitor import Monitor, Progress, catch_ctrl_c
from sifsga.solving.searches import Request, ShopProblem, prepare_search, run_search, shop_of
from sifsga.support.arrays import IntArray
from sifsga.support.cores import worker_count
from sifsga.support.errors import InputError, check_choice, check_positive, check_whole
from sifsga.support.messages import Message, Option
from sifsga.support.progress import progress_bar
from sifsga.support.seeds import given_or_new_seed

DEFAULT_SECONDS = 10.0

Previous = Result | OldPlan | str | PathLike[str]


def solve(
    shop: FlowShop | JobShop,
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
    progress: bool | Callable[[Progress], object] = True,
    stop: Callable[[], object] | None = None,
    previous: Previous | None = None,
    now: date | float | str | None = None,
    first: str | Iterable[str] | None = None,
) -> Result:
    """Find the best trade-offs between a shop's objectives, and recommend one.

    The recommended solution is the one most similar to the best value found for each objective.
    Ctrl-C ends the search with the best front so far.

    Args:
        shop: The shop to schedule.
        objectives: What to minimise: names of built-in objectives, or functions that take a
            `Timetable`, or a job shop's `Schedule`, and return a number. By default the shop's own,
            and with `previous` also `moved`, or in a job shop `moved_operations`.
        algorithm: `"solver"` (the default), or the name of an evolutionary algorithm such as
            `"sifs_ga"` or `"nsga2"`.
        time_limit: The seconds to search for, compilation aside. By default 10, unless
            `evaluations` is given.
        evaluations: A number of evaluations to spend in place of a time limit. With a `seed`, the
            front is then the same on any machine and with any number of `workers`.
        seed: A whole number from 0 for the random choices. By default a fresh one, which the
            result reports.
        workers: The solver's number of threads. By default one for each available core.
        weights: How much each objective counts in the recommendation, by its name. Those left out
            count 1, as all do by default. The search does not depend on them.
        front_size: The most solutions to keep, 50 by default: the recommended one, each
            objective's best, and a spread of the rest. `"all"` or None keeps all.
        exact: Whether the solver tries every sequence of up to 10 jobs, or every solution of a job
            shop that has at most 50,000, however many evaluations that takes. True by default. If
            that is too slow for the time limit, it searches as it would without `exact`.
        progress: Whether to show a bar on a terminal (true by default), or a function to call in
            its place. The function gets a `Progress` up to ten times a second and once at the end,
            in the calling thread.
        stop: A function without arguments, which is called often in the calling thread and should
            be quick. Once it returns true, the search ends with the best front so far, and the
            result is `interrupted`. None by default.
        previous: The old plan, to replan from: a `Result`, or the path of a plan's folder,
            `result.json` or corrected schedule. None by default.
        now: With `previous`, the moment of replanning: a date, or a time in the shop's time unit.
            What has started by then stays as it is. None by default.
        first: The names of jobs that must come next, in this order. None by default.

    Returns:
        The front, in the order of its first objective, with the recommended solution.

    Raises:
        InputError: If an argument is invalid, or the old plan does not fit the shop. An exception
            in `progress` or `stop` ends the search and passes through unchanged.
    """
    if not isinstance(shop, FlowShop | JobShop):
        raise InputError(
            f"solve needs a FlowShop or a JobShop, not {type(shop).__name__}. "
            "For a file, use sifsga.read."
        )
    if stop is not None and not callable(stop):
        raise InputError(f"stop must be a function without arguments, not {stop!r}.")
    algorithm = _algorithm_name(algorithm)
    seed = given_or_new_seed(seed)
    seconds = _time_limit(time_limit, evaluations)
    workers = worker_count(workers)
    if seconds:
        # More threads than cores would gain nothing, and overrun the limit while they end.
        workers = min(workers, worker_count(None))
    size = None if front_size == "all" else front_size
    if size is not None:
        check_whole("front_size", size)
    shop = _with_objectives(shop, objectives, replans=previous is not None)
    pinned = first_jobs(shop, first)
    problem, starts, replan = _problem_to_search(shop, previous, now, pinned)
    shop = shop_of(problem)
    shares = objective_weights(shop, weights)
    request = Request(problem, starts, algorithm, seed, workers, exact, size)
    search = prepare_search(request)

    has_bar = bool(progress) and not callable(progress)
    with catch_ctrl_c() as interrupted, progress_bar("Solving", has_bar) as show_bar:
        budget = Budget((problem.size, len(shop.machines)), workers, seconds, evaluations)
        monitor = Monitor(budget, shop.objectives, show_bar, progress, stop, interrupted)
        worst = worst_at_random(shop, seed, problem)
        outcome = run_search(search, request, monitor)
        if replan and not pinned:
            # Whatever the algorithm, carrying on is on the front unless a point beats it.
            carrying_on = Outcome(starts[:1], np.array([replan.carry_on_values]), evaluations=0)
            outcome = carrying_on.followed_by(outcome)
        monitor.report(outcome.evaluations, outcome.values)
        moved = shop.objectives.index(_moved(shop)) if _moved(shop) in shop.objectives else 0
        rows, similarity, reference = rank(outcome.values, worst, shares, size, favoured=moved)
    sequences = outcome.sequences[rows]
    values = outcome.values[rows]
    if isinstance(problem, RemainingProblem | RemainingJobShop):
        sequences = np.array([problem.sequence(order) for order in sequences])
    return Result(
        problem=shop,
        algorithm=algorithm,
        seed=seed,
        variables=sequences,
        values=values,
        similarity=similarity,
        reference=reference,
        evaluations=outcome.evaluations,
        seconds=budget.elapsed,
        proven=outcome.proven,
        interrupted=interrupted.is_set(),
        timetables=replan.rows_that_carry_on(sequences, values) if replan and not pinned else {},
        replan=replan,
    )


def _moved(shop: FlowShop | JobShop) -> str:
    """The objective that says how far a replan departs from the old plan."""
    return "moved_operations" if isinstance(shop, JobShop) else "moved"


def _with_objectives(
    shop: FlowShop | JobShop, objectives: Sequence[str | Function] | None, replans: bool
) -> FlowShop | JobShop:
    moved = _moved(shop)
    if (
        objectives is None
        and replans
        and moved not in shop.objectives
        and not shop.has_own_evaluate
    ):
        objectives = [*shop.objectives, moved]
    if objectives is not None:
        shop = shop.replace(objectives=objectives)
    if moved in shop.objectives and not replans:
        text = "The objective {} needs an old plan to compare with. Give {}, or leave it out."
        raise InputError(Message(text, moved, Option("previous")))
    return shop


def _problem_to_search(
    shop: FlowShop | JobShop, previous: Previous | None, now: object, first: list[int]
) -> tuple[ShopProblem, IntArray, Replan | None]:
    """The problem, the solutions to start from, and what the result keeps of an old plan."""
    if previous is not None:
        return resume(shop, _old_plan(previous, shop), now, first)
    if now is not None:
        text = "{} needs the plan that has been running until then. Give it with {}."
        raise InputError(Message(text, Option("now"), Option("previous")))
    if first and isinstance(shop, JobShop):
        remaining = RemainingJobShop(shop, first=first)
        return remaining, remaining.starts, None
    problem = RemainingProblem(shop, first=first) if first and isinstance(shop, FlowShop) else shop
    return problem, np.empty((0, problem.size), np.int32), None


def _old_plan(previous: Previous, shop: FlowShop | JobShop) -> OldPlan:
    if isinstance(previous, str | PathLike):
        return read_plan(previous, shop)
    if isinstance(previous, Result):
        return OldPlan.of(previous)
    if isinstance(previous, OldPlan):
        return previous
    raise InputError(
        f"previous must be a Result or the path of a stored plan, not {type(previous).__name__}."
    )


def _algorithm_name(name: str) -> str:
    """The listed name of an algorithm, which may be spelled as in the paper (`NSGA-II`)."""

    def key(text: str) -> str:
        return re.sub("[^a-z0-9]", "", text.lower()).replace("iii", "3").replace("ii", "2")

    names = ["solver", *ALGORITHMS]
    name = {key(known): known for known in names}.get(key(str(name)), name)
    check_choice("algorithm", name, names)
    return name


def _time_limit(time_limit: float | None, evaluations: int | None) -> float | None:
    """The seconds to search for, or None under a limit of evaluations. It checks both."""
    if evaluations is None:
        seconds = DEFAULT_SECONDS if time_limit is None else time_limit
        check_positive("The time limit", seconds)
        return min(seconds, 1e7)
    if time_limit is not None:
        text = "Give {} or {}, not both."
        raise InputError(Message(text, Option("time_limit"), Option("evaluations")))
    check_whole("evaluations", evaluations)
    return None
