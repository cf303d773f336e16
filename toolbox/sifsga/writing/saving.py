"""Everything that a planner hands out, in one folder."""

from os import PathLike
from pathlib import Path

from sifsga.results.packed import packed
from sifsga.results.result import Result, shop_of, timetable_of
from sifsga.results.stored import as_json
from sifsga.support.atomic import write_files
from sifsga.writing.formats.delimited import csv_bytes
from sifsga.writing.formats.xlsx import xlsx_bytes
from sifsga.writing.keeping import keeping
from sifsga.writing.sheets.schedule import front_sheet, operations_sheet
from sifsga.writing.sheets.workbook import workbook_sheets
from sifsga.writing.views import jobs
from sifsga.writing.views.sections import opening, sections

FILES = ("front.csv", "schedule.csv", "schedule.xlsx", "gantt.png", "result.json", "report.html")


def save(result: Result, folder: str | PathLike[str]) -> None:
    """Write the front, the recommended schedule, its chart, `result.json` and the report: all, or none.

    A replan first keeps the plan that is in the folder, in a subfolder `previous-1`, `previous-2` and so on.
    """
    from sifsga.writing.page.report import report_html
    from sifsga.writing.pictures.gantt import (
        gantt_png,  # Matplotlib is slow to load, and solving need not wait for it
    )

    table, summary = timetable_of(result), sections(result)
    contents: dict[
        str, bytes | str
    ] = {  # the largest last, so that they are not held while the others are made
        "report.html": report_html(result, summary),
        "gantt.png": gantt_png(table, jobs.new(result)),
        "result.json": as_json(result, shop_of(result)),
        "front.csv": csv_bytes(front_sheet(result)),
        "schedule.xlsx": xlsx_bytes(
            workbook_sheets(table, [*opening(result), *summary], packed(result))
        ),
        "schedule.csv": csv_bytes(operations_sheet(table, with_outcome=True)),
    }
    with keeping(Path(folder), FILES if result.replan else ()):
        write_files({Path(folder, name): contents[name] for name in FILES})
