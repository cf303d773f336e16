"""What the page's scripts draw, as JSON values. Every time is given: the scripts work none out."""

from datetime import UTC
from typing import Any

import numpy as np

from sifsga.problems.calendar import SECONDS
from sifsga.problems.flowshop import FlowShop
from sifsga.problems.timetable import Timetable
from sifsga.support.arrays import Array
from sifsga.writing.pictures.colours import family_colours, job_colours
from sifsga.writing.pictures.labels import told_apart
from sifsga.writing.views import jobs
from sifsga.writing.views.machines import Machines
from sifsga.writing.views.timeline import closures, timeline
from sifsga.writing.views.wording import short_unit


def shop_data(table: Timetable, new: list[int]) -> dict[str, Any]:
    """What all schedules of the timetable's shop share."""
    shop, machines = table.shop, Machines(table)
    labels = told_apart(shop.jobs)
    return {
        "jobs": shop.jobs,
        "labels": labels,
        "newJobs": new,
        "stubs": jobs.stubs(labels),
        "families": shop.families,
        "colours": job_colours(shop, np.arange(shop.size)),
        "byFamily": bool(family_colours(shop)),
        "stages": shop.machines,
        "machines": machines.names,
        "firstMachine": [*machines.first.tolist(), len(machines)],
        "due": None if shop.due is None else _numbers(shop.due),
        "unit": short_unit(shop),
        "calendar": _calendar(shop),
    }


def timetable_data(table: Timetable) -> dict[str, Any]:
    """A list with an entry per operation runs by position, and then by stage. Those that say nothing are left out."""
    shop, line = table.shop, timeline(table)
    names = ["order", "start", "end", "completion", "batch", "shipping"]
    names += ["lateness"] * (shop.due is not None)
    names += ["unit"] * bool((table.unit != 1).any())
    names += ["setup", "setup_start", "setup_end"] * bool(table.setup.any())
    names += ["leave"] * bool((table.leave > table.end).any())
    return {name: _numbers(getattr(table, name).ravel()) for name in names} | {
        "now": table.now,
        "axis": {
            "times": _numbers(line.times),
            "places": line.places.round(8).tolist(),
            "folds": _numbers(line.folds),
        },
        "closures": [
            closure._asdict() | {"spans": _numbers(closure.spans)} for closure in closures(table)
        ],
    }


def _calendar(shop: FlowShop) -> dict[str, float] | None:
    """The wall clock, passed off as UTC so that the reader's time zone does not move it."""
    if shop.calendar is None:
        return None
    start = shop.calendar.start.replace(tzinfo=UTC)
    return {"start": start.timestamp() * 1000, "unit": SECONDS[shop.calendar.unit] * 1000}


def _numbers(values: Array) -> Any:
    """9 is shorter than 9.0."""
    is_whole = (values == values.round()).all() and np.abs(values).max(initial=0) < 2**53
    return (values.astype(np.int64) if is_whole else values).tolist()
