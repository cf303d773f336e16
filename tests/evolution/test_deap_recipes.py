"""The recipes of DEAP's tutorials on our toolbox, compared with DEAP's `creator` individuals."""

import array
import copy
import pickle
import random
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from deap import algorithms, base, cma, creator, tools

import sifsga
from sifsga.pareto import nondominated

FOUR = sifsga.random_shop(12, 4, seed=1)
ONE = FOUR.replace(objectives=["makespan"])
SHORT = sifsga.Settings(generations=6, reference_runs=1)
both_shops = pytest.mark.parametrize("shop", [ONE, FOUR], ids=["one objective", "four"])


@pytest.fixture(autouse=True)
def seed():
    reseed()


def reseed():
    random.seed(1)
    np.random.seed(1)


def created(weights, kind=list, **attributes):
    for name in ("Cost", "Order"):
        vars(creator).pop(name, None)
    creator.create("Cost", base.Fitness, weights=weights)
    creator.create("Order", kind, fitness=creator.Cost, **attributes)
    return creator.Order


def textbook(shop):
    """The same operators and random numbers, without our individuals or toolbox entries."""
    ours, toolbox, kind = (
        sifsga.make_toolbox(shop),
        base.Toolbox(),
        created((-1.0,) * len(shop.objectives)),
    )
    toolbox.register(
        "population", lambda n: [kind(individual) for individual in ours.population(n)]
    )
    toolbox.register("evaluate", lambda order: tuple(shop.evaluate([order])[0]))
    toolbox.mate, toolbox.mutate, toolbox.select = ours.mate, ours.mutate, ours.select
    return toolbox


def simple(toolbox, **options):
    return algorithms.eaSimple(
        toolbox.population(n=20), toolbox, 0.7, 0.3, 12, verbose=False, **options
    )[0]


def plus(toolbox):
    return algorithms.eaMuPlusLambda(
        toolbox.population(n=12), toolbox, 12, 12, 0.6, 0.3, 5, verbose=False
    )[0]


def comma(toolbox):
    return algorithms.eaMuCommaLambda(
        toolbox.population(n=12), toolbox, 12, 24, 0.6, 0.3, 5, verbose=False
    )[0]


def assert_as_in_the_textbook(shop, recipe):
    outcomes = []
    for toolbox in (sifsga.make_toolbox(shop), textbook(shop)):
        reseed()
        outcomes.append(
            [(list(individual), tuple(individual.fitness.values)) for individual in recipe(toolbox)]
        )
    assert outcomes[0] == outcomes[1]


def mean_makespan(population):
    return ONE.evaluate([list(individual) for individual in population]).mean()


def gain(population):
    return (
        mean_makespan([random.sample(range(12), 12) for _ in range(200)])
        / mean_makespan(population)
        - 1
    )


def test_the_manuals_plain_script_is_sifs_ga():
    page = (Path(__file__).parents[2] / "docs" / "deap.md").read_text("utf-8")
    script, names = re.search(r"```python\n(.*?)```", page, re.S)[1], {}
    exec(script, names)
    uncut = sifsga.Settings(archive_size=10**4)
    ours = sifsga.sifs_ga(names["shop"], seed=1, settings=uncut, reference=names["reference"])
    assert {member.values for member in names["archive"]} == set(map(tuple, ours.values))
    assert len(script.splitlines()) < 25


def test_ea_simple_shortens_the_makespan():
    assert gain(simple(sifsga.make_toolbox(ONE))) > 0.05


@both_shops
@pytest.mark.parametrize("algorithm", [simple, plus, comma])
@pytest.mark.parametrize(
    ("select", "options"),
    [
        (tools.selTournament, {"tournsize": 3}),
        (tools.selBest, {}),
        (tools.selNSGA2, {}),
        (tools.selSPEA2, {}),
        (tools.selLexicase, {}),
        (tools.selAutomaticEpsilonLexicase, {}),
        (
            tools.selDoubleTournament,
            {"fitness_size": 2, "parsimony_size": 1.2, "fitness_first": True},
        ),
    ],
)
def test_algorithms_and_selections(shop, algorithm, select, options):
    def recipe(toolbox):
        toolbox.register("select", select, **options)
        return algorithm(toolbox)

    assert_as_in_the_textbook(shop, recipe)


@pytest.mark.parametrize(
    ("select", "options"),
    [
        (tools.selNSGA3, {"ref_points": tools.uniform_reference_points(4, 2)}),
        (tools.selNSGA2, {"nd": "log"}),
    ],
)
def test_selections_for_several_objectives(select, options):
    def recipe(toolbox):
        toolbox.register("select", select, **options)
        return plus(toolbox)

    assert_as_in_the_textbook(FOUR, recipe)


