"""`solve`: from a shop to a ranked front."""

import logging
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from typing import Literal

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.jobshop.remaining import RemainingJobShop
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.objectives import Function
from sifsga.problems.remaining.problem import RemainingProblem
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.resuming import first_jobs, resume
from sifsga.results.headline import on_time_hint
from sifsga.results.ranking import objective_weights, rank
from sifsga.results.replan import Replan
from sifsga.results.result import Result
from sifsga.search.outcome import Outcome
from sifsga.solving.arguments import Previous, check_moved, check_shop, old_plan
from sifsga.solving.monitor import Progress
from sifsga.solving.runner import Runner
from sifsga.solving.searches import ShopProblem, shop_of
from sifsga.support.arrays import IntArray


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
    That may be a late one: `plan` puts due dates first. Ctrl-C ends the search with the best front
    so far.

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
    check_shop("solve", shop)
    runner = Runner(
        algorithm, time_limit, evaluations, seed, workers, front_size, exact, progress, stop
    )
    shop = _with_objectives(shop, objectives, replans=previous is not None)
    pinned = first_jobs(shop, first)
    problem, starts, replan = _problem_to_search(shop, old_plan(previous, shop, now), now, pinned)
    shop = shop_of(problem)
    shares = objective_weights(shop, weights)
    outcome, worst = runner.run(problem, starts)
    if replan and not pinned:
        # Whatever the algorithm, carrying on is on the front unless a point beats it.
        carrying_on = Outcome(starts[:1], np.array([replan.carry_on_values]), evaluations=0)
        outcome = carrying_on.followed_by(outcome)
    moved = shop.objectives.index(_moved(shop)) if _moved(shop) in shop.objectives else 0
    rows, similarity, reference = rank(outcome.values, worst, shares, runner.front_size, moved)
    sequences = outcome.sequences[rows]
    values = outcome.values[rows]
    if isinstance(problem, RemainingProblem | RemainingJobShop):
        sequences = np.array([problem.sequence(order) for order in sequences])
    if hint := on_time_hint(shop, values[similarity.argmax()], outcome.values):
        logging.getLogger("sifsga").warning(hint)
    return Result(
        problem=shop,
        variables=sequences,
        values=values,
        similarity=similarity,
        reference=reference,
        proven=outcome.proven,
        timetables=replan.rows_that_carry_on(sequences, values) if replan and not pinned else {},
        replan=replan,
        **runner.record(),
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
    check_moved(shop, replans)
    return shop


def _problem_to_search(
    shop: FlowShop | JobShop, old: OldPlan | None, now: object, first: list[int]
) -> tuple[ShopProblem, IntArray, Replan | None]:
    """The problem, the solutions to start from, and what the result keeps of an old plan."""
    if old is not None:
        return resume(shop, old, now, first)
    if first and isinstance(shop, JobShop):
        remaining = RemainingJobShop(shop, first=first)
        return remaining, remaining.starts, None
    problem = RemainingProblem(shop, first=first) if first and isinstance(shop, FlowShop) else shop
    return problem, np.empty((0, problem.size), np.int32), None
