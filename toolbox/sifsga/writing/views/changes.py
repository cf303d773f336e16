"""What a new plan does to each job, against carrying on in the old order."""

from collections.abc import Iterator, Sequence

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.replanning.comparison import JobChange
from sifsga.support.arrays import FloatArray
from sifsga.support.text import counted
from sifsga.writing.formats.sheet import objects
from sifsga.writing.views.section import Field, Section
from sifsga.writing.views.wording import a_few, duration, with_verb


def changes_section(shop: FlowShop, changes: Sequence[JobChange]) -> Section:
    """The jobs that become late or on time come first, and then those that move the farthest."""
    changed = [change for change in changes if change.moved or change.delay or change.is_new]
    changed.sort(
        key=lambda job: (job.becomes_late, job.becomes_on_time, abs(job.moved), abs(job.delay)),
        reverse=True,
    )

    def column(name: str) -> FloatArray:
        return np.array([getattr(change, name) for change in changed], float)

    fields = [
        Field("Job", "text", objects([change.job for change in changed])),
        Field("Place", "number", column("place")),
        Field("If carrying on", "moment", column("completion_before")),
        Field("Finished", "moment", column("completion")),
        Field("Change", "shift", column("delay")),
    ]
    if shop.due is not None:
        fields.append(
            Field(
                "Late by", "duration", np.where(column("lateness") > 0, column("lateness"), np.nan)
            )
        )
    fields.append(Field("Note", "text", objects([*map(_note, changed)])))
    lines = [_moves(changed), *_delays(shop, changed), *_punctuality(shop, changed)]
    return Section(
        "Changes",
        "Jobs that change, against carrying on",
        lines,
        fields,
        in_terminal=10,
        on_page="wide",
    )


def _move(change: JobChange) -> str:
    return f"{counted(abs(change.moved), 'place')} {'later' if change.moved > 0 else 'earlier'}"


def _note(change: JobChange) -> str:
    notes = {
        "new": change.is_new,
        "becomes late": change.becomes_late,
        "now on time": change.becomes_on_time,
        _move(change): change.moved,
    }
    return ", ".join(note for note, holds in notes.items() if holds)


def _moves(changed: Sequence[JobChange]) -> str:
    moved = sorted(
        (change for change in changed if change.moved), key=lambda change: -abs(change.moved)
    )
    if not moved:
        return "The jobs of the old plan keep their order."
    return f"{len(moved):,} jobs of the old plan move: {a_few([f'{job.job} {_move(job)}' for job in moved])}."


def _delays(shop: FlowShop, changed: Sequence[JobChange]) -> Iterator[str]:
    for sign, word in ((-1, "sooner"), (1, "later")):
        if shifts := [abs(change.delay) for change in changed if sign * change.delay > 0]:
            by = f"by {'up to ' * (len(shifts) > 1)}{duration(shop, max(shifts))}"
            yield f"{with_verb(len(shifts), 'is', 'are')} finished {word}, {by}."


def _punctuality(shop: FlowShop, changed: Sequence[JobChange]) -> Iterator[str]:
    changed = sorted(changed, key=lambda job: -abs(job.added_tardiness))
    late = [
        f"{job.job} by {duration(shop, job.added_tardiness)}" for job in changed if job.becomes_late
    ]
    saved = [
        f"{job.job} (was {duration(shop, -job.added_tardiness)} late)"
        for job in changed
        if job.becomes_on_time
    ]
    if late:
        yield f"{with_verb(len(late), 'becomes', 'become')} late: {a_few(late)}."
    elif shop.due is not None:
        yield "No job becomes late."
    if saved:
        yield f"{with_verb(len(saved), 'is', 'are')} now on time: {a_few(saved)}."
