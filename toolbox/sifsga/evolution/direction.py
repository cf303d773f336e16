"""The checks that a fitness points the way that we take it to: one number is a score, and several are costs."""

import inspect
import math
from collections.abc import Sequence
from contextlib import suppress
from operator import le
from typing import Any

from deap import base

from sifsga.evolution.evaluation import Evaluation
from sifsga.support.errors import InputError

ENOUGH_PAIRS = 30
"""So many pairs of individuals, of which one dominates the other, settle which way the numbers point."""
MOST_WATCHED = 100

_SAY_WHICH = (
    "To minimise, make the cost the problem's objective, as in `shop.replace(objectives=[cost])`, and assign what the "
    "stock `toolbox.evaluate` returns. Or state the direction with individuals from `deap.creator`, whose fitness has "
    "`weights=(-1.0,)` or `(1.0,)`."
)
_IS_A_SCORE = "but a single number set by hand is a score, of which more is better."


class Direction:
    """What the individuals of one toolbox share. A count of 0 `objectives` means that it is not known."""

    def __init__(
        self,
        objectives: int,
        toolbox: base.Toolbox | None = None,
        evaluation: Evaluation | None = None,
    ) -> None:
        self.objectives, self._toolbox, self._evaluation = objectives, toolbox, evaluation
        self._watched: dict[tuple[float, ...], float] = {}
        self._as_score = self._as_cost = 0
        self._settled = self._signs_checked = False

    def __reduce__(self) -> tuple[Any, ...]:
        return Direction, (
            self.objectives,
        )  # a checkpoint holds individuals, and not their problem

    @property
    def has_problem(self) -> bool:
        return self._evaluation is not None

    def of_objectives(self) -> bool:
        """Whether `evaluate` gives objectives, as far as is known: a user's own may give a score."""
        return not self._watched or self._is_stock()

    def check_objectives(self, numbers: Sequence[float], individual: Any) -> None:
        """Refuse the objectives negated, by the first numbers that a user's own `evaluate` gives."""
        if self._signs_checked or individual is None or not self.has_problem or self._is_stock():
            return
        values = self._objectives_of(individual)
        if any(
            value and math.isclose(number, -value)
            for number, value in zip(numbers, values, strict=False)
        ):
            raise InputError(
                "Your `evaluate` negates an objective, but a fitness of several numbers is minimised. Return the "
                "objectives as they are, or state the direction by the `weights` of individuals from `deap.creator`."
            )
        self._signs_checked = True

    def check_score(self, score: float, individual: Any) -> None:
        """Refuse what may be a cost, by holding the first numbers against their individuals' objectives."""
        if self._settled or individual is None or not self.has_problem:
            return
        values = tuple(individual.values) or self._objectives_of(individual)
        if not values:
            return
        first = bool(score) and not any(
            self._watched.values()
        )  # a later number may equal an objective by chance
        if first and any(math.isclose(score, value) for value in values):
            raise InputError(
                f"The fitness ({score:g},) is an objective, and so minimised, {_IS_A_SCORE} {_SAY_WHICH}"
            )
        self._watch(score, values)
        if self._as_cost >= ENOUGH_PAIRS and not self._as_score:
            raise InputError(
                f"The fitness grows with the objectives, as a cost does, {_IS_A_SCORE} {_SAY_WHICH}"
            )
        if self._as_cost and not individual.values and not self._is_stock():
            raise InputError(
                f"It is not clear whether your `evaluate` gives a cost or a score. {_SAY_WHICH}"
            )
        negated = first and -score in values
        self._settled = (
            negated or self._as_score >= ENOUGH_PAIRS or len(self._watched) >= MOST_WATCHED
        )

    def _objectives_of(self, individual: Any) -> tuple[float, ...]:
        """None, for genes that only the user's own `evaluate` can decode."""
        with suppress(InputError):
            return self._evaluation.evaluate(individual) if self._evaluation else ()
        return ()

    def _watch(self, score: float, values: tuple[float, ...]) -> None:
        if values in self._watched:
            return
        for other_values, other_score in self._watched.items():
            lead = _dominance(values, other_values) * (score - other_score)
            self._as_score += lead > 0
            self._as_cost += lead < 0
        self._watched[values] = score

    def _is_stock(self) -> bool:
        """Whether `evaluate` is ours, decorated or not."""
        function = getattr(getattr(self._toolbox, "evaluate", None), "func", None)
        return function is not None and Evaluation.behind(inspect.unwrap(function)) is not None


def _dominance(first: Sequence[float], second: Sequence[float]) -> int:
    """1 if the first is nowhere worse, -1 if the second is, and else 0."""
    return all(map(le, first, second)) - all(map(le, second, first))
