"""Results of job shops without a search: the plans that a search starts from, and random ones."""

import numpy as np

import sifsga
from sifsga.problems.jobshop.remaining import RemainingJobShop
from sifsga.reading.plans.read import read_plan
from sifsga.replanning.old_plan import OldPlan
from sifsga.replanning.resuming import first_jobs, resume


def planned(shop, seed=0, previous=None, now=None, first=None, recommended=2):
    """A result with four rows, which may dominate each other.

    Row 0 is carrying on or the file's order, row 1 is due-date order, and the others are random.
    With `first` there are only the first two.
    """
    pinned = first_jobs(shop, first)
    if previous is None:
        problem, replan = RemainingJobShop(shop, first=pinned), None
    else:
        is_result = isinstance(previous, sifsga.Result)
        old = OldPlan.of(previous) if is_result else read_plan(previous, shop)
        moved = "moved" if isinstance(shop, sifsga.FlowShop) else "moved_operations"
        shop = shop.replace(objectives=[*dict.fromkeys((*shop.objectives, moved))])
        problem, _, replan = resume(shop, old, now, pinned)
    solutions = np.vstack((problem.starts, problem.random_solutions(0 if first else 2, seed)))
    values = problem.evaluate(solutions)
    return sifsga.Result(
        problem=problem.shop,
        algorithm="solver",
        seed=seed,
        variables=np.array([problem.sequence(solution) for solution in solutions]),
        values=values,
        similarity=1.0 * (np.arange(len(values)) == recommended % len(values)),
        reference=sifsga.Reference(tuple(values.min(axis=0)), tuple(values.max(axis=0) + 1)),
        evaluations=len(values),
        seconds=0.0,
        replan=replan,
    )
