"""The report's pictures, each drawn from one table."""

import math
from collections.abc import Iterator, Mapping
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import LogLocator, NullFormatter

import sifsga
from reproduction.claims import FAILS, HOLDS, IN_PART
from reproduction.contests import OURS
from sifsga.writing.pictures.colours import ACCENT, INK
from sifsga.writing.pictures.text import literal

INDICATORS = {"hypervolume": "Hypervolume", "igd_plus": "IGD+", "gd": "The paper's GD"}
VERDICT_COLOURS = {HOLDS: (ACCENT, "white"), IN_PART: ("#b5d4f0", INK), FAILS: ("#f6d5c0", INK)}
"""The fill, and the text on it."""


def gd_boxes(frame: pd.DataFrame) -> Figure:
    """The paper's Figure 1, for every instance."""
    figure, names = Figure(layout="constrained"), list(frame["algorithm"].unique())
    style: dict[str, Any] = {"fill": False, "color": "#1f4e9c", "linewidth": 1, "width": 0.55}
    marks: dict[str, Any] = {
        "medianprops": {"color": "red"},
        "flierprops": {"marker": "+", "markeredgecolor": "red"},
    }
    for problem, ax in _panels(figure, list(frame["problem"].unique())):
        runs = frame[frame["problem"] == problem]
        sns.boxplot(x=runs["algorithm"].map(names.index), y=runs["gd"], ax=ax, **style, **marks)
        ax.set_xticks(
            range(len(names)), names, fontsize=8, rotation=30 * (len(names) > 4), **literal(names)
        )
        ax.set(xlabel="", ylabel="")
    figure.supylabel("GD to the reference solution (lower is better)", fontsize=11)
    return figure


def convergence(traces: pd.DataFrame) -> Figure:
    """The mean over the seeds, within their quartiles."""
    figure, colours, lines = Figure(layout="constrained"), _colours(traces["algorithm"]), {}
    for problem, ax in _panels(figure, list(traces["problem"].unique())):
        for name, curve in traces[traces["problem"] == problem].groupby("algorithm", sort=False):
            (lines[name],) = ax.plot(curve["evaluations"], curve["mean"], color=colours[name])
            ax.fill_between(
                curve["evaluations"],
                curve["low"],
                curve["high"],
                color=colours[name],
                alpha=0.15,
                lw=0,
            )
    _legend(figure, lines)
    figure.supxlabel("Evaluations (without those for the reference solution)", fontsize=11)
    figure.supylabel("Best similarity in the archive", fontsize=11)
    return figure


def ratio_dots(ratios: pd.DataFrame) -> Figure:
    figure = _by_source(ratios, "ratio", level=1, linestyle="")
    for ax in figure.axes:
        ax.set_yscale("log")
        ax.yaxis.set_major_locator(
            LogLocator(subs=(1, 2, 5) if np.ptp(np.log10(ax.get_ylim())) < 2.5 else (1,))
        )
        ax.yaxis.set_major_formatter("{x:g}")
        ax.yaxis.set_minor_formatter(NullFormatter())
    figure.supylabel(f"Rival's {ratios['indicator'].iloc[0]} over SIFS_GA's", fontsize=11)
    return figure


def lead_lines(leads: pd.DataFrame) -> Figure:
    figure = _by_source(leads, "lead", level=0, linestyle="-")
    figure.supylabel("C(SIFS_GA, rival) − C(rival, SIFS_GA)", fontsize=11)
    return figure


