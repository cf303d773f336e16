"""The critical-difference diagram (Demšar 2006)."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from sifsga.study.stats import Ranks
from sifsga.writing.pictures.colours import ACCENT, INK, MUTED
from sifsga.writing.pictures.text import literal


def plot_ranks(ranks: Ranks, *, ax: Axes | None = None) -> Axes:
    """Draw mean ranks. A thick bar joins algorithms that do not differ significantly.

    Args:
        ranks: What `stats.friedman` returns.
        ax: Where to draw. By default, in a new figure.

    Returns:
        The axes.
    """
    names = [str(name) for name in ranks.mean.index]
    means = ranks.mean.to_numpy()
    count = len(means)
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=(9, 1.8 + 0.2 * count), layout="constrained").add_subplot()
    reach = np.searchsorted(means, means + ranks.critical_difference, side="right") - 1
    groups = [
        (i, last) for i, last in enumerate(reach) if last > i and (i == 0 or last > reach[i - 1])
    ]
    for level, (first, last) in enumerate(groups, 1):
        ax.plot(
            means[[first, last]],
            [0.4 * level] * 2,
            color=ACCENT,
            linewidth=4,
            zorder=3,
            clip_on=False,
        )
    top = 0.4 * len(groups) + 0.8
    half = (count + 1) // 2
    style = literal(names)
    for place, (name, mean) in enumerate(zip(names, means, strict=True)):
        left = place < half
        depth = top + (place if left else count - 1 - place)
        edge = 1 if left else count
        ax.plot([mean, mean, edge], [0, depth, depth], color=MUTED, linewidth=1, clip_on=False)
        anchor: dict[str, Any] = {
            "ha": "right" if left else "left",
            "va": "center",
            "textcoords": "offset points",
        }
        ax.annotate(
            f"{name} ({mean:.2f})",
            (edge, depth),
            (-5 if left else 5, 0),
            color=INK,
            **anchor,
            **style,
        )
    ax.set(xlim=(1, count), ylim=(top + half - 0.5, 0), xticks=range(1, count + 1), yticks=[])
    ax.xaxis.tick_top()
    ax.xaxis.set_label_position("top")
    ax.set_xlabel(
        f"Mean rank (1 is best); critical difference {ranks.critical_difference:.2f}; "
        f"Friedman p = {ranks.p:.2g}"
    )
    ax.spines[["left", "right", "bottom"]].set_visible(False)
    return ax
