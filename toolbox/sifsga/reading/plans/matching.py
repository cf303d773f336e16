"""Match cells with known names, even where 007 was saved as 7."""

import unicodedata
from collections.abc import Iterable, Sequence

from sifsga.reading.grids.grid import Cell, text_of, tidy
from sifsga.reading.plans.cell_values import number_values
from sifsga.support.text import printable


def match_names(cells: Sequence[Cell], known: Iterable[str]) -> list[str]:
    """For each cell, the known name that it stands for, or else its own text."""
    by_key: dict[tuple[int, object], str] = {}
    for name in known:
        for key in _keys(name):
            by_key.setdefault(key, name)
    names = {
        cell: next((by_key[key] for key in _keys(cell) if key in by_key), text_of(cell))
        for cell in set(cells)
    }
    return [names[cell] for cell in cells]


def _keys(cell: Cell) -> list[tuple[int, object]]:
    """The keys by which names are compared, each with its level, from strict to loose."""
    text = text_of(cell)
    folded = " ".join(unicodedata.normalize("NFKC", tidy(text)).casefold().split())
    numbers = [(3, number) for number in number_values(text).values()]
    return [(0, text), (1, tidy(printable(text))), (1, tidy(text)), (2, folded), *numbers]
