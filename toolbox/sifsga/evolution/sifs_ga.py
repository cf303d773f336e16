"""SIFS_GA (Xu and Zhu 2019): similarity to a reference solution as the fitness."""

from operator import attrgetter

from deap import base

from sifsga.evolution.individual import Population
from sifsga.evolution.loop import evolve
from sifsga.evolution.reference import reference_for
from sifsga.evolution.run import Run
from sifsga.evolution.settings import Settings
from sifsga.ifs import Reference
from sifsga.problems.problem import Problem
from sifsga.results.result import Result
from sifsga.support.errors import check_whole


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
) -> Result:
    """Run the paper's algorithm. Without a `reference` it first finds one, outside the run's budget.

    `elitism` keeps the fittest parent in place of the least fit offspring. `monotone` stops penalising a
    value better than the reference. `patience` ends the run once the best fitness has stood still for
    that many generations.
    """
    if patience is not None:
        check_whole("patience", patience)
    options, fitness = {"monotone": True} if monotone else {}, attrgetter("fitness")

    def survive(parents: Population, offspring: Population) -> Population:
        run.toolbox.assign_fitness(offspring, reference, **options)
        if elitism and parents:
            return [max(parents, key=fitness), *sorted(offspring, key=fitness)[1:]]
        return offspring

    with Run(problem, seed, settings, toolbox) as run:
        reference = reference_for(run, reference)
        evolve(run, survive, patience=patience)
    return run.result("SIFS_GA", reference)
