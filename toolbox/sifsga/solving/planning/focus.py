"""Direct the job-shop search to the part of the front from which the planner's rule will choose."""

from itertools import count

from sifsga.results.ranking import reference_of
from sifsga.search.job.goals import Goal
from sifsga.solving.planning.recommendation import Rule
from sifsga.support.arrays import FloatArray

PUNCTUAL_SHARE = 0.6
FOCUSED_SHARE = 0.9


class RuleFocus:
    """A `Focus` that works through the steps of a rule, and leaves the end for other trade-offs.

    `worst` holds each objective's worst value among random solutions.
    """

    def __init__(self, rule: Rule, worst: FloatArray) -> None:
        self._rule = rule
        self._worst = worst
        self._turns = count()

    def __call__(self, values: FloatArray, progress: float) -> Goal | None:
        rule = self._rule
        if progress >= FOCUSED_SHARE:
            return None
        best = values[rule.most_punctual(values, reference_of(values, self._worst))]
        limits = rule.limits(best)
        turn = next(self._turns)
        if best[rule.punctuality].any() and progress < PUNCTUAL_SHARE:
            until = min(progress + max(progress, 0.02), PUNCTUAL_SHARE)
            objectives = rule.punctuality[-1:] if turn % 2 else rule.punctuality
            return Goal(tuple(objectives), rule.caps, until)
        until = min(progress + 0.15, FOCUSED_SHARE)
        for column in rule.moved:
            fewest = values[rule.recommended(values, reference_of(values, self._worst)), column]
            if fewest > values[:, column].min() and progress < 0.85:
                return Goal((column,), limits, until)
            limits[column] = fewest
        return Goal(tuple(rule.others), limits, until)
