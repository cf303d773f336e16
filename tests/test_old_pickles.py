"""A researcher's checkpoints, as each release pickled them in `tests/stored/`, still open."""

import pickle
import random
from pathlib import Path

import numpy as np
import pytest
from deap import algorithms

import sifsga

SHOP = sifsga.random_shop(8, 3, seed=1)
SHORT = sifsga.Settings(generations=3)


def checkpoint(release):
    return pickle.loads(
        (Path(__file__).parent / "stored" / f"checkpoint-{release}.pickle").read_bytes()
    )


@pytest.mark.parametrize("release", ["1.0.0", "1.1.0"])
def test_the_shop_and_the_result_are_those_that_a_run_gives_today(release):
    stored = checkpoint(release)
    today = sifsga.sifs_ga(SHOP, seed=1, settings=stored["settings"], reference=stored["reference"])
    assert stored["shop"] == SHOP and stored["shop"].replace(batch_size=2).batch_size == 2
    assert stored["result"].front == today.front
    assert stored["result"].schedule().to_frame().equals(today.schedule().to_frame())
    assert stored["maf"].evaluate(np.full((1, 13), 0.5)).tolist() == [[0.875, 0.875, 0.75, 0.5]]
    assert len(stored["runs"].to_frame()) == 2


@pytest.mark.parametrize("release", ["1.0.0", "1.1.0"])
def test_a_population_goes_on_evolving(release):
    stored = checkpoint(release)
    population = stored["population"]
    assert [list(each.values) for each in population] == SHOP.evaluate(population).tolist()
    random.seed(1)
    toolbox = stored.get("toolbox") or sifsga.make_toolbox(stored["shop"])
    hall = stored.get("hall_of_fame")
    population, _ = algorithms.eaSimple(
        population, toolbox, 0.9, 0.5, 3, halloffame=hall, verbose=False
    )
    for individual in [*population, *(hall or ())]:
        assert list(individual.fitness.values) == SHOP.evaluate([individual])[0].tolist()


def test_scores_keep_their_values():
    stored = checkpoint("1.1.0")
    expected = sifsga.ifs.similarity(SHOP.evaluate(stored["scored"]), stored["reference"])
    assert [each.fitness.values[0] for each in stored["scored"]] == expected.tolist()
    assert [each.fitness.values[0] for each in stored["by_hand"]] == [0, 0.1, 0.2, 0.3, 0.4, 0.5]


@pytest.mark.parametrize("name", ["replan", "blocking replan", "no-idle replan"])
def test_a_replan_keeps_its_times_and_can_be_replanned(name):
    result = checkpoint("1.1.0")[name]
    assert [result.schedule(row).makespan for row in range(len(result.values))] == result.values[
        :, 0
    ].tolist()
    again = sifsga.solve(
        result.problem, previous=result, algorithm="random_search", evaluations=5, seed=1
    )
    assert again.schedule().now == result.schedule().now > 0
