"""A search for objectives that only Python can evaluate: annealing in several directions around one archive."""

import math
import random
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from sifsga.support.arrays import FloatArray, IntArray

BATCH = 8
MOST_POINTS = 2000

Evaluate = Callable[[IntArray], FloatArray]


class Outcome(NamedTuple):
    sequences: IntArray
    values: FloatArray
    evaluations: int
    proven: bool


class Archive:
    """The non-dominated points so far."""

    def __init__(self, sequence: list[int], values: FloatArray) -> None:
        self.sequences, self.values = [sequence], values[None].copy()
        self.whole = True

    def add(self, sequence: list[int], values: FloatArray) -> None:
        if (self.values <= values).all(axis=1).any():
            return
        kept = np.flatnonzero((self.values < values).any(axis=1))
        if len(kept) >= MOST_POINTS:
            self.whole = False
            kept = np.union1d(kept[::2], kept[self.values[kept].argmin(axis=0)])
        self.sequences = [*(self.sequences[row] for row in kept), sequence]
        self.values = np.vstack((self.values[kept], values))


def search_slowly(
    evaluate: Evaluate, starts: Sequence[IntArray], *, seed: int, evaluations: int | None, stop: Callable[[int], bool]
) -> Outcome:
    draw, limit = random.Random(seed), evaluations or math.inf
    first = np.array(starts[: evaluations or len(starts)], np.int32)
    found = evaluate(first)
    archive, spent, jobs = Archive(first[0].tolist(), found[0]), len(first), first.shape[1]
    for row, values in zip(first.tolist(), found, strict=True):
        archive.add(row, values)
    while jobs > 1 and spent < limit and not stop(spent):
        rows = []
        for _ in range(int(min(BATCH, limit - spent))):
            row = list(draw.choice(archive.sequences))
            row.insert(draw.randrange(jobs), row.pop(draw.randrange(jobs)))
            rows.append(row)
        for row, values in zip(rows, evaluate(np.array(rows, np.int32)), strict=True):
            archive.add(row, values)
        spent += len(rows)
    return Outcome(np.array(archive.sequences, np.int32), archive.values, spent, False)
