"""A front and a timetable as tables that programs read. New columns go last, so that the old keep their places."""

from collections.abc import Mapping

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.timetable import Timetable
from sifsga.results.result import Result
from sifsga.support.arrays import Array
from sifsga.support.text import joined
from sifsga.writing.formats.sheet import Column, Sheet, objects
from sifsga.writing.views import jobs
from sifsga.writing.views.wording import dates

_MOMENTS = ("start", "end", "completion", "due", "shipping")
_CORRECTABLE = ("start", "end", "start_date", "end_date")
_PROMPT = "Before you replan, you may correct this to what really happened."


def front_sheet(result: Result) -> Sheet:
    rows = np.arange(len(result.values))
    columns = [
        Column("schedule", rows + 1),
        *map(Column, result.objectives, result.values.T),
        Column("similarity", result.similarity),
        Column("recommended", rows == result.similarity.argmax()),
        Column("sequence", objects([joined(solution.sequence) for solution in result.front])),
    ]
    return Sheet("Front", columns)


def jobs_sheet(table: Timetable) -> Sheet:
    columns = _identity(table) | {"start": jobs.starts(table)} | _outcome(table)
    columns |= _dates(table.shop, columns)
    if (families := jobs.families(table)) is not None:
        columns["family"] = families
    return Sheet("Jobs", [Column(*column) for column in columns.items()], sortable=True)


def operations_sheet(table: Timetable, *, with_outcome: bool) -> Sheet:
    """A row per operation; `with_outcome` repeats the job's completion, lateness and shipping in each."""
    operations = table.operations
    columns = {name: values[operations.position] for name, values in _identity(table).items()}
    columns["machine"] = objects(table.shop.machines)[operations.stage]
    columns |= {"start": operations.start, "end": operations.end}
    if with_outcome:
        columns |= {name: values[operations.position] for name, values in _outcome(table).items()}
    columns |= _dates(table.shop, columns) | {"unit": operations.unit, "setup": operations.setup}
    prompted = [
        Column(name, values, _PROMPT if name in _CORRECTABLE else "")
        for name, values in columns.items()
    ]
    return Sheet("Operations", prompted, sortable=True)


def _identity(table: Timetable) -> dict[str, Array]:
    return {"position": np.arange(len(table.order)) + 1, "job": jobs.names(table)}


def _outcome(table: Timetable) -> dict[str, Array]:
    columns: dict[str, Array | None] = {
        "completion": table.completion,
        "due": jobs.due(table),
        "lateness": table.lateness,
    }
    columns |= {"batch": table.batch, "shipping": table.shipping}
    return {name: values for name, values in columns.items() if values is not None}


def _dates(shop: FlowShop, columns: Mapping[str, Array]) -> dict[str, Array]:
    if shop.calendar is None:
        return {}
    found = {
        f"{name}_date": dates(shop.calendar, columns[name]) for name in _MOMENTS if name in columns
    }
    if zone := shop.calendar.start.tzinfo:
        for name, values in found.items():
            found[name] = objects([date and date.replace(tzinfo=zone) for date in values.tolist()])
    return found
