"""The report: one HTML file that needs no network. Its scripts draw plain SVG."""

from datetime import UTC
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader

from sifsga.pareto import spread
from sifsga.problems.calendar import SECONDS
from sifsga.problems.flowshop import FlowShop
from sifsga.problems.objectives import OBJECTIVES
from sifsga.results.result import Result, shop_of
from sifsga.support.text import plain
from sifsga.writing.pictures.colours import JOBS

MOST_SCHEDULES = 300


def report_html(result: Result) -> str:
    shop, best = shop_of(result), int(result.similarity.argmax())
    shown = spread(result.values, MOST_SCHEDULES, keep=[best, *result.values.argmin(axis=0).tolist()])
    objectives = [OBJECTIVES[name] for name in result.objectives]
    schedules = [
        {
            "number": row + 1,
            "order": result.variables[row].tolist(),
            "values": result.values[row].tolist(),
            "similarity": float(result.similarity[row]),
            "recommended": row == best,
        }
        for row in shown.tolist()
    ]
    data = {"shop": _shop(shop), "labels": [o.label for o in objectives], "schedules": schedules, "colours": JOBS}
    pages = Environment(loader=PackageLoader("sifsga.writing", "page"), autoescape=True)
    pages.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return pages.get_template("report.html").render(data=data, result=result, shop=shop, objectives=objectives)


def _shop(shop: FlowShop) -> dict[str, Any]:
    """In ticks, so that the page's sums are as exact as the solver's."""
    ticks, calendar = shop.ticks, shop.calendar
    return {
        "jobs": shop.jobs,
        "machines": shop.machines,
        "times": [[*map(plain, row)] for row in ticks.times.tolist()],
        "release": ticks.release.tolist(),
        "due": None if shop.due is None else np.asarray(ticks.due).tolist(),
        "batchSize": ticks.batch_size,
        "ticksPerUnit": ticks.per_time,
        # The wall clock, passed off as UTC so that the reader's time zone does not move it.
        "calendar": calendar
        and {"start": calendar.start.replace(tzinfo=UTC).timestamp() * 1000, "unit": SECONDS[calendar.unit] * 1000},
    }
