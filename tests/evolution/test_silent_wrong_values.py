"""Natural mistakes with a toolbox give the right values or a refusal, and never wrong values."""

import pickle
import random
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from deap import algorithms, base, creator, tools

import sifsga
from sifsga.evolution.budgeted import ALGORITHMS

SHOP = sifsga.random_shop(10, 3, seed=1)
OTHER = sifsga.random_shop(10, 3, seed=2)
MAKESPAN = SHOP.replace(objectives=["makespan"])
SHORT = sifsga.Settings(generations=3, reference_runs=1)
REFERENCE = sifsga.Reference((600, 100, 500, 500), (900, 700, 2000, 6000))


@pytest.mark.parametrize("algorithm", [*ALGORITHMS.values(), sifsga.find_reference])
def test_the_toolbox_of_another_shop_is_refused_with_the_remedy(algorithm):
    with pytest.raises(sifsga.InputError, match=r"another problem.*make_toolbox.*toolbox=make"):
        algorithm(OTHER, seed=1, settings=SHORT, toolbox=sifsga.make_toolbox(SHOP))


@pytest.mark.parametrize(
    ("made_for", "used_on"),
    [
        (SHOP, SHOP.replace(batch_size=2)),
        (SHOP, SHOP.replace(objectives=SHOP.objectives[::-1])),
        (SHOP, MAKESPAN),
        (SHOP, sifsga.random_shop(11, 3, seed=1)),
        (sifsga.MaF(1), sifsga.MaF(2)),
        (sifsga.MaF(1), SHOP),
    ],
)
def test_any_difference_between_the_problems_counts(made_for, used_on):
    with pytest.raises(sifsga.InputError, match="another problem"):
        sifsga.nsga2(used_on, seed=1, settings=SHORT, toolbox=sifsga.make_toolbox(made_for))


@pytest.mark.parametrize(
    "decorator",
    [tools.DeltaPenalty(lambda order: False, 10**6), lambda stock: lambda order: stock(order)],
)
def test_a_decorator_does_not_hide_the_other_shop(decorator):
    toolbox = sifsga.make_toolbox(SHOP)
    toolbox.decorate("evaluate", decorator)
    with pytest.raises(sifsga.InputError, match="another problem"):
        sifsga.nsga2(OTHER, seed=1, settings=SHORT, toolbox=toolbox)


@pytest.mark.parametrize(
    ("made_for", "used_on"),
    [(SHOP, SHOP.replace()), (SHOP, SHOP.replace(name="x")), (sifsga.MaF(1), sifsga.MaF(1))],
)
def test_the_toolbox_of_a_problem_that_scores_alike_is_taken(made_for, used_on):
    result = sifsga.nsga2(used_on, seed=1, settings=SHORT, toolbox=sifsga.make_toolbox(made_for))
    assert result.front == sifsga.nsga2(used_on, seed=1, settings=SHORT).front


def test_a_toolbox_whose_evaluate_was_registered_again_is_taken():
    toolbox = sifsga.make_toolbox(SHOP)
    toolbox.register("evaluate", lambda order: tuple(OTHER.evaluate([order])[0]))
    result = sifsga.nsga2(OTHER, seed=1, settings=SHORT, toolbox=toolbox)
    assert result.front == sifsga.nsga2(OTHER, seed=1, settings=SHORT).front


def through_the_fitness(run, population):
    for individual in population:
        individual.fitness.values = run.toolbox.evaluate(individual)


def through_the_values(run, population):
    for individual in population:
        individual.values = run.toolbox.evaluate(individual)


@pytest.mark.parametrize("evaluate", [sifsga.Run.evaluate, through_the_fitness, through_the_values])
@pytest.mark.parametrize(
    "vary",
    [
        lambda population, toolbox: algorithms.varAnd(population, toolbox, 1, 1),
        lambda population, toolbox: algorithms.varOr(population, toolbox, 20, 0.5, 0.5),
        lambda population, toolbox: [toolbox.swap(each)[0] for each in population],
        lambda population, toolbox: [
            toolbox.swap(each)[0] for each in pickle.loads(pickle.dumps(population))
        ],
    ],
)
def test_offspring_never_get_their_parents_similarity(evaluate, vary):
    with sifsga.Run(SHOP, 1) as run:
        population = run.toolbox.population(20)
        evaluate(run, population)
        run.toolbox.assign_fitness(population, REFERENCE)
        offspring = vary(population, run.toolbox)
        with pytest.raises(sifsga.InputError, match="Evaluate the offspring first"):
            run.toolbox.assign_fitness(offspring, REFERENCE)
        evaluate(run, offspring)
        run.toolbox.assign_fitness(offspring, REFERENCE)
    expected = sifsga.ifs.similarity(SHOP.evaluate(offspring), REFERENCE)
    assert [each.fitness.values[0] for each in offspring] == expected.tolist()


