"""Today's shop and the old plan, on one clock and with the same stages."""

import logging
import math
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from numbers import Real
from typing import Any

import numpy as np

from sifsga.problems.calendar import SECONDS
from sifsga.problems.closures import Closure, closures_by_stage
from sifsga.problems.flowshop import FlowShop
from sifsga.problems.values import LARGEST_VALUE, as_datetime, find, numbers, since_start
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.working_time import tidy, unit_ratio
from sifsga.support.arrays import Array
from sifsga.support.errors import InputError, listed


def on_old_clock(shop: FlowShop, old: OldPlan) -> FlowShop:
    """With time 0 at the old plan's. Its dates stay the dates that they are."""
    if old.origin is None or shop.start == old.origin:
        return shop
    if shop.start is None or shop.time_unit is None:
        return shop.replace(start=old.origin, time_unit=shop.time_unit or old.time_unit)
    later = (shop.start.replace(tzinfo=None) - old.origin.replace(tzinfo=None)).total_seconds()
    later /= SECONDS[shop.time_unit]
    logging.getLogger("sifsga").warning(
        f"The shop starts on {shop.start:%Y-%m-%d %H:%M}, but time 0 stays the old plan's, {old.origin:%Y-%m-%d %H:%M}."
    )
    closed: dict[str | None, list[str]] = {}
    for stage, closure in closures_by_stage(shop.closed, shop.machines):
        shifted = (
            Closure(*tidy(np.add(closure, later))) if isinstance(closure.begin, Real) else closure
        )
        closed.setdefault(None if stage is None else shop.machines[stage], []).append(str(shifted))
    return shop.replace(
        start=old.origin,
        due=None if shop.due is None else tidy(shop.due + later),
        release=np.where(shop.release > 0, tidy(shop.release + later).clip(min=0), 0),
        closed={stage: ";".join(texts) for stage, texts in closed.items()},
    )


def in_terms_of(old: OldPlan, shop: FlowShop) -> OldPlan:
    """In the shop's time unit, with a column for each of its stages, and with its spelling of names."""
    found = [find(name, shop.machines) for name in old.stages]
    columns = [column for column in found if column is not None]
    if len(columns) < len(found) or columns != sorted(set(columns)):
        raise another_shop(
            f"its stages are {listed(old.stages)}, and the shop's are {listed(shop.machines)}"
        )
    ratio, present = unit_ratio(old.time_unit, shop.time_unit), np.asarray(old.unit) > 0

    def widened(array: Array) -> Array:
        wide = np.zeros((len(old.sequence), len(shop.machines)), np.asarray(array).dtype)
        wide[:, columns] = np.where(present, array, 0)
        return wide

    given = {name: getattr(old, name) for name in ("start", "end", "setup", "setup_start")}
    times = {
        name: widened(tidy(np.multiply(array, ratio)))
        for name, array in given.items()
        if array is not None
    }
    taken = set(old.sequence)
    spelling = {name.strip().casefold(): name for name in shop.jobs if name not in taken}
    names = {
        name: spelling.pop(name.strip().casefold(), name) for name in sorted(taken - set(shop.jobs))
    }
    if taken.isdisjoint(shop.jobs) and set(names.values()).isdisjoint(shop.jobs):
        raise another_shop(f"it has none of the shop's jobs, but {listed(old.sequence, 5)}")
    return replace(
        old,
        sequence=tuple(names.get(name, name) for name in old.sequence),
        front=tuple(tuple(names.get(name, name) for name in sequence) for sequence in old.front),
        stages=shop.machines,
        unit=widened(old.unit),
        time_unit=shop.time_unit,
        past=old.past if ratio == 1 else None,
        **times,  # type: ignore[arg-type]
    )


def another_shop(evidence: str) -> InputError:
    return InputError(
        f"The old plan is of another shop: {evidence}. Replan from a plan that was made for this one."
    )


def time_of(now: Any, shop: FlowShop) -> float:
    """A date, a duration or a number of time units, also as text, as the shop's time."""
    with suppress(ValueError):
        now = float(now) if isinstance(now, str) else now
    if not isinstance(now, Real | timedelta | np.timedelta64):
        try:
            moment = as_datetime("now", now)
        except InputError:
            raise InputError(
                f"--now must be a date, such as '2027-03-09 10:00', or a number, not {now!r}."
            ) from None
        if shop.start is None:
            raise InputError(
                "--now is a date, but the plan has no start. Give a number, or --start and --time-unit."
            )
        now = since_start("now", moment, shop.start, shop.time_unit)
    time = float(tidy(numbers("now", now, -LARGEST_VALUE, unit=shop.time_unit)))
    return time if math.copysign(1, time) > 0 else 0.0


def shown(time: float, shop: FlowShop) -> str:
    """A time for a message."""
    if shop.calendar is None:
        return f"{time:.12g}"
    return f"{shop.calendar.date(time):%Y-%m-%d %H:%M:%S}".removesuffix(":00")
