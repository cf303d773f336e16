"""The hidden sheet of schedule.xlsx: the times as they were handed out. docs/outputs.md gives its form.

A planner may correct a date or the number beside it, and sort the rows. Against this copy a reader sees which changed.
"""

from sifsga.problems.timetable import Timetable
from sifsga.writing.formats.sheet import Column, Sheet, objects
from sifsga.writing.views import jobs

NAME, FORMAT = "sifsga", 1


def original_sheet(table: Timetable) -> Sheet:
    shop, operations = table.shop, table.operations
    # The start is text, which no spreadsheet program rounds or converts.
    settings = {"start": shop.start and shop.start.isoformat(), "time_unit": shop.time_unit, "now": table.now}
    times = ("start", "end") if shop.setups is None else ("start", "end", "setup_start", "setup_end")
    columns = [
        Column("job", jobs.names(table)[operations.position]),
        Column("machine", objects(shop.machines)[operations.stage]),
        *(Column(name, getattr(operations, name)) for name in times),
    ]
    return Sheet(NAME, columns, above=[("format", FORMAT), *settings.items()], hidden=True)
