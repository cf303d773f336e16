"""The pieces of work that workers run. Each depends on its own fields alone, whoever runs it and when."""

import time
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from sifsga.search.kernels import archive
from sifsga.search.kernels.archive import FOREIGN, FRESH, Points
from sifsga.search.kernels.beam import Guide, beam_search
from sifsga.search.kernels.greedy import Walker, walk, walk_makespan
from sifsga.search.kernels.makespan import Mover, make_mover
from sifsga.search.kernels.neighbourhoods import enumerate_from, explore
from sifsga.search.kernels.recurrence import score_sequences
from sifsga.search.kernels.shortlist import Shortlist, make_shortlist
from sifsga.search.kernels.two_way_beam import two_way_beam_search
from sifsga.search.kernels.workspace import KNOWN, QUOTA, RANDOM, SPENT, Workspace
from sifsga.support.arrays import IntArray

BEAM_MEMORY = 2**26


@dataclass
class Worker:
    """One thread's scratch space."""

    work: Workspace

    @cached_property
    def mover(self) -> Mover:
        return make_mover(self.work.shop)


@dataclass(kw_only=True)
class Task(ABC):
    quota: int
    """The evaluations it may spend."""
    method: str = ""
    """Whose share of the budget pays for it."""
    seed: int = 0
    known: Points | None = None
    """Points of the front near where it searches, so that it does not report what they dominate."""
    spent: int = field(init=False)
    seconds: float = field(init=False)
    finds: Points = field(init=False)

    def run(self, worker: Worker) -> None:
        work, started = worker.work, time.perf_counter()
        work.counters[[SPENT, QUOTA, KNOWN, RANDOM]] = 0, self.quota, 0, self.seed
        archive.clear(work.finds)
        if self.known:
            archive.merge(work.finds, *self.known)
        self.search(worker)
        held = archive.slots(work.finds)
        self.finds = archive.points_at(work.finds, held[work.finds.marks[held] != FOREIGN])
        self.spent, self.seconds = int(work.counters[SPENT]), time.perf_counter() - started

    @abstractmethod
    def search(self, worker: Worker) -> None: ...


@dataclass(kw_only=True)
class Score(Task):
    sequences: IntArray

    def search(self, worker: Worker) -> None:
        _score(worker.work, self.sequences[: self.quota])


@dataclass(kw_only=True)
class Walk(Task):
    walker: Walker
    makespan_only: bool = False
    life: int = 0
    """The evaluations after which the walker retires."""

    def search(self, worker: Worker) -> None:
        if self.makespan_only:
            walk_makespan(worker.work, worker.mover, self.walker)
        else:
            walk(worker.work, self.walker)


@dataclass(kw_only=True)
class Explore(Task):
    sequence: IntArray
    reach: int

    def search(self, worker: Worker) -> None:
        explore(worker.work, self.sequence, self.reach)


@dataclass(kw_only=True)
class Build(Task):
    """A forward beam search, as wide as the quota allows."""

    guide: Guide
    prefix: IntArray

    def search(self, worker: Worker) -> None:
        work = worker.work
        shortlist = _shortlist(work, len(work.shop.times) - len(self.prefix), self.quota, ends=1)
        _score_built(work, beam_search(work.shop, self.guide, self.prefix, shortlist, work.halt), shortlist, ends=1)


@dataclass(kw_only=True)
class BuildBothWays(Task):
    best: float
    idle_weight: float

    def search(self, worker: Worker) -> None:
        work = worker.work
        shortlist = _shortlist(work, len(work.shop.times), self.quota, ends=2)
        sequences = two_way_beam_search(work.shop, self.best, self.idle_weight, shortlist, work.halt)
        _score_built(work, sequences, shortlist, ends=2)


@dataclass(kw_only=True)
class Enumerate(Task):
    sequence: IntArray
    fixed: int
    done: bool = False

    def search(self, worker: Worker) -> None:
        self.done = enumerate_from(worker.work, self.sequence, self.fixed)


def _score(work: Workspace, sequences: IntArray) -> None:
    values = np.empty((len(sequences), 6))
    score_sequences(work.shop, sequences.view(np.int32), np.empty_like(work.shop.times[0]), values)
    work.counters[SPENT] += len(sequences)
    marks = np.full(len(sequences), FRESH, np.int8)
    archive.merge(work.finds, np.ascontiguousarray(values[:, work.columns]), sequences, marks)


def _shortlist(work: Workspace, levels: int, quota: int, ends: int) -> Shortlist:
    """The widest that the quota and the memory allow. Placing as many jobs as the shop has is one evaluation."""
    jobs, machines = work.shop.times.shape
    width = quota * jobs // (ends * levels * (levels + 1) // 2 + 2 * jobs)
    return make_shortlist(levels, max(1, min(width, BEAM_MEMORY // (4 * levels + 32 * machines + 64))))


def _score_built(work: Workspace, sequences: IntArray, shortlist: Shortlist, ends: int) -> None:
    levels = len(shortlist.counts)
    placed = levels + (shortlist.counts * np.arange(levels)[::-1]).sum()
    work.counters[SPENT] += ends * placed // len(work.shop.times)
    _score(work, sequences)
