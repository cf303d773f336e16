"""The report: one HTML file that needs no network. Its scripts draw plain SVG."""

from collections.abc import Iterator, Sequence
from typing import Any

from jinja2 import Environment, PackageLoader

from sifsga.pareto import spread
from sifsga.problems.objectives import describe
from sifsga.results.result import Result, timetable_of
from sifsga.writing.page.data import shop_data, timetable_data
from sifsga.writing.pictures.colours import family_colours
from sifsga.writing.views import jobs
from sifsga.writing.views.section import Section
from sifsga.writing.views.sections import opening, sections
from sifsga.writing.views.wording import period

MOST_SCHEDULES = 300
MOST_BYTES = 4_800_000
"""The page shows fewer schedules rather than outgrow this, but always the recommended one."""


def report_html(result: Result, summary: Sequence[Section] = ()) -> str:
    """`summary` is the recommended schedule's sections, for a caller who has them already."""
    pages = Environment(
        loader=PackageLoader("sifsga.writing", "page"), autoescape=True, trim_blocks=True
    )
    pages.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    part, whole, words = (
        pages.get_template(f"{name}.html") for name in ("schedule", "report", "sections")
    )
    table, best = timetable_of(result), int(result.similarity.argmax())
    summaries = {best: words.render(shop=table.shop, sections=summary or sections(result))}
    objectives = [describe(name) for name in result.objectives]
    context = {
        "result": result,
        "shop": table.shop,
        "period": period(table),
        "objectives": objectives,
        "families": family_colours(table.shop),
        "opening": words.render(shop=table.shop, sections=opening(result)),
        "summary": summaries[best],
        "data": {
            "shop": shop_data(table, jobs.new(result)),
            "labels": [objective.label for objective in objectives],
        },
    }
    parts: dict[int, str] = {}

    def add(row: int) -> int:
        """Its size in bytes."""
        table = timetable_of(result, row)
        data = _point(result, row) | timetable_data(table)
        said = summaries.get(row) or words.render(shop=table.shop, sections=sections(result, row))
        parts[row] = part.render(data=data, summary=said)
        return len(_encoded(parts[row]))

    room = MOST_BYTES - len(_encoded(whole.render(context, schedules=[])))
    size = add(best)
    count = max(1, min(MOST_SCHEDULES, room // size))
    room -= size
    for row in _others(result, count):
        room -= add(row)
        if room < 0:  # larger than the recommended one
            del parts[row]
            break
    return _encoded(whole.render(context, schedules=[parts[row] for row in sorted(parts)])).decode()


def _others(result: Result, count: int) -> Iterator[int]:
    """With the recommended one, so many schedules that stand for the front. The best in each objective come first."""
    best, leaders = int(result.similarity.argmax()), result.values.argmin(axis=0).tolist()
    rows = spread(result.values, count, keep=[best, *leaders]).tolist()
    return (row for row in sorted(rows, key=lambda row: row not in leaders) if row != best)


def _point(result: Result, row: int) -> dict[str, Any]:
    return {
        "number": row + 1,
        "values": result.values[row].tolist(),
        "similarity": float(result.similarity[row]),
        "recommended": row == int(result.similarity.argmax()),
    }


def _encoded(html: str) -> bytes:
    return html.encode(errors="replace")
