"""The reference solution, found by single-objective runs."""

import random

import numpy as np
from deap import base

from sifsga.evolution.checks import check_problem
from sifsga.evolution.individual import Population, set_fitness_by_cost, values_of
from sifsga.evolution.loop import evolve
from sifsga.evolution.run import Run
from sifsga.evolution.settings import Settings
from sifsga.ifs import Reference
from sifsga.problems.problem import Problem
from sifsga.support.arrays import FloatArray
from sifsga.support.seeds import given_or_new_seed


def find_reference(
    problem: Problem,
    *,
    seed: int | None = None,
    settings: Settings | None = None,
    toolbox: base.Toolbox | None = None,
) -> Reference:
    """Find the paper's reference solution by single-objective runs of its genetic algorithm.

    Args:
        problem: What is optimised.
        seed: A whole number from 0. By default a random one.
        settings: The population, the budget and the probabilities. By default the paper's.
        toolbox: The operators, made for this problem. By default `make_toolbox(problem)`.

    Returns:
        For each objective, the mean best value of `settings.reference_runs` runs, and the worst
        value in their first generations.

    Raises:
        InputError: If an argument or a registered operator cannot be used.
    """
    check_problem(problem)
    settings = settings or Settings()
    # The word keeps these seeds apart from that of the run that uses the reference.
    seeds = random.Random(f"reference {given_or_new_seed(seed)}")
    best = []
    upper = []
    evaluations = 0
    for objective in range(len(problem.objectives)):
        runs = [
            _RunWithoutArchive(problem, seeds.getrandbits(32), settings, toolbox)
            for _ in range(settings.reference_runs)
        ]
        for run in runs:
            _minimise(run, objective)
        best.append(float(np.mean([run._best[objective] for run in runs])))
        upper.append(max(run._first_worst[objective] for run in runs))
        evaluations += sum(run.evaluations for run in runs)
    return Reference(tuple(best), tuple(upper), evaluations)


def reference_for(run: Run, given: Reference | None) -> Reference:
    """The given reference, or one found with the run's own settings and operators."""
    return given or find_reference(
        run.problem, seed=run.seed, settings=run.settings, toolbox=run.toolbox
    )


class _RunWithoutArchive(Run):
    """An archive would cost a sixth of the time, and only the extreme values are wanted."""

    def _update_archive(self, individuals: Population, values: FloatArray) -> None:
        pass


def _minimise(run: Run, objective: int) -> None:
    def survive(parents: Population, offspring: Population) -> Population:
        set_fitness_by_cost(offspring, values_of(offspring)[:, objective])
        return offspring

    with run:
        evolve(run, survive)
