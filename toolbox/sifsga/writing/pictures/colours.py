"""The colours that the pictures and the page share."""

from sifsga.problems.shop import Shop
from sifsga.support.arrays import IntArray

INK = "#22303c"
MUTED = "#9aa5b1"
ACCENT = "#1864ab"
LATE = "#d62828"
CLOSED = "#dde1e6"
BLOCKED = "#9c6500"
HATCH = "#56626e"
_PALETTE = (
    "#8ecae6",
    "#ffd166",
    "#95d5b2",
    "#cdb4db",
    "#f7c59f",
    "#a0c4ff",
    "#d4e09b",
    "#c9ada7",
    "#76c7c0",
)
"""For jobs and families. All are light enough for dark labels, and none is red."""
_BY_NAME = {
    "white": "#f3edd7",
    "grey": "#b4bcc4",
    "gray": "#b4bcc4",
    "silver": "#c5cfd9",
    "black": "#8d959d",
    "red": "#f7a8a0",
    "orange": "#f9c08a",
    "yellow": "#ffe066",
    "green": "#95d5b2",
    "blue": "#8ecae6",
    "purple": "#cdb4db",
    "pink": "#fbcfe4",
    "brown": "#c9ab8d",
}
"""For families that are named after colours: a red one drawn in blue would mislead."""


def job_colours(shop: Shop, order: IntArray) -> list[str]:
    """A colour for each job in `order`: its family's if there are few, so that set-ups show."""
    by_family = family_colours(shop)
    if shop.families and by_family:
        return [by_family[shop.families[job]] for job in order.tolist()]
    return [_PALETTE[position % len(_PALETTE)] for position in range(len(order))]


def family_colours(shop: Shop) -> dict[str, str]:
    """Each family's colour. Empty if there is only one family, or more than there are colours."""
    names = dict.fromkeys(shop.families or ())
    if not 1 < len(names) <= len(_PALETTE):
        return {}
    named = [_BY_NAME.get(name.lower(), "") for name in names]
    all_are_colours = all(named) and len(set(named)) == len(names)
    return dict(zip(names, named if all_are_colours else _PALETTE, strict=False))
