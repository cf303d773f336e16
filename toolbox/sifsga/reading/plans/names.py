"""The jobs and stages that a schedule's cells name. In a CSV file, a spreadsheet program turns 007 into 7."""

from collections.abc import Iterable

from sifsga.problems.flowshop import FlowShop
from sifsga.reading.grids.grid import Cell, text_of, tidy
from sifsga.reading.plans.columns import Numbers
from sifsga.reading.plans.rows import Rows
from sifsga.reading.plans.spellings import number_values
from sifsga.replanning.old_plan import OldPlan
from sifsga.support.arrays import FloatArray
from sifsga.support.text import printable


def spelled(cells: Iterable[Cell], known: Iterable[str]) -> list[str]:
    """Each cell as the known name that it stands for, or else as it is."""
    names: dict[tuple[int, object], str] = {}
    for name in known:
        for key in _keys(name):
            names.setdefault(key, name)
    cells = list(cells)
    found = {cell: next((names[key] for key in _keys(cell) if key in names), text_of(cell)) for cell in set(cells)}
    return [found[cell] for cell in cells]


def stage_names(rows: Rows, original: OldPlan | None, shop: FlowShop) -> list[str]:
    return spelled(rows.cells("machine"), (*(original.stages if original else ()), *shop.machines))


def job_names(rows: Rows, original: OldPlan | None, shop: FlowShop) -> list[str]:
    """A name that was turned into a number or a date beyond recognition is told by its position."""
    if original is None:
        return spelled(rows.cells("job"), shop.jobs)
    names = spelled(rows.cells("job"), (*original.sequence, *shop.jobs))
    known, named = {*original.sequence, *shop.jobs}, set(names)
    at = dict(enumerate(original.sequence, 1))
    for index, position in enumerate(positions(rows).tolist()):
        name, job = names[index], at.get(position)
        if job is not None and job not in named and (name not in known or _same_number(name, job)):
            names[index] = job
    return names


def positions(rows: Rows) -> FloatArray:
    return Numbers(rows, "position").times().values


def _keys(cell: Cell) -> list[tuple[int, object]]:
    """From the strictest way to compare names to the loosest."""
    text = text_of(cell)
    forms = [text, tidy(printable(text)), tidy(text), tidy(text).casefold(), number_values(text).get(".")]
    kinds = (0, 1, 1, 2, 3)
    return [(kind, form) for kind, form in zip(kinds, forms, strict=True) if form is not None]


def _same_number(one: str, other: str) -> bool:
    return not {*number_values(one).values()}.isdisjoint(number_values(other).values())
