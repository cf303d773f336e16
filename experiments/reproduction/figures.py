"""The report's pictures, each drawn from one table."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle
from matplotlib.ticker import LogLocator, NullFormatter

import sifsga
from reproduction.choices import OPTIONS
from reproduction.claims import FAILS, HOLDS, IN_PART
from sifsga.study.box_plot import panels
from sifsga.writing.pictures.algorithm_styles import algorithm_styles
from sifsga.writing.pictures.colours import ACCENT, INK
from sifsga.writing.pictures.text import literal

INDICATORS = {"hypervolume": "Hypervolume", "igd_plus": "IGD+", "gd": "The paper's GD"}
VERDICT_COLOURS = {HOLDS: (ACCENT, "white"), IN_PART: ("#b5d4f0", INK), FAILS: ("#f6d5c0", INK)}
"""The fill, and the text on it."""
SCORINGS = ("", *OPTIONS["divisor"], *OPTIONS["solution"], *OPTIONS["coverage"])


def boxes(frame: pd.DataFrame) -> Figure:
    """The paper's Figure 1, of the last column. Each algorithm's `colour` is in the frame."""
    colours = dict(zip(frame["algorithm"], frame["colour"], strict=True))
    return sifsga.plot_boxes(frame, frame.columns[-1], colours=colours)


def convergence(traces: pd.DataFrame) -> Figure:
    """The mean over the seeds, within their quartiles."""
    figure = Figure(layout="constrained")
    lines = {}
    for problem, ax in panels(figure, list(traces["problem"].unique()), (2.8, 2.75)):
        for name, curve in traces[traces["problem"] == problem].groupby("algorithm", sort=False):
            colour = curve["colour"].iloc[0]
            steps = curve["evaluations"]
            (lines[name],) = ax.plot(steps, curve["mean"], color=colour)
            ax.fill_between(steps, curve["low"], curve["high"], color=colour, alpha=0.15, lw=0)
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
    """A row per combination of runs, and a column per claim and way of scoring."""
    table = table.assign(scoring=table["divisor"] + table["solution"] + table["coverage"])
    runs = ["reading", "mutation", "rw_ga"]
    rows = table.loc[table["claim"] == table["claim"].min(), runs].drop_duplicates()
    columns = list(dict.fromkeys(zip(table["claim"], table["scoring"], strict=True)))
    columns.sort(key=lambda column: (column[0], SCORINGS.index(column[1])))
    sets = {"": "The first problems", "fresh_": "Fresh shops, and fresh seeds on MaF"}
    sets = {prefix: title for prefix, title in sets.items() if f"{prefix}true" in table}
    figure = Figure((11, 2 + 3.7 * len(sets)), layout="constrained")
    axes = figure.subplots(len(sets), sharex=True, squeeze=False)[:, 0]
    for (prefix, title), ax in zip(sets.items(), axes, strict=True):
        for cell in table.to_dict("records"):
            x = columns.index((cell["claim"], cell["scoring"]))
            # A choice that cannot touch the claim is empty, and its verdict fills all those rows.
            fits = np.all([(rows[name] == cell[name]) | (not cell[name]) for name in runs], axis=0)
            first, last = np.flatnonzero(fits)[[0, -1]]
            fill, ink = VERDICT_COLOURS.get(cell[f"{prefix}verdict"], ("white", "white"))
            ax.add_patch(Rectangle((x - 0.5, first - 0.5), 1, last - first + 1, fc=fill, ec="w"))
            count = cell[f"{prefix}true"]
            ax.text(x, (first + last) / 2, count, ha="center", va="center", color=ink, fontsize=9)
        for x, (before, after) in enumerate(pairwise(columns)):
            if before[0] != after[0]:
                ax.axvline(x + 0.5, color="white", linewidth=5)
        ax.set(xlim=(-0.5, len(columns) - 0.5), ylim=(len(rows) - 0.5, -0.5), title=title)
        labels = [f"{' · '.join(row)} RW_GA" for row in rows.itertuples(index=False)]
        ax.set_yticks(range(len(rows)), labels, fontsize=9)
        ax.tick_params(length=0)
        ax.spines[:].set_visible(False)
    labels = [f"Claim {claim}: {scoring}".rstrip(": ") for claim, scoring in columns]
    axes[-1].set_xticks(
        range(len(columns)), labels, fontsize=9, rotation=50, ha="right", rotation_mode="anchor"
    )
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
    """A panel for the paper and one for each reading. Above `level`, SIFS_GA is ahead."""
    sources = data.groupby("source", sort=False)
    problems = list(data["problem"].unique())
    rivals = list(data["algorithm"].unique())
    styles = algorithm_styles(rivals)
    # Dots are shifted sideways, so that none hides another.
    shifts = np.zeros(len(rivals)) if linestyle else np.linspace(-0.25, 0.25, len(rivals))
    figure = Figure((2 + 2.3 * len(sources), 3.7), layout="constrained")
    axes = figure.subplots(1, len(sources), sharey=True, squeeze=False).flat
    lines = {}
    for (source, rows), ax in zip(sources, axes, strict=True):
        ax.axhline(level, color=INK, linewidth=0.8)
        for name, own in rows.groupby("algorithm", sort=False):
            places = own["problem"].map(problems.index) + shifts[rivals.index(name)]
            style: dict[str, Any] = {"color": own["colour"].iloc[0], "linestyle": linestyle}
            style["marker"] = styles[str(name)].marker
            (lines[name],) = ax.plot(places, own[column], ms=5, lw=1, alpha=0.85, **style)
        ax.set_title(str(source))
        ax.set_xlim(-0.5, len(problems) - 0.5)
        ax.set_xticks(range(len(problems)), problems, fontsize=8, rotation=90, **literal(problems))
        ax.spines[["top", "right"]].set_visible(False)
    _legend(figure, lines)
    return figure


def _legend(figure: Figure, handles: Mapping[Any, Artist]) -> None:
    legend = figure.legend(
        handles.values(), handles, loc="outside upper center", ncols=len(handles), frameon=False
    )
    for text in legend.get_texts():
        text.set(**literal(handles))
