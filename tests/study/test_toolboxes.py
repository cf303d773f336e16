"""`Study(..., toolbox=make)`."""

import pytest
from deap import tools

import sifsga

SMALL = sifsga.Settings(generations=3, reference_runs=1)
SHOPS = {"a": sifsga.random_shop(8, 3, seed=1), "b": sifsga.random_shop(8, 3, seed=2)}


def crossing_with(crossover):
    def make(problem):
        toolbox = sifsga.make_toolbox(problem)
        toolbox.register("mate", crossover)
        return toolbox

    return make


@pytest.mark.parametrize("workers", [1, 2])
def test_every_run_and_reference_run_gets_its_problems_toolbox(workers):
    make = crossing_with(tools.cxOrdered)
    study = sifsga.Study(SHOPS, sifsga.sifs_ga, 2, settings=SMALL, toolbox=make)
    runs = study.run(workers=workers, store=None)
    for run in runs:
        shop = SHOPS[run.problem]
        given = {"settings": SMALL, "toolbox": make(shop)}
        reference = sifsga.find_reference(shop, seed=0, **given)
        alone = sifsga.sifs_ga(shop, seed=run.seed, reference=reference, **given)
        assert (reference, alone.values.tolist()) == (
            runs.references[run.problem],
            run.values.tolist(),
        )
        assert reference != sifsga.find_reference(shop, seed=0, settings=SMALL)


def test_the_store_tells_toolboxes_apart(tmp_path):
    counts = []
    for crossover in (tools.cxOrdered, tools.cxOrdered, tools.cxPartialyMatched):
        make = crossing_with(crossover)
        sifsga.Study(SHOPS, sifsga.nsga2, 1, settings=SMALL, toolbox=make).run(
            workers=1, store=tmp_path
        )
        counts.append(len([*tmp_path.rglob("*.json")]))
    assert counts == [4, 4, 8]


def test_an_algorithm_that_takes_no_toolbox_is_named(said):
    def mine(problem, *, seed):
        return sifsga.nsga2(problem, seed=seed, settings=SMALL)

    study = sifsga.Study(
        SHOPS, [sifsga.nsga2, mine], 1, settings=SMALL, toolbox=sifsga.make_toolbox
    )
    study.run(workers=1, store=None)
    assert "keep their own operators: mine." in said()


def test_a_toolbox_in_place_of_a_function_is_refused():
    with pytest.raises(sifsga.InputError, match="toolbox=make"):
        sifsga.Study(SHOPS, sifsga.nsga2, toolbox=sifsga.make_toolbox(SHOPS["a"]))


def test_a_function_that_returns_no_toolbox_fails_the_study():
    with pytest.raises(sifsga.StudyError, match="must return a toolbox, not None"):
        sifsga.Study(SHOPS, sifsga.nsga2, toolbox=lambda problem: None).run(workers=1, store=None)
