"""The section on when a replan's new jobs can be delivered."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from sifsga.problems.schedule import Schedule
from sifsga.problems.shop import Shop
from sifsga.replanning.comparison import JobChange
from sifsga.support.text import counted
from sifsga.writing.formats.sheet import object_array
from sifsga.writing.views.job_changes import completion_fields
from sifsga.writing.views.jobs import tardiness
from sifsga.writing.views.section import Field, Section, text_field
from sifsga.writing.views.wording import duration_text, short_list, when_text

MAX_IN_SENTENCES = 3
"""More new jobs than this are shown as a table."""
_NAME = "New jobs"
_TITLE = "When the new {}s can be delivered"
_TABLE_NOTE = (
    "The earliest finish is for that one alone being put ahead. "
    "What follows it is the cost to the rest."
)


class _Earliest(NamedTuple):
    """A job's earliest completion, and what that would cost the other jobs."""

    completion: float
    jobs_delayed: int
    longest_delay: float
    added_tardiness: float
    made_late: str


def new_jobs_section(shop: Shop, new: Sequence[JobChange], noun: str = "job") -> Section:
    """When each of the `new` jobs is finished in the plan. `noun` is what to call a job."""
    title = _TITLE.format(noun)
    if len(new) > MAX_IN_SENTENCES:
        return Section(_NAME, title, [], completion_fields(shop, new, noun), layout="full-width")
    return Section(_NAME, title, [_completion_line(shop, job) for job in new], layout="text-only")


def earliest_section(
    planned: Schedule,
    new: Sequence[JobChange],
    expedited: Iterable[tuple[int, Schedule]],
    noun: str = "job",
) -> Section:
    """When each new job is finished in the plan, and how early it could be.

    `expedited` has, in the order of `new`, each job's index and the schedule in which it is
    finished earliest.
    """
    shop = planned.shop
    title = _TITLE.format(noun)
    earliest = [_earliest(planned, job, schedule) for job, schedule in expedited]
    completion, jobs_delayed, longest_delay, added, made_late = zip(*earliest, strict=True)
    fields = [
        *completion_fields(shop, new, noun),
        Field("Earliest", "moment", np.array(completion)),
        Field(f"{noun.capitalize()}s delayed", "number", np.array(jobs_delayed)),
        Field("By up to", "duration", np.array(longest_delay)),
    ]
    if shop.due is not None:
        fields.append(Field("Added lateness", "duration", np.array(added)))
        fields.append(text_field("Made late", made_late))
    if len(new) > MAX_IN_SENTENCES:
        return Section(_NAME, title, [_TABLE_NOTE], fields, terminal_rows=10, layout="full-width")
    lines = []
    for job, its_earliest in zip(new, earliest, strict=True):
        lines += [_completion_line(shop, job), _earliest_line(shop, job, its_earliest, noun)]
    return Section(_NAME, title, lines, fields, layout="text-only")


def _earliest(planned: Schedule, job: int, expedited: Schedule) -> _Earliest:
    # Each job's row in the two schedules.
    before = planned.jobs.job.argsort()
    after = expedited.jobs.job.argsort()
    completion = expedited.jobs.completion[after]
    delays = (completion - planned.jobs.completion[before]).clip(0)
    old_tardiness = tardiness(planned)[before]
    added = tardiness(expedited)[after] - old_tardiness
    made_late = object_array(planned.shop.jobs)[(old_tardiness == 0) & (added > 0)]
    return _Earliest(
        float(completion[job]),
        int((delays > 0).sum()),
        float(delays.max()),
        float(np.delete(added, job).sum()),
        short_list(made_late.tolist(), 3),
    )


def _completion_line(shop: Shop, job: JobChange) -> str:
    line = f"In this plan, {job.job} is finished {when_text(shop, job.completion)}"
    if job.lateness is None:
        return f"{line}."
    if job.lateness > 0:
        return f"{line}, {duration_text(shop, job.lateness)} late."
    return f"{line}, on time."


def _earliest_line(shop: Shop, job: JobChange, earliest: _Earliest, noun: str) -> str:
    if earliest.completion >= job.completion:
        return f"Putting {job.job} ahead would not finish it any sooner."
    when = when_text(shop, earliest.completion)
    gain = duration_text(shop, job.completion - earliest.completion)
    line = f"At the earliest, {job.job} could be finished {when}, {gain} sooner."
    if not earliest.jobs_delayed:
        return f"{line} That would delay no other {noun}."
    delay = duration_text(shop, earliest.longest_delay)
    if earliest.jobs_delayed > 1:
        delay = f"up to {delay}"
    effects = [f"delay {counted(earliest.jobs_delayed, f'other {noun}')} by {delay}"]
    if earliest.added_tardiness > 0:
        effects.append(f"add {duration_text(shop, earliest.added_tardiness)} of lateness in all")
    if shop.due is not None:
        effects.append(f"make {earliest.made_late or f'no further {noun}'} late")
    subject = "Unless the others are planned again, that" if noun == "order" else "That"
    return f"{line} {subject} would {short_list(effects)}."
