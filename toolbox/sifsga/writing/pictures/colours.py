"""The colours that the pictures and the report share."""

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.support.arrays import IntArray

JOBS = ("#8ecae6", "#ffd166", "#95d5b2", "#cdb4db", "#f7c59f", "#a0c4ff", "#d4e09b", "#c9ada7", "#76c7c0")
"""Light enough for dark labels, and none of them red."""
LATE, INK, MUTED, ACCENT = "#d62828", "#22303c", "#9aa5b1", "#1864ab"
CLOSED, BLOCKED, HATCH = "#dde1e6", "#9c6500", "#56626e"


def job_colours(shop: FlowShop, order: IntArray) -> IntArray:
    """For each position, a place in `JOBS`: its family's, if there are few, so that changeovers show."""
    if families := family_colours(shop):
        return np.array([families[name] for name in shop.families or ()])[order]
    return np.arange(len(order)) % len(JOBS)


def family_colours(shop: FlowShop) -> dict[str, int]:
    names = dict.fromkeys(shop.families or ())
    return {name: place for place, name in enumerate(names)} if 1 < len(names) <= len(JOBS) else {}
