"""Convert a `FlowShop` to `Ticks`, the form in which the kernels read it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from sifsga.problems.calendar import SECONDS
from sifsga.problems.closures import closures_by_stage
from sifsga.problems.features import FLOWS
from sifsga.problems.objectives import OBJECTIVES
from sifsga.problems.setups import setup_table
from sifsga.problems.shifts import WEEK, first_week, shifts_by_stage
from sifsga.problems.timing.scaling import find_scale, scaled
from sifsga.problems.timing.ticks import Ticks, objective_columns, with_narrowest_times
from sifsga.problems.timing.working_time import WorkingTime, make_working_time
from sifsga.support.arrays import FloatArray

if TYPE_CHECKING:
    from sifsga.problems.flowshop import FlowShop
    from sifsga.problems.shop import Shop


def to_ticks(shop: FlowShop, *other_times: FloatArray) -> Ticks:
    """The shop in the largest ticks that make its times whole, and any `other_times` too.

    If no scale makes them whole, the times stay in the time unit. Rates have their own scale.
    """
    due = np.zeros(shop.size) if shop.due is None else shop.due
    week, shifts, closures = _shifts_and_closures(shop)
    all_times = [shop.times, shop.release, due, *shifts, *closures, *other_times]
    table = None
    if shop.setups is not None:
        table = setup_table(shop.setups, shop.setup_context, shop.times > 0)
        all_times.extend(table.setups)
    scale = find_scale(*all_times)
    rate_scale = find_scale(shop.inventory_rate, shop.tardiness_rate)
    per_time = scale or 1.0
    per_rate = rate_scale or 1.0

    features: dict[str, Any] = {}
    if shop.parallel:
        features["units"] = np.array(shop.parallel, np.int32)
    if table is not None:
        start_row = table.setups.shape[1] - 1
        features |= table._asdict()
        features["setups"] = scaled(table.setups, scale)
        features["initial_family"] = np.full(sum(shop.units), start_row, np.int32)
    if shifts:
        features["working_time"] = make_working_time(
            [scaled(spans, scale) for spans in shifts],
            [scaled(spans, scale) for spans in closures],
            week * per_time,
            whole=bool(scale),
        )
    built_in = [name for name in shop.objectives if name in OBJECTIVES]
    ticks = Ticks(
        scaled(shop.times, scale),
        scaled(shop.release, scale),
        scaled(due, scale),
        scaled(shop.inventory_rate, rate_scale),
        scaled(shop.tardiness_rate, rate_scale),
        min(shop.batch_size, shop.size),
        per_time,
        per_rate,
        *objective_columns(built_in, per_time, per_rate),
        has_due_dates=shop.due is not None,
        flow=FLOWS[shop.flow],
        skips=shop.skips,
        **features,
    )
    return with_narrowest_times(ticks)


def working_time_in_time_units(shop: Shop, closures: bool = True) -> WorkingTime | None:
    """The shop's working time, for converting times that need not be whole ticks.

    It is None if the shop never closes. With `closures` false, only the shifts count.
    """
    week, shifts, closed = _shifts_and_closures(shop)
    if not shifts:
        return None
    if not closures:
        closed = [spans[:0] for spans in closed]
    return make_working_time(shifts, closed, week, whole=False)


def _shifts_and_closures(shop: Shop) -> tuple[float, list[FloatArray], list[FloatArray]]:
    """The length of a week, each machine's open spans in the first week, and its closed spans.

    All are in the shop's time unit. The lists are empty if no machine ever closes.
    """
    seconds = SECONDS[shop.time_unit or "hours"]  # without shifts, any length will do for a week
    week = WEEK / seconds
    # In these three dicts, the key None stands for all machines.
    texts = shifts_by_stage(shop.shifts, shop.machines)
    open_spans = {
        machine: first_week(text, shop.start) / seconds
        for machine, text in texts.items()
        if shop.start and text != "always"
    }
    closed_spans: dict[int | None, list[tuple[float, float]]] = {}
    for machine, closure in closures_by_stage(shop.closed, shop.machines):
        closed_spans.setdefault(machine, []).append(closure.times(shop.calendar))
    if not open_spans and not closed_spans:
        return week, [], []
    whole_week = np.array([[0, week]])
    shifts = []
    closures = []
    for machine in range(len(shop.machines)):
        shifts.append(open_spans.get(machine if machine in texts else None, whole_week))
        closed = closed_spans.get(None, []) + closed_spans.get(machine, [])
        closures.append(np.reshape(closed, (-1, 2)).clip(min=0))
    return week, shifts, closures
