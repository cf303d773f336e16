"""The answer to "when can you deliver?", for each new job of a replan."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.timetable import Timetable
from sifsga.replanning.comparison import JobChange, earliest_plans
from sifsga.results.replan import Replan
from sifsga.support.text import counted
from sifsga.writing.formats.sheet import objects
from sifsga.writing.views.section import Field, Section
from sifsga.writing.views.wording import a_few, at, duration

MOST_SENTENCES = 3
"""More new jobs are told in a table."""
_NAME, _TITLE = "New jobs", "When the new jobs can be delivered"


class _Earliest(NamedTuple):
    """A job's earliest finish, and what it would cost the others."""

    time: float
    delayed: int
    longest: float
    added_lateness: float
    made_late: str

    @staticmethod
    def of(table: Timetable, job: int, hurried: Timetable) -> "_Earliest":
        plans = [(plan, plan.order.argsort()) for plan in (table, hurried)]
        before, after = (plan.completion[places] for plan, places in plans)
        delays = (after - before).clip(0)
        found = _Earliest(float(after[job]), int((delays > 0).sum()), float(delays.max()), 0, "")
        if table.lateness is None:
            return found
        was, would_be = (
            np.delete(np.asarray(plan.lateness)[places], job).clip(0) for plan, places in plans
        )
        late = np.delete(objects(table.shop.jobs), job)[(was == 0) & (would_be > 0)]
        return found._replace(
            added_lateness=float((would_be - was).sum()), made_late=a_few(late.tolist(), 3)
        )


def promises_section(replan: Replan, table: Timetable, new: Sequence[JobChange]) -> Section:
    """`new` are the new jobs, in the order of the plan."""
    shop, earliest = (
        table.shop,
        [_Earliest.of(table, job, plan) for job, plan in earliest_plans(replan, table)],
    )
    times, delayed, longest, added_lateness, made_late = zip(*earliest, strict=True)
    fields = [
        *_finish_fields(shop, new),
        Field("Earliest", "moment", np.array(times)),
        Field("Jobs delayed", "number", np.array(delayed)),
        Field("By up to", "duration", np.array(longest)),
    ]
    if shop.due is not None:
        fields.append(Field("Added lateness", "duration", np.array(added_lateness)))
        fields.append(Field("Made late", "text", objects(made_late)))
    if len(new) > MOST_SENTENCES:
        line = "A job's earliest finish is for that job alone being put ahead. What follows it is the cost to the rest."
        return Section(_NAME, _TITLE, [line], fields, in_terminal=10, on_page="wide")
    lines = []
    for job, its_earliest in zip(new, earliest, strict=True):
        lines += [_finish(shop, job), _offer(shop, job, its_earliest)]
    return Section(_NAME, _TITLE, lines, fields, on_page="brief")


def finishes_section(shop: FlowShop, new: Sequence[JobChange]) -> Section:
    """Without the earliest finishes, which take a search for each job."""
    if len(new) > MOST_SENTENCES:
        return Section(_NAME, _TITLE, [], _finish_fields(shop, new), on_page="wide")
    return Section(_NAME, _TITLE, [_finish(shop, job) for job in new], on_page="brief")


def _finish_fields(shop: FlowShop, new: Sequence[JobChange]) -> list[Field]:
    fields = [
        Field("Job", "text", objects([job.job for job in new])),
        Field("Finished", "moment", np.array([job.completion for job in new])),
    ]
    if shop.due is not None:
        lateness = np.array([job.lateness for job in new], float)
        fields.append(Field("Late by", "duration", np.where(lateness > 0, lateness, np.nan)))
    return fields


def _finish(shop: FlowShop, job: JobChange) -> str:
    verdict = ""
    if job.lateness is not None:
        verdict = f", {duration(shop, job.lateness)} late" if job.lateness > 0 else ", on time"
    return f"In this plan, {job.job} is finished {at(shop, job.completion)}{verdict}."


def _offer(shop: FlowShop, job: JobChange, earliest: _Earliest) -> str:
    if earliest.time >= job.completion:
        return f"Putting {job.job} ahead would not finish it any sooner."
    sooner = duration(shop, job.completion - earliest.time)
    offer = (
        f"At the earliest, {job.job} could be finished {at(shop, earliest.time)}, {sooner} sooner."
    )
    if not earliest.delayed:
        return f"{offer} That would delay no other job."
    longest = "up to " * (earliest.delayed > 1) + duration(shop, earliest.longest)
    effects = [f"delay {counted(earliest.delayed, 'other job')} by {longest}"]
    if earliest.added_lateness > 0:
        effects.append(f"add {duration(shop, earliest.added_lateness)} of lateness in all")
    if shop.due is not None:
        effects.append(f"make {earliest.made_late or 'no further job'} late")
    return f"{offer} That would {a_few(effects)}."
