"""`plot_front`: a scatter plot for two objectives, and parallel coordinates for other numbers."""

from collections import Counter
from collections.abc import Iterable, Mapping
from textwrap import fill
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from sifsga.pareto import normalised
from sifsga.problems.objectives import describe
from sifsga.results.result import Result
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError, listed
from sifsga.writing.pictures.algorithm_styles import algorithm_styles
from sifsga.writing.pictures.colours import ACCENT, INK, MUTED
from sifsga.writing.pictures.legend import legend
from sifsga.writing.pictures.text import literal

_LETTERS_PER_INCH = 13


class _Series(NamedTuple):
    name: str
    values: FloatArray
    colour: str
    marker: str = "o"
    highlighted: bool = False


def plot_front(
    result: Result | Iterable[Result] | Mapping[str, Result], *, ax: Axes | None = None
) -> Axes:
    """Draw the trade-offs of a front. Lower is better throughout.

    Two objectives give a scatter plot, and any other number gives parallel coordinates.

    Args:
        result: A result, whose recommended solution is marked. Several results are overlaid on
            one scale, and named by their algorithms or by the keys of a dict.
        ax: The Matplotlib axes to draw on. By default, those of a new figure.

    Returns:
        The axes.

    Raises:
        InputError: If no result is given, or the results' objectives differ.
    """
    if isinstance(result, Result):
        objectives = result.objectives
        recommended = result.values[[result.recommended_row]]
        all_series = [
            _Series("Alternatives", result.values, MUTED),
            _Series("Recommended", recommended, ACCENT, highlighted=True),
        ]
    else:
        objectives, all_series = _overlaid(result)
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=(8, 4.5), layout="constrained").add_subplot()
    labels = [describe(name).label for name in objectives]
    draw = _draw_scatter if len(labels) == 2 else _draw_parallel_coordinates
    draw(ax, labels, all_series)
    return ax


def _overlaid(
    given: Iterable[Result] | Mapping[str, Result],
) -> tuple[tuple[str, ...], list[_Series]]:
    """The first result's objectives, and a series for each result with its values in that order."""
    results = list(given.values() if isinstance(given, Mapping) else given)
    if not results or not all(isinstance(result, Result) for result in results):
        raise InputError("plot_front takes a result, or a list or dict of results.")
    names = [*map(str, given)] if isinstance(given, Mapping) else _names(results)
    objectives = results[0].objectives
    styles = algorithm_styles(names)
    all_series = []
    for name, result in zip(names, results, strict=True):
        if sorted(result.objectives) != sorted(objectives):
            raise InputError(
                f"{name} has the objectives {listed(result.objectives)}, "
                f"but {names[0]} has {listed(objectives)}."
            )
        values = result.values[:, [*map(result.objectives.index, objectives)]]
        all_series.append(_Series(name, values, *styles[name]))
    return objectives, all_series


def _names(results: list[Result]) -> list[str]:
    uses = Counter(result.algorithm for result in results)
    return [
        result.algorithm + (f", seed {result.seed}" if uses[result.algorithm] > 1 else "")
        for result in results
    ]


def _draw_scatter(ax: Axes, labels: list[str], all_series: list[_Series]) -> None:
    artists: list[Artist] = []
    for name, values, colour, marker, highlighted in all_series:
        size, alpha = (9, 1) if highlighted else (5, 0.8)
        artists += ax.plot(*values.T, marker, color=colour, ms=size, alpha=alpha, label=name)
    ax.set_xlabel(labels[0], **literal(labels))
    ax.set_ylabel(labels[1], **literal(labels))
    ax.spines[["top", "right"]].set_visible(False)
    legend(ax, artists)


def _draw_parallel_coordinates(ax: Axes, labels: list[str], all_series: list[_Series]) -> None:
    places = np.arange(len(labels))
    all_values = np.concatenate([series.values for series in all_series])
    artists: list[Artist] = []
    for name, values, colour, marker, highlighted in all_series:
        heights = normalised(values, all_values)
        if highlighted or len(labels) == 1:  # with one objective, a line is a point
            artists += ax.plot(places, heights[0], marker + "-", color=colour, lw=2.5, label=name)
        else:
            points = [np.column_stack((places, row)) for row in heights]
            lines = LineCollection(points, colors=colour, linewidths=0.8, alpha=0.6, label=name)
            artists.append(ax.add_collection(lines))
    ax.vlines(places, 0, 1, colors=INK, linewidths=0.8)
    for place, column in enumerate(all_values.T):
        ax.text(place, -0.03, f"{column.min():,.7g}", ha="center", va="top")
        ax.text(place, 1.02, f"{column.max():,.7g}", ha="center", va="bottom")
    letters = int(ax.bbox.width / ax.figure.dpi * _LETTERS_PER_INCH / len(labels))
    wrapped = [fill(label, max(letters, 1), break_long_words=False) for label in labels]
    ax.set_xticks(places, wrapped, **literal(labels))
    ax.set(xlim=(-0.3, len(labels) - 0.7), ylim=(-0.1, 1.1), yticks=[], frame_on=False)
    ax.tick_params(length=0)
    legend(ax, artists, loc="lower center", bbox_to_anchor=(0.5, 1), ncols=min(len(artists), 4))
