"""From an old plan to the problem that is left, and the sequences that its search starts from."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.remaining.problem import RemainingProblem
from sifsga.problems.remaining.shop_state import ShopState
from sifsga.problems.values import find
from sifsga.replanning.aligning import in_terms_of, on_old_clock, time_of
from sifsga.replanning.differences import differences
from sifsga.replanning.freezing import freeze
from sifsga.replanning.old_plan import OldPlan
from sifsga.results.replan import Replan
from sifsga.support.arrays import IntArray
from sifsga.support.errors import InputError, listed

MOST_STARTS = 100


class Resumed(NamedTuple):
    rest: RemainingProblem
    starts: IntArray
    """Orders of the free jobs. The first is the old one, with new jobs last."""
    replan: Replan


def resume(shop: FlowShop, old: OldPlan, now: Any, first: list[int]) -> Resumed:
    """Without `now`, it is the old plan's own moment of replanning, or its start."""
    if shop.has_own_evaluate:
        raise InputError(
            f"The evaluate of {type(shop).__name__} knows nothing of a past, so it cannot replan. "
            "Give its objectives as functions of a Timetable: shop.replace(objectives=[...])."
        )
    shop = on_old_clock(shop, old)
    old = in_terms_of(old, shop)
    time = (old.past.now if old.past else 0.0) if now is None else time_of(now, shop)
    past = freeze(old, shop, time)
    rest, new = (
        RemainingProblem(shop, past),
        np.setdiff1d(np.arange(shop.size, dtype=np.int32), past.order),
    )
    sequence = np.concatenate((past.order, new))
    operations = _as_assigned(old, shop, past, sequence) if shop.parallel else None
    values = tuple(rest.values(sequence, operations).tolist())
    replan = Replan(
        past, differences(old, shop, time), rest.timetable(sequence, operations), values
    )
    rest = RemainingProblem(shop, past, first) if first else rest
    return Resumed(rest, _starts(old, rest, new), replan)


def first_jobs(shop: FlowShop, first: str | Iterable[str] | Iterable[int] | None) -> list[int]:
    """Names, in a list or with commas between them. A whole number is a name if a job has it, and else an index."""
    if isinstance(first, str):
        first = (
            [first]
            if first in shop.jobs
            else [name.strip() for name in first.split(",") if name.strip()]
        )
    jobs: list[int] = []
    for name in [] if first is None else first:
        job = find(name, shop.jobs)
        if job is None and not isinstance(name, str) and name in range(shop.size):
            job = int(name)
        if job is None:
            raise InputError(
                f"--first names {name!r}, which is no job of the shop. Its jobs are {listed(shop.jobs)}."
            )
        if job in jobs:
            raise InputError(f"--first names {shop.jobs[job]} twice. Name each job once.")
        jobs.append(job)
    return jobs


def _as_assigned(old: OldPlan, shop: FlowShop, past: ShopState, sequence: IntArray) -> IntArray:
    """Rows (job, stage, unit) for what has not started, in the old plan's order and on its machines."""
    kept = old.rows_in(shop) >= 0
    start, end, unit = (
        np.full(shop.times.shape, np.inf),
        np.full(shop.times.shape, np.inf),
        np.zeros_like(past.log.unit),
    )
    start[: kept.sum()], end[: kept.sum()] = (
        np.maximum.accumulate(a[kept], axis=1) for a in (old.start, old.end)
    )
    unit[: kept.sum()] = np.where(old.unit[kept] <= shop.units, old.unit[kept], 0)
    left = past.log.unit == 0 if shop.skips is None else (past.log.unit == 0) & ~shop.skips
    position, stage = np.nonzero(left[sequence])
    rows = np.column_stack((sequence[position], stage, unit[position, stage]))
    return rows[np.lexsort((end[position, stage], start[position, stage]))]


def _starts(old: OldPlan, rest: RemainingProblem, new: IntArray) -> IntArray:
    """Each old sequence with the new jobs last, and with each before as many jobs as are due after it."""
    shop, added, orders = rest.shop, rest.order(new), []
    for names in (old.sequence, *old.front[:: len(old.front) // MOST_STARTS + 1]):
        jobs = old.rows_in(shop, names)
        order = rest.order(jobs[jobs >= 0])
        if (
            len(order) + len(added) != rest.size
        ):  # the planner has added or deleted rows of the schedule
            continue
        orders.append(np.concatenate((order, added)))
        if shop.due is not None:
            due = shop.due[rest.free]
            orders.append(np.insert(order, np.searchsorted(np.sort(due[order]), due[added]), added))
    orders.append(np.roll(orders[0], len(added)))
    return np.array(list({order.tobytes(): order for order in orders}.values()), np.int32)
