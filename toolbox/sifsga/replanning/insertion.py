"""Find the place in a solution at which a job is finished earliest."""

import numpy as np

from sifsga.problems.jobshop.encoding import decode, encode
from sifsga.problems.jobshop.remaining import RemainingJobShop
from sifsga.problems.jobshop.reordering import put_first
from sifsga.problems.remaining.problem import RemainingProblem
from sifsga.problems.schedule import Schedule
from sifsga.problems.timetable import as_schedule


def best_insertion(
    problem: RemainingProblem | RemainingJobShop, schedule: Schedule, job: int, effort: int
) -> Schedule:
    """A replan's schedule with a free job moved to where that job ends first.

    Of equally good positions it takes the last, which disturbs the fewest other jobs. About
    `effort` operations are timed. If that is too few to try each position, it favours early ones.
    """
    if isinstance(problem, RemainingJobShop):
        ticks = problem.ticks
        order = problem.solution_in(schedule)
        solution = put_first(ticks, [job], *decode(ticks, order), effort // (problem.size + 5000))
        return problem.schedule_of(encode(ticks, *solution))
    order = problem.order(schedule.order)
    [index] = problem.order(np.array([job]))
    others = order[order != index]
    tries = max(2, effort // (problem.ticks.times.size + 5000))
    positions = np.arange(len(order))
    if tries < len(order):
        positions = np.unique(np.geomspace(1, len(order), tries).astype(int)) - 1
    candidates = (np.insert(others, position, index) for position in positions[::-1])
    best = min(candidates, key=lambda candidate: problem.completions(candidate)[index])
    return as_schedule(problem.timetable(problem.sequence(best)))
