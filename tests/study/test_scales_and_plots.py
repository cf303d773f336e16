"""Scales that stay fixed, and figures of several algorithms."""

from dataclasses import replace

import numpy as np
import pytest
from matplotlib.figure import Figure
from pymoo.indicators.hv import HV
from pymoo.indicators.igd import IGD

import sifsga
from sifsga.writing.pictures.text import rendered

PROBLEM = sifsga.MaF(1, 3)
SMALL = sifsga.Settings(generations=4, reference_runs=1)
ODD = "_$x^$"


@pytest.fixture(scope="module")
def runs():
    algorithms = {"nsga2": sifsga.nsga2, ODD: sifsga.random_search}
    return sifsga.Study(PROBLEM, algorithms, 5, settings=SMALL).run(workers=1, store=None)


@pytest.mark.parametrize(
    "options",
    [
        {"scale": "reference"},
        {"scale": {"MaF1": [[0] * 3, [2] * 3]}},
        {"fronts": {"MaF1": PROBLEM.true_front(100)}},
    ],
)
def test_on_a_fixed_scale_another_algorithm_changes_no_hypervolume(runs, options):
    alone = replace(runs, records=runs.records[:5])
    assert alone.to_frame(**options)["hypervolume"].equals(
        runs.to_frame(**options)["hypervolume"][:5]
    )
    assert not alone.to_frame()["hypervolume"].equals(runs.to_frame()["hypervolume"][:5])


def test_a_studys_own_scale_and_fronts_can_be_kept(runs):
    alone = replace(runs, records=runs.records[:5]).to_frame(
        scale=runs.scale(), fronts=runs.fronts()
    )
    assert alone.drop(columns="igd").equals(runs.to_frame()[:5])


def test_against_a_true_front_the_figures_are_pymoos(runs):
    front = PROBLEM.true_front(100)
    row = runs.to_frame(fronts={"MaF1": front}, scale={"MaF1": [[0] * 3, [2] * 3]}).iloc[0]
    assert row["igd"] == pytest.approx(IGD(front)(runs.records[0].values))
    assert row["hypervolume"] == pytest.approx(HV(ref_point=[1.1] * 3)(runs.records[0].values / 2))


@pytest.mark.parametrize(
    "scale", [{}, {"maf1": [[0] * 3, [1] * 3]}, {"MaF1": [[0, 0], [1, 1]]}, [0, 1], "own"]
)
def test_a_scale_that_does_not_fit_is_refused(runs, scale):
    with pytest.raises(sifsga.InputError, match="scale"):
        runs.to_frame(scale=scale)


@pytest.mark.parametrize("indicator", ["hypervolume", "similarity", "gd"])
def test_convergence_ends_at_the_frames_quartiles(runs, indicator, tmp_path):
    runs.save(tmp_path / "runs.gz")
    ax = sifsga.plot_convergence(
        sifsga.Runs.load(tmp_path / "runs.gz"), indicator, ax=Figure().subplots()
    )
    ends = runs.to_frame(scale="reference").groupby("algorithm", sort=False)[indicator]
    for line, band, (_, values) in zip(ax.lines, ax.collections, ends, strict=True):
        assert line.get_xdata().tolist() == [20, 40, 60, 80, 100]
        assert line.get_ydata()[-1] == pytest.approx(values.median(), rel=1e-3)
        last = [y for x, y in band.get_paths()[0].vertices if x == 100]
        assert [min(last), max(last)] == pytest.approx(
            values.quantile([0.25, 0.75]).tolist(), rel=1e-3
        )
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["nsga2", ODD] and rendered(
        ax.figure
    )


def test_convergence_of_results_is_that_of_their_study(runs):
    results = [
        sifsga.nsga2(PROBLEM, seed=s, settings=SMALL, reference=runs.references["MaF1"])
        for s in range(1, 6)
    ]
    ours, studys = (
        sifsga.plot_convergence(given, ax=Figure().subplots()) for given in (results, runs)
    )
    assert ours.lines[0].get_xydata().tolist() == studys.lines[0].get_xydata().tolist()


def test_fronts_are_overlaid_on_one_scale():
    first, second = (sifsga.nsga2(PROBLEM, seed=seed, settings=SMALL) for seed in (1, 2))
    ax = sifsga.plot_front(
        {"near": first, ODD: replace(second, values=second.values + 9)}, ax=Figure().subplots()
    )
    near, far = (np.array(bundle.get_segments())[..., 1] for bundle in ax.collections[:2])
    assert near.min() == 0 and near.max() < far.min() and far.max() == 1
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["near", ODD] and rendered(
        ax.figure
    )


def test_overlaid_fronts_are_matched_by_the_objectives_names():
    shop = sifsga.random_shop(8, 3, seed=1).replace(objectives=["makespan", "flow_time"])
    shops = shop, shop.replace(objectives=["flow_time", "makespan"]), PROBLEM
    first, second, other = (sifsga.nsga2(problem, seed=1, settings=SMALL) for problem in shops)
    ax = sifsga.plot_front([first, second], ax=Figure().subplots())
    assert ax.lines[1].get_xydata().tolist() == second.values[:, ::-1].tolist()
    with pytest.raises(sifsga.InputError, match="has the objectives"):
        sifsga.plot_front([first, other])