def test_the_nsga2_loop_with_its_crowded_tournament():
    def recipe(toolbox):
        population, offspring = [], toolbox.population(n=12)
        for _ in range(4):
            for individual, values in zip(
                offspring, toolbox.map(toolbox.evaluate, offspring), strict=True
            ):
                individual.fitness.values = values
            population = tools.selNSGA2(population + offspring, 12)
            offspring = algorithms.varAnd(tools.selTournamentDCD(population, 12), toolbox, 0.9, 0.3)
        return population

    assert_as_in_the_textbook(FOUR, recipe)


@both_shops
@pytest.mark.parametrize("make", [lambda: tools.HallOfFame(3), tools.ParetoFront])
def test_halls_of_fame_and_statistics(shop, make):
    def recipe(toolbox):
        hall, statistics = make(), tools.Statistics(lambda individual: individual.fitness.values)
        statistics.register("min", np.min, axis=0)
        population = simple(toolbox, halloffame=hall, stats=statistics)
        assert (
            statistics.compile(population)["min"].tolist()
            == shop.evaluate(population).min(axis=0).tolist()
        )
        return hall

    assert_as_in_the_textbook(shop, recipe)


@both_shops
def test_halls_of_fame_on_individuals_from_a_run(shop):
    front, hall = tools.ParetoFront(), tools.HallOfFame(1)
    with sifsga.Run(shop, 1) as run:
        population = run.evaluate(run.toolbox.population(60))
    front.update(population)
    hall.update(population)
    values = shop.evaluate(population)
    assert {member.values for member in front} == set(map(tuple, values[nondominated(values)]))
    assert hall[0].values[0] == values[:, 0].min()


@both_shops
def test_islands(shop):
    def recipe(toolbox):
        islands = [simple(toolbox), simple(toolbox)]
        tools.migRing(islands, 3, tools.selBest, replacement=random.sample)
        return islands[0]

    assert_as_in_the_textbook(shop, recipe)


def test_history():
    toolbox, history = sifsga.make_toolbox(ONE), tools.History()
    toolbox.decorate("mate", history.decorator)
    toolbox.decorate("mutate", history.decorator)
    population = toolbox.population(n=10)
    history.update(population)
    algorithms.eaSimple(population, toolbox, 1, 0.3, 3, verbose=False)
    ancestors = history.getGenealogy(population[0])
    assert (
        history.genealogy_history[population[0].history_index] == population[0]
        and min(ancestors) <= 10
    )


def first_job_first(order):
    return order.index(0) < 6


def mended(order):
    return sorted(order, key=bool)


PENALTIES = [
    tools.DeltaPenalty(first_job_first, 10**6),
    tools.DeltaPenalty(first_job_first, 10**6, lambda order: order.index(0)),
    tools.ClosestValidPenalty(first_job_first, mended, 10**5, lambda valid, order: order.index(0)),
]


@both_shops
@pytest.mark.parametrize("penalty", PENALTIES)
def test_penalties(shop, penalty):
    def recipe(toolbox):
        toolbox.decorate("evaluate", penalty)
        return simple(toolbox)

    assert_as_in_the_textbook(shop, recipe)


@both_shops
@pytest.mark.parametrize("algorithm", [sifsga.sifs_ga, sifsga.nsga2, sifsga.moead, sifsga.dabc])
def test_penalties_in_our_algorithms(shop, algorithm):
    toolbox = sifsga.make_toolbox(shop)
    toolbox.decorate("evaluate", PENALTIES[1])
    result = algorithm(shop, seed=1, settings=SHORT, toolbox=toolbox)
    assert all(map(first_job_first, result.variables.tolist()))


@both_shops
@pytest.mark.parametrize(
    ("kind", "attributes"), [(list, {}), (array.array, {"typecode": "i"}), (np.ndarray, {})]
)
def test_individuals_from_creator(shop, kind, attributes):
    toolbox, order = (
        sifsga.make_toolbox(shop),
        created((-1.0,) * len(shop.objectives), kind, **attributes),
    )
    toolbox.register("individual", tools.initIterate, order, lambda: random.sample(range(12), 12))
    population = simple(toolbox)
    assert type(toolbox.clone(population[0])) is order and gain(population) > 0.05
    toolbox.register("mate", toolbox.textbook_pmx)
    for algorithm in (sifsga.sifs_ga, sifsga.nsga2, sifsga.dabc):
        result = algorithm(shop, seed=1, settings=SHORT, toolbox=toolbox)
        assert shop.evaluate(result.variables).tolist() == result.values.tolist()


