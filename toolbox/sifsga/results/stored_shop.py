"""Convert a shop and a timetable to JSON values, and back. No code is stored, and none is run."""

from datetime import datetime
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.objectives import OBJECTIVES
from sifsga.problems.old_shifts import with_stored_shifts
from sifsga.problems.schedule import OPERATION_COLUMNS, Schedule
from sifsga.problems.shop import Shop
from sifsga.problems.timetable import Timetable
from sifsga.results.stored_job_shop import schedule_as_json, schedule_from_json
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.errors import InputError, listed

DAMAGE_ERRORS = (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError)
"""What converting damaged JSON may raise."""
_PER_JOB = ("batch", "shipping", "lateness")


class _WithoutCode:
    """A loaded shop whose objectives came from the user's code, of which only names are left."""

    def evaluate(self: Any, population: ArrayLike) -> FloatArray:
        raise InputError(
            f"The objectives of this stored shop ({listed(self.objectives)}) came from code, "
            "which is not stored. Name them again: shop.replace(objectives=[...])."
        )

    def replace(self: Any, **changes: Any) -> Any:
        if "objectives" in changes:
            kind = JobShop if isinstance(self, JobShop) else FlowShop
            return kind(**self.arguments() | self.annotations() | changes)
        return Shop.replace(self, **changes)


class ShopWithoutCode(_WithoutCode, FlowShop):
    """A loaded flow shop that lacks the code of its objectives."""


class JobShopWithoutCode(_WithoutCode, JobShop):
    """A loaded job shop that lacks the code of its objectives."""


def can_evaluate(shop: Shop) -> bool:
    """False for a loaded shop that lacks the code of its objectives."""
    return not isinstance(shop, _WithoutCode)


def shop_as_json(shop: Shop) -> dict[str, Any]:
    """The shop's arguments, with the objectives by name and the start as ISO text."""
    stored = Shop.arguments(shop) | {
        "start": shop.start and shop.start.isoformat(),
        "objectives": shop.objectives,
    }
    return stored if shop.is_compiled else stored | {"own_code": True}


def shop_from_json(stored: dict[str, Any], **annotations: Any) -> FlowShop | JobShop:
    """The inverse of `shop_as_json`. The shop's `annotations` are stored apart from it."""
    start = stored["start"] and datetime.fromisoformat(stored["start"])
    arguments: dict[str, Any] = with_stored_shifts(stored | {"start": start} | annotations)
    has_own_code = arguments.pop("own_code", False)
    if "routes" in arguments:
        return (JobShopWithoutCode if has_own_code else JobShop)(**arguments)
    return (ShopWithoutCode if has_own_code else FlowShop)(**arguments)


def fits_format_1(shop: Shop) -> bool:
    """Whether release 1.0.0, which has no features and six objectives, reads the shop correctly."""
    return (
        shop.is_compiled
        and not shop.features
        and shop.families is None
        and set(shop.objectives).issubset(list(OBJECTIVES)[:6])
    )


def timetable_as_json(table: Timetable | Schedule) -> dict[str, Any]:
    """The arrays of a timetable without its shop and sequence, or of a job shop's schedule."""
    if isinstance(table, Schedule):
        return schedule_as_json(table)
    return {name: getattr(table, name) for name in ("now", *_PER_JOB, *OPERATION_COLUMNS)}


def timetable_from_json(
    stored: dict[str, Any], shop: FlowShop | JobShop, order: IntArray
) -> Timetable | Schedule:
    """The inverse of `timetable_as_json`. Raises ValueError for arrays that do not fit the shop."""
    if isinstance(shop, JobShop):
        return schedule_from_json(stored, shop)
    arrays: dict[str, Any] = {"lateness": None}
    for name in (*_PER_JOB, *OPERATION_COLUMNS):
        if name == "lateness" and shop.due is None:
            continue
        array = np.array(stored[name], np.int32 if name in ("batch", "unit") else float)
        shape = order.shape if name in _PER_JOB else shop.times.shape
        if array.shape != shape or not np.isfinite(array).all():
            raise ValueError(name)
        arrays[name] = array
    now = None if stored["now"] is None else float(stored["now"])
    return Timetable(order, shop=shop, now=now, **arrays)
