"""A search in plain Python, for objectives that cannot be compiled and so are slow to evaluate.

Threshold accepting (Dueck and Scheuer 1990) minimises each objective and a few weighted sums. Then
short descents improve the points of the front, each in a random direction.
"""

import random
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, Protocol

import numpy as np

from sifsga.pareto import spread
from sifsga.search.budget import Budget, PaceCheck
from sifsga.search.outcome import Outcome, ShouldStop
from sifsga.support.arrays import FloatArray, IntArray

MAX_POINTS = 2000
THRESHOLD_ACCEPTING_SHARE = 0.6
FIRST_THRESHOLD = 0.02
"""As a share of a typical move's change. It falls to 0 in each run."""
DESCENT_MOVES = 12


class Space(Protocol):
    """The solutions of a problem, which can be listed."""

    count: int | None
    """Their number at most; None if they are too many to try."""

    def __iter__(self) -> Iterator[Any]: ...

    def neighbour(self, solution: IntArray, rng: random.Random) -> IntArray:
        """A solution that differs a little."""


class PythonSearch:
    """A search from the sequences `starts`. `evaluate` gives a row of values for each sequence."""

    def __init__(
        self,
        evaluate: Callable[[IntArray], FloatArray],
        space: Space,
        starts: IntArray,
        budget: Budget,
        should_stop: ShouldStop,
        seed: int,
    ) -> None:
        self._evaluate = evaluate
        self._budget = budget
        self._should_stop = should_stop
        self._rng = random.Random(seed)
        self._space = space
        self._sequences = starts[:1]
        self._values = evaluate(starts[:1])
        self._evaluations = 1
        for start in starts[1:]:
            if self._progress() < 1:
                self._try(start)

    def run(self, exact: bool) -> Outcome:
        """Spend the budget. If `exact`, try every sequence where the budget allows that."""
        begun = self._progress()
        evaluations = self._evaluations
        changes = self._typical_changes()
        if exact and self._space.count:
            each = (self._progress() - begun) / max(self._evaluations - evaluations, 1)
            if each * self._space.count < 1 - self._progress():
                return self.enumerate()

        directions = self._directions()
        begun = self._progress()
        for run, direction in enumerate(directions, 1):
            until = begun + (1 - begun) * THRESHOLD_ACCEPTING_SHARE * run / len(directions)
            self._threshold_accepting(direction / changes, until)
        while self._progress() < 1:
            self._descend(changes)
        return Outcome(self._sequences, self._values, self._evaluations)

    def enumerate(self) -> Outcome:
        """Try every sequence, unless told to stop or too slow for a time limit."""
        assert self._space.count
        pace = PaceCheck(self._budget, self._space.count)
        found = Outcome(self._sequences, self._values, self._evaluations)
        remaining = iter(self._space)
        count = 1 if self._space.count > 1 else 0  # the only sequence has been evaluated already
        while rows := list(islice(remaining, count)):
            stopped = self._should_stop(found.evaluations, found.values)
            if stopped or pace.is_too_slow(found.evaluations - self._evaluations):
                return found._replace(cut_short=True)
            sequences = np.array(rows, np.int32)
            found = found.followed_by(Outcome(sequences, self._evaluate(sequences), len(rows)))
            count = min(1 + found.evaluations // 16, 5000)
        return found._replace(proven=True)

    def _directions(self) -> list[FloatArray]:
        """Equal weights, each objective nearly alone, and for two objectives the ones between."""
        count = self._values.shape[1]
        even = np.full(count, 1 / count)
        directions = [even]
        if count > 1:
            directions.extend(0.98 * np.eye(count) + 0.02 * even)
        if count == 2:
            directions.extend(0.5 * np.eye(count) + 0.5 * even)
        return directions

    def _typical_changes(self) -> FloatArray:
        """How much a move changes each objective, which makes the objectives comparable."""
        changes = [np.zeros(self._values.shape[1])]
        while len(changes) <= 40 and self._progress() < 1:
            row = self._rng.randrange(len(self._values))
            values = self._values[row]
            changes.append(
                np.abs(self._try(self._space.neighbour(self._sequences[row], self._rng)) - values)
            )
        means = np.mean(changes, axis=0)
        return np.where(means > 0, means, 1)

    def _threshold_accepting(self, weights: FloatArray, until: float) -> None:
        """Minimise a weighted sum until the share `until` of the budget is spent."""
        row = (self._values @ weights).argmin()
        sequence = self._sequences[row]
        cost = self._values[row] @ weights
        begun = self._progress()
        while (progress := self._progress()) < until:
            trial = self._space.neighbour(sequence, self._rng)
            trial_cost = self._try(trial) @ weights
            if trial_cost <= cost + FIRST_THRESHOLD * (until - progress) / (until - begun):
                sequence = trial
                cost = trial_cost

    def _descend(self, changes: FloatArray) -> None:
        """Try a few moves from the point that is best by a random weighted Tchebycheff function."""
        extent = np.maximum(np.ptp(self._values, axis=0), 1e-3 * changes)
        weights = np.array([self._rng.expovariate(1) for _ in extent]) / extent
        utopia = self._values.min(axis=0) - 0.1 * extent
        costs = ((self._values - utopia) * weights).max(axis=1)
        sequence = self._sequences[costs.argmin()]
        cost = costs.min()
        for _ in range(DESCENT_MOVES):
            if self._progress() >= 1:
                return
            trial = self._space.neighbour(sequence, self._rng)
            trial_cost = ((self._try(trial) - utopia) * weights).max()
            if trial_cost <= cost:
                sequence = trial
                cost = trial_cost

    def _try(self, sequence: IntArray) -> FloatArray:
        """Evaluate a sequence, add it to the front if it belongs there, and return its values."""
        values = self._evaluate(sequence[None])[0]
        self._evaluations += 1
        if not (self._values <= values).all(axis=1).any():
            kept = np.flatnonzero((self._values < values).any(axis=1))
            if len(kept) >= MAX_POINTS:
                front = self._values[kept]
                kept = kept[spread(front, MAX_POINTS // 2, front.argmin(axis=0).tolist())]
            self._sequences = np.vstack((self._sequences[kept], sequence))
            self._values = np.vstack((self._values[kept], values))
        return values

    def _progress(self) -> float:
        """The share of the budget that is spent; 1 once the search has been told to stop."""
        if self._should_stop(self._evaluations, self._values):
            return 1.0
        return self._budget.progress(self._evaluations)


def swapped_or_moved(sequence: IntArray, rng: random.Random) -> IntArray:
    """A copy with two entries swapped or one moved, mostly over a short distance."""
    distance = min(int(len(sequence) ** rng.random()), len(sequence) - 1)
    low = rng.randrange(len(sequence) - distance)
    high = low + distance
    kind = rng.randrange(3)
    moved = sequence.copy()
    if kind == 0:
        moved[low] = sequence[high]
        moved[high] = sequence[low]
    elif kind == 1:
        moved[low:high] = sequence[low + 1 : high + 1]
        moved[high] = sequence[low]
    else:
        moved[low + 1 : high + 1] = sequence[low:high]
        moved[low] = sequence[high]
    return moved
