"""A run's recipe changes with whatever could change the run."""

from functools import partial

import pytest
from deap import tools

import sifsga
from reproduction.recipes import recipes
from reproduction.variants import registering


def ordered(shop):
    toolbox = sifsga.make_toolbox(shop)
    toolbox.register("mate", tools.cxOrdered)
    return toolbox


def recipe(shop=None, algorithm=sifsga.nsga2, **options):
    shop = shop or sifsga.random_shop(8, 3, seed=1)
    return recipes(sifsga.Study({"P": shop}, {"A": algorithm}, 2, **options))["P", "A"]


@pytest.mark.parametrize(
    "change",
    [
        {"shop": sifsga.random_shop(8, 3, seed=2)},
        {"shop": sifsga.random_shop(8, 3, seed=1).replace(batch_size=2)},
        {"algorithm": sifsga.spea2},
        {"algorithm": partial(sifsga.nsga2, settings=sifsga.Settings(population=8))},
        {"algorithm": registering(sifsga.nsga2, "mutate", "swap")},
        {"settings": sifsga.Settings(mutation=0.2)},
        {"toolbox": ordered},
    ],
)
def test_an_edit_under_the_same_names_changes_the_recipe(change):
    assert recipe() == recipe() != recipe(**change)
