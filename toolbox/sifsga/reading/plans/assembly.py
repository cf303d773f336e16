"""From a schedule's rows, and the plan as it was handed out if that is known, to the plan that really ran."""

from dataclasses import replace

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.reading.plans.clock import calendar_of
from sifsga.reading.plans.columns import Numbers
from sifsga.reading.plans.corrections import Moments, calendar_in
from sifsga.reading.plans.names import check_spelling, job_names, positions, stage_names
from sifsga.reading.plans.rows import Rows
from sifsga.replanning.old_plan import OldPlan
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.errors import InputError, listed

Places = tuple[IntArray, IntArray]
"""The job and the stage of each row, as indices into a plan's arrays."""


def assembled(rows: Rows, original: OldPlan | None, shop: FlowShop, notes: list[str]) -> OldPlan:
    jobs, stages = job_names(rows, original, shop), stage_names(rows, original, shop)
    check_spelling(rows, jobs, original, shop)
    starts, ends = Moments(rows, "start"), Moments(rows, "end")
    plan = _with_room(original or _blank(starts, ends, shop), jobs, stages, shop)
    places = _places(rows, plan, jobs, stages)
    calendar = calendar_in(plan)
    handed_out = plan.unit[places] > 0
    start, end, unit, setup = (
        plan.start.copy(),
        plan.end.copy(),
        plan.unit.copy(),
        plan.setup.copy(),
    )
    for moments, times in ((starts, start), (ends, end)):
        times[places] = moments.settled(np.where(handed_out, times[places], np.nan), calendar)
    unit[places] = _units(rows, plan.unit[places], _most_units(plan, shop)[places[1]])
    setup[places] = _setups(rows, plan.setup[places])
    if kept := _keep_or_drop(plan, places, unit, shop):
        notes.append(f"It has no row for {listed(kept, 5)}, so the planned times are taken.")
    position = np.full(len(plan.sequence), np.nan)
    np.fmin.at(position, places[0], positions(rows))
    plan = replace(plan, start=start, end=end, unit=unit, setup=setup)
    return _in_sequence(plan, position, len(original.sequence) if original else 0)


def _blank(starts: Moments, ends: Moments, shop: FlowShop) -> OldPlan:
    """A plan without operations, on the schedule's clock."""
    calendar = calendar_of([(starts.numbers, starts.dates), (ends.numbers, ends.dates)], shop)
    none = np.zeros((0, 0))
    plan = OldPlan(
        sequence=(), stages=(), unit=none.astype(np.int32), start=none, end=none, setup=none
    )
    return replace(plan, origin=calendar.start, time_unit=calendar.unit) if calendar else plan


def _with_room(plan: OldPlan, jobs: list[str], stages: list[str], shop: FlowShop) -> OldPlan:
    """With a row for each of these jobs, and a column for each of these stages."""
    sequence, route = (
        tuple(dict.fromkeys((*plan.sequence, *jobs))),
        tuple(dict.fromkeys((*plan.stages, *stages))),
    )
    if plan.shop is None or route != plan.stages:  # rows that were sorted do not tell the route
        rank = {stage: place for place, stage in enumerate(shop.machines)}
        route = tuple(sorted(route, key=lambda stage: rank.get(stage, len(rank))))
    columns = [route.index(stage) for stage in plan.stages]
    arrays = {}
    for name in ("unit", "start", "end", "setup", "setup_start"):
        if (given := getattr(plan, name)) is not None:
            arrays[name] = np.zeros((len(sequence), len(route)), given.dtype)
            arrays[name][: len(given), columns] = given
    return replace(plan, sequence=sequence, stages=route, **arrays)  # type: ignore[arg-type]


def _places(rows: Rows, plan: OldPlan, jobs: list[str], stages: list[str]) -> Places:
    seen: dict[tuple[str, str], int] = {}
    for index, operation in enumerate(zip(jobs, stages, strict=True)):
        if seen.setdefault(operation, index) != index:
            one, other = rows.rows[seen[operation]].number, rows.rows[index].number
            raise InputError(
                f"Rows {one} and {other} are both {rows.operation(index)}. Delete one of them."
            )
    row_of = {job: row for row, job in enumerate(plan.sequence)}
    column_of = {stage: column for column, stage in enumerate(plan.stages)}
    return np.array([row_of[job] for job in jobs]), np.array([column_of[stage] for stage in stages])


def _most_units(plan: OldPlan, shop: FlowShop) -> IntArray:
    """Of each stage. Without the old shop, a stage may have had more machines than it has today."""
    if plan.shop is None:
        return np.full(len(plan.stages), max(len(plan.sequence), *shop.units))
    counts = [dict(zip(one.machines, one.units, strict=True)) for one in (plan.shop, shop)]
    most = [max(count.get(stage, 1) for count in counts) for stage in plan.stages]
    return np.asarray(np.maximum(most, plan.unit.max(axis=0)))


def _units(rows: Rows, original: IntArray, most: IntArray) -> FloatArray:
    given = Numbers(rows, "unit").times().values
    units = np.where(np.isnan(given), np.maximum(original, 1), given)
    for index in np.flatnonzero((units < 1) | (units > most) | (units % 1 != 0)).tolist():
        raise rows.error(
            index,
            "unit",
            f"the stage has no machine {units[index]:g}. Write which of its machines it was, from 1.",
        )
    return units


def _setups(rows: Rows, original: FloatArray) -> FloatArray:
    given = Numbers(rows, "setup").times(original)
    for index in np.flatnonzero(given.values < 0).tolist():
        raise rows.error(index, "setup", f"{given.values[index]:g} is negative. Write 0 or more.")
    return np.where(given.given & ~given.agree(original), given.values, original)


def _keep_or_drop(plan: OldPlan, places: Places, unit: IntArray, shop: FlowShop) -> list[str]:
    """The operations whose rows were deleted, and which stay as planned: all but those that a job now skips."""
    missing, jobs = plan.unit > 0, plan.rows_in(shop)
    missing[places] = False
    kept = []
    for row, column in np.argwhere(missing & (jobs >= 0)[:, None]):
        stage = plan.stages[column]
        if (
            shop.skips is not None
            and stage in shop.machines
            and shop.skips[jobs[row], shop.machines.index(stage)]
        ):
            unit[row, column] = 0
        else:
            kept.append(f"{plan.sequence[row]} on {stage}")
    return kept


def _in_sequence(plan: OldPlan, position: FloatArray, planned: int) -> OldPlan:
    """By position. Without one, the first `planned` jobs stay, and another follows those that started before it."""
    position[:planned] = np.where(
        np.isnan(position[:planned]), np.arange(planned) + 1, position[:planned]
    )
    begin = np.where(plan.unit > 0, plan.start, np.inf).min(axis=1)
    placed = ~np.isnan(position)
    for row in np.flatnonzero(~placed):
        position[row] = position[placed & (begin <= begin[row])].max(initial=0) + 0.5
    order = np.lexsort((begin, position))
    names = ("unit", "start", "end", "setup", "setup_start")
    arrays = {name: getattr(plan, name)[order] for name in names if getattr(plan, name) is not None}
    return replace(plan, sequence=tuple(plan.sequence[row] for row in order), **arrays)
