"""The elitist options, watched through the toolbox's `select` and `evaluate`."""

import numpy as np
import pytest

import sifsga
import twin

SHOP = sifsga.random_shop(12, 4, seed=1)
SETTINGS = sifsga.Settings(population=10, generations=15, archive_size=100, reference_runs=1)
REFERENCE = sifsga.Reference((600, 100, 600, 400), (1100, 900, 2500, 6000))
OPTIONS = [
    (sifsga.sifs_ga, {"breed_archive": True}),
    (sifsga.sifs_ga, {"best_survive": True}),
    (sifsga.sifs_ga, {"breed_archive": True, "best_survive": True, "elitism": True}),
    (sifsga.rw_ga, {"elites": 3}),
]


def score(genes):
    return tuple(twin.score(SHOP, genes, SHOP.objectives))


def similarity(genes):
    return sifsga.ifs.similarity(score(genes), REFERENCE)[0]


def watched(algorithm, **options):
    """For each generation, the pool that parents came from, and all evaluated by then."""
    toolbox, evaluated, pools = sifsga.make_toolbox(SHOP), [], {}
    stock = toolbox.select

    def evaluate(genes):
        evaluated.append(tuple(genes))
        return score(genes)

    def select(pool, count):
        pools[len(evaluated)] = [tuple(genes) for genes in pool]
        if algorithm is sifsga.sifs_ga:
            assert similarity(max(pool, key=lambda one: one.fitness)) == pytest.approx(
                max(map(similarity, pool))
            )
        return stock(pool, count)

    toolbox.register("evaluate", evaluate)
    toolbox.register("select", select)
    algorithm(SHOP, seed=1, settings=SETTINGS, toolbox=toolbox, reference=REFERENCE, **options)
    assert len(pools) == SETTINGS.generations
    return [(pool, evaluated[:count]) for count, pool in pools.items()]


def front(sequences):
    points = {score(genes) for genes in sequences}
    return {p for p in points if not any(q != p and all(np.less_equal(q, p)) for q in points)}


@pytest.mark.parametrize("algorithm", [sifsga.sifs_ga, sifsga.rw_ga])
def test_by_default_only_the_offspring_breed(algorithm):
    assert all(pool == evaluated[-10:] for pool, evaluated in watched(algorithm))


def test_the_archive_joins_the_tournaments():
    for pool, evaluated in watched(sifsga.sifs_ga, breed_archive=True):
        assert pool[:10] == evaluated[-10:]
        assert sorted(map(score, pool[10:])) == sorted(front(evaluated))


def test_the_most_similar_distinct_individuals_survive():
    for pool, evaluated in watched(sifsga.sifs_ga, best_survive=True):
        assert len(set(pool)) == 10
        assert sorted(map(similarity, pool)) == sorted(map(similarity, set(evaluated)))[-10:]


def test_three_elites_take_the_places_of_offspring():
    returned = 0
    for pool, evaluated in watched(sifsga.rw_ga, elites=3)[1:]:
        assert len(pool) == 10 and set(pool[:7]) <= set(evaluated[-10:])
        assert len(set(pool[7:])) == 3 and set(map(score, pool[7:])) <= front(evaluated)
        returned += len(set(pool) - set(evaluated[-10:]))
    assert returned


@pytest.mark.parametrize(("algorithm", "options"), OPTIONS)
@pytest.mark.parametrize("problem", [SHOP, twin.any_shop(1, 3), twin.any_shop(2, 3), sifsga.MaF(1)])
def test_they_repeat_and_keep_to_a_budget_that_ends_mid_generation(algorithm, options, problem):
    settings = sifsga.Settings(evaluations=61, reference_runs=1)
    first, again = (algorithm(problem, seed=1, settings=settings, **options) for _ in range(2))
    assert np.array_equal(first.values, again.values)
    assert np.allclose(problem.evaluate(first.variables), first.values)
    assert first.evaluations == (61 if problem.size > 1 else 20)


@pytest.mark.parametrize("elites", [-1, 1.5, True, 20])
def test_a_bad_number_of_elites_is_named(elites):
    with pytest.raises(sifsga.InputError, match="elites"):
        sifsga.rw_ga(SHOP, elites=elites)