def verdict_map(table: pd.DataFrame) -> Figure:
    """A panel per reading, a row per combination of the other choices, and a column per claim."""
    table = table.assign(
        row=table["mutation"] + " · " + table["rw_ga"] + " RW_GA · " + table["divisor"]
    )
    readings, rows = table.groupby("reading", sort=False), list(table["row"].unique())
    figure = Figure((3.4 + 2.9 * len(readings), 1.5 + 0.28 * len(rows)), layout="constrained")
    axes = figure.subplots(1, len(readings), sharey=True, squeeze=False).flat
    for (reading, cells), ax in zip(readings, axes, strict=True):
        numbers = sorted(cells["claim"].unique())
        for cell in cells.to_dict("records"):
            place = numbers.index(cell["claim"]), rows.index(cell["row"])
            fill, ink = VERDICT_COLOURS.get(cell["verdict"], ("white", "white"))
            ax.add_patch(
                Rectangle((place[0] - 0.5, place[1] - 0.5), 1, 1, facecolor=fill, edgecolor="white")
            )
            ax.text(*place, cell["true"], ha="center", va="center", color=ink, fontsize=9)
        ax.set(xlim=(-0.5, len(numbers) - 0.5), ylim=(len(rows) - 0.5, -0.5), xlabel="Claim")
        ax.set_title(str(reading).capitalize())
        ax.set_xticks(range(len(numbers)), numbers)
        ax.set_yticks(range(len(rows)), rows, fontsize=9)
        ax.tick_params(length=0)
        ax.spines[:].set_visible(False)
    _legend(figure, {verdict: Patch(color=fill) for verdict, (fill, _) in VERDICT_COLOURS.items()})
    return figure


def rank_diagrams(means: pd.DataFrame) -> Figure:
    keys = [key for key in INDICATORS if key in means]
    figure = Figure(
        (9, len(keys) * (1.5 + 0.13 * means["algorithm"].nunique())), layout="constrained"
    )
    for key, ax in zip(keys, figure.subplots(len(keys), squeeze=False).flat, strict=True):
        sifsga.plot_ranks(sifsga.stats.friedman(means, key), ax=ax).set_title(
            INDICATORS[key], fontweight="bold"
        )
    return figure


def _by_source(data: pd.DataFrame, column: str, *, level: float, linestyle: str) -> Figure:
    """A panel for the paper and one for each reading, on one scale. Above `level`, SIFS_GA is ahead."""
    sources, problems = data.groupby("source", sort=False), list(data["problem"].unique())
    figure, colours, lines = (
        Figure((2 + 2.3 * len(sources), 3.7), layout="constrained"),
        _colours(data["algorithm"]),
        {},
    )
    markers = dict(zip(colours, cycle("os^Dv")))
    rivals = data["algorithm"].unique()
    shifts = dict(
        zip(rivals, np.linspace(-0.25, 0.25, len(rivals)), strict=True)
    )  # so that no dot hides another
    for (source, rows), ax in zip(
        sources, figure.subplots(1, len(sources), sharey=True, squeeze=False).flat, strict=True
    ):
        ax.axhline(level, color=INK, linewidth=0.8)
        for name, own in rows.groupby("algorithm", sort=False):
            places = own["problem"].map(problems.index) + (0 if linestyle else shifts[name])
            style: dict[str, Any] = {
                "color": colours[name],
                "marker": markers[name],
                "linestyle": linestyle,
            }
            (lines[name],) = ax.plot(places, own[column], ms=5, lw=1, alpha=0.85, **style)
        ax.set_title(str(source))
        ax.set_xlim(-0.5, len(problems) - 0.5)
        ax.set_xticks(range(len(problems)), problems, fontsize=8, rotation=90, **literal(problems))
        ax.spines[["top", "right"]].set_visible(False)
    _legend(figure, lines)
    return figure


def _colours(algorithms: pd.Series) -> dict[Any, Any]:
    """The first is SIFS_GA's, also where it is not drawn, so that a rival keeps its colour between pictures."""
    names = list(dict.fromkeys([OURS, *algorithms]))
    return dict(zip(names, sns.color_palette("colorblind", len(names)), strict=True))


def _legend(figure: Figure, handles: Mapping[Any, Artist]) -> None:
    legend = figure.legend(
        handles.values(), handles, loc="outside upper center", ncols=len(handles), frameon=False
    )
    for text in legend.get_texts():
        text.set(**literal(handles))


def _panels(figure: Figure, problems: list[str]) -> Iterator[tuple[str, Axes]]:
    rows = math.ceil(len(problems) / 5)
    columns = math.ceil(len(problems) / rows)
    figure.set_size_inches(0.5 + 2.8 * columns, 0.6 + 2.6 * rows)
    for number, problem in enumerate(problems, 1):
        ax = figure.add_subplot(rows, columns, number)
        ax.set_title(problem, **literal([problem]))
        ax.spines[["top", "right"]].set_visible(False)
        yield problem, ax
