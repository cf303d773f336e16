"""A result's front and schedule as rows."""

from typing import Any

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.timetable import Timetable
from sifsga.results.result import Result
from sifsga.support.text import joined
from sifsga.writing.write import Rows

Columns = dict[str, list[Any]]


def front_rows(result: Result) -> Rows:
    best = int(result.similarity.argmax())
    return [
        ["schedule", *result.objectives, "similarity", "recommended", "sequence"],
        *(
            [row + 1, *solution.values, solution.similarity, row == best, joined(solution.sequence)]
            for row, solution in enumerate(result.front)
        ),
    ]


def job_rows(shop: FlowShop, table: Timetable) -> Rows:
    start = {"start": table.start[:, 0].tolist()}
    return _rows(shop, _identity(shop, table) | start | _outcome(shop, table))


def operation_rows(shop: FlowShop, table: Timetable, *, with_outcome: bool) -> Rows:
    """A row per operation; `with_outcome` repeats the job's completion, lateness and shipping in each."""

    def repeated(columns: Columns) -> Columns:
        return {name: [value for value in values for _ in shop.machines] for name, values in columns.items()}

    operations: Columns = {
        "machine": list(shop.machines) * shop.size,
        "start": table.start.ravel().tolist(),
        "end": table.end.ravel().tolist(),
    }
    outcome = _outcome(shop, table) if with_outcome else {}
    return _rows(shop, repeated(_identity(shop, table)) | operations | repeated(outcome))


def _identity(shop: FlowShop, table: Timetable) -> Columns:
    return {"position": list(range(1, shop.size + 1)), "job": [shop.jobs[job] for job in table.order]}


def _outcome(shop: FlowShop, table: Timetable) -> Columns:
    due = None if shop.due is None else shop.due[table.order]
    columns: dict[str, Any] = {"completion": table.completion, "due": due, "lateness": table.lateness}
    columns |= {"batch": table.batch, "shipping": table.shipping}
    return {name: np.asarray(values).tolist() for name, values in columns.items() if values is not None}


def _rows(shop: FlowShop, columns: Columns) -> Rows:
    if calendar := shop.calendar:
        moments = [name for name in ("start", "end", "completion", "due", "shipping") if name in columns]
        dates = {time: calendar.date(time) for time in set().union(*(columns[name] for name in moments))}
        columns = columns | {f"{name}_date": [dates[time] for time in columns[name]] for name in moments}
    return [list(columns), *zip(*columns.values(), strict=True)]
