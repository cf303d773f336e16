"""Read a `schedule.xlsx` or `schedule.csv`, and find its original to tell what was corrected."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from sifsga.problems.shop import Shop
from sifsga.reading.files import opened
from sifsga.reading.grids.delimited import text_grid
from sifsga.reading.grids.workbooks.book import Workbook
from sifsga.reading.options import Options
from sifsga.reading.plans.corrected_plan import corrected_plan
from sifsga.reading.plans.hidden_sheet import SHEET, read_hidden_sheet
from sifsga.reading.plans.limits import check_plan_size
from sifsga.reading.plans.stored_plan import is_same_plan, original_in, results_beside
from sifsga.reading.plans.table import ScheduleTable, jobs_table, operations_table
from sifsga.replanning.old_plan import OldPlan
from sifsga.support.errors import InputError, within


class ScheduleFile(NamedTuple):
    """A schedule that has been read.

    Attributes:
        plan: The plan with the planner's corrections.
        original: The plan as it was handed out, if that is known.
        place: The file and the sheet, for messages.
        notices: What was left out or converted.
    """

    plan: OldPlan
    original: OldPlan | None
    place: str
    notices: list[str]


def read_schedule(path: Path, shop: Shop) -> ScheduleFile:
    """Read a schedule without logging anything. `shop` is today's."""
    options = Options()
    notices = options.found.notes
    with within(str(path)):
        content = opened(path, options)
        book = None if isinstance(content, str) else content
        sheet, table = _find_operations(content)
        check_plan_size(len({*table.cells("job")}), len({*table.cells("machine")}), shop)
        original = _find_original(path, book, table, shop, notices)
    place = book.place_of(sheet) if book else str(path)
    with within(place):
        plan = corrected_plan(table, original, shop, notices)
    return ScheduleFile(plan, original, place, notices)


def _find_operations(content: str | Workbook) -> tuple[str, ScheduleTable]:
    """The table of operations, after the name of its sheet."""
    if isinstance(content, str):
        if table := operations_table(text_grid(content)):
            return "", table
    else:
        for name in ["Operations"] if "Operations" in content.names else content.visible:
            grid = content.grid(name)
            with within(f"sheet {name!r}"):
                if name != SHEET and (table := operations_table(grid)):
                    return name, table
    raise InputError(
        "This is no schedule: it has no table with the columns job, machine, start and end. "
        "Give the folder of a saved plan, or its schedule.xlsx."
    )


def _find_original(
    path: Path, book: Workbook | None, table: ScheduleTable, shop: Shop, notices: list[str]
) -> OldPlan | None:
    if book and SHEET in book.names:
        if hidden := read_hidden_sheet(book.grid(SHEET)):
            return _with_stored_result(hidden, path)
        notices.append(f"The hidden sheet {SHEET!r} is not as it was written, and is left out.")
    if book and "Jobs" in book.names:
        table = jobs_table(book.grid("Jobs")) or table
    for result in results_beside(path):
        if original := original_in(result, table, shop):
            return original
    return None


def _with_stored_result(hidden: OldPlan, path: Path) -> OldPlan:
    """Add what only `result.json` has: the front, and a shop that was too large to pack."""
    for stored in map(OldPlan.of, results_beside(path)):
        if is_same_plan(hidden, stored):
            return stored if hidden.shop is None else replace(hidden, front=stored.front)
    return hidden
