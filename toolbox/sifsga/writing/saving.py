"""Everything that a planner hands out, in one folder."""

from os import PathLike
from pathlib import Path

from sifsga.problems.timetable import timetable
from sifsga.results.result import Result, shop_of
from sifsga.results.stored import as_json
from sifsga.support.atomic import write_files
from sifsga.writing.schedule import front_rows, job_rows, operation_rows
from sifsga.writing.write import as_csv, as_xlsx

FILES = ("front.csv", "schedule.csv", "schedule.xlsx", "gantt.png", "result.json", "report.html")


def save(result: Result, folder: str | PathLike[str]) -> None:
    """Write the front, the recommended schedule, its chart, `result.json` and the report: all, or none."""
    from sifsga.writing.page.report import report_html
    from sifsga.writing.pictures.gantt import gantt_png  # Matplotlib is slow to load, and solving need not wait for it

    shop, sequence = shop_of(result), result.recommended.sequence
    table = timetable(shop, sequence)
    contents = (
        as_csv(front_rows(result)),
        as_csv(operation_rows(shop, table, with_outcome=True)),
        as_xlsx({"Jobs": job_rows(shop, table), "Operations": operation_rows(shop, table, with_outcome=False)}),
        gantt_png(shop, sequence),
        as_json(result, shop),
        report_html(result),
    )
    write_files({Path(folder, name): content for name, content in zip(FILES, contents, strict=True)})  # type: ignore[misc]
