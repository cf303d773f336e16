"""The frozen period of a replan: when it ends, and which operations it holds."""

from datetime import timedelta
from numbers import Real
from typing import Any

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.jobshop.dispatching import ANY_MODE
from sifsga.problems.jobshop.naming import find_modes
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.jobshop.shop_state import Queued
from sifsga.problems.schedule import Schedule
from sifsga.problems.shop import Shop
from sifsga.problems.values import as_numbers
from sifsga.replanning.aligning import parse_moment
from sifsga.replanning.working_time import ShopWorkingTime
from sifsga.results.replan import Replan
from sifsga.support.arrays import IntArray
from sifsga.support.errors import InputError
from sifsga.support.messages import Message, Option


def period_end(freeze: Any, shop: Shop, now: float) -> float:
    """The end of a frozen period that is given as a date, or as working time from `now`."""
    if not isinstance(freeze, Real | timedelta | np.timedelta64):
        return parse_moment("freeze", freeze, shop)
    if not (isinstance(freeze, Real) or shop.time_unit):
        template = "{} is a duration, and the shop has no time unit. Give a number, or {}."
        raise InputError(Message(template, Option("freeze"), Option("time_unit")))
    work = float(as_numbers("freeze", freeze, shop.time_unit))
    whole_shop = FlowShop(
        [[1]],
        start=shop.start,
        time_unit=shop.time_unit,
        shifts=[text for text in shop.shifts if "=" not in text] or None,
        closed=[text for text in shop.closed if "=" not in text] or None,
    )
    return max(now, float(ShopWorkingTime(whole_shop, whole_shop).after(0, now, work)))


def frozen_operations(
    queued: Queued, shop: Shop, old_shop: Shop | None, now: float, until: float
) -> IntArray:
    """Those of `queued` that were to start before `until`, on a unit that can still do them.

    A machine that has lost working time in the period holds none. Without the old shop, every
    closure is taken for a new one.
    """
    today = ShopWorkingTime(shop, shop)
    before = ShopWorkingTime(old_shop or shop, shop, closures=old_shop is not None)
    is_closed = np.zeros(len(shop.machines), bool)
    for machine in np.unique(queued.machine).tolist():
        hours = [each.between(machine, now, until) for each in (today, before)]
        is_closed[machine] = hours[0] < hours[1] - 1e-9
    can_stay = queued.unit <= np.array(shop.units)[queued.machine]
    if isinstance(shop, JobShop):
        can_stay = find_modes(shop, *queued[:3]) != ANY_MODE
    is_in_period = (queued.start < until) & (until > now)
    return np.flatnonzero(is_in_period & can_stay & ~is_closed[queued.machine])


def keeps_frozen(schedule: Schedule, replan: Replan, frozen: IntArray) -> bool:
    """Whether the `frozen` ones of a replan's queued operations head their old queues, in order."""
    handed_out = replan.handed_out
    assert handed_out
    if handed_out.is_on_other_unit(schedule)[frozen].any():
        return False
    rows = handed_out.queued_rows(schedule)[frozen]
    unit = schedule.machine + schedule.unit * len(schedule.shop.machines)
    rank = np.full(len(schedule), len(rows))
    rank[rows] = np.arange(len(rows))
    order = np.lexsort((rank, schedule.end, schedule.start, unit))
    order = order[schedule.start[order] >= (schedule.now or 0)]
    return not ((np.diff(rank[order]) < 0) & (np.diff(unit[order]) == 0)).any()
