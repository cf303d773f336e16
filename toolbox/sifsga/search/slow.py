"""A search for objectives that only Python can evaluate, where every evaluation counts.

Threshold accepting walks towards each objective's best and towards a few compromises. Then the points of the front
are improved one at a time, each along a direction of its own.
"""

import math
import random
from collections.abc import Callable, Iterator
from itertools import islice, permutations

import numpy as np

from sifsga.pareto import nondominated, spread
from sifsga.support.arrays import FloatArray, IntArray

MOST_POINTS = 2000
MOST_JOBS = 10
WALKING = 0.6
"""The share of the budget for the long walks."""
HEAT = 0.02
"""A walk's first threshold, as a share of what a typical move costs."""
POLISH = 12

Evaluate = Callable[[IntArray], FloatArray]


class SlowSearch:
    """`progress` gets the evaluations so far and returns the share of the budget that is spent: at 1, all stops."""

    def __init__(
        self, evaluate: Evaluate, starts: IntArray, progress: Callable[[int], float], seed: int
    ) -> None:
        self._evaluate, self._progress, self._draw = evaluate, progress, random.Random(seed)
        self._jobs = starts.shape[1]
        self.sequences, self.values = starts[:1], self._evaluate(starts[:1])
        self.evaluations = 1
        for start in starts[1:]:
            if self._spent() < 1:
                self._try(start)

    def run(self, exact: bool, stop: Callable[[], bool]) -> bool:
        """Search, and say whether every sequence was tried."""
        if self._jobs < 2:
            return True
        begun, evaluations = self._spent(), self.evaluations
        steps = self._typical_steps()
        each = (self._spent() - begun) / max(self.evaluations - evaluations, 1)
        if (
            exact
            and self._jobs <= MOST_JOBS
            and each * math.factorial(self._jobs) < 1 - self._spent()
        ):
            return self.enumerate(stop)
        self._improve(steps)
        return False

    def enumerate(self, stop: Callable[[], bool]) -> bool:
        """Try every sequence, and say whether that was done before `stop`."""
        every, batch = permutations(range(self._jobs)), 1
        while rows := list(islice(every, batch)):
            if stop():
                return False
            sequences = np.vstack((self.sequences, np.array(rows, np.int32)))
            values = np.vstack((self.values, self._evaluate(sequences[-len(rows) :])))
            kept = nondominated(values)
            self.sequences, self.values = sequences[kept], values[kept]
            self.evaluations += len(rows)
            batch = min(1 + self.evaluations // 16, 5000)
        return True

    def _improve(self, steps: FloatArray) -> None:
        directions = list(self._directions())
        begun = self._spent()
        for turn, direction in enumerate(directions, 1):
            self._walk(
                direction / steps, until=begun + (1 - begun) * WALKING * turn / len(directions)
            )
        while self._spent() < 1:
            self._polish(steps)

    def _directions(self) -> Iterator[FloatArray]:
        count = self.values.shape[1]
        even = np.full(count, 1 / count)
        yield even
        if count > 1:
            yield from 0.98 * np.eye(count) + 0.02 * even
        if count == 2:
            yield from 0.5 * np.eye(count) + 0.5 * even

    def _typical_steps(self) -> FloatArray:
        """How much a move changes each objective, which makes them comparable whatever their units."""
        changes = [np.zeros(self.values.shape[1])]
        while len(changes) <= 40 and self._spent() < 1:
            row = self._draw.randrange(len(self.values))
            sequence, values = self.sequences[row], self.values[row]
            changes.append(np.abs(self._try(self._moved(sequence)) - values))
        steps = np.mean(changes, axis=0)
        return np.asarray(np.where(steps > 0, steps, 1))

    def _walk(self, weights: FloatArray, until: float) -> None:
        row = (self.values @ weights).argmin()
        sequence, cost, begun = self.sequences[row], self.values[row] @ weights, self._spent()
        while (spent := self._spent()) < until:
            candidate = self._moved(sequence)
            found = self._try(candidate) @ weights
            if found <= cost + HEAT * (until - spent) / (until - begun):
                sequence, cost = candidate, found

    def _polish(self, steps: FloatArray) -> None:
        """A few moves from the point that is best in a random direction, by Tchebycheff's measure."""
        span = np.maximum(np.ptp(self.values, axis=0), 1e-3 * steps)
        weights = np.array([self._draw.expovariate(1) for _ in span]) / span
        ideal = self.values.min(axis=0) - 0.1 * span
        costs = ((self.values - ideal) * weights).max(axis=1)
        sequence, cost = self.sequences[costs.argmin()], costs.min()
        for _ in range(POLISH):
            if self._spent() >= 1:
                return
            candidate = self._moved(sequence)
            found = ((self._try(candidate) - ideal) * weights).max()
            if found <= cost:
                sequence, cost = candidate, found

    def _moved(self, sequence: IntArray) -> IntArray:
        """With a job moved or two swapped, mostly over a short way."""
        draw, jobs, moved = self._draw, self._jobs, sequence.copy()
        way = min(int(jobs ** draw.random()), jobs - 1)
        low = draw.randrange(jobs - way)
        high, kind = low + way, draw.randrange(3)
        if kind == 0:
            moved[low], moved[high] = sequence[high], sequence[low]
        elif kind == 1:
            moved[low:high], moved[high] = sequence[low + 1 : high + 1], sequence[low]
        else:
            moved[low + 1 : high + 1], moved[low] = sequence[low:high], sequence[high]
        return moved

    def _try(self, sequence: IntArray) -> FloatArray:
        """Evaluate a sequence, and keep it if it belongs to the front."""
        values: FloatArray = self._evaluate(sequence[None])[0]
        self.evaluations += 1
        if not (self.values <= values).all(axis=1).any():
            kept = np.flatnonzero((self.values < values).any(axis=1))
            if len(kept) >= MOST_POINTS:
                kept = kept[
                    spread(
                        self.values[kept],
                        MOST_POINTS // 2,
                        self.values[kept].argmin(axis=0).tolist(),
                    )
                ]
            self.sequences = np.vstack((self.sequences[kept], sequence))
            self.values = np.vstack((self.values[kept], values))
        return values

    def _spent(self) -> float:
        return self._progress(self.evaluations)
