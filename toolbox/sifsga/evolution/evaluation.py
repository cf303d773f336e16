"""The stock `evaluate` and `map` of a toolbox."""

import inspect
import struct
import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from sifsga.problems.jobshop.problem import JobProblem
from sifsga.problems.problem import Problem
from sifsga.support.arrays import Array
from sifsga.support.errors import InputError, InputWarning

_KEEP_PERMUTATIONS = (
    "Check the registered operators: cxPartialyMatched, cxUniformPartialyMatched, cxOrdered, "
    "mutShuffleIndexes and mutInversion keep a permutation."
)
_KEEP_ROUTES = "A job shop's toolbox has pox, swap, insert and change_machine."
_KEEP_BOUNDS = (
    "An individual lies outside the problem's bounds, where its values may mean nothing and the "
    "stock `mate` and `mutate` fail. Decorate your operators so that they clip each gene, or "
    "`evaluate` with a penalty."
)


class Objectives(tuple[float, ...]):
    """Objective values. The type tells one objective from a score, and arithmetic loses it."""

    __slots__ = ()


class ObjectiveRows(np.ndarray):
    """The values of a single objective, for a population. Its rows have this type too."""

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if return_scalar else np.asarray(array)


class Evaluation:
    """The stock `evaluate` of one problem.

    It is a method, because `toolbox.decorate` would hand a registered argument to the decorator.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem

    @staticmethod
    def behind(function: object) -> "Evaluation | None":
        """The evaluation whose `evaluate` this is, registered or not."""
        owner = getattr(getattr(function, "func", function), "__self__", None)
        return owner if isinstance(owner, Evaluation) else None

    @staticmethod
    def within(function: Any) -> "Evaluation | None":
        """Like `behind`, but also through decorators."""
        return Evaluation.behind(inspect.unwrap(getattr(function, "func", function)))

    @property
    def problem(self) -> Problem:
        return self._problem

    def evaluate(self, individual: Sequence[Any]) -> Objectives:
        """The individual's objectives, all minimised."""
        return Objectives(self.rows([individual])[0].tolist())

    def rows(self, population: Sequence[Sequence[Any]]) -> Array:
        """The objectives of a whole population, a row for each individual."""
        if not population:
            return np.empty((0, len(self._problem.objectives)))
        genes = self._genes(population)
        if self._problem.bounds is not None:
            low, up = self._problem.bounds
            if (genes < low).any() or (genes > up).any():
                warnings.warn(_KEEP_BOUNDS, InputWarning, stacklevel=1)
        try:
            return np.asarray(self._problem.evaluate(genes))
        except InputError as error:
            if self._problem.bounds is None and not are_permutations(genes):
                raise InputError(f"{error} {self._remedy()}") from None
            raise

    def _remedy(self) -> str:
        return _KEEP_ROUTES if isinstance(self._problem, JobProblem) else _KEEP_PERMUTATIONS

    def _genes(self, population: Sequence[Sequence[Any]]) -> Array:
        # Packing is three times as fast as `np.array` on a list of lists.
        size = self._problem.size
        is_permutation = self._problem.bounds is None
        code = "i" if is_permutation else "d"
        pack = struct.Struct(f"{size}{code}").pack
        try:
            packed = bytearray().join([pack(*individual) for individual in population])
        except struct.error:
            if is_permutation:
                raise InputError(
                    f"Each individual must be {size} whole numbers. {self._remedy()}"
                ) from None
            raise InputError(
                f"Each individual must be {size} real numbers: check the registered operators."
            ) from None
        return np.frombuffer(packed, dtype=code).reshape(-1, size)


def are_permutations(rows: Array) -> bool:
    """Whether each row holds every index once."""
    return bool((np.sort(rows) == np.arange(rows.shape[1])).all())


def set_values(individual: Any, values: Sequence[float]) -> None:
    """Give an individual its objective `values`, and note the genes that they belong to."""
    individual.values = values
    individual.evaluated = values, [*individual]


def has_stale_values(individual: Any) -> bool:
    """Whether its genes have changed since `set_values`, and its `values` have not."""
    values, genes = getattr(individual, "evaluated", (None, None))
    return values is individual.values and genes != [*individual]


def map_at_once(
    function: Callable[..., Any], items: Iterable[Any], *more: Iterable[Any]
) -> Iterable[Any]:
    """`map`, except that the stock `evaluate` gets the whole population in one call."""
    evaluation = Evaluation.behind(function)
    if evaluation is None:
        return map(function, items, *more)
    rows = evaluation.rows(list(items))
    if rows.shape[1:] == (1,):
        rows = rows.view(ObjectiveRows)
        rows.flags.writeable = False  # negated in place, they would still pass for objectives
    return rows
