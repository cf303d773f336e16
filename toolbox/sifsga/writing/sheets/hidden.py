"""The hidden sheet of `schedule.xlsx`: the times as they were handed out.

A planner may correct a date or the number beside it, and sort the rows. Comparing with this copy
shows the reader which cells changed. docs/outputs.md gives the format.
"""

from collections.abc import Sequence

from sifsga.problems.schedule import Schedule
from sifsga.writing.formats.sheet import Column, Sheet, object_array

NAME = "sifsga"
FORMAT = 1
JOB_SHOP_FORMAT = 2
"""It adds the column `operation`."""


def hidden_sheet(schedule: Schedule, packed_shop: Sequence[str]) -> Sheet:
    """The sheet. With `packed_shop`, a replan needs no `result.json` to tell what differs."""
    shop = schedule.shop
    settings = [
        ("format", FORMAT if schedule.operation is None else JOB_SHOP_FORMAT),
        ("start", shop.start and shop.start.isoformat()),  # no spreadsheet program rounds text
        ("time_unit", shop.time_unit),
        ("now", schedule.now),
        *(("shop", text) for text in packed_shop),
    ]
    names = ["start", "end"]
    if shop.has_setups:
        names += ["setup_start", "setup_end", "setup"]
    if max(shop.units) > 1 or (schedule.unit > 1).any():
        names.append("unit")
    if schedule.operation is not None:
        names.append("operation")
    columns = [
        Column("job", object_array(shop.jobs)[schedule.job]),
        Column("machine", object_array(shop.machines)[schedule.machine]),
        *(Column(name, getattr(schedule, name)) for name in names),
    ]
    return Sheet(NAME, columns, settings, hidden=True)
