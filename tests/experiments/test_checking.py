"""The reproduction check passes on what is right, and can fail."""

from dataclasses import replace

import numpy as np
import pytest

import sifsga
from reproduction.checking import moved_runs
from reproduction.grids import Grid

SETTINGS = sifsga.Settings(generations=20, reference_runs=1)


def study(problem, algorithm=sifsga.sifs_ga):
    return sifsga.Study({"P": problem}, {"A": algorithm}, 8, settings=SETTINGS)


def moved(old, new):
    runs = [each.run(workers=1, store=None) for each in (old, new)]
    return list(moved_runs(Grid([new]), *runs))


def broken(problem, **given):
    toolbox = sifsga.make_toolbox(problem)
    toolbox.register("mutate", lambda individual: (individual,))
    return sifsga.sifs_ga(problem, toolbox=toolbox, **given)


class Elsewhere(sifsga.MaF):
    """As on another CPU: a third of the values differ in their last bit."""

    def evaluate(self, population):
        values = np.asarray(super().evaluate(population))
        return np.where(values.view(np.int64) % 3 == 0, np.nextafter(values, np.inf), values)


class Wrong(sifsga.MaF):
    def evaluate(self, population):
        return super().evaluate(population) * (1 + 1e-7)


@pytest.mark.parametrize("algorithm", [sifsga.sifs_ga, sifsga.nsga2, sifsga.nsga3, sifsga.spea2])
def test_maf_passes_when_last_bits_differ(algorithm):
    assert moved(study(sifsga.MaF(2), algorithm), study(Elsewhere(2), algorithm)) == []


def test_maf_fails_on_a_broken_algorithm_or_function():
    assert "runs repeat" in moved(study(sifsga.MaF(2)), study(sifsga.MaF(2), broken))[0]
    assert "otherwise" in moved(study(sifsga.MaF(2)), study(Wrong(2)))[0]


def test_a_sample_may_hold_studies_of_different_shapes():
    shops = sifsga.Study(sifsga.random_shop(10, 3, seed=1), sifsga.dabc, 2, settings=SETTINGS)
    sample = Grid([shops, study(sifsga.MaF(2))]).sample()
    runs = sample.run(workers=1, store=None)
    assert len(runs) == 1 + 8 and list(moved_runs(sample, runs, runs)) == []
    worse = [replace(run, values=run.values + 9 * (run.problem == "P")) for run in runs]
    assert "the GD of A on P" in moved_runs(sample, runs, replace(runs, records=worse))


def test_a_flow_shop_must_match_in_every_run():
    def once(problem, *, seed, **given):
        result = sifsga.sifs_ga(problem, seed=seed, **given)
        return replace(result, values=result.values + (seed == 3) * 1e-9)

    shop = sifsga.random_shop(10, 3, seed=1)
    assert moved(study(shop), study(shop)) == []
    assert moved(study(shop), study(shop, once)) == ["A on P, seeds 3"]