def test_offspring_from_creator_are_refused_too():
    creator.create("Similarity", base.Fitness, weights=(1.0,))
    creator.create("Genes", np.ndarray, fitness=creator.Similarity)
    with sifsga.Run(SHOP, 1) as run:
        parents = run.evaluate([*map(creator.Genes, run.toolbox.population(4))])
        with pytest.raises(sifsga.InputError, match="Evaluate the offspring first"):
            run.toolbox.assign_fitness(algorithms.varAnd(parents, run.toolbox, 0, 1), REFERENCE)


def first_job_early(order):
    return order.index(0) < 5


def place_of_first_job(order):
    return order.index(0)


def with_first_job_first(order):
    return sorted(order, key=bool)


@tools.DeltaPenalty(first_job_early, 10**6)
def penalised_makespan(order):
    return sifsga.make_toolbox(MAKESPAN).evaluate(order)


def negated_makespan(order):
    return (-MAKESPAN.evaluate([order])[0, 0],)


def pickling_map(function, items):
    """As a pool's: the function works on copies, and all its results come at once."""
    function, items = pickle.loads(pickle.dumps((function, list(items))))
    return pickle.loads(pickle.dumps([*map(function, items)]))


def evolved(shop, prepare, pool_map=None):
    toolbox = sifsga.make_toolbox(shop)
    prepare(toolbox)
    if pool_map:
        toolbox.register("map", pool_map)
    random.seed(1)
    population = sorted(toolbox.population(12), key=place_of_first_job)
    algorithms.eaSimple(population, toolbox, 0.7, 0.3, 4, verbose=False)
    return [(list(each), each.fitness.values, each.fitness.weights) for each in population]


def penalising(*penalty):
    return lambda toolbox: toolbox.decorate("evaluate", *penalty)


def scoring_with_a_penalty(toolbox):
    toolbox.register("evaluate", negated_makespan)
    toolbox.decorate("evaluate", tools.DeltaPenalty(first_job_early, -(10**6), place_of_first_job))


@pytest.mark.parametrize(
    ("shop", "prepare"),
    [
        (MAKESPAN, penalising(tools.DeltaPenalty(first_job_early, 10**6))),
        (MAKESPAN, penalising(tools.DeltaPenalty(first_job_early, 10**6, place_of_first_job))),
        (MAKESPAN, penalising(tools.ClosestValidPenalty(first_job_early, with_first_job_first, 9))),
        (MAKESPAN, lambda toolbox: toolbox.register("evaluate", penalised_makespan)),
        (MAKESPAN, scoring_with_a_penalty),
        (SHOP, scoring_with_a_penalty),
        (SHOP, penalising(tools.DeltaPenalty(first_job_early, 10**6, place_of_first_job))),
    ],
)
def test_a_penalty_gives_the_same_result_with_and_without_a_pool(shop, prepare):
    assert evolved(shop, prepare, pickling_map) == evolved(shop, prepare)


@pytest.mark.parametrize("shop", [MAKESPAN, SHOP])
def test_the_distance_of_a_penalty_lowers_a_score(shop):
    toolbox = sifsga.make_toolbox(shop)
    scoring_with_a_penalty(toolbox)
    feasible, infeasible = toolbox.population(2)
    feasible[:], infeasible[:] = range(10), range(9, -1, -1)
    for individual in (feasible, infeasible):
        individual.fitness.values = toolbox.evaluate(individual)
    assert infeasible.fitness.values == (-(10**6) - 9,)


def test_a_penalty_works_in_a_real_process_pool():
    prepare = penalising(tools.DeltaPenalty(tuple, 10**6))  # a worker cannot import this module
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert evolved(MAKESPAN, prepare, pool.map) == evolved(MAKESPAN, prepare)
        prepare = penalising(tools.DeltaPenalty(all, 10**6))  # job 0 makes each order infeasible
        assert evolved(MAKESPAN, prepare, pool.map) == evolved(MAKESPAN, prepare)
