"""Fronts: a scatter plot for two objectives, and parallel coordinates for any other number."""

from collections import Counter
from collections.abc import Iterable, Mapping
from textwrap import fill
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from sifsga.pareto import normalised
from sifsga.problems.objectives import describe
from sifsga.results.result import Result
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError, listed
from sifsga.writing.pictures.colours import ACCENT, INK, MUTED
from sifsga.writing.pictures.series import legend, look
from sifsga.writing.pictures.text import literal

LETTERS_PER_INCH = 13


class Layer(NamedTuple):
    name: str
    values: FloatArray
    colour: str
    marker: str = "o"
    stressed: bool = False


def plot_front(
    result: Result | Iterable[Result] | Mapping[str, Result], *, ax: Axes | None = None
) -> Axes:
    """Draw the trade-offs, with the recommended one marked. Lower is better throughout.

    Several results are overlaid on one scale, named by their algorithms or by the keys of a dict.
    """
    objectives, layers = _alone(result) if isinstance(result, Result) else _overlaid(result)
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=(8, 4.5), layout="constrained").add_subplot()
    labels = [describe(name).label for name in objectives]
    if len(labels) == 2:
        legend(ax, _scatter(ax, labels, layers))
    else:
        place: dict[str, Any] = {
            "loc": "lower center",
            "bbox_to_anchor": (0.5, 1),
            "ncols": min(len(layers), 4),
        }
        legend(ax, _parallel(ax, labels, layers), **place)
    return ax


def _alone(result: Result) -> tuple[list[str], list[Layer]]:
    recommended = Layer(
        "Recommended", result.values[[result.similarity.argmax()]], ACCENT, stressed=True
    )
    return list(result.objectives), [Layer("Alternatives", result.values, MUTED), recommended]


def _overlaid(given: Iterable[Result] | Mapping[str, Result]) -> tuple[list[str], list[Layer]]:
    results = list(given.values() if isinstance(given, Mapping) else given)
    if not results or not all(isinstance(result, Result) for result in results):
        raise InputError("plot_front takes a result, or a list or dict of results.")
    names = [str(name) for name in given] if isinstance(given, Mapping) else _names(results)
    objectives, layers = list(results[0].objectives), []
    for place, (name, result) in enumerate(zip(names, results, strict=True)):
        theirs = list(result.objectives)
        if sorted(theirs) != sorted(objectives):
            raise InputError(
                f"{name} has the objectives {listed(theirs)}, but {names[0]} has {listed(objectives)}."
            )
        layers.append(Layer(name, result.values[:, [*map(theirs.index, objectives)]], *look(place)))
    return objectives, layers


def _names(results: list[Result]) -> list[str]:
    uses = Counter(result.algorithm for result in results)
    return [
        result.algorithm + (f", seed {result.seed}" if uses[result.algorithm] > 1 else "")
        for result in results
    ]


def _scatter(ax: Axes, labels: list[str], layers: list[Layer]) -> list[Artist]:
    artists: list[Artist] = []
    for layer in layers:
        size, alpha = (9, 1) if layer.stressed else (5, 0.8)
        style: dict[str, Any] = {
            "color": layer.colour,
            "markersize": size,
            "alpha": alpha,
            "label": layer.name,
        }
        artists += ax.plot(*layer.values.T, layer.marker, **style)
    ax.set_xlabel(labels[0], **literal(labels))
    ax.set_ylabel(labels[1], **literal(labels))
    ax.spines[["top", "right"]].set_visible(False)
    return artists


def _parallel(ax: Axes, labels: list[str], layers: list[Layer]) -> list[Artist]:
    places, everything = np.arange(len(labels)), np.concatenate([layer.values for layer in layers])
    artists: list[Artist] = []
    for layer in layers:
        heights = normalised(layer.values, everything)
        if layer.stressed or len(labels) == 1:  # with one objective, a line is a point
            artists += ax.plot(
                places, heights[0], layer.marker + "-", color=layer.colour, lw=2.5, label=layer.name
            )
        else:
            lines = [np.column_stack((places, row)) for row in heights]
            bundle = LineCollection(
                lines, colors=layer.colour, linewidths=0.8, alpha=0.6, label=layer.name
            )
            artists.append(ax.add_collection(bundle))
    ax.vlines(places, 0, 1, colors=INK, linewidths=0.8)
    for place, column in enumerate(everything.T):
        ax.text(place, -0.03, f"{column.min():,.7g}", ha="center", va="top")
        ax.text(place, 1.02, f"{column.max():,.7g}", ha="center", va="bottom")
    letters = int(ax.bbox.width / ax.figure.dpi * LETTERS_PER_INCH / len(labels))
    wrapped = [fill(label, max(letters, 1), break_long_words=False) for label in labels]
    ax.set_xticks(places, wrapped, **literal(labels))
    ax.set(xlim=(-0.3, len(labels) - 0.7), ylim=(-0.1, 1.1), yticks=[], frame_on=False)
    ax.tick_params(length=0)
    return artists
