"""What a replan says first: how today's shop differs from the old plan's."""

from sifsga.results.replan import Replan
from sifsga.writing.formats.sheet import objects
from sifsga.writing.views.section import Field, Section
from sifsga.writing.views.wording import at

MOST_OF_A_KIND = 5
"""In the sentences, so that a hundred finished jobs do not hide a closure. The table has them all."""
_NAME, _TITLE = "Differences", "What differs from the old plan"
_MORE = {
    "new": "jobs are new",
    "cancelled": "jobs are cancelled",
    "finished": "jobs are finished and gone",
    "due": "due dates differ",
    "release": "release dates differ",
    "times": "jobs have other times",
    "closed": "closures differ",
}


def differences_section(replan: Replan) -> Section:
    by_kind: dict[str, list[str]] = {}
    for difference in replan.differences:
        by_kind.setdefault(difference.kind, []).append(difference.text)
    lines = []
    for kind, texts in by_kind.items():
        if len(texts) > MOST_OF_A_KIND + 1:
            rest = f"{len(texts) - MOST_OF_A_KIND:,} more {_MORE.get(kind, 'such things differ')}."
            lines += [*texts[:MOST_OF_A_KIND], rest]
        else:
            lines += texts
    is_cut = len(lines) < len(replan.differences)
    lines = lines or ["No difference was found."]
    lines.append(
        f"Replanned {at(replan.carry_on.shop, replan.past.now)}. What started before then stands."
    )
    if not is_cut:
        return Section(_NAME, _TITLE, lines, on_page="brief")
    every = Field(
        "All differences", "text", objects([text for texts in by_kind.values() for text in texts])
    )
    return Section(_NAME, _TITLE, lines, [every], on_page="lead")
