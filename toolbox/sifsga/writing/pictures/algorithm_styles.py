"""The colour and the marker of each algorithm, which are the same in every figure."""

import re
from collections.abc import Iterable
from itertools import cycle
from typing import NamedTuple

from matplotlib import colormaps
from matplotlib.colors import to_hex


class Style(NamedTuple):
    """The marker lets a print in grey still tell the series apart."""

    colour: str
    marker: str


_BUILT_IN = {
    "sifsga": Style("#56b4e9", "o"),
    "sifsgaarchivebreeds": Style("#0b4f9c", "o"),
    "nsga2": Style("#d55e00", "s"),
    "rwga": Style("#009e73", "^"),
    "dabc": Style("#cc79a7", "D"),
    "nsga3": Style("#e69f00", "v"),
    "gga": Style("#7b5fc4", "P"),
    "spea2": Style("#8c6d31", "X"),
    "moead": Style("#b8b42b", "*"),
    "randomsearch": Style("#9aa5b1", "<"),
    "solver": Style("#22303c", ">"),
}
_OTHER_COLOURS = [to_hex(colormaps["tab20b"]((13 + 9 * place) % 20)) for place in range(20)]


def algorithm_styles(names: Iterable[str]) -> dict[str, Style]:
    """A built-in algorithm's own style, however its name is spelled. Others get one in order."""
    unused = dict(_BUILT_IN)
    others = map(Style, cycle(_OTHER_COLOURS), cycle("phd8H"))
    styles = {}
    for name in dict.fromkeys(names):
        key = re.sub("[^a-z0-9]", "", name.lower()).replace("iii", "3").replace("ii", "2")
        styles[name] = unused.pop(key) if key in unused else next(others)
    return styles
