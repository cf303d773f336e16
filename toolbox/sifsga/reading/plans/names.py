"""The jobs and stages that a schedule's cells name. In a CSV file, a spreadsheet program turns 007 into 7."""

import unicodedata
from collections.abc import Iterable

from sifsga.problems.flowshop import FlowShop
from sifsga.reading.grids.grid import Cell, text_of, tidy
from sifsga.reading.plans.columns import Numbers
from sifsga.reading.plans.rows import Rows
from sifsga.reading.plans.spellings import number_values
from sifsga.replanning.old_plan import OldPlan
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import listed
from sifsga.support.text import printable


def spelled(cells: Iterable[Cell], known: Iterable[str]) -> list[str]:
    """Each cell as the known name that it stands for, or else as it is."""
    names: dict[tuple[int, object], str] = {}
    for name in known:
        for key in _keys(name):
            names.setdefault(key, name)
    cells = list(cells)
    found = {
        cell: next((names[key] for key in _keys(cell) if key in names), text_of(cell))
        for cell in set(cells)
    }
    return [found[cell] for cell in cells]


def stage_names(rows: Rows, original: OldPlan | None, shop: FlowShop) -> list[str]:
    known = (*(original.stages if original else ()), *shop.machines)
    names = spelled(rows.cells("machine"), known)
    for index, name in enumerate(names if original else ()):
        if name not in known:
            raise rows.error(
                index,
                "machine",
                f"the plan has no such stage. Write one of {listed(dict.fromkeys(known))}.",
            )
    return names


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


def check_spelling(rows: Rows, names: list[str], original: OldPlan | None, shop: FlowShop) -> None:
    """An unknown name at a known job's position is a slip, and would else be taken for a job that was cancelled."""
    known, places = {*(original.sequence if original else ()), *shop.jobs}, positions(rows).tolist()
    at = {place: name for place, name in zip(places, names, strict=True) if name in known}
    for index, (place, name) in enumerate(zip(places, names, strict=True)):
        if name not in known and place in at:
            raise rows.error(
                index,
                "job",
                f"there is no such job, and position {place:g} is {at[place]}'s. Mend the name.",
            )


def positions(rows: Rows) -> FloatArray:
    return Numbers(rows, "position").times().values


def _keys(cell: Cell) -> list[tuple[int, object]]:
    """From the strictest way to compare names to the loosest."""
    text = text_of(cell)
    folded = " ".join(unicodedata.normalize("NFKC", tidy(text)).casefold().split())
    keys: list[tuple[int, object]] = [
        (0, text),
        (1, tidy(printable(text))),
        (1, tidy(text)),
        (2, folded),
    ]
    return keys + [(3, number) for number in number_values(text).values()]


def _same_number(one: str, other: str) -> bool:
    return not {*number_values(one).values()}.isdisjoint(number_values(other).values())
