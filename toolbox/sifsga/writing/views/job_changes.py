"""The section on what a replan changes for each job, compared with carrying on."""

from collections.abc import Iterator, Sequence

import numpy as np

from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.shop import Shop
from sifsga.replanning.comparison import JobChange
from sifsga.support.arrays import FloatArray
from sifsga.support.text import counted
from sifsga.writing.views.section import Field, Section, text_field
from sifsga.writing.views.wording import duration_text, jobs_are, short_list


def changes_section(shop: Shop, changes: Sequence[JobChange]) -> Section:
    """The jobs that change: first those that become late or on time, then the farthest moved."""
    changed = [change for change in changes if change.moved or change.delay or change.is_new]
    changed.sort(
        key=lambda job: (job.becomes_late, job.becomes_on_time, abs(job.moved), abs(job.delay)),
        reverse=True,
    )
    names, finished, *late_by = completion_fields(shop, changed)
    fields = [
        names,
        *(
            []
            if isinstance(shop, JobShop)
            else [Field("Place", "number", _column(changed, "place"))]
        ),
        Field("If carrying on", "moment", _column(changed, "completion_before")),
        finished,
        Field("Change", "change", _column(changed, "delay")),
        *late_by,
        text_field("Note", [_note(shop, change) for change in changed]),
    ]
    lines = [
        _moves_line(shop, changed),
        *_delay_lines(shop, changed),
        *_lateness_lines(shop, changed),
    ]
    title = "Jobs that change, against carrying on"
    return Section("Changes", title, lines, fields, terminal_rows=10, layout="full-width")


def completion_fields(shop: Shop, changes: Sequence[JobChange], noun: str = "job") -> list[Field]:
    """The columns "Job", "Finished" and, if the shop has due dates, "Late by"."""
    fields = [
        text_field(noun.capitalize(), [change.job for change in changes]),
        Field("Finished", "moment", _column(changes, "completion")),
    ]
    if shop.due is not None:
        lateness = _column(changes, "lateness")
        fields.append(Field("Late by", "duration", np.where(lateness > 0, lateness, np.nan)))
    return fields


def _column(changes: Sequence[JobChange], attribute: str) -> FloatArray:
    return np.array([getattr(change, attribute) for change in changes], float)


def _move_text(shop: Shop, change: JobChange) -> str:
    if isinstance(shop, JobShop):
        return f"{counted(change.moved, 'operation')} moved"
    return f"{counted(abs(change.moved), 'place')} {'later' if change.moved > 0 else 'earlier'}"


def _note(shop: Shop, change: JobChange) -> str:
    notes = {
        "new": change.is_new,
        "becomes late": change.becomes_late,
        "now on time": change.becomes_on_time,
        _move_text(shop, change): change.moved,
    }
    return ", ".join(note for note, applies in notes.items() if applies)


def _moves_line(shop: Shop, changes: Sequence[JobChange]) -> str:
    farthest_first = sorted(changes, key=lambda change: -abs(change.moved))
    if isinstance(shop, JobShop):
        counts = [f"{change.moved} of {change.job}" for change in farthest_first if change.moved]
        if not counts:
            return "Every machine keeps its queue from the old plan."
        return f"Operations with another machine or place in its queue: {short_list(counts)}."
    moves = [f"{each.job} {_move_text(shop, each)}" for each in farthest_first if each.moved]
    if not moves:
        return "The jobs of the old plan keep their order."
    return f"{len(moves):,} jobs of the old plan move: {short_list(moves)}."


def _delay_lines(shop: Shop, changes: Sequence[JobChange]) -> Iterator[str]:
    for sign, word in ((-1, "sooner"), (1, "later")):
        if amounts := [abs(change.delay) for change in changes if sign * change.delay > 0]:
            by = "by up to" if len(amounts) > 1 else "by"
            longest = duration_text(shop, max(amounts))
            yield f"{jobs_are(len(amounts))} finished {word}, {by} {longest}."


def _lateness_lines(shop: Shop, changes: Sequence[JobChange]) -> Iterator[str]:
    late, on_time = [], []
    for change in sorted(changes, key=lambda change: -abs(change.added_tardiness)):
        amount = duration_text(shop, abs(change.added_tardiness))
        if change.becomes_late:
            late.append(f"{change.job} by {amount}")
        elif change.becomes_on_time:
            on_time.append(f"{change.job} (was {amount} late)")
    if late:
        verb = "becomes" if len(late) == 1 else "become"
        yield f"{counted(len(late), 'job')} {verb} late: {short_list(late)}."
    elif shop.due is not None:
        yield "No job becomes late."
    if on_time:
        yield f"{jobs_are(len(on_time))} now on time: {short_list(on_time)}."
