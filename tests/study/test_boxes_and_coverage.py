import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from matplotlib import pyplot
from matplotlib.colors import to_hex

import sifsga
from sifsga.study.runs import Record


def runs_of(fronts):
    records = [
        Record(
            "P", name, seed, 1, np.array(front), np.array(front, float), np.empty((0, 3)), {}, {}
        )
        for (name, seed), front in fronts.items()
    ]
    return sifsga.Runs(records, {"P": ("a", "b")}, {})


RUNS = runs_of(
    {
        ("A", 1): [[1, 3], [3, 1]],
        ("A", 2): [[5, 5]],
        ("B", 2): [[4, 4]],
        ("B", 1): [[1, 3], [2, 2], [4, 1], [0, 9]],
    }
)


def test_coverage_is_the_mean_over_runs_with_the_same_seed():
    assert sifsga.stats.coverage(RUNS).to_numpy().tolist() == [["P", "B", 0.25, 0.75]]
    assert sifsga.stats.coverage(RUNS, "B").to_numpy().tolist() == [["P", "A", 0.75, 0.25]]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((RUNS, "C"), "Unknown algorithm"),
        ((RUNS.to_frame(),), "needs the fronts"),
        ((replace(RUNS, records=RUNS.records[1:]), "A"), "A has no run on P with seed 1"),
    ],
)
def test_coverage_refuses_what_it_cannot_pair(arguments, message):
    with pytest.raises(sifsga.InputError, match=message):
        sifsga.stats.coverage(*arguments)


def frame_of(names):
    rows = [
        (problem, name, seed, 100 * place + gd)
        for problem in ("P", "$Q^")
        for place, name in enumerate(names)
        for seed, gd in enumerate([1, 2, 3, 4, 50])
    ]
    return pd.DataFrame(rows, columns=["problem", "algorithm", "seed", "gd"])


def test_each_box_has_its_algorithms_median_and_outlier_and_names_stay_text():
    figure = sifsga.plot_boxes(frame_of(["$a_^", "_b"]), "gd")
    figure.savefig(io.BytesIO())
    assert [ax.get_title() for ax in figure.axes] == ["P", "$Q^"]
    ax = figure.axes[0]
    assert [label.get_text() for label in ax.get_xticklabels()] == ["$a_^", "_b"]
    assert [line.get_ydata()[0] for line in ax.lines if line.get_color() == "red"] == [3, 103]
    assert [list(line.get_ydata()) for line in ax.lines if line.get_marker() == "+"] == [
        [50],
        [150],
    ]
    pyplot.close(figure)


def test_an_algorithm_has_one_colour_in_any_order_spelling_and_plot():
    def colours(names):
        figure = sifsga.plot_boxes(frame_of(names))
        pyplot.close(figure)
        return [to_hex(box.get_facecolor()) for box in figure.axes[0].patches]

    first = colours(["SIFS_GA", "NSGA-II", "mine"])
    assert len(set(first)) == 3 and colours(["mine", "nsga2", "sifs_ga"]) == first[::-1]
    result = sifsga.nsga2(sifsga.MaF(1, 2), seed=1, settings=sifsga.Settings(generations=2))
    ax = sifsga.plot_convergence(result)
    pyplot.close(ax.figure)
    assert to_hex(ax.lines[0].get_color()) == first[1]


def test_an_unknown_indicator_is_refused():
    with pytest.raises(sifsga.InputError, match="Choose from: gd"):
        sifsga.plot_boxes(frame_of(["A"]), "igd")