@both_shops
def test_a_checkpoint_goes_on_as_the_run_would(shop):
    toolbox = sifsga.make_toolbox(shop)
    population, ends = simple(toolbox), []
    for start in (pickle.loads(pickle.dumps(population)), copy.deepcopy(population), population):
        reseed()
        algorithms.eaSimple(start, toolbox, 0.7, 0.3, 3, verbose=False)
        ends.append(
            [(individual, individual.values, individual.fitness.wvalues) for individual in start]
        )
    assert ends[0] == ends[1] == ends[2]


@both_shops
def test_a_map_that_pickles_as_a_pool_does(shop):
    def pool_map(function, items):
        function, items = pickle.loads(pickle.dumps((function, items)))
        return pickle.loads(pickle.dumps([function(item) for item in items]))

    pooled = sifsga.make_toolbox(shop)
    pooled.register("map", pool_map)
    population = simple(pooled)
    reseed()
    assert population == simple(sifsga.make_toolbox(shop))


def test_cma_es():
    class Bowl(sifsga.Problem):
        objectives, size, bounds = ("height",), 3, (-99, 99)

        def evaluate(self, population):
            return np.square(population).sum(axis=1, keepdims=True)

    toolbox, strategy = sifsga.make_toolbox(Bowl()), cma.Strategy([5.0] * 3, sigma=1)
    toolbox.register("generate", strategy.generate, type(toolbox.individual()))
    toolbox.register("update", strategy.update)
    population, _ = algorithms.eaGenerateUpdate(toolbox, 40, verbose=False)
    assert population[0].fitness.values[0] < 0.1


@pytest.mark.parametrize(
    ("entry", "operator", "advice"),
    [
        ("select", tools.selRoulette, "Use selTournament"),
        ("select", tools.selStochasticUniversalSampling, "Use selTournament"),
        ("select", tools.selTournamentDCD, "selNSGA2"),
        ("mate", tools.cxTwoPoint, "cxOrdered"),
        ("mate", lambda a, b: tools.cxBlend(a, b, 0.5), "cxOrdered"),
    ],
)
def test_what_cannot_work_says_what_to_write(entry, operator, advice):
    toolbox = sifsga.make_toolbox(FOUR)
    toolbox.register(entry, operator)
    with pytest.raises(sifsga.InputError, match=advice):
        simple(toolbox)


@pytest.mark.parametrize("algorithm", [sifsga.sifs_ga, sifsga.nsga2, sifsga.dabc])
@pytest.mark.parametrize("select", [tools.selTournamentDCD, tools.selNSGA3])
def test_our_algorithms_refuse_a_selection_for_several_objectives(algorithm, select):
    toolbox = sifsga.make_toolbox(FOUR)
    toolbox.register("select", select)
    with pytest.raises(sifsga.InputError, match="Register selTournament"):
        algorithm(FOUR, seed=1, settings=SHORT, toolbox=toolbox)


def by_hand(shop, number):
    """A loop as release 1.0.0 had it written."""
    with sifsga.Run(shop, 1, sifsga.Settings(generations=12)) as run:
        population = run.random_generation()
        while not run.finished:
            for individual in population:
                individual.fitness.values = (number(individual.values),)
            population = run.evaluate(
                algorithms.varAnd(run.toolbox.select(population, 20), run.toolbox, 0.7, 0.3)
            )
    return population


def by_evaluate(shop, number):
    toolbox = sifsga.make_toolbox(shop)
    toolbox.register("evaluate", lambda order: (number(shop.evaluate([order])[0]),))
    return simple(toolbox)


@both_shops
@pytest.mark.parametrize("loop", [by_hand, by_evaluate])
@pytest.mark.parametrize(
    "score", [lambda v: -v[0], lambda v: 1 / v[0], lambda v: 10**6 - 99 * v[0] - v[-1] / 99]
)
def test_a_score_is_still_maximised(shop, loop, score):
    assert gain(loop(shop, score)) > 0.05


@both_shops
@pytest.mark.parametrize("loop", [by_hand, by_evaluate])
@pytest.mark.parametrize("cost", [lambda v: v[0], lambda v: 2 * sum(v), lambda v: np.log(v[0])])
def test_a_cost_in_the_place_of_a_score_is_refused(shop, loop, cost):
    with pytest.raises(sifsga.InputError, match="To minimise"):
        loop(shop, cost)


