"""The colours that the pictures and the report share."""

from sifsga.problems.flowshop import FlowShop
from sifsga.support.arrays import IntArray

JOBS = (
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
"""Light enough for dark labels, and none of them red."""
LATE, INK, MUTED, ACCENT = "#d62828", "#22303c", "#9aa5b1", "#1864ab"
CLOSED, BLOCKED, HATCH = "#dde1e6", "#9c6500", "#56626e"
PAINTS = {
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


def job_colours(shop: FlowShop, order: IntArray) -> list[str]:
    """For each position: its family's, if there are few, so that changeovers show."""
    if shop.families and (families := family_colours(shop)):
        return [families[shop.families[job]] for job in order.tolist()]
    return [JOBS[position % len(JOBS)] for position in range(len(order))]


def family_colours(shop: FlowShop) -> dict[str, str]:
    names = dict.fromkeys(shop.families or ())
    if not 1 < len(names) <= len(JOBS):
        return {}
    paints = [PAINTS.get(name.lower(), "") for name in names]
    are_paints = all(paints) and len(set(paints)) == len(names)
    return dict(zip(names, paints if are_paints else JOBS, strict=False))
