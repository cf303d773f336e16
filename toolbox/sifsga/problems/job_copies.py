"""Add a job to a shop by copying one that it has, as for a rush order."""

from typing import Any, TypeVar

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.job_details import Details
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.values import dates_as_times, find_name
from sifsga.support.errors import InputError, check_positive

AnyShop = TypeVar("AnyShop", FlowShop, JobShop)


def with_job_like(shop: AnyShop, like: str, name: str, due: Any, size: float = 1) -> AnyShop:
    """The shop with one more job, which has the route, family, rates and priority of another.

    The new job is released at once, and waits for no other job. Of the other's details it has only
    the product.

    Args:
        shop: The shop to add to.
        like: The name of the job to copy.
        name: The name of the new job.
        due: Its due date, as a date or a time. It is not used in a shop without due dates.
        size: The factor by which its processing times exceed the other's. By default, 1.

    Returns:
        The new shop, with the new job last.

    Raises:
        InputError: If there is no job `like`, `name` is empty or taken, or a value is invalid.
    """
    job = find_name(like, shop.jobs)
    if job is None:
        raise InputError(f"There is no order {like!r} to copy.")
    if not name.strip() or find_name(name, shop.jobs) is not None:
        raise InputError(f"The new order needs a name of its own, and {name!r} is none.")
    check_positive("The size", size)
    rows = [*range(len(shop.jobs)), job]
    changes: dict[str, Any] = {
        "jobs": (*shop.jobs, name),
        "release": np.append(shop.release, 0),
        "inventory_rate": shop.inventory_rate[rows],
        "tardiness_rate": shop.tardiness_rate[rows],
        "setups": _with_rows(shop.setups, rows),
    }
    if shop.due is not None:
        time = dates_as_times("due", due, shop.calendar, end_of_day=bool(shop.shifts))
        changes["due"] = [*np.asarray(shop.due), time]
    if shop.families or shop.has_setups or getattr(shop, "only", None):
        families: Any = shop.families or shop.jobs  # without families, each job is its own
        changes["families"] = (*families, families[job])
    if shop.priority:
        changes["priority"] = (*shop.priority, shop.priority[job])
    changes["details"] = _with_product(shop.details or {}, job)
    if isinstance(shop, JobShop):
        route = [
            each._replace(modes={machine: time * size for machine, time in each.modes.items()})
            for each in shop.routes[job]
        ]
        return shop.replace(routes=[*shop.routes, route], **changes)
    times = np.vstack([shop.times, shop.times[job] * size])
    skips = None if shop.skips is None else shop.skips[rows]
    return shop.replace(times=times, skips=skips, **changes)


def _with_product(details: Details, job: int) -> Details:
    """The details with one more entry under each heading: the job's product, and else nothing."""
    return {
        heading: (*texts, texts[job] if heading == "product" else "")
        for heading, texts in details.items()
    }


def _with_rows(setups: Any, rows: list[int]) -> Any:
    """`shop.setups` with these rows of each set-up that is given per job."""
    if not isinstance(setups, dict):
        return setups
    if isinstance(setups.get("per_job"), np.ndarray):
        return {"per_job": setups["per_job"][rows]}
    return {key: _with_rows(rule, rows) for key, rule in setups.items()}
