"""The report's pictures."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure

import sifsga
from sifsga.study.stats import Ranks
from sifsga.writing.pictures.text import literal


def gd_boxes(frame: pd.DataFrame) -> Figure:
    """The paper's Figure 1, for every instance."""
    figure, names = Figure(layout="constrained"), list(frame["algorithm"].unique())
    style: dict[str, Any] = {"fill": False, "color": "#1f4e9c", "linewidth": 1, "width": 0.55}
    marks: dict[str, Any] = {"medianprops": {"color": "red"}, "flierprops": {"marker": "+", "markeredgecolor": "red"}}
    for problem, ax in _panels(figure, list(frame["problem"].unique())):
        runs = frame[frame["problem"] == problem]
        sns.boxplot(x=runs["algorithm"].map(names.index), y=runs["gd"], ax=ax, **style, **marks)
        ax.set_xticks(range(len(names)), names, fontsize=8, rotation=30 * (len(names) > 4), **literal(names))
        ax.set(xlabel="", ylabel="")
    figure.supylabel("GD to the reference solution (lower is better)", fontsize=11)
    return figure


def convergence(runs: sifsga.Runs) -> Figure:
    """The mean over the seeds, within their quartiles."""
    figure, names = Figure(layout="constrained"), list(dict.fromkeys(run.algorithm for run in runs))
    lines = {}
    for problem, ax in _panels(figure, list(runs.objectives)):
        for name, colour in zip(names, sns.color_palette("colorblind", len(names)), strict=True):
            traces = [run.trace for run in runs if (run.problem, run.algorithm) == (problem, name) and len(run.trace)]
            if traces:
                steps = traces[0][:, 0]
                curves = np.array([np.interp(steps, trace[:, 0], trace[:, 1]) for trace in traces])
                (lines[name],) = ax.plot(steps, curves.mean(axis=0), color=colour)
                ax.fill_between(
                    steps, *np.quantile(curves, [0.25, 0.75], axis=0), color=colour, alpha=0.15, linewidth=0
                )
    legend = figure.legend(lines.values(), lines, loc="outside upper center", ncols=len(names), frameon=False)
    for text in legend.get_texts():
        text.set(**literal(names))
    figure.supxlabel("Evaluations (without those for the reference solution)", fontsize=11)
    figure.supylabel("Best similarity in the archive", fontsize=11)
    return figure


def rank_diagrams(ranks: dict[str, Ranks]) -> Figure:
    count = len(next(iter(ranks.values())).mean)
    figure = Figure((9, len(ranks) * (1.5 + 0.13 * count)), layout="constrained")
    for (title, ranking), ax in zip(ranks.items(), figure.subplots(len(ranks), squeeze=False).flat, strict=True):
        sifsga.plot_ranks(ranking, ax=ax).set_title(title, fontweight="bold")
    return figure


def _panels(figure: Figure, problems: list[str]) -> Iterator[tuple[str, Axes]]:
    rows = math.ceil(len(problems) / 5)
    columns = math.ceil(len(problems) / rows)
    figure.set_size_inches(0.5 + 2.8 * columns, 0.6 + 2.6 * rows)
    for number, problem in enumerate(problems, 1):
        ax = figure.add_subplot(rows, columns, number)
        ax.set_title(problem, **literal([problem]))
        ax.spines[["top", "right"]].set_visible(False)
        yield problem, ax
