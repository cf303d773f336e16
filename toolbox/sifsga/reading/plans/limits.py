"""How large an old plan may be."""

from sifsga.problems.jobshop.limits import MOST_JOBS, MOST_MACHINES
from sifsga.problems.shop import Shop
from sifsga.support.errors import InputError


def check_plan_size(jobs: int, machines: int, shop: Shop) -> None:
    """Refuse a plan that is larger than any file's shop can be, and than twice today's `shop`."""
    limits = {
        "jobs": (jobs, max(MOST_JOBS, 2 * len(shop.jobs))),
        "machines": (machines, max(MOST_MACHINES, 2 * len(shop.machines))),
    }
    for what, (count, most) in limits.items():
        if count > most:
            raise InputError(
                f"The old plan has {count:,} {what}, over the limit of {most:,}. "
                "Replan from a plan that was made for this shop."
            )
