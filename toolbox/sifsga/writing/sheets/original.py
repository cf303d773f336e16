"""The hidden sheet of schedule.xlsx: the times as they were handed out. docs/outputs.md gives its form.

A planner may correct a date or the number beside it, and sort the rows. Against this copy a reader sees which changed.
"""

from collections.abc import Sequence

from sifsga.problems.timetable import Timetable
from sifsga.writing.formats.sheet import Column, Sheet, objects
from sifsga.writing.views import jobs

NAME, FORMAT = "sifsga", 1


def original_sheet(table: Timetable, packed: Sequence[str]) -> Sheet:
    """`packed` is the shop, by which a workbook that has left its folder still tells what differs from it."""
    shop, operations = table.shop, table.operations
    # The start is text, which no spreadsheet program rounds or converts.
    settings = {
        "start": shop.start and shop.start.isoformat(),
        "time_unit": shop.time_unit,
        "now": table.now,
    }
    names = ["start", "end"]
    names += [] if shop.setups is None else ["setup_start", "setup_end", "setup"]
    names += ["unit"] if shop.parallel else []
    columns = [
        Column("job", jobs.names(table)[operations.position]),
        Column("machine", objects(shop.machines)[operations.stage]),
        *(Column(name, getattr(operations, name)) for name in names),
    ]
    above = [("format", FORMAT), *settings.items(), *(("shop", text) for text in packed)]
    return Sheet(NAME, columns, above=above, hidden=True)
