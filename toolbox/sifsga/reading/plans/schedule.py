"""A `schedule.xlsx` or `schedule.csv`, and the best witness of what it held before the planner corrected it."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from sifsga.problems.flowshop import FlowShop
from sifsga.reading.files import opened
from sifsga.reading.grids.delimited import text_grid
from sifsga.reading.grids.workbooks.book import Workbook
from sifsga.reading.options import Options
from sifsga.reading.plans.assembly import assembled
from sifsga.reading.plans.beside import is_same_plan, plan_behind, results_beside
from sifsga.reading.plans.hidden import SHEET, hidden_plan
from sifsga.reading.plans.rows import Rows, jobs_in, operations_in
from sifsga.replanning.old_plan import OldPlan
from sifsga.support.errors import InputError, within


class Schedule(NamedTuple):
    plan: OldPlan
    original: OldPlan | None
    """As it was handed out, if that is known."""
    place: str
    """The file and the sheet."""
    notes: list[str]


def read_schedule(path: Path, shop: FlowShop) -> Schedule:
    options = Options()
    notes = options.found.notes
    with within(str(path)):
        content = opened(path, options)
        book = None if isinstance(content, str) else content
        sheet, rows = _operations(content)
        original = _original(path, book, rows, shop, notes)
    place = book.place_of(sheet) if book else str(path)
    with within(place):
        return Schedule(assembled(rows, original, shop, notes), original, place, notes)


def _operations(content: str | Workbook) -> tuple[str, Rows]:
    if isinstance(content, str):
        if rows := operations_in(text_grid(content)):
            return "", rows
    else:
        for name in sorted({"Operations"} & {*content.names}) or content.visible:
            grid = content.grid(name)
            with within(f"sheet {name!r}"):
                if name != SHEET and (rows := operations_in(grid)):
                    return name, rows
    raise InputError(
        "This is no schedule: it has no table with the columns job, machine, start and end. "
        "Give the folder that --out wrote, or its schedule.xlsx."
    )


def _original(
    path: Path, book: Workbook | None, rows: Rows, shop: FlowShop, notes: list[str]
) -> OldPlan | None:
    if book and SHEET in book.names:
        if hidden := hidden_plan(book.grid(SHEET)):
            return _completed(hidden, path)
        notes.append(f"The hidden sheet {SHEET!r} is not as it was written, and is left out.")
    if book and "Jobs" in book.names:
        rows = jobs_in(book.grid("Jobs")) or rows
    return next(
        filter(None, (plan_behind(rows, result, shop) for result in results_beside(path))), None
    )


def _completed(hidden: OldPlan, path: Path) -> OldPlan:
    """With what only `result.json` has: the front, and a shop that was too large to pack."""
    for stored in map(OldPlan.of, results_beside(path)):
        if is_same_plan(hidden, stored):
            return stored if hidden.shop is None else replace(hidden, front=stored.front)
    return hidden
