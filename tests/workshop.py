"""The worked example of docs/shops.md, whose times are known by hand."""

import sifsga
from sifsga.results.from_sequence import result_of_sequence

SETUPS = {
    "families": ["light", "dark", "light", "light"],
    "setups": {("light", "dark"): 1, ("dark", "light"): 3},
}
SHIFTS = {"start": "2027-03-05 08:00", "time_unit": "hours", "shifts": "Mon-Fri 08:00-16:00"}


def workshop(**changes):
    """Four jobs on three machines, with `changes` to the arguments of `FlowShop`."""
    shop = sifsga.FlowShop(
        [[6, 4, 1], [3, 1, 4], [2, 1, 3], [4, 4, 1]],
        due=[10, 14, 18, 22],
        batch_size=2,
        jobs="ABCD",
        machines=["Saw", "Drill", "Paint"],
    )
    return shop.replace(**changes)


def replanned(first="DRC", **changes):
    """A replan at 7, when A and B are under way and a job R arrives.

    Carrying on, C, D and R would end at 18, 20 and 21.
    """
    old = workshop(**changes)
    today = sifsga.FlowShop(
        [*old.times, [1, 1, 1]],
        due=[*old.due, 20],
        batch_size=2,
        jobs="ABCDR",
        machines=old.machines,
        **changes,
    )
    search = {"algorithm": "random_search", "evaluations": 100, "seed": 1}
    return sifsga.solve(today, previous=result_of_sequence(old), now=7, first=list(first), **search)
