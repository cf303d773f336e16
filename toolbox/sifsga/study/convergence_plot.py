"""An indicator against evaluations: the median and the quartiles over seeds."""

from collections.abc import Iterable, Mapping

import numpy as np
from matplotlib.axes import Axes

from sifsga.problems.problem import name_of
from sifsga.results.result import Result
from sifsga.study.runs import Runs
from sifsga.study.trace import MOST_OBJECTIVES, trace_of
from sifsga.support.arrays import FloatArray
from sifsga.support.errors import InputError, check_choice, listed
from sifsga.writing.pictures.algorithm_styles import algorithm_styles
from sifsga.writing.pictures.legend import legend
from sifsga.writing.pictures.text import literal

LABELS = {"hypervolume": "Hypervolume", "similarity": "Best similarity", "gd": "GD"}

Results = Result | Iterable[Result]
Curves = dict[str, list[FloatArray]]
"""For each algorithm and run, rows of evaluations and the indicator."""


def plot_convergence(
    runs: Runs | Results | Mapping[str, Results],
    indicator: str | None = None,
    *,
    problem: str | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw an indicator against evaluations: the median as a line, and the quartiles as a band.

    Args:
        runs: A study's runs; or results on one problem, which a dict may group and name.
        indicator: "hypervolume", "similarity" or "gd". By default the first that the runs have. It
            is measured against the study's reference solution, or else the first result's.
        problem: The name of one of a study's problems, if it has several.
        ax: Where to draw. By default, in a new figure.

    Returns:
        The axes.

    Raises:
        InputError: If the runs are not of one problem, or kept no trace of the indicator.
    """
    problem, traces = _of_study(runs, problem) if isinstance(runs, Runs) else _of_results(runs)
    has_volumes = all(trace.shape[1] > 3 for group in traces.values() for trace in group)
    indicator = indicator or ("hypervolume" if has_volumes else "similarity")
    check_choice("indicator", indicator, LABELS)
    if indicator == "hypervolume" and not has_volumes:
        raise InputError(
            f"These runs kept no hypervolume: they have over {MOST_OBJECTIVES} objectives, or "
            "release 1.0.0 made them. Plot 'similarity' or 'gd'."
        )
    # Without a layout engine, a legend beside the axes would be cut off or hidden.
    has_room = ax is None or getattr(ax.figure, "get_layout_engine", lambda: None)() is not None
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=(8, 4.5), layout="constrained").add_subplot()
    column = {"similarity": 1, "gd": 2, "hypervolume": 3}[indicator]
    styles = algorithm_styles(list(traces))
    lines = []
    for name, group in traces.items():
        steps, (low, median, high) = _quartiles([trace[:, [0, column]] for trace in group])
        colour, marker = styles[name]
        ax.fill_between(steps, low, high, color=colour, alpha=0.15, linewidth=0)
        lines += ax.plot(steps, median, color=colour, marker=marker, markevery=[-1], label=name)
    ax.set(xlabel="Evaluations", ylabel=f"{LABELS[indicator]}: median and quartiles")
    ax.set_title(problem, **literal([problem]))
    ax.spines[["top", "right"]].set_visible(False)
    if has_room:
        legend(ax, lines, loc="upper left", bbox_to_anchor=(1, 1))
    else:
        legend(ax, lines, loc="best")
    return ax


def _quartiles(curves: list[FloatArray]) -> tuple[FloatArray, FloatArray]:
    """From where every run has a value. A run keeps its value until its next, and to the end."""
    steps = np.unique(np.concatenate([curve[:, 0] for curve in curves]))
    steps = steps[steps >= max(curve[0, 0] for curve in curves)]
    held = [curve[np.searchsorted(curve[:, 0], steps, side="right") - 1, 1] for curve in curves]
    return steps, np.percentile(held, [25, 50, 75], axis=0)


def _of_study(runs: Runs, problem: str | None) -> tuple[str, Curves]:
    if problem is None:
        if len(runs.objectives) != 1:
            raise InputError(f"Name one problem, as in problem=..., of: {listed(runs.objectives)}.")
        (problem,) = runs.objectives
    check_choice("problem", problem, runs.objectives)
    if problem not in runs.references:
        raise InputError(f"The runs on {problem} kept no trace. Run the study with reference=True.")
    traces: Curves = {}
    for run in runs:
        if run.problem == problem:
            traces.setdefault(run.algorithm, []).append(
                _joined(run.algorithm, run.trace, run.volumes)
            )
    return problem, traces


def _of_results(given: Results | Mapping[str, Results]) -> tuple[str, Curves]:
    if isinstance(given, Mapping):
        named = [(str(name), result) for name, group in given.items() for result in _listed(group)]
    else:
        named = [(result.algorithm, result) for result in _listed(given)]
    if len({(name_of(result.problem), tuple(result.objectives)) for _, result in named}) != 1:
        raise InputError("Convergence needs one or more results, all on one problem.")
    first = named[0][1]
    traces: Curves = {}
    for name, result in named:
        kept = trace_of(result, first.reference)
        traces.setdefault(name, []).append(
            _joined(name, np.array(kept["trace"]), kept.get("volumes", []))
        )
    return name_of(first.problem), traces


def _listed(results: Results) -> list[Result]:
    items = list(results) if isinstance(results, Iterable) else [results]
    if not all(isinstance(item, Result) for item in items):
        raise InputError(
            "Convergence is drawn from what `Study.run` returns, or from results; "
            "a frame has no trace."
        )
    return items


def _joined(name: str, trace: FloatArray, volumes: list[float]) -> FloatArray:
    if not len(trace):
        raise InputError(
            f"{name} kept no logbook, as the solver and loaded results do not. Leave it out."
        )
    return np.column_stack((trace, volumes)) if volumes else trace
