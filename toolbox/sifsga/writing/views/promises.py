"""The section of `plan` on what a replan changes, against the dates that were handed out."""

from collections.abc import Iterator, Sequence

import numpy as np

from sifsga.problems.schedule import Schedule
from sifsga.problems.shop import Shop
from sifsga.replanning.promises import PromiseChange, promise_changes
from sifsga.results.handed_out import HandedOut
from sifsga.support.arrays import FloatArray
from sifsga.support.text import counted
from sifsga.writing.views.names import with_machine_names
from sifsga.writing.views.section import Field, Section, text_field
from sifsga.writing.views.wording import duration_text, jobs_are, short_list


def promises_section(schedule: Schedule, handed_out: HandedOut) -> Section:
    """The old plan's orders that change. What their customers will notice comes first."""
    shop = schedule.shop
    changes = [each for each in promise_changes(handed_out, schedule) if each.is_changed]
    changes.sort(
        key=lambda each: (each.becomes_late, each.delay > 0, abs(each.delay)), reverse=True
    )

    def column(attribute: str) -> FloatArray:
        return np.array([getattr(change, attribute) for change in changes], float)

    fields = [
        text_field("Order", [change.job for change in changes]),
        Field("Was to be finished", "moment", column("completion_handed_out")),
        Field("Finished", "moment", column("completion")),
        Field("Change", "change", column("delay")),
    ]
    if ((lateness := column("lateness")) > 0).any():
        fields.append(Field("Late by", "duration", np.where(lateness > 0, lateness, np.nan)))
    fields.append(text_field("Note", with_machine_names(shop, [*map(_note, changes)])))
    lines = with_machine_names(shop, list(_lines(shop, changes)))
    if not changes:
        lines = ["Every order of that plan keeps its machines, its place and its finish."]
    title = "Changes to the plan that was handed out"
    return Section("Changes", title, lines, fields, terminal_rows=10, layout="full-width")


def _lines(shop: Shop, changes: Sequence[PromiseChange]) -> Iterator[str]:
    late = [
        f"{each.job} by {duration_text(shop, each.lateness or 0)}"
        for each in changes
        if each.becomes_late
    ]
    if late:
        yield f"{counted(len(late), 'order')} {_verb(late, 'become')} late: {short_list(late)}."
    elif shop.due is not None:
        yield "No order becomes late."
    for sign, word in ((1, "later"), (-1, "sooner")):
        if texts := [
            f"{each.job} by {duration_text(shop, abs(each.delay))}"
            for each in changes
            if sign * each.delay > 0
        ]:
            yield f"{jobs_are(len(texts), 'order')} finished {word}: {short_list(texts)}."
    if on_time := [each.job for each in changes if each.becomes_on_time]:
        yield f"{jobs_are(len(on_time), 'order')} now on time: {short_list(on_time)}."
    if texts := [f"{each.job} {_machines(each)}" for each in changes if each.machine_changes]:
        verb = _verb(texts, "change")
        yield f"{counted(len(texts), 'order')} {verb} machines: {short_list(texts)}."
    if moved := sum(each.moved for each in changes):
        verb = "has" if moved == 1 else "have"
        yield f"{counted(moved, 'operation')} {verb} another machine or place in the queue."
    else:
        yield "Every machine keeps its queue."


def _verb(subjects: Sequence[str], verb: str) -> str:
    return f"{verb}s" if len(subjects) == 1 else verb


def _machines(change: PromiseChange) -> str:
    return ", ".join(f"from {old} to {new}" for old, new in change.machine_changes)


def _note(change: PromiseChange) -> str:
    notes = {
        "becomes late": change.becomes_late,
        "now on time": change.becomes_on_time,
        _machines(change): change.machine_changes,
        "another place in a queue": change.moved > len(change.machine_changes),
    }
    return ", ".join(note for note, applies in notes.items() if applies)
