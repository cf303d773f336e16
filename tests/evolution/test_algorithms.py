import random
from dataclasses import replace

import numpy as np
import pytest
from deap import base, tools

import sifsga
import twin
from sifsga.evolution.budgeted import ALGORITHMS

SHOP = sifsga.random_shop(12, 4, seed=1)
SHORT = sifsga.Settings(generations=6, reference_runs=1)
every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS.values())


class Parabolas(sifsga.Problem):
    objectives, size, bounds = ("left", "right"), 1, (-10, 10)

    def evaluate(self, population):
        return np.hstack([population**2, (population - 2) ** 2])


@every_algorithm
def test_a_seed_repeats_a_run_and_leaves_the_callers_generators_alone(algorithm):
    before = random.getstate(), np.random.get_state()[1].tolist()
    first, again, other = (algorithm(SHOP, seed=seed, settings=SHORT) for seed in (1, 1, 2))
    assert first.front == again.front != other.front
    assert (random.getstate(), np.random.get_state()[1].tolist()) == before
    twin.assert_sound(first)


@every_algorithm
@pytest.mark.parametrize("population", [2, 7, 20])
def test_all_spend_the_same_evaluations_on_any_population(algorithm, population):
    reference, calls = sifsga.find_reference(SHOP, seed=1, settings=SHORT), []
    toolbox = sifsga.make_toolbox(SHOP)
    toolbox.register(
        "evaluate", lambda genes: calls.append(1) or twin.score(SHOP, genes, SHOP.objectives)
    )
    settings = replace(SHORT, population=population, archive_size=5)
    result = algorithm(SHOP, seed=1, settings=settings, toolbox=toolbox, reference=reference)
    assert len(calls) == result.evaluations == result.logbook[-1]["evals"] == 7 * population
    assert len(result.front) <= 5 and isinstance(result.logbook, tools.Logbook)


@every_algorithm
@pytest.mark.parametrize(
    "shop",
    [twin.any_shop(jobs, 3) for jobs in (1, 2, 3)]
    + [twin.any_shop(6, 1), sifsga.FlowShop(np.ones((6, 2)), due=3), SHOP.replace(due=10**6)]
    + [SHOP.replace(objectives=["makespan"])],
    ids=[
        "1 job",
        "2 jobs",
        "3 jobs",
        "one machine",
        "identical jobs",
        "never late",
        "one objective",
    ],
)
def test_edge_cases(algorithm, shop):
    result = algorithm(shop, seed=1, settings=SHORT)
    twin.assert_sound(result)
    assert np.isfinite(result.similarity).all()
    assert shop.size > 3 or {point.values for point in result.front} == twin.exact_front(shop)


@pytest.mark.parametrize("name", sorted(ALGORITHMS.keys() - {"dabc"}))
def test_a_users_problem_with_real_variables(name):
    result = ALGORITHMS[name](Parabolas(), seed=1, settings=replace(SHORT, generations=20))
    assert ((result.variables > -0.3) & (result.variables < 2.3)).all()


def test_dabc_says_that_it_needs_permutations():
    with pytest.raises(sifsga.InputError, match="permutations"):
        sifsga.dabc(sifsga.MaF(1))


@pytest.mark.parametrize("name", sorted(ALGORITHMS.keys() - {"random_search"}))
def test_each_beats_random_search(name):
    shop = sifsga.random_shop(30, 5, seed=2)
    reference = sifsga.find_reference(shop, seed=0, settings=sifsga.Settings(reference_runs=1))
    fronts = [
        run(shop, seed=1, reference=reference).values
        for run in (ALGORITHMS[name], sifsga.random_search)
    ]
    ours, floor = (sifsga.indicators.hypervolume(front, reference.upper) for front in fronts)
    assert ours > floor


@pytest.mark.parametrize("name", ["sifs_ga", "nsga2", "nsga3", "spea2", "g_ga", "rw_ga"])
@pytest.mark.parametrize(
    ("entry", "operator"),
    [("mate", tools.cxOrdered), ("mutate", tools.mutInversion), ("select", tools.selRoulette)],
)
def test_registering_a_deap_operator_changes_the_run(name, entry, operator):
    toolbox = sifsga.make_toolbox(SHOP)
    assert isinstance(toolbox, base.Toolbox)
    toolbox.register(entry, operator)
    changed, stock = (
        ALGORITHMS[name](SHOP, seed=1, settings=SHORT, toolbox=box) for box in (toolbox, None)
    )
    assert changed.front != stock.front
    twin.assert_sound(changed)


def test_an_operator_that_breaks_permutations_is_reported():
    toolbox = sifsga.make_toolbox(SHOP)
    toolbox.register("mate", tools.cxTwoPoint)
    with pytest.raises(sifsga.InputError, match="Not a permutation"):
        sifsga.nsga2(SHOP, seed=1, toolbox=toolbox)


def test_the_reference_lies_between_the_optimum_and_the_first_generations():
    reference = sifsga.find_reference(twin.worked_example(), seed=1, settings=SHORT)
    every = np.array(
        [
            twin.score(twin.worked_example(), o, twin.OBJECTIVES[:4])
            for o in twin.permutations(range(3))
        ]
    )
    assert reference == sifsga.Reference(every.min(axis=0), every.max(axis=0), evaluations=4 * 140)


@pytest.mark.parametrize("elitism", [False, True])
def test_only_elitism_keeps_the_best_parent(elitism):
    toolbox, best = sifsga.make_toolbox(SHOP), []
    reference, select = sifsga.find_reference(SHOP, seed=1, settings=SHORT), toolbox.select
    toolbox.register(
        "select",
        lambda group, k: best.append(max(i.fitness.values for i in group)) or select(group, k),
    )
    sifsga.sifs_ga(SHOP, seed=1, toolbox=toolbox, reference=reference, elitism=elitism)
    assert (best == sorted(best)) == elitism


def test_patience_ends_a_run_that_stands_still():
    assert (
        len(
            sifsga.sifs_ga(
                sifsga.FlowShop(np.ones((4, 2))), seed=1, settings=SHORT, patience=3
            ).logbook
        )
        == 4
    )


@pytest.mark.parametrize(
    "setting",
    [
        {"population": 1},
        {"generations": -1},
        {"crossover": 1.5},
        {"mutation": "often"},
        {"archive_size": 0},
    ],
)
def test_bad_settings_are_named(setting):
    with pytest.raises(sifsga.InputError, match=next(iter(setting))):
        sifsga.Settings(**setting)
