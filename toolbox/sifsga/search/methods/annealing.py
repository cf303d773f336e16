"""Annealing pushes the front forward along some directions, and exploring fills it in between them."""

from collections import deque
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from sifsga.problems.objectives import INVENTORY_COST, LATE_JOBS, TARDINESS_COST, TOTAL_TARDINESS
from sifsga.search.kernels.annealing import BEST, STEP, Chains, Style
from sifsga.search.kernels.archive import JOB, snapshot
from sifsga.search.kernels.lanes import WIDTH, aligned
from sifsga.search.kernels.moves import Mix
from sifsga.search.kernels.pack import VALUES
from sifsga.search.methods.beams import worth_of_beams
from sifsga.search.methods.method import Method
from sifsga.search.tasks import Anneal, Task
from sifsga.support.arrays import FloatArray, IntArray

HOT, COLD = 8.0, 0.5
"""Temperatures, in typical steps."""
# Efforts, in moves per chain and pair of jobs.
FULL_EFFORTS = {1: 200, 2: 600, 3: 60}
"""Beyond these, for one, two and more objectives, several runs gain more than a longer one."""
HOT_EFFORT = 8
"""Below this, a run could not mend what full heat does to its start."""
CHAIN_EFFORT = 20
"""Where chains are paid for singly, each must get this much before another is added."""
FEWEST_CHAINS = 4


class _Chained(Method):
    """Methods that move a pack of sequences, each along its own direction."""

    adapts = False  # their gains come late, or are many and small

    def __post_init__(self) -> None:
        super().__post_init__()
        scores = self.terrain.scorer.scores
        self._late_jobs = lru_cache(128)(
            lambda sequence: scores(np.frombuffer(sequence, JOB)[None])[0, LATE_JOBS]
        )

    def task(
        self, quota: int, sequences: IntArray, weights: FloatArray, style: Style, position: int
    ) -> Anneal:
        chains, known = self._chains(weights, heated=style.heat > 0), snapshot(self.front.archive)
        return Anneal(
            quota=quota,
            sequences=sequences,
            chains=chains,
            style=style,
            mix=self._mix(),
            known=known,
            position=position,
        )

    @property
    def tries(self) -> int:
        """Several moves at one position share the timing of the jobs before it, but only in the lanes."""
        return 4 if self.terrain.line else 1

    def _mix(self) -> Mix:
        shop, batch = self.terrain.shop, min(self.terrain.shop.batch_size, self.jobs)
        if INVENTORY_COST in self.columns and batch > 1:
            return Mix(reach=30, swaps=60, blocks=10, block=4, batches=5, batch=batch)
        reach, swaps = (self.draw.choice((40, 200, 200)), 25) if shop.units is None else (200, 50)
        return Mix(reach, swaps, blocks=10, block=4, batches=0, batch=batch)

    def _chains(self, weights: FloatArray, heated: bool) -> Chains:
        count, guided = len(weights), self.directions.guided(weights)
        chains = Chains(
            count,
            weights=aligned((VALUES, WIDTH), float),
            values=aligned((VALUES, WIDTH), float),
            costs=aligned((3, WIDTH), float),
        )
        chains.weights[:, :count] = guided.T
        steps = np.tile(self.terrain.steps, (count, 1))
        # A move changes the tardiness of late jobs only.
        if heated and guided[:, [TARDINESS_COST, TOTAL_TARDINESS]].any():
            late = np.array(
                [[self._late_jobs(best.tobytes())] for best in self.front.best(weights).sequences]
            )
            steps[:, [TARDINESS_COST, TOTAL_TARDINESS]] *= np.minimum(
                1, (1.5 * late + 4) / self.jobs
            )
        chains.costs[STEP, :count] = (guided * steps).sum(axis=1)
        chains.costs[BEST] = np.inf
        return chains


@dataclass
class _Run:
    """One cooling, between two points of the budget's progress."""

    directions: FloatArray
    sequences: IntArray
    begins: float
    ends: float
    warmth: float
    position: int = 0

    def heat(self, progress: float) -> float:
        left = max(0.0, self.ends - progress) / (self.ends - self.begins)
        return self.warmth * (COLD + (HOT - COLD) * left**2)


@dataclass(eq=False)
class Annealing(_Chained):
    """As many runs as there are workers, each cut into tasks."""

    _resting: deque[_Run] = field(default_factory=deque)
    _running: dict[int, _Run] = field(default_factory=dict)

    def plan(self, share: float) -> Task | None:
        if len(self._running) >= self.budget.abreast:
            return None
        progress = self.budget.progress()
        run = self._resting.popleft() if self._resting else self._new_run(progress, share)
        count = len(run.directions)
        twentieth = self.budget.buys(
            self.name, (run.ends - run.begins) * share / self.budget.abreast / 20
        )
        quota = min(self.slice(), max(twentieth, 20 * count))
        margin = (
            4.0 if len(self.columns) <= 4 else 1.0
        )  # with more objectives, near misses would flood the front
        style = Style(run.heat(progress), margin, roams=False, tries=self.tries)
        task = self.task(
            quota, run.sequences, self.directions.weights(run.directions), style, run.position
        )
        self._running[id(task)] = run
        return task

    def absorb(self, task: Task) -> None:
        assert isinstance(task, Anneal)
        run = self._running.pop(id(task))
        run.sequences, run.position = task.sequences, task.position
        if self.budget.progress() < run.ends:
            self._resting.append(run)

    def _new_run(self, progress: float, share: float) -> _Run:
        left = max(1 - progress, 1e-4)
        effort = self.budget.buys(self.name, left * share / self.budget.abreast) / self.jobs**2
        count = WIDTH
        if self.terrain.line is None or self.budget.evaluations:
            count = (
                1
                if len(self.columns) == 1
                else min(WIDTH, max(FEWEST_CHAINS, int(effort / CHAIN_EFFORT)))
            )
        # What wide beams build, heat would only spoil. Runs are then short and cool.
        polish = worth_of_beams(self.terrain) ** 2 if len(self.columns) > 1 else 0.0
        enough = FULL_EFFORTS[min(3, len(self.columns))] * (1 - 0.99 * polish)
        rounds = max(1, round(effort / count / enough))
        warmth = min(1.0, effort / count / HOT_EFFORT) ** 0.5 * (1 - 0.8 * polish)
        if (
            len(self.columns) == 2
        ):  # many chains share nearly one direction, and gain more by staying near the front
            warmth *= 0.65
        directions = self.directions.spread(count)
        starts = self.front.best(self.directions.weights(directions)).sequences
        return _Run(directions, starts, progress, progress + 0.95 * left / rounds, warmth)


class Exploring(_Chained):
    """Pareto local search: chains start from points of the front, and follow whatever joins it."""

    def plan(self, share: float) -> Task:
        count = WIDTH if self.terrain.line else FEWEST_CHAINS
        weights = self.directions.weights(self.directions.at_random(count))
        starts = (
            self.front.best(weights)
            if self.draw.random() < 0.7
            else self.front.sample(self.draw, count)
        )
        style = Style(heat=0.0, margin=1e9, roams=True, tries=self.tries)
        return self.task(
            self.slice() // 3, starts.sequences, weights, style, self.draw.randrange(self.jobs - 1)
        )

    def lead(self, share: float) -> float:
        """It runs mostly late, when what it fills in will last."""
        return float(super().lead(share) ** 0.5)
