"""A shop and a timetable as JSON values, and back. No code is stored, and none is run."""

from datetime import datetime
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.objectives import OBJECTIVES
from sifsga.problems.timetable import Timetable
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError, listed

_PER_JOB = ("batch", "shipping", "lateness")
_PER_OPERATION = ("start", "end", "unit", "work", "setup", "setup_start", "setup_end", "leave")


class ShopWithoutCode(FlowShop):
    """A stored shop whose objectives came from the user's functions or subclass, of which only names are left."""

    def evaluate(self, population: ArrayLike) -> FloatArray:
        raise InputError(
            f"The objectives of this stored shop ({listed(self.objectives)}) came from code, which is not stored. "
            "Name them again: shop.replace(objectives=[...])."
        )

    def replace(self, **changes: Any) -> Any:
        if "objectives" in changes:
            return FlowShop(**{**self.arguments(), "warnings": self.warnings, **changes})
        return super().replace(**changes)


def can_evaluate(shop: FlowShop) -> bool:
    return not isinstance(shop, ShopWithoutCode)


def shop_as_json(shop: FlowShop) -> dict[str, Any]:
    stored = FlowShop.arguments(shop) | {
        "start": shop.start and shop.start.isoformat(),
        "objectives": shop.objectives,
    }
    return stored if shop.is_compiled else stored | {"own_code": True}


def shop_from_json(stored: dict[str, Any], warnings: Any = ()) -> FlowShop:
    arguments = {
        **stored,
        "start": stored["start"] and datetime.fromisoformat(stored["start"]),
        "warnings": warnings,
    }
    return (ShopWithoutCode if arguments.pop("own_code", False) else FlowShop)(**arguments)


def is_format_1(shop: FlowShop) -> bool:
    """Whether 1.0.0 reads it rightly."""
    known = list(OBJECTIVES)[:6]
    return (
        shop.is_compiled
        and not shop.features
        and shop.families is None
        and set(shop.objectives) <= set(known)
    )


def timetable_as_json(table: Timetable) -> dict[str, Any]:
    return {name: getattr(table, name) for name in ("now", *_PER_JOB, *_PER_OPERATION)}


def timetable_from_json(stored: dict[str, Any], shop: FlowShop, order: Any) -> Timetable:
    arrays: dict[str, Any] = {"lateness": None}
    for name in (*_PER_JOB, *_PER_OPERATION):
        if name != "lateness" or shop.due is not None:
            arrays[name] = array = np.array(
                stored[name], dtype=np.int32 if name in ("batch", "unit") else float
            )
            if (
                array.shape != shop.times.shape[: 1 if name in _PER_JOB else 2]
                or not np.isfinite(array).all()
            ):
                raise ValueError(name)
    return Timetable(
        order, shop=shop, now=None if stored["now"] is None else float(stored["now"]), **arrays
    )
