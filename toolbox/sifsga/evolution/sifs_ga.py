"""SIFS_GA (Xu and Zhu 2019): similarity to a reference solution as the fitness."""

from operator import attrgetter

from deap import base

from sifsga.evolution.individual import Individual, Population
from sifsga.evolution.loop import evolve
from sifsga.evolution.reference import reference_for
from sifsga.evolution.run import Run
from sifsga.evolution.settings import Settings
from sifsga.ifs import Reference
from sifsga.problems.problem import Problem
from sifsga.results.result import Result
from sifsga.support.errors import check_whole

_fitness = attrgetter("fitness")


def sifs_ga(
    problem: Problem,
    *,
    seed: int | None = None,
    settings: Settings | None = None,
    toolbox: base.Toolbox | None = None,
    reference: Reference | None = None,
    elitism: bool = False,
    monotone: bool = False,
    patience: int | None = None,
    breed_archive: bool = False,
    best_survive: bool = False,
) -> Result:
    """Run SIFS_GA (Xu and Zhu 2019), whose fitness is the similarity to a reference solution.

    By default the offspring replace their parents, as the paper's steps read.

    Args:
        problem: What is optimised.
        seed: A whole number from 0. By default a random one, which the result reports.
        settings: The population, the budget and the probabilities. By default the paper's.
        toolbox: The operators, made for this problem. By default `make_toolbox(problem)`.
        reference: The reference solution. By default it is found first, outside the budget.
        elitism: Keep the fittest parent in place of the least fit offspring.
        monotone: Do not penalise a value that is better than the reference.
        patience: End the run once the best fitness has stood still for so many generations.
            By default the run spends its budget.
        breed_archive: Let the archive's members into the tournaments.
        best_survive: Make the next population of the most similar distinct parents and offspring.

    Returns:
        The archive, ranked by similarity to the reference solution.

    Raises:
        InputError: If an argument or a registered operator cannot be used.
    """
    if patience is not None:
        check_whole("patience", patience)
    options = {"monotone": True} if monotone else {}

    def archive() -> Population:
        return run.archive if breed_archive else []

    def select(population: Population, count: int) -> Population:
        return run.toolbox.select(population + archive(), count)

    def survive(parents: Population, offspring: Population) -> Population:
        run.toolbox.assign_fitness(offspring + archive(), reference, **options)
        if best_survive:
            return _fittest_distinct(parents + offspring, run.settings.population)
        if elitism and parents:
            return [max(parents, key=_fitness), *sorted(offspring, key=_fitness)[1:]]
        return offspring

    with Run(problem, seed, settings, toolbox) as run:
        reference = reference_for(run, reference)
        evolve(run, survive, select=select, patience=patience)
    return run.result("SIFS_GA", reference)


def _fittest_distinct(pool: Population, count: int) -> Population:
    """Copies of the same genes only fill the places that are left over."""
    distinct: dict[tuple[float, ...], Individual] = {}
    copies = []
    for individual in sorted(pool, key=_fitness, reverse=True):
        genes = tuple(individual)
        if genes in distinct:
            copies.append(individual)
        else:
            distinct[genes] = individual
    return [*distinct.values(), *copies][:count]
