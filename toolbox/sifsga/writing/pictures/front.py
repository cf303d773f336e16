"""A front: a scatter plot for two objectives, and parallel coordinates for any other number."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from sifsga.pareto import normalised
from sifsga.problems.objectives import OBJECTIVES
from sifsga.results.result import Result
from sifsga.writing.pictures.colours import ACCENT, INK, MUTED
from sifsga.writing.pictures.text import literal


def plot_front(result: Result, *, ax: Axes | None = None) -> Axes:
    """Draw the trade-offs, with the recommended one marked. Lower is better throughout."""
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=(8, 4.5), layout="constrained").add_subplot()
    labels = [OBJECTIVES[name].label if name in OBJECTIVES else str(name) for name in result.objectives]
    values, best, style = result.values, result.similarity.argmax(), literal(labels)
    if len(labels) == 2:
        ax.plot(*values.T, "o", color=MUTED, markersize=4, label="Alternatives")
        ax.plot(*values[best], "o", color=ACCENT, markersize=9, label="Recommended")
        ax.set_xlabel(labels[0], **style)
        ax.set_ylabel(labels[1], **style)
        ax.spines[["top", "right"]].set_visible(False)
        ax.legend(frameon=False)
        return ax
    places, heights = np.arange(len(labels)), normalised(values)
    lines = [np.column_stack((places, row)) for row in heights]
    ax.add_collection(LineCollection(lines, colors=MUTED, linewidths=0.8, alpha=0.6, label="Alternatives"))
    ax.plot(places, heights[best], "o-", color=ACCENT, linewidth=2.5, label="Recommended")
    ax.vlines(places, 0, 1, colors=INK, linewidths=0.8)
    for place, column in enumerate(values.T):
        ax.text(place, -0.03, f"{column.min():,.7g}", ha="center", va="top")
        ax.text(place, 1.02, f"{column.max():,.7g}", ha="center", va="bottom")
    ax.set_xticks(places, labels, **style)
    ax.set(xlim=(-0.3, len(labels) - 0.7), ylim=(-0.1, 1.1), yticks=[], frame_on=False)
    ax.tick_params(length=0)
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False)
    return ax
