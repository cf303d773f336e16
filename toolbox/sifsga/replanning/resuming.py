"""Resume a shop from an old plan: its remaining problem, and where a search should start.

Here the old plan's rows become what the kernels of each kind of shop take.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.jobshop.remaining import RemainingJobShop
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.operation_table import indices_of
from sifsga.problems.remaining.problem import RemainingProblem
from sifsga.problems.remaining.shop_state import ShopState, as_matrices
from sifsga.problems.shop import Shop
from sifsga.problems.values import find_name
from sifsga.replanning.aligning import align_plan, align_shop, parse_moment
from sifsga.replanning.checks import another_shop_error
from sifsga.replanning.differences import differences
from sifsga.replanning.freezing import freeze
from sifsga.replanning.job_shop_state import job_shop_state
from sifsga.replanning.matching import with_old_machines, with_todays_labels
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.promises import handed_out
from sifsga.replanning.rippling import rippled
from sifsga.results.replan import Replan
from sifsga.support.arrays import IntArray
from sifsga.support.errors import InputError, listed
from sifsga.support.messages import Message, Option

MOST_STARTS = 100
"""How many sequences of the old front are taken to start the search from."""


class Resumed(NamedTuple):
    """What a replan searches, and what its result keeps of the old plan."""

    problem: RemainingProblem | RemainingJobShop
    starts: IntArray
    """Solutions of that problem. The first is the old order, with new jobs last."""
    replan: Replan


def resume(shop: FlowShop | JobShop, old: OldPlan, now: Any, first: list[int]) -> Resumed:
    """Fix what the old plan has started by `now` in today's shop.

    `now` is a date, a duration or a number. None stands for the old plan's own moment of
    replanning, or for 0. `first` holds the indices of the jobs that must come next.

    A flow shop whose old plan let jobs overtake goes on as a job shop, if its flow allows that.
    To keep it a flow shop, give the plan `without_labels`.
    """
    if shop.has_own_evaluate:
        raise InputError(
            f"The evaluate of {type(shop).__name__} knows nothing of a past, so it cannot replan. "
            "Give its objectives as functions: shop.replace(objectives=[...])."
        )
    if isinstance(shop, FlowShop) and old.labels is not None:
        if shop.flow == "buffered":
            shop = JobShop.from_flow_shop(shop)
        else:
            old = without_labels(old)
    shop = align_shop(shop, old)
    resume_kind: Any = _resume_job_shop if isinstance(shop, JobShop) else _resume_flow_shop
    return resume_kind(shop, old, now, first)


def without_labels(old: OldPlan) -> OldPlan:
    """A job shop's plan as a flow shop's. Raises InputError unless its routes are a flow shop's."""
    if (np.diff(old.machine)[np.diff(old.job) == 0] <= 0).any():
        raise another_shop_error("its jobs do not all pass the machines in one order")
    return replace(old, labels=None, turn=None)


def _resume_job_shop(given: JobShop, old: OldPlan, now: Any, first: list[int]) -> Resumed:
    shop, old = with_old_machines(given, old)
    old = with_todays_labels(align_plan(old, shop), shop.route_table())
    now = old.now if now is None else parse_moment("now", now, shop)
    old = rippled(old, shop, now)
    promised = handed_out(old, shop, now)
    state = job_shop_state(old, shop, now, promised.queued, *freeze(old, shop, now))
    problem = RemainingJobShop(shop, state)
    carry_on = problem.starts[0]
    values = tuple(problem.evaluate([carry_on])[0].tolist())
    schedule = problem.schedule_of(carry_on)
    replan = Replan(state, differences(old, given, now), schedule, values, promised)
    if first:
        problem = RemainingJobShop(shop, state, first)
    return Resumed(problem, problem.starts, replan)


