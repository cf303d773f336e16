"""Check that a fitness points the right way: one number is a score, and several are costs."""

import math
from collections.abc import Sequence
from contextlib import suppress
from operator import le
from typing import Any

from deap import base

from sifsga.evolution.evaluation import Evaluation, has_stale_values
from sifsga.support.errors import InputError

ENOUGH_PAIRS = 30
"""So many pairs of individuals, one dominating the other, settle which way the numbers point."""
MOST_WATCHED = 100

_SAY_WHICH = (
    "To minimise, make the cost the problem's objective, as in `shop.replace(objectives=[cost])`, "
    "and assign what the stock `toolbox.evaluate` returns. Or state the direction with individuals "
    "from `deap.creator`, whose fitness has `weights=(-1.0,)` or `(1.0,)`."
)
_IS_A_SCORE = "but a single number set by hand is a score, of which more is better."


class Direction:
    """Watches the fitnesses that a user assigns to the individuals of one toolbox.

    `objectives` is their number, or 0 if that is not known.
    """

    def __init__(
        self,
        objectives: int,
        toolbox: base.Toolbox | None = None,
        evaluation: Evaluation | None = None,
    ) -> None:
        self.objectives = objectives
        self._toolbox = toolbox
        self._evaluation = evaluation
        self._watched: dict[tuple[float, ...], float] = {}
        self._as_score = self._as_cost = 0
        self._settled = self._signs_checked = False

    def __reduce__(self) -> tuple[Any, ...]:
        # A checkpoint holds individuals, and not their problem.
        return Direction, (self.objectives,)

    @property
    def has_problem(self) -> bool:
        return self._evaluation is not None

    def evaluates_objectives(self) -> bool:
        """Whether `evaluate` gives objectives, as far as is known. A user's may give a score."""
        return not self._watched or self._signs_checked or self._is_stock()

    def evaluate(self, individual: Any) -> Any:
        """What the toolbox's `evaluate` gives."""
        assert self._toolbox is not None
        return self._toolbox.evaluate(individual)

    def check_objectives(self, numbers: Sequence[float], individual: Any) -> None:
        """Refuse negated objectives, going by the first numbers that a user's `evaluate` gives."""
        if self._signs_checked or individual is None or not self.has_problem or self._is_stock():
            return
        values = self._objectives_of(individual)
        pairs = zip(numbers, values, strict=False)
        if any(value and math.isclose(number, -value) for number, value in pairs):
            raise InputError(
                "Your `evaluate` negates an objective, but a fitness of several numbers is "
                "minimised. Return the objectives as they are, or state the direction by the "
                "`weights` of individuals from `deap.creator`."
            )
        self._signs_checked = True

    def check_score(self, score: float, individual: Any) -> None:
        """Refuse what may be a cost, by comparing the first scores with their objectives."""
        if self._settled or individual is None or not self.has_problem:
            return
        known = () if has_stale_values(individual) else tuple(individual.values)
        values = known or self._objectives_of(individual)
        if not values:
            return
        # Only the first is compared, as a later score may equal an objective by chance.
        first = bool(score) and not any(self._watched.values())
        if first and any(math.isclose(score, value) for value in values):
            raise InputError(
                f"The fitness ({score:g},) is an objective, and so minimised, "
                f"{_IS_A_SCORE} {_SAY_WHICH}"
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
        """Empty for genes that only the user's own `evaluate` can decode."""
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
        return Evaluation.within(getattr(self._toolbox, "evaluate", None)) is not None


def _dominance(first: Sequence[float], second: Sequence[float]) -> int:
    """1 if the first is nowhere worse, -1 if the second is, and else 0."""
    return all(map(le, first, second)) - all(map(le, second, first))
