"""From a shop to the kernels' view of it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from sifsga.problems.calendar import SECONDS
from sifsga.problems.closures import closures_by_stage
from sifsga.problems.features import FLOWS
from sifsga.problems.objectives import OBJECTIVES
from sifsga.problems.setups import Context, setup_table
from sifsga.problems.shifts import WEEK, first_week, shifts_by_stage
from sifsga.problems.timing.ticks import Ticks, layout, scale_of, scaled, sealed
from sifsga.problems.timing.working_time import WorkingTime, make_working_time
from sifsga.support.arrays import FloatArray

if TYPE_CHECKING:
    from sifsga.problems.flowshop import FlowShop


def to_ticks(shop: FlowShop, *moments: FloatArray) -> Ticks:
    """At a scale that makes any further `moments` whole, too."""
    due = np.zeros(shop.size) if shop.due is None else shop.due
    table = None
    if shop.setups is not None:
        context = Context(shop.families or shop.jobs, shop.machines, shop.time_unit)
        table = setup_table(shop.setups, context, shop.times > 0)
    week, shifts, closures = _working_time(shop)
    lengths = [
        shop.times,
        shop.release,
        due,
        *shifts,
        *closures,
        *moments,
        *([] if table is None else table.setups),
    ]
    scale, rate_scale = scale_of(*lengths), scale_of(shop.inventory_rate, shop.tardiness_rate)
    per_time, per_rate = scale or 1.0, rate_scale or 1.0

    extras: dict[str, Any] = {
        "dated": shop.due is not None,
        "flow": FLOWS[shop.flow],
        "skips": shop.skips,
    }
    if shop.parallel:
        extras["units"] = np.array(shop.parallel, np.int32)
    if table is not None:
        start = np.full(sum(shop.units), table.setups.shape[1] - 1, np.int32)
        extras |= table._asdict() | {"setups": scaled(table.setups, scale), "last": start}
    if shifts:
        shifts, closures = [scaled(s, scale) for s in shifts], [scaled(c, scale) for c in closures]
        extras["working_time"] = make_working_time(
            shifts, closures, float(week * per_time), bool(scale)
        )
    ticks = Ticks(
        scaled(shop.times, scale),
        scaled(shop.release, scale),
        scaled(due, scale),
        scaled(shop.inventory_rate, rate_scale),
        scaled(shop.tardiness_rate, rate_scale),
        min(shop.batch_size, shop.size),
        per_time,
        per_rate,
        *layout([name for name in shop.objectives if name in OBJECTIVES], per_time, per_rate),
        **extras,
    )
    return sealed(ticks)


def working_time_in_time_units(shop: FlowShop, closures: bool = True) -> WorkingTime | None:
    """For times that need not be whole ticks."""
    week, shifts, closed = _working_time(shop)
    return (
        make_working_time(shifts, [c if closures else c[:0] for c in closed], float(week), False)
        if shifts
        else None
    )


def _working_time(shop: FlowShop) -> tuple[FloatArray, list[FloatArray], list[FloatArray]]:
    """The length of a week; each stage's open spans in the first week; and its closed spans. In time units."""
    seconds = SECONDS[shop.time_unit or "hours"]  # without shifts, any length will do for a week
    week = np.array(WEEK / seconds)
    texts = shifts_by_stage(shop.shifts, shop.machines)
    spans = {
        stage: first_week(text, shop.start) / seconds
        for stage, text in texts.items()
        if shop.start and text != "always"
    }
    closed: dict[int | None, list[tuple[float, float]]] = {}
    for stage, closure in closures_by_stage(shop.closed, shop.machines):
        closed.setdefault(stage, []).append(closure.times(shop.calendar))
    if not spans and not closed:
        return week, [], []
    stages, always = range(len(shop.machines)), np.array([[0, week]])
    shifts = [spans.get(stage if stage in texts else None, always) for stage in stages]
    closures = [
        np.reshape(closed.get(None, []) + closed.get(stage, []), (-1, 2)).clip(min=0)
        for stage in stages
    ]
    return week, shifts, closures