def _resume_flow_shop(shop: FlowShop, old: OldPlan, now: Any, first: list[int]) -> Resumed:
    old = align_plan(old, shop)
    now = old.now if now is None else parse_moment("now", now, shop)
    old = rippled(old, shop, now)
    started, machines = freeze(old, shop, now)
    old_order = _indices_in(shop, old.jobs)
    state = ShopState(now, old_order, *as_matrices(started, shop.times.shape), machines)
    problem = RemainingProblem(shop, state)

    new_jobs = np.setdiff1d(np.arange(shop.size, dtype=np.int32), old_order)
    sequence = np.concatenate((old_order, new_jobs))
    assignments = _old_assignments(old, shop, state, sequence) if shop.parallel else None
    replan = Replan(
        state,
        differences(old, shop, now),
        problem.timetable(sequence, assignments),
        tuple(problem.values(sequence, assignments).tolist()),
        handed_out(old, shop, now),
    )
    if first:
        problem = RemainingProblem(shop, state, first)
    return Resumed(problem, _starting_orders(old, problem, new_jobs), replan)


def first_jobs(shop: Shop, first: str | Iterable[str] | Iterable[int] | None) -> list[int]:
    """The indices of the jobs in the argument `first`: a list, or names with commas between them.

    A whole number is a name if a job has it, and otherwise an index.
    """
    if isinstance(first, str):
        first = [first] if first in shop.jobs else filter(None, map(str.strip, first.split(",")))
    jobs: list[int] = []
    for name in [] if first is None else first:
        job = find_name(name, shop.jobs)
        if job is None and name in range(len(shop.jobs)):
            job = int(name)
        if job is None:
            template = "{} names {}, which is no job of the shop. Its jobs are {}."
            raise InputError(Message(template, Option("first"), repr(name), listed(shop.jobs)))
        if job in jobs:
            template = "{} names {} twice. Name each job once."
            raise InputError(Message(template, Option("first"), shop.jobs[job]))
        jobs.append(job)
    return jobs


def _indices_in(shop: Shop, sequence: Iterable[str]) -> IntArray:
    """A sequence as job indices, without the jobs that the shop lacks."""
    jobs = indices_of(sequence, shop.jobs)
    return jobs[jobs >= 0]


def _old_assignments(
    old: OldPlan, shop: FlowShop, state: ShopState, sequence: IntArray
) -> IntArray:
    """A row (job, stage, unit) for each operation that has not started, in the old plan's order.

    New jobs come last. The unit is 0, and so left open, where the old plan has none that exists.
    """
    job = old.job_in(shop.jobs)
    rows = np.flatnonzero(job >= 0)
    cells = job[rows], old.machine[rows]
    unit = np.zeros(shop.times.shape, int)
    unit[cells] = old.unit[rows]
    unit[unit > shop.units] = 0
    end, start = times = np.zeros((2, *shop.times.shape))
    start[cells] = old.start[rows]
    end[cells] = old.end[rows]
    times[:, sequence[len(state.order) :]] = np.inf
    times = np.maximum.accumulate(times, axis=2)  # so that every job keeps to its route

    is_left = state.log.unit == 0
    if shop.skips is not None:
        is_left &= ~shop.skips
    position, stage = np.nonzero(is_left[sequence])
    job = sequence[position]
    return np.column_stack((job, stage, unit[job, stage]))[np.lexsort(times[:, job, stage])]


def _starting_orders(old: OldPlan, problem: RemainingProblem, new_jobs: IntArray) -> IntArray:
    """The old sequences with the new jobs last, and with them inserted by due date.

    The old plan's own sequence also comes with the new jobs first.
    """
    shop = problem.shop
    added = problem.order(new_jobs)
    orders = []
    for sequence in (old.jobs, *old.front[:: len(old.front) // MOST_STARTS + 1]):
        order = problem.order(_indices_in(shop, sequence))
        if len(order) + len(added) != problem.size:
            continue  # the planner has added a job to the schedule, or deleted one
        orders.append(np.concatenate((order, added)))
        if shop.due is not None:
            due = shop.due[problem.free]
            orders.append(np.insert(order, np.searchsorted(np.sort(due[order]), due[added]), added))
    orders.append(np.roll(orders[0], len(added)))
    distinct = {order.tobytes(): order for order in orders}
    return np.array(list(distinct.values()), np.int32)
