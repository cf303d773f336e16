"""What a schedule gains, and loses, against another."""

from typing import NamedTuple

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.objectives import describe
from sifsga.problems.timetable import Timetable, timetable
from sifsga.results.result import Result, shop_of
from sifsga.results.stored_shop import can_evaluate
from sifsga.support.arrays import FloatArray
from sifsga.writing.views import jobs
from sifsga.writing.views.wording import at, date, duration, moment, number, with_verb

_SUBJECTS = {
    "max_tardiness": "The longest delay",
    "total_tardiness": "The sum of all delays",
    "flow_time": "The time that jobs spend in the shop, added up,",
    "setup_time": "The time spent on set-ups",
}


class Baseline(NamedTuple):
    """What a schedule is compared with."""

    name: str
    """As in "Compared with ..."."""
    heading: str
    table: Timetable
    figures: dict[str, float]


class Gain(NamedTuple):
    name: str
    """The objective's."""
    before: float
    after: float

    @property
    def verdict(self) -> str:
        if abs(self.after - self.before) <= 1e-9 * abs(self.before):
            return "same"
        return "better" if self.after < self.before else "worse"

    @property
    def share(self) -> str:
        """The change as 12%, or nothing where a share would say nothing."""
        if self.verdict == "same" or self.before <= 0 or self.after <= 0:
            return ""
        change = abs(self.after / self.before - 1)
        is_near_a_limit = change < 0.01 or 0.99 < change < 1
        return f"{change:.2%}" if is_near_a_limit else f"{change:,.0%}"


def baseline(result: Result) -> Baseline:
    if replan := result.replan:
        name, table = "carrying on in the old order", replan.carry_on
        name += ", new jobs last" if len(replan.past.order) < len(table.order) else ""
        return Baseline(
            name, "Carrying on", table, figures(table, np.array(replan.carry_on_values))
        )
    shop = shop_of(result)
    table = timetable(shop)
    values = shop.evaluate(table.order[None])[0] if can_evaluate(shop) else None
    return Baseline("the file's order", "File's order", table, figures(table, values))


def figures(table: Timetable, values: FloatArray | None) -> dict[str, float]:
    """What every planner asks first, and then the objectives, whose values are given."""
    found = {"makespan": float(table.completion.max())}
    if table.lateness is not None:
        found["late_jobs"] = float(jobs.late(table).sum())
    if table.shop.setups is not None:
        found["setup_time"] = float(table.setup.sum())
    return (
        found
        if values is None
        else found | dict(zip(table.shop.objectives, map(float, values), strict=True))
    )


def gains(before: dict[str, float], after: dict[str, float]) -> list[Gain]:
    return [Gain(name, before[name], value) for name, value in after.items() if name in before]


def amount(shop: FlowShop, name: str, value: float) -> str:
    """An objective's value, with its unit if it is a time."""
    if name in ("makespan", *_SUBJECTS):
        return duration(shop, value, working=name == "setup_time")
    return number(value)


def sentence(shop: FlowShop, gain: Gain) -> str:
    if gain.name == "makespan":
        return _finish(shop, gain)
    if gain.name == "late_jobs":
        late = f"{with_verb(int(gain.after), 'is', 'are')} late" if gain.after else "No job is late"
        return (
            f"{late}, as before."
            if gain.verdict == "same"
            else f"{late}, instead of {number(gain.before)}."
        )
    if gain.name == "moved":
        return (
            f"Jobs move by {number(gain.after)} places in all."
            if gain.after
            else "No job of the old plan moves."
        )
    subject = _SUBJECTS.get(gain.name, describe(gain.name).label)
    before, after = (amount(shop, gain.name, value) for value in (gain.before, gain.after))
    if gain.verdict == "same":
        return f"{subject} stays at {after}."
    verb, share = (
        "falls" if gain.verdict == "better" else "rises",
        f" by {gain.share}," if gain.share else "",
    )
    return f"{subject} {verb}{share} from {before} to {after}."


def _finish(shop: FlowShop, gain: Gain) -> str:
    before = (moment if date(shop, gain.before) else duration)(shop, gain.before)
    when = at(shop, gain.after)
    if gain.verdict == "same":
        return f"All work is finished {when}, as before."
    change = f"{duration(shop, abs(gain.after - gain.before))} {'sooner' if gain.verdict == 'better' else 'later'}"
    return f"All work is finished {change}: {when} instead of {before}."
