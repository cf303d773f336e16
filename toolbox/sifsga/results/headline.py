"""The sentences that answer a planner's question: can the promises be kept?"""

import math

import numpy as np

from sifsga.problems.calendar import SECONDS, time_text
from sifsga.problems.objectives import describe
from sifsga.problems.schedule import Schedule
from sifsga.problems.shop import Shop
from sifsga.support.arrays import FloatArray
from sifsga.support.text import counted, number_text

_LONGEST_IN_HOURS = 48


def headline(schedule: Schedule) -> str:
    """Such as "All 60 orders are on time." or "5 of 60 orders are late, by 19 hours at most"."""
    shop = schedule.shop
    count = len(shop.jobs)
    everything = "The order is" if count == 1 else f"All {count:,} orders are"
    if schedule.lateness is None:
        if shop.calendar:
            return f"{everything} finished by {time_text(schedule.makespan, shop.calendar)}."
        return f"{everything} finished in {duration_words(shop, schedule.makespan)}."
    late = np.count_nonzero(schedule.lateness > 0)
    if not late:
        return f"{everything} on time."
    delay = duration_words(shop, schedule.lateness.max())
    if count == 1:
        return f"The order is late, by {delay}."
    if late == 1:
        return f"1 of {count:,} orders is late, by {delay}."
    return f"{late:,} of {count:,} orders are late, by {delay} at most."


def on_time_hint(shop: Shop, recommended: FloatArray, front: FloatArray) -> str | None:
    """What to tell the user of `solve` whose recommended values are late, while others are not."""
    # A cost of 0 shows that no job is late only if every job has a rate.
    is_telling = [
        describe(name).needs_due and (name != "tardiness_cost" or bool(shop.tardiness_rate.all()))
        for name in shop.objectives
    ]
    if not (recommended[is_telling].any() and (front[:, is_telling] == 0).any()):
        return None
    return (
        "The recommended schedule has late jobs, although another on the front has none: solve "
        "weighs all objectives. To put due dates first, use `sifsga plan`."
    )


def duration_words(shop: Shop, time: float, *, working: bool = False) -> str:
    """A duration in one or two time units: "19 hours 5 minutes", or rounded up, "2 days 3 hours".

    `working` time has no days, unless the shop counts in days.
    """
    if not shop.time_unit:
        return f"{number_text(time)} time unit{'' if time == 1 else 's'}"
    seconds = time * SECONDS[shop.time_unit]
    if seconds < SECONDS["minutes"]:
        return f"{number_text(seconds)} second{'' if seconds == 1 else 's'}"
    is_long = seconds >= _LONGEST_IN_HOURS * SECONDS["hours"]
    has_days = shop.time_unit == "days" or (is_long and not working)
    large, small = ("days", "hours") if has_days else ("hours", "minutes")
    total = math.ceil(round(seconds / 60) * 60 / SECONDS[small])
    counts = divmod(total, SECONDS[large] // SECONDS[small])
    parts = zip(counts, (large, small), strict=True)
    return " ".join(counted(count, name.removesuffix("s")) for count, name in parts if count)
