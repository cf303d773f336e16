"""The section that opens a replan: how today's shop differs from the old plan's."""

from sifsga.results.result import Result
from sifsga.writing.views.section import Section, text_field
from sifsga.writing.views.wording import when_text

MAX_OF_A_KIND = 5
"""Sentences of one kind, so that a hundred finished jobs hide no closure. The table has all."""
_NAME = "Differences"
_TITLE = "What differs from the old plan"
_MORE = {
    "new": "jobs are new",
    "cancelled": "jobs are cancelled",
    "finished": "jobs are finished and gone",
    "due": "due dates differ",
    "release": "release dates differ",
    "times": "jobs have other times",
    "closed": "closures differ",
}


def difference_sections(result: Result) -> list[Section]:
    """One section for a replan, which holds for every row of its front. None for a first plan."""
    if not result.replan:
        return []
    by_kind: dict[str, list[str]] = {}
    for difference in result.replan.differences:
        by_kind.setdefault(difference.kind, []).append(difference.text)
    lines, everything = [], []
    for kind, texts in by_kind.items():
        everything += texts
        if len(texts) > MAX_OF_A_KIND + 1:
            more = f"{len(texts) - MAX_OF_A_KIND:,} more {_MORE.get(kind, 'such things differ')}."
            texts = [*texts[:MAX_OF_A_KIND], more]
        lines += texts
    is_complete = lines == everything
    carrying_on = result.replan.carry_on_schedule
    now = when_text(carrying_on.shop, carrying_on.now or 0)
    lines = lines or ["No difference was found."]
    lines.append(f"Replanned {now}. What started before then stands.")
    if is_complete:
        return [Section(_NAME, _TITLE, lines, layout="text-only")]
    fields = [text_field("All differences", everything)]
    return [Section(_NAME, _TITLE, lines, fields, layout="beside")]
