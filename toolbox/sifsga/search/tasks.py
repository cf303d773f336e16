"""The pieces of work that workers run. Each depends on its own fields alone, whoever runs it and when."""

import time
from abc import ABC, abstractmethod
from dataclasses import dataclass, field

import numpy as np

from sifsga.search.kernels import archive
from sifsga.search.kernels.annealing import COST, Chains, Style, anneal
from sifsga.search.kernels.archive import JOB, Archive, Points
from sifsga.search.kernels.beam import Guide, beam_search
from sifsga.search.kernels.enumeration import enumerate_from
from sifsga.search.kernels.greedy import BEST, Walker, walk
from sifsga.search.kernels.makespan import Tables
from sifsga.search.kernels.moves import Mix
from sifsga.search.kernels.shortlist import Shortlist, make_shortlist
from sifsga.search.kernels.tours import Map, Tourist, best_sequence, travel
from sifsga.search.kernels.two_way_beam import two_way_beam_search
from sifsga.search.kernels.workspace import QUOTA, RANDOM, SPENT
from sifsga.search.worker import Worker
from sifsga.support.arrays import IntArray

BEAM_MEMORY = 2**26


@dataclass(kw_only=True)
class Task(ABC):
    quota: int
    """The evaluations it may spend."""
    method: str = ""
    """Whose share of the budget pays for it."""
    seed: int = 0
    spent: int = field(init=False)
    seconds: float = field(init=False)
    finds: Points = field(init=False)

    def run(self, worker: Worker) -> None:
        counters, started = worker.work.counters, time.perf_counter()
        counters[[SPENT, QUOTA, RANDOM]] = 0, self.quota, self.seed
        self.finds = self.search(worker)
        self.spent, self.seconds = int(counters[SPENT]), time.perf_counter() - started

    @abstractmethod
    def search(self, worker: Worker) -> Points: ...


@dataclass(kw_only=True)
class Score(Task):
    sequences: IntArray

    def search(self, worker: Worker) -> Points:
        worker.work.counters[SPENT] = min(len(self.sequences), self.quota)
        return worker.scored(self.sequences[: self.quota])


@dataclass(kw_only=True)
class Anneal(Task):
    sequences: IntArray
    chains: Chains
    style: Style
    mix: Mix
    known: Archive
    """The front so far, so that the task does not report what that dominates."""
    position: int = 0

    def search(self, worker: Worker) -> Points:
        pack, count = worker.pack, self.chains.lanes
        pack.sequences[:count], self.chains.costs[COST] = self.sequences, np.inf
        archive.clear(worker.finds)
        shop = worker.line, worker.features, worker.rule
        self.position = anneal(
            worker.work,
            pack,
            *shop,
            self.known,
            worker.finds,
            self.chains,
            self.style,
            self.mix,
            self.position,
        )
        self.sequences = pack.sequences[:count].copy()
        return worker.found()


@dataclass(kw_only=True)
class Walk(Task):
    walker: Walker
    tables: Tables
    deliveries: IntArray
    life: int = 0
    """The evaluations after which the walker retires."""

    def search(self, worker: Worker) -> Points:
        assert worker.line is not None
        worker.mover.deliveries[: len(self.deliveries)] = self.deliveries
        walk(worker.work, worker.line, worker.features, self.tables, worker.mover, self.walker)
        return worker.scored(self.walker.sequences[[BEST]])


@dataclass(kw_only=True)
class Travel(Task):
    area: Map
    tourist: Tourist
    life: int = 0

    def search(self, worker: Worker) -> Points:
        travel(worker.work, self.area, self.tourist)
        return worker.scored(best_sequence(self.tourist).astype(JOB)[None])


@dataclass(kw_only=True)
class Build(Task):
    """A forward beam search, as wide as the quota allows."""

    guide: Guide
    prefix: IntArray

    def search(self, worker: Worker) -> Points:
        assert worker.line is not None
        shortlist = _shortlist(
            worker, len(worker.shop.times) - len(self.prefix), self.quota, ends=1
        )
        sequences = beam_search(worker.line, self.guide, self.prefix, shortlist, worker.work.halt)
        return _charged(worker, sequences, shortlist, ends=1)


@dataclass(kw_only=True)
class BuildBothWays(Task):
    best: float
    idle_weight: float

    def search(self, worker: Worker) -> Points:
        assert worker.line is not None
        shortlist = _shortlist(worker, len(worker.shop.times), self.quota, ends=2)
        sequences = two_way_beam_search(
            worker.line, self.best, self.idle_weight, shortlist, worker.work.halt
        )
        return _charged(worker, sequences, shortlist, ends=2)


@dataclass(kw_only=True)
class Enumerate(Task):
    sequences: IntArray
    """One for each lane, of which the first `fixed` jobs stay."""
    fixed: int
    order: IntArray
    known: Archive
    done: bool = False

    def search(self, worker: Worker) -> Points:
        pack, count = worker.pack, len(self.sequences)
        pack.sequences[:count], pack.order[:] = self.sequences, self.order
        archive.clear(worker.finds)
        shop = worker.line, worker.features, worker.rule
        self.done = enumerate_from(
            worker.work, pack, *shop, self.known, worker.finds, count, self.fixed
        )
        self.order = pack.order.copy()
        return worker.found()


def _shortlist(worker: Worker, levels: int, quota: int, ends: int) -> Shortlist:
    """The widest that the quota and the memory allow. Placing as many jobs as the shop has is one evaluation."""
    jobs, machines = worker.shop.times.shape
    width = quota * jobs // (ends * levels * (levels + 1) // 2 + 2 * jobs)
    return make_shortlist(
        levels, max(1, min(width, BEAM_MEMORY // (4 * levels + 32 * machines + 64)))
    )


def _charged(worker: Worker, sequences: IntArray, shortlist: Shortlist, ends: int) -> Points:
    levels = len(shortlist.counts)
    placed = levels + (shortlist.counts * np.arange(levels)[::-1]).sum()
    worker.work.counters[SPENT] += ends * placed // len(worker.shop.times) + len(sequences)
    return worker.scored(sequences)
