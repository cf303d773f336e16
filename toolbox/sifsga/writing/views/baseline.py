"""What a plan is compared with: the file's order, or for a replan, carrying on.

Making the file's order into a schedule depends on the kind of shop. No other view does.
"""

from typing import NamedTuple

import numpy as np

from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.schedule import Schedule
from sifsga.problems.timetable import as_schedule, timetable
from sifsga.results.result import Result, shop_of
from sifsga.results.stored_shop import can_evaluate
from sifsga.support.arrays import Array, FloatArray


class Baseline(NamedTuple):
    """The schedule that a planner would have without a search.

    Attributes:
        name: What follows "Compared with".
        heading: The heading of its column in a table.
        schedule: Its times.
        values: Its objectives. None for a loaded shop whose own objectives cannot be computed.
    """

    name: str
    heading: str
    schedule: Schedule
    values: FloatArray | None


def baseline_of(result: Result) -> Baseline:
    """The baseline for every row of a result's front."""
    if replan := result.replan:
        name = "carrying on in the old order"
        if len(replan.new_jobs):
            name += ", new jobs last"
        carry_on_values = np.array(replan.carry_on_values)
        return Baseline(name, "Carrying on", replan.carry_on_schedule, carry_on_values)
    shop = shop_of(result)
    if isinstance(shop, JobShop):
        solution = shop.file_order()
        schedule = shop.schedule_of(solution)
    else:
        solution = shop.indices()
        schedule = as_schedule(timetable(shop))
    values = shop.evaluate(solution[None])[0] if can_evaluate(shop) else None
    return Baseline("the file's order", "File's order", schedule, values)


def baseline_values(result: Result) -> dict[str, FloatArray]:
    """The objectives of carrying on, or of the file's and the due-date order, by their names."""
    if result.replan:
        return {"Carrying on": np.array(result.replan.carry_on_values)}
    shop = shop_of(result)
    priorities: dict[str, Array] = {"File order": np.arange(len(shop.jobs))}
    if shop.due is not None:
        priorities["Due-date order"] = shop.due
    orders = {
        name: shop.dispatched(keys) if isinstance(shop, JobShop) else keys.argsort(kind="stable")
        for name, keys in priorities.items()
    }
    return {name: shop.evaluate([order])[0] for name, order in orders.items()}