@both_shops
def test_an_evaluate_of_unknown_direction_is_refused_until_it_is_stated(shop):
    toolbox = sifsga.make_toolbox(shop)
    toolbox.register("evaluate", lambda order: (order.index(0),))
    with pytest.raises(sifsga.InputError, match="not clear"):
        simple(toolbox)
    for weight, place in ((-1.0, 0), (1.0, 11)):
        toolbox.register(
            "individual",
            tools.initIterate,
            created((weight,)),
            lambda: random.sample(range(12), 12),
        )
        assert tools.selBest(simple(toolbox), 1)[0].index(0) == place


@pytest.mark.parametrize("only_invalid", [False, True])
@pytest.mark.parametrize("before", [False, True])
def test_a_score_rules_whenever_the_loop_sets_it(before, only_invalid):
    def score(population):
        for individual in population:
            if not (only_invalid and individual.fitness.valid):
                individual.fitness.values = (-FOUR.evaluate([individual])[0, 3],)
        return population

    with sifsga.Run(FOUR, 1, sifsga.Settings(generations=12)) as run:
        population = run.toolbox.population(20)
        while not run.finished:
            scored = run.evaluate(score(population)) if before else score(run.evaluate(population))
            population = algorithms.varAnd(run.toolbox.select(scored, 20), run.toolbox, 0.7, 0.3)
    assert population == scored_by_deap(13)


def scored_by_deap(generations):
    """The same loop with DEAP's own fitness."""
    toolbox, order = sifsga.make_toolbox(FOUR), created((1.0,))
    reseed()
    population = [*map(order, toolbox.population(20))]
    for _ in range(generations):
        for individual in population:
            individual.fitness.values = (-FOUR.evaluate([individual])[0, 3],)
        population = algorithms.varAnd(toolbox.select(population, 20), toolbox, 0.7, 0.3)
    return population


def test_a_cost_is_refused_on_a_seeded_population_too():
    toolbox = sifsga.make_toolbox(ONE)
    toolbox.register(
        "individual",
        tools.initIterate,
        type(toolbox.individual()),
        lambda: random.sample(range(12), 12),
    )
    toolbox.register("evaluate", lambda order: tuple(ONE.evaluate([order])[0]))
    with pytest.raises(sifsga.InputError, match="To minimise"):
        simple(toolbox)


def test_an_evaluate_of_ones_own_may_not_negate_the_objectives():
    toolbox = sifsga.make_toolbox(FOUR)
    toolbox.register("evaluate", lambda order: tuple(-FOUR.evaluate([order])[0]))
    with pytest.raises(sifsga.InputError, match="negates an objective"):
        simple(toolbox)
    toolbox.register("evaluate", lambda order: tuple(FOUR.evaluate([order])[0]))
    assert gain(simple(toolbox)) > 0.05


def test_an_evaluate_of_ones_own_may_decode_other_genes():
    toolbox = sifsga.make_toolbox(ONE)
    toolbox.register("individual", tools.initRepeat, type(toolbox.individual()), random.random, 12)
    toolbox.register("mate", tools.cxTwoPoint)
    toolbox.register("evaluate", lambda keys: (-ONE.evaluate([np.argsort(keys)])[0, 0],))
    assert gain(map(np.argsort, simple(toolbox))) > 0.05


def test_leaving_the_bounds_is_pointed_out():
    toolbox = sifsga.make_toolbox(sifsga.MaF(1))
    (mutant,) = tools.mutGaussian(toolbox.individual(), mu=0, sigma=1, indpb=1)
    with pytest.warns(sifsga.InputWarning, match="clip each gene"):
        toolbox.evaluate(mutant)


def test_scores_and_objectives_are_never_compared():
    with sifsga.Run(ONE, 1) as run:
        population = run.random_generation()
    population[0].fitness.values = (0.5,)
    with pytest.raises(sifsga.InputError, match="in one way"):
        tools.selBest(population, 1)


def test_seeded_runs_repeat_in_threads():
    def front(seed):
        return sifsga.nsga3(
            FOUR, seed=seed, settings=sifsga.Settings(generations=20, reference_runs=1)
        ).front

    before = random.getstate()
    with ThreadPoolExecutor(3) as threads:
        together = list(threads.map(front, range(4)))
    assert random.getstate() == before
    assert together == [front(seed) for seed in range(4)]


def test_a_run_may_wait_for_a_run_in_another_thread(monkeypatch):
    monkeypatch.setattr("sifsga.support.turns.PATIENCE", 0.05)
    with sifsga.Run(FOUR, 1) as run, ThreadPoolExecutor(1) as thread:
        inner = thread.submit(sifsga.nsga2, FOUR, seed=2, settings=SHORT).result(timeout=60)
        population = run.random_generation()
    with sifsga.Run(FOUR, 1) as run:
        assert population == run.random_generation()
    assert inner.front == sifsga.nsga2(FOUR, seed=2, settings=SHORT).front
