"""Whether an old plan's past can have happened."""

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.replanning.aligning import another_shop, shown
from sifsga.replanning.old_plan import OldPlan
from sifsga.support.arrays import BoolArray, FloatArray
from sifsga.support.errors import InputError


def check_same_shop(old: OldPlan, shop: FlowShop, work: FloatArray) -> None:
    """Jobs that are merely numbered have the same names in any shop, but their times tell."""
    jobs = old.rows_in(shop)
    both = (old.unit > 0) & (jobs >= 0)[:, None] & (shop.times[jobs] > 0)
    before, today = work[both], shop.times[jobs][both]
    if (
        len(today) < 6
        or np.isclose(before, today).mean() > 0.25
        or not (np.ptp(before) and np.ptp(today))
    ):
        return
    if np.corrcoef(before, today)[0, 1] < 0.7:
        raise another_shop("its jobs have the same names, but quite other times")


def check_past(old: OldPlan, shop: FlowShop, now: float) -> None:
    jobs = old.rows_in(shop)
    present = (old.unit > 0) & (jobs >= 0)[:, None]
    for row, stage in np.argwhere(present & (old.end < old.start)):
        raise InputError(
            f"{_name(old, shop, row, stage)} ends at {shown(old.end[row, stage], shop)}, before its start at "
            f"{shown(old.start[row, stage], shop)}. Correct the one or the other."
        )
    started = present & (old.start < now)
    _check_routes(old, shop, started, now)
    _check_machines(old, shop, started & (old.end > old.start), now)


def _check_routes(old: OldPlan, shop: FlowShop, started: BoolArray, now: float) -> None:
    needed = np.ones(started.shape, bool) if shop.skips is None else ~shop.skips[old.rows_in(shop)]
    for row, stage in np.argwhere(started & np.logical_or.accumulate(needed & ~started, axis=1)):
        missing = shop.machines[(needed[row] & ~started[row]).argmax()]
        mend = (
            f"Give it a start on {missing} before now"
            if old.unit[row, shop.machines.index(missing)]
            else ""
        )
        raise InputError(
            f"{old.sequence[row]} has started on {shop.machines[stage]} but not on {missing}, which comes before. "
            f"{mend or f'Let it skip {missing}'}, or give it a start and an end on {shop.machines[stage]} "
            f"from {shown(now, shop)} on."
        )
    ends = np.where(started, old.end, -np.inf)
    for row, stage in np.argwhere(
        started[:, 1:] & _before(old.start[:, 1:], np.maximum.accumulate(ends, 1)[:, :-1])
    ):
        earlier = int(ends[row, : stage + 1].argmax())
        raise _overlap(old, shop, (row, earlier), (row, stage + 1), now)


def _check_machines(old: OldPlan, shop: FlowShop, working: BoolArray, now: float) -> None:
    for stage in range(len(shop.machines)):
        rows = np.flatnonzero(working[:, stage])
        rows = rows[np.lexsort((old.start[rows, stage], old.unit[rows, stage]))]
        units, starts, ends = old.unit[rows, stage], old.start[rows, stage], old.end[rows, stage]
        for place in np.flatnonzero((units[1:] == units[:-1]) & _before(starts[1:], ends[:-1])):
            raise _overlap(old, shop, (rows[place], stage), (rows[place + 1], stage), now)


def _before(times: FloatArray, others: FloatArray) -> BoolArray:
    return (times < others) & ~np.isclose(times, others, rtol=1e-12, atol=1e-9)


def _overlap(
    old: OldPlan, shop: FlowShop, one: tuple[int, int], other: tuple[int, int], now: float
) -> InputError:
    return InputError(
        f"Two operations overlap: {_name(old, shop, *other)} starts at {shown(old.start[other], shop)}, but "
        f"{_name(old, shop, *one)} ends only at {shown(old.end[one], shop)}. Correct that start or that end; "
        f"what has not started yet needs a start and an end from {shown(now, shop)} on."
    )


def _name(old: OldPlan, shop: FlowShop, row: int, stage: int) -> str:
    unit = f" {old.unit[row, stage]}" if shop.units[stage] > 1 else ""
    return f"{old.sequence[row]} on {shop.machines[stage]}{unit}"
