"""The shop as `plan` takes it: with the planner's objectives, and rates from its priorities."""

import logging
import warnings
from collections.abc import Sequence
from typing import Any

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.job_details import stated
from sifsga.problems.jobshop.limits import MOST_OPERATIONS
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.objectives import (
    PAPER_OBJECTIVES,
    UNDATED_OBJECTIVES,
    Function,
    objective_list,
)
from sifsga.problems.shop import Shop
from sifsga.solving.arguments import MOVED_OBJECTIVES, check_moved
from sifsga.solving.planning.priorities import priority_rates
from sifsga.support.errors import InputError, InputWarning
from sifsga.support.messages import Message, Option

DATED_OBJECTIVES = ("late_jobs", "tardiness_cost", "makespan")
_FURTHER_OBJECTIVES = {"setup_time", "inventory_cost", *MOVED_OBJECTIVES}


def planners_shop(
    shop: FlowShop | JobShop,
    objectives: Sequence[str | Function] | None,
    priority: str | None,
    same_order: bool,
    replans: bool,
) -> tuple[FlowShop | JobShop, bool]:
    """Apply the arguments of `plan` that have these names. `replans` says whether it has a past.

    Returns:
        The shop, which is a job shop unless all machines keep one order, and whether its objectives
        are the planner's defaults.
    """
    if same_order and isinstance(shop, JobShop):
        template = (
            "{} is for flow shops, whose jobs all pass the same machines in one order. This is a "
            "job shop, so leave it out."
        )
        raise InputError(Message(template, Option("same_order", True)))
    rates, doubts = priority_rates(shop, priority)
    doubts = tuple(doubt for doubt in doubts if doubt not in shop.warnings)
    for doubt in doubts:
        warnings.warn(InputWarning(doubt), stacklevel=3)
    chosen = _chosen_objectives(shop, objectives, replans)
    names: list[Any] = chosen or _default_objectives(shop, replans)

    if isinstance(shop, FlowShop):
        is_bound = same_order or shop.flow != "buffered" or (chosen and shop.has_own_evaluate)
        if not is_bound and _is_too_large_to_overtake(shop):
            logging.getLogger("sifsga").warning(
                f"With over {MOST_OPERATIONS:,} operations, all machines keep one order of jobs."
            )
        elif not is_bound:
            shop = JobShop.from_flow_shop(shop.replace(objectives=None))
    moved = MOVED_OBJECTIVES[isinstance(shop, JobShop)]
    names = [moved if name in MOVED_OBJECTIVES else name for name in names]
    shop = shop.replace(objectives=names, tardiness_rate=rates, warnings=(*shop.warnings, *doubts))
    check_moved(shop, replans)
    return shop, not chosen


def _is_too_large_to_overtake(shop: FlowShop) -> bool:
    return shop.times.size - (0 if shop.skips is None else shop.skips.sum()) > MOST_OPERATIONS


def _default_objectives(shop: Shop, replans: bool) -> list[str]:
    applies = {"setup_time": shop.has_setups, "inventory_cost": stated(shop).batches}
    applies["moved"] = replans
    first = UNDATED_OBJECTIVES if shop.due is None else DATED_OBJECTIVES
    return [*first, *filter(applies.get, applies)]


def _chosen_objectives(
    shop: Shop, given: Sequence[str | Function] | None, replans: bool
) -> list[Any] | None:
    """The objectives that the user has named, as an argument or in the shop."""
    if given is not None:
        items = objective_list(given)
        if not items:
            shop.replace(objectives=items)  # which refuses them
        return [shop.functions.get(item, item) for item in items]
    own = shop.objectives
    for first in (PAPER_OBJECTIVES, DATED_OBJECTIVES, UNDATED_OBJECTIVES):
        is_default = own[: len(first)] == first and set(own[len(first) :]) <= _FURTHER_OBJECTIVES
        if is_default and (not shop.has_own_evaluate or "moved_operations" in own):
            return None
    kept = [shop.functions.get(name, name) for name in own if name not in MOVED_OBJECTIVES]
    return [*kept, "moved"] if replans else kept
