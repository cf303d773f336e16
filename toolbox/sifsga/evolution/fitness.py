"""A fitness that holds either the objectives, which are minimised, or one score, which is not.

DEAP's algorithms and multi-objective tools need the first, and mating by similarity or by rank
needs the second. What is assigned to `values` decides which it holds; docs/deap.md has the rule.
"""

import sys
from collections.abc import Callable, Sequence
from operator import neg
from typing import Any

import numpy as np
from deap import base

from sifsga.evolution.direction import Direction
from sifsga.evolution.evaluation import ObjectiveRows, Objectives, set_values
from sifsga.support.errors import InputError

DEAP_PENALTIES = "deap.tools.constraint"
_PROPORTIONAL = ("selRoulette", "selStochasticUniversalSampling")


class Negated(tuple[float, ...]):
    """The `wvalues` of a fitness that holds objectives."""

    __slots__ = ()


class ByHand(tuple[float, ...]):
    """The `wvalues` of a fitness that holds a score of the user's own."""

    __slots__ = ()


class Penalty(tuple[float, ...]):
    """What one of DEAP's penalties returns in place of the objectives."""

    __slots__ = ()


class _NoCrowding(InputError, AttributeError):
    """Also an AttributeError, so that `hasattr` works."""


class _CrowdingNotAssigned:
    def __get__(self, fitness: object, owner: type) -> float:
        raise _NoCrowding(
            "selTournamentDCD needs crowding distances. In a loop of your own, call "
            "`population = tools.selNSGA2(population, len(population))` before it; or register "
            "selNSGA2 as `select` and use eaMuPlusLambda; or call sifsga.nsga2."
        )


class Fitness(base.Fitness):
    """DEAP's fitness, with `weights` that follow from what it holds."""

    wvalues: tuple[float, ...] = ()
    crowding_dist = _CrowdingNotAssigned()
    direction = Direction(0)
    owner: Callable[[], Any] | None = None
    """A weak reference to the individual."""
    penalised = False
    """Whether the next values come from one of DEAP's penalties, which returns a plain tuple."""
    offered: tuple[float, ...] | None = None
    """The `wvalues` that `Run.evaluate` gave this very individual. A clone has none."""

    @property
    def valid(self) -> bool:
        """False after `Run.evaluate`, for loops that score only the invalid individuals."""
        return bool(self.wvalues) and self.wvalues is not self.offered

    @property
    def weights(self) -> tuple[float, ...]:
        if self.wvalues and type(self.wvalues) is not Negated:
            count = 0
        else:
            count = len(self.wvalues) or self.direction.objectives
        # DEAP has no hook for its penalties, which take their length and sign from here.
        caller = sys._getframe(1).f_globals.get("__name__")
        if caller == DEAP_PENALTIES:
            self.penalised = self.direction.evaluates_objectives()
            count = self.direction.objectives if self.penalised else 0
        return (-1.0,) * count or (1.0,)

    @property
    def values(self) -> tuple[float, ...]:
        if type(self.wvalues) is not Negated:
            return self.wvalues
        # These two ignore the weights, and would favour the worst.
        caller = sys._getframe(1).f_code.co_qualname
        if caller.startswith(_PROPORTIONAL):
            raise InputError(
                f"{caller.partition('.')[0]} favours large values, and the objectives are "
                "minimised. Use selTournament, or first give each individual a score with "
                "`toolbox.assign_fitness(population, reference)`."
            )
        return Objectives(map(neg, self.wvalues))

    @values.setter
    def values(self, values: Sequence[float]) -> None:
        individual = self.owner() if self.owner else None
        if type(values) is Penalty:
            self.penalised = self.direction.evaluates_objectives()
            if not self.penalised:  # a pool's worker could not know that `evaluate` gives scores
                values = self.direction.evaluate(individual)
        numbers = self._checked(values)
        if len(numbers) > 1 or self.penalised or isinstance(values, Objectives | ObjectiveRows):
            if len(numbers) > 1 and not self.penalised:
                self.direction.check_objectives(numbers, individual)
            self.wvalues = Negated(map(neg, numbers))
            self.penalised = False
            if individual is not None and len(numbers) == self.direction.objectives:
                set_values(individual, Objectives(numbers))
        else:
            self.direction.check_score(numbers[0], individual)
            self.wvalues = ByHand(numbers)

    @values.deleter
    def values(self) -> None:
        self.wvalues = ()

    def _checked(self, values: Sequence[float]) -> tuple[float, ...]:
        try:
            numbers = tuple([float(np.squeeze(value)) for value in values])
        except (TypeError, ValueError):
            numbers = ()
        count = self.direction.objectives
        if not numbers or (count and len(numbers) not in (1, count)):
            raise InputError(
                "A fitness takes all the objectives, as `toolbox.evaluate` gives them, or "
                f"`(score,)`, not {values!r}. For other objectives, use "
                "`shop.replace(objectives=[...])`."
            )
        return numbers

    def __gt__(self, other: base.Fitness) -> bool:
        mine, theirs = self.wvalues, other.wvalues
        if type(mine) is not type(theirs):
            self._check_comparable(other)
        return bool(mine > theirs)

    def __lt__(self, other: base.Fitness) -> bool:
        self._check_comparable(other)
        return bool(self.wvalues < other.wvalues)

    def __le__(self, other: base.Fitness) -> bool:
        return not self > other

    def dominates(self, other: base.Fitness, obj: slice = slice(None)) -> bool:
        self._check_comparable(other)
        return bool(super().dominates(other, obj))

    def _check_comparable(self, other: base.Fitness) -> None:
        mine, theirs = self.wvalues, other.wvalues
        is_mixed = (type(mine) is Negated) != (type(theirs) is Negated)
        if is_mixed and mine and theirs and isinstance(other, Fitness):
            raise InputError(
                "One individual's fitness holds objectives, which are minimised, and another's a "
                "score, of which more is better. Set them all in one way: to "
                "`toolbox.evaluate(individual)`, or to `(score,)`."
            )

    def __str__(self) -> str:
        return str(self.values)

    def __repr__(self) -> str:
        return f"Fitness({self})"

    def __deepcopy__(self, memo: object) -> "Fitness":
        copy = object.__new__(type(self))
        copy.wvalues = self.wvalues
        copy.direction = self.direction
        return copy

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "owner"}
