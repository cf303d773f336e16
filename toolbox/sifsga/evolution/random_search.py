"""Random search: the floor that any algorithm must clear."""

from deap import base

from sifsga.evolution.run import Run
from sifsga.evolution.settings import Settings
from sifsga.ifs import Reference
from sifsga.problems.problem import Problem
from sifsga.results.result import Result


def random_search(
    problem: Problem,
    *,
    seed: int | None = None,
    settings: Settings | None = None,
    toolbox: base.Toolbox | None = None,
    reference: Reference | None = None,
) -> Result:
    """Spend the budget on random individuals. A `reference` only ranks the result."""
    with Run(problem, seed, settings, toolbox) as run:
        while not run.finished:
            run.random_generation()
    return run.result("Random search", reference)
