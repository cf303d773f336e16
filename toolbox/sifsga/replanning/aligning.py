"""Give today's shop and the old plan the same time 0, time unit, machines and names."""

import logging
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from sifsga.problems.calendar import SECONDS, no_start_error
from sifsga.problems.closures import Closure, closures_by_stage
from sifsga.problems.shop import Shop
from sifsga.problems.values import (
    LARGEST_VALUE,
    as_datetime,
    as_numbers,
    dates_as_times,
    find_name,
    folded,
)
from sifsga.replanning.checks import another_shop_error
from sifsga.replanning.old_plan import PLANNED_COLUMNS, TIME_COLUMNS, OldPlan
from sifsga.replanning.working_time import round_times, time_unit_ratio
from sifsga.support.errors import InputError, listed
from sifsga.support.messages import Message, Option

AnyShop = TypeVar("AnyShop", bound=Shop)


def align_shop(shop: AnyShop, old: OldPlan) -> AnyShop:
    """Today's shop with the old plan's time 0. Due dates, releases and closures keep their date."""
    if old.origin is None or shop.start == old.origin:
        return shop
    if shop.start is None or shop.time_unit is None:
        return shop.replace(start=old.origin, time_unit=shop.time_unit or old.time_unit)
    logging.getLogger("sifsga").warning(
        f"The shop starts on {shop.start:%Y-%m-%d %H:%M}, "
        f"but time 0 stays the old plan's, {old.origin:%Y-%m-%d %H:%M}."
    )
    gap = shop.start.replace(tzinfo=None) - old.origin.replace(tzinfo=None)
    offset = gap.total_seconds() / SECONDS[shop.time_unit]
    spans = {"closed": shop.closed} | ({"open": shop.open} if shop.open else {})
    return shop.replace(
        start=old.origin,
        due=None if shop.due is None else round_times(shop.due + offset),
        release=np.where(shop.release > 0, round_times(shop.release + offset).clip(min=0), 0),
        **{name: _shifted(texts, shop, offset) for name, texts in spans.items()},
    )


def _shifted(spans: Sequence[str], shop: Shop, offset: float) -> dict[str | None, str]:
    """Closures or overtime by machine, with `offset` added to those that are numbers."""
    texts: dict[str | None, list[str]] = {}
    for machine, span in closures_by_stage(spans, shop.machines):
        if isinstance(span.begin, Real):
            span = Closure(*round_times(np.add(span, offset)))
        name = None if machine is None else shop.machines[machine]
        texts.setdefault(name, []).append(str(span))
    return {name: ";".join(each) for name, each in texts.items()}


def align_plan(old: OldPlan, shop: Shop) -> OldPlan:
    """The old plan in the shop's time unit, with the shop's `machines` and its spelling of jobs.

    Raises InputError unless the shop has the plan's machines, in their order, and one of its jobs.
    """
    found = [find_name(name, shop.machines) for name in old.machines]
    if found != sorted({machine for machine in found if machine is not None}):
        raise another_shop_error(
            f"its stages are {listed(old.machines)}, and the shop's are {listed(shop.machines)}"
        )
    old_jobs = set(old.jobs)
    unmatched = {folded(name): name for name in shop.jobs if name not in old_jobs}
    renamed = {name: unmatched.pop(folded(name), name) for name in sorted(old_jobs - {*shop.jobs})}
    jobs, *front = (
        tuple(renamed.get(name, name) for name in sequence) for sequence in (old.jobs, *old.front)
    )
    if set(jobs).isdisjoint(shop.jobs):
        raise another_shop_error(f"it has none of the shop's jobs, but {listed(old.jobs, 5)}")
    ratio = time_unit_ratio(old.time_unit, shop.time_unit)
    times: dict[str, Any] = {
        name: round_times(getattr(old, name) * ratio) for name in (*TIME_COLUMNS, *PLANNED_COLUMNS)
    }
    return replace(
        old,
        jobs=jobs,
        front=tuple(front),
        machines=shop.machines,
        machine=np.array(found)[old.machine],
        time_unit=shop.time_unit,
        state=old.state if ratio == 1 else None,
        **times,
    )


def parse_moment(keyword: str, given: Any, shop: Shop) -> float:
    """The shop's time, from 0, of a date, a duration or a number, any of which may be text."""
    if isinstance(given, str):
        with suppress(ValueError):
            given = float(given)
    if not isinstance(given, Real | timedelta | np.timedelta64):
        try:
            moment = as_datetime(keyword, given)
        except InputError:
            number = "a number" if keyword == "now" else "working time, such as 4h"
            template = "{} must be a date, such as '2027-03-09 10:00', or {}, not {}."
            raise InputError(Message(template, Option(keyword), number, repr(given))) from None
        if shop.start is None:
            raise no_start_error(Message("{} is a date and no number", Option(keyword)))
        given = dates_as_times(keyword, moment, shop.calendar)
    time = round_times(as_numbers(keyword, given, shop.time_unit, least=-LARGEST_VALUE))
    return max(0.0, float(time))
