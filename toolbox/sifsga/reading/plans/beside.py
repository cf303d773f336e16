"""The plan as it was handed out, from the `result.json` beside its schedule. That of another plan is passed over."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.timetable import Timetable
from sifsga.reading.plans.columns import Numbers
from sifsga.reading.plans.names import job_names, positions, spelled, stage_names
from sifsga.reading.plans.rows import Rows
from sifsga.replanning.old_plan import OldPlan
from sifsga.results.folders import kept_plans
from sifsga.results.result import Result, shop_of, timetable_of
from sifsga.results.stored import load
from sifsga.support.arrays import IntArray
from sifsga.support.errors import InputError


def results_beside(sheet: Path) -> Iterator[Result]:
    """The folder's own and those that it keeps, the latest first; but last those written after the sheet was saved."""
    paths = [folder / "result.json" for folder in (sheet.parent, *kept_plans(sheet.parent))]
    paths = [path for path in paths if path.is_file()]
    saved = sheet.stat().st_mtime + 2  # the files of one plan are not written in the same instant
    for path in sorted(paths, key=lambda path: path.stat().st_mtime > saved):
        try:
            result = load(path)
        except InputError:
            continue
        yield result


def is_same_plan(one: OldPlan, other: OldPlan) -> bool:
    if one.origin != other.origin or spelled(one.sequence, other.sequence) != list(other.sequence):
        return False
    times, others = (np.array([plan.start, plan.end])[:, plan.unit > 0] for plan in (one, other))
    return times.shape == others.shape and np.allclose(times, others, rtol=1e-12)


def plan_behind(rows: Rows, result: Result, shop: FlowShop) -> OldPlan | None:
    """The result's plan that these rows are of: the recommended one, or another that was downloaded from its page.

    `rows` are the operations of a CSV file, or the sheet `Jobs` of a workbook.
    """
    with suppress(InputError):
        in_order = sorted(
            zip(
                positions(rows).tolist(),
                spelled(rows.cells("job"), shop_of(result).jobs),
                strict=True,
            )
        )
        sequence = tuple(dict.fromkeys(job for _, job in in_order))
        for row in (
            None,
            *(row for row, point in enumerate(result.front) if point.sequence == sequence),
        ):
            plan = OldPlan.of(result, row)
            if _fits(rows, plan, timetable_of(result, row), shop):
                return plan
    return None


def _fits(rows: Rows, plan: OldPlan, table: Timetable, shop: FlowShop) -> bool:
    """By what nobody corrects."""
    place_of = {job: place for place, job in enumerate(plan.sequence)}
    places = np.array([place_of.get(job, -1) for job in job_names(rows, plan, shop)])
    known = places >= 0
    if 2 * known.sum() <= len(known):
        return False
    witnesses = [name for name in ("completion", "shipping") if name in rows.columns]
    if not witnesses:
        return _mostly_fits(rows, plan, places, shop)
    expected = [getattr(table, name)[places] for name in witnesses]
    columns = [
        Numbers(rows, name).times(times) for name, times in zip(witnesses, expected, strict=True)
    ]
    agree = np.array(
        [
            column.agree(times) | ~column.given
            for column, times in zip(columns, expected, strict=True)
        ]
    )
    # A planner who corrects a job's last end may well correct its completion too.
    return bool(agree[:, known].any(axis=0).all() and agree[:, known].mean() > 0.75)


def _mostly_fits(rows: Rows, plan: OldPlan, places: IntArray, shop: FlowShop) -> bool:
    """For the sheet `Operations` alone: no job is in another position, and most times are the plan's."""
    known = places >= 0
    if (np.abs(positions(rows) - places - 1) > 0)[known].any():
        return False
    column_of = {stage: column for column, stage in enumerate(plan.stages)}
    stages = [column_of.get(stage, 0) for stage in stage_names(rows, plan, shop)]
    agree = []
    for name in ("start", "end"):
        expected = getattr(plan, name)[places, stages]
        numbers = Numbers(rows, name).times(expected)
        agree.append(numbers.agree(expected) | ~numbers.given)
    return bool(np.array(agree)[:, known].mean() > 0.5)
