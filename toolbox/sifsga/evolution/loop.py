"""The generation loop of every genetic algorithm here."""

from collections.abc import Callable

from deap.algorithms import varAnd

from sifsga.evolution.checks import check_selection
from sifsga.evolution.individual import Population
from sifsga.evolution.run import Run

Survival = Callable[[Population, Population], Population]
"""Makes the next population, with its mating fitness, from the parents and the offspring."""


def evolve(
    run: Run,
    survive: Survival,
    *,
    select: Callable[[Population, int], Population] | None = None,
    patience: int | None = None,
) -> None:
    """Select, cross, mutate, evaluate and replace, until the budget or the `patience` runs out."""
    toolbox, settings = run.toolbox, run.settings
    check_selection(toolbox)
    select = select or toolbox.select
    population = survive([], run.random_generation())
    unchanged = 0
    while not run.finished and unchanged != patience:
        parents = select(population, settings.population)
        offspring = run.evaluate(varAnd(parents, toolbox, settings.crossover, settings.mutation))
        if not offspring:
            raise RuntimeError("The registered `select` returned no parents.")
        before = _best_fitness(population) if patience else None
        population = survive(population, offspring)
        unchanged = unchanged + 1 if patience and _best_fitness(population) == before else 0


def _best_fitness(population: Population) -> float:
    return max(individual.fitness.values[0] for individual in population)
