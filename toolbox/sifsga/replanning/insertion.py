"""Find the position in a flow shop's sequence at which a job is finished earliest."""

import numpy as np

from sifsga.problems.remaining.problem import RemainingProblem
from sifsga.problems.schedule import Schedule
from sifsga.problems.timetable import as_schedule
from sifsga.support.arrays import IntArray


def best_insertion(
    problem: RemainingProblem, sequence: IntArray, job: int, effort: int
) -> Schedule:
    """The schedule of `sequence` with a free job moved to where that job ends first.

    Of equally good positions it takes the last, which disturbs the fewest other jobs. About
    `effort` operations are timed. If that is too few to try each position, it favours early ones.
    """
    order = problem.order(sequence)
    [index] = problem.order(np.array([job]))
    others = order[order != index]
    tries = max(2, effort // (problem.ticks.times.size + 5000))
    positions = np.arange(len(order))
    if tries < len(order):
        positions = np.unique(np.geomspace(1, len(order), tries).astype(int)) - 1
    candidates = (np.insert(others, position, index) for position in positions[::-1])
    best = min(candidates, key=lambda candidate: problem.completions(candidate)[index])
    return as_schedule(problem.timetable(problem.sequence(best)))
