"""The answer to "when can you deliver?", for each new job of a replan."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.replanning.comparison import JobChange, Promise
from sifsga.support.text import counted
from sifsga.writing.formats.sheet import objects
from sifsga.writing.views.section import Field, Section
from sifsga.writing.views.wording import a_few, at, duration

MOST_SENTENCES = 3
"""More new jobs are told in a table."""
_NAME, _TITLE = "New jobs", "When the new jobs can be delivered"


class _Cost(NamedTuple):
    """To the other jobs, of finishing one at its earliest."""

    delayed: int
    longest: float
    added_lateness: float
    become_late: list[str]

    @staticmethod
    def of(promise: Promise) -> "_Cost":
        delays = [other.delay for other in promise.others if other.delay > 0]
        added = sum(other.added_tardiness for other in promise.others)
        late = [other.job for other in promise.others if other.becomes_late]
        return _Cost(len(delays), max(delays, default=0), added, late)


def promises_section(shop: FlowShop, promises: Sequence[Promise]) -> Section:
    costs = [*map(_Cost.of, promises)]
    fields = [
        *_finish_fields(shop, promises),
        Field("Earliest", "moment", np.array([promise.earliest for promise in promises])),
        Field("Jobs delayed", "number", np.array([cost.delayed for cost in costs])),
        Field("By up to", "duration", np.array([cost.longest for cost in costs])),
    ]
    if shop.due is not None:
        fields.append(Field("Added lateness", "duration", np.array([cost.added_lateness for cost in costs])))
        fields.append(Field("Made late", "text", objects([a_few(cost.become_late, 3) for cost in costs])))
    if len(promises) > MOST_SENTENCES:
        line = "A job's earliest finish is for that job alone being put ahead. What follows it is the cost to the rest."
        return Section(_NAME, _TITLE, [line], fields, in_terminal=10, on_page="wide")
    lines = []
    for promise, cost in zip(promises, costs, strict=True):
        lines += [_finish(shop, promise), _earliest(shop, promise, cost)]
    return Section(_NAME, _TITLE, lines, fields, on_page="brief")


def finishes_section(shop: FlowShop, new: Sequence[JobChange]) -> Section:
    """Without the earliest finishes, which take a search for each job."""
    if len(new) > MOST_SENTENCES:
        return Section(_NAME, _TITLE, [], _finish_fields(shop, new), on_page="wide")
    return Section(_NAME, _TITLE, [_finish(shop, job) for job in new], on_page="brief")


def _finish_fields(shop: FlowShop, new: Sequence[Promise | JobChange]) -> list[Field]:
    fields = [
        Field("Job", "text", objects([job.job for job in new])),
        Field("Finished", "moment", np.array([job.completion for job in new])),
    ]
    if shop.due is not None:
        lateness = np.array([job.lateness for job in new], float)
        fields.append(Field("Late by", "duration", np.where(lateness > 0, lateness, np.nan)))
    return fields


def _finish(shop: FlowShop, job: Promise | JobChange) -> str:
    verdict = ""
    if job.lateness is not None:
        verdict = f", {duration(shop, job.lateness)} late" if job.lateness > 0 else ", on time"
    return f"In this plan, {job.job} is finished {at(shop, job.completion)}{verdict}."


def _earliest(shop: FlowShop, promise: Promise, cost: _Cost) -> str:
    if promise.earliest >= promise.completion:
        return f"Putting {promise.job} ahead would not finish it any sooner."
    sooner = duration(shop, promise.completion - promise.earliest)
    earliest = f"At the earliest, {promise.job} could be finished {at(shop, promise.earliest)}, {sooner} sooner."
    if not cost.delayed:
        return f"{earliest} That would delay no other job."
    effects = (
        f"delay {counted(cost.delayed, 'other job')} by {'up to ' * (cost.delayed > 1)}{duration(shop, cost.longest)}"
    )
    if cost.added_lateness > 0:
        effects += f", add {duration(shop, cost.added_lateness)} of lateness in all"
    if cost.become_late:
        effects += f", and make {a_few(cost.become_late)} late"
    elif shop.due is not None:
        effects += ", and make no further job late"
    return f"{earliest} That would {effects}."
