"""Simulated annealing on weighted sums, and Pareto local search to fill the front between them."""

from collections import deque
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from sifsga.problems.objectives import (
    FLOW_TIME,
    INVENTORY_COST,
    LATE_JOBS,
    MAKESPAN,
    MAX_TARDINESS,
    TARDINESS_COST,
    TOTAL_TARDINESS,
)
from sifsga.search.flow.kernels.annealing import TYPICAL_CHANGE, AnnealingSettings, Chains, anneal
from sifsga.search.flow.kernels.lane_buffers import MEAN_LAST_END, VALUES
from sifsga.search.flow.kernels.moves import MoveMix
from sifsga.search.flow.methods.beam_search import beam_usefulness
from sifsga.search.flow.methods.method import Method
from sifsga.search.flow.worker import Worker
from sifsga.search.kernels.archive import JOB, Archive, Points, snapshot
from sifsga.search.kernels.lanes import WIDTH, aligned
from sifsga.search.task import Task
from sifsga.support.arrays import FloatArray, IntArray

FIRST_TEMPERATURE, LAST_TEMPERATURE = 8.0, 0.5
"""In typical changes of a chain's weighted sum."""
# A run's effort is its moves per chain, divided by the square of the number of jobs.
MAX_EFFORTS = {1: 200, 2: 600, 3: 60}
"""For one, two, and more objectives. Beyond these, several runs gain more than a longer one."""
FULL_TEMPERATURE_EFFORT = 8
"""A run with less effort starts cooler, as it could not recover from the full temperature."""
EFFORT_PER_CHAIN = 20
"""Where each chain adds to the cost of a move, each must get this much before another is added."""
MIN_CHAINS = 4


@dataclass(kw_only=True, eq=False)
class AnnealingTask(Task):
    """Anneal a sequence for each chain, at one temperature."""

    sequences: IntArray
    chains: Chains
    settings: AnnealingSettings
    mix: MoveMix
    known: Archive
    """The front so far, so that the task does not report what that dominates."""
    position: int
    """Where the sweep through the sequences stands."""

    def search(self, worker: Worker) -> Points:
        arguments = self.chains, self.settings, self.mix, self.position
        self.position, points = worker.run_trials(anneal, self.sequences, self.known, *arguments)
        self.sequences = worker.buffers.sequences[: len(self.sequences)].copy()
        return points


class _ChainSearch(Method):
    """A method that moves up to 16 sequences at once, each to minimise its own weighted sum."""

    is_adaptive = False  # its gains come late, or are many and small
    follows_archive = False

    def __post_init__(self) -> None:
        super().__post_init__()
        scores = self.views.scorer.scores
        self._late_jobs = lru_cache(128)(
            lambda sequence: scores(np.frombuffer(sequence, JOB)[None])[0, LATE_JOBS]
        )

    def task(
        self,
        quota: int,
        sequences: IntArray,
        weights: FloatArray,
        position: int,
        temperature: float,
        offer_margin: float,
    ) -> AnnealingTask:
        """A task with a chain for each row of weights."""
        # Several moves at one position share the timing of the prefix, but only in the lanes.
        moves_per_position = 4 if self.views.lane_shop else 1
        return AnnealingTask(
            quota=quota,
            sequences=sequences,
            chains=self._chains(weights, temperature),
            settings=AnnealingSettings(
                temperature, offer_margin, self.follows_archive, moves_per_position
            ),
            mix=self._move_mix(),
            known=snapshot(self.front.archive),
            position=position,
        )

    def _move_mix(self) -> MoveMix:
        ticks = self.views.ticks
        batch_size = min(ticks.batch_size, self.jobs)
        mix = MoveMix(max_distance=200, swap_percent=50, batch_percent=0, batch_size=batch_size)
        if INVENTORY_COST in self.columns and batch_size > 1:
            return mix._replace(max_distance=30, swap_percent=60, batch_percent=5)
        if ticks.units is None:
            return mix._replace(max_distance=self.rng.choice((40, 200, 200)), swap_percent=25)
        return mix

    def _chains(self, weights: FloatArray, temperature: float) -> Chains:
        count = len(weights)
        guided = self._with_guides(weights)
        changes = np.tile(self.views.typical_changes, (count, 1))
        tardiness = [TARDINESS_COST, TOTAL_TARDINESS]
        if temperature and guided[:, tardiness].any():
            # A move changes the tardiness of late jobs only.
            sequences = self.front.best(weights).sequences
            late_jobs = np.array([[self._late_jobs(sequence.tobytes())] for sequence in sequences])
            changes[:, tardiness] *= np.minimum(1, (1.5 * late_jobs + 4) / self.jobs)
        chains = Chains(count, *(aligned((rows, WIDTH), float) for rows in (VALUES, VALUES, 3)))
        chains.weights[:, :count] = guided.T
        chains.costs[:TYPICAL_CHANGE] = np.inf
        chains.costs[TYPICAL_CHANGE, :count] = (guided * changes).sum(axis=1)
        return chains

    def _with_guides(self, weights: FloatArray) -> FloatArray:
        """Weights for all VALUES. Most moves leave a maximum or a count as it is, so a related sum
        gets some weight too, and guides the search across those plateaus.
        """
        changes = self.views.typical_changes
        guided = np.zeros((len(weights), VALUES))
        guided[:, self.columns] = weights
        guided[:, TOTAL_TARDINESS] += 0.01 * guided[:, MAX_TARDINESS]
        per_late_job = 0.1 * changes[LATE_JOBS] / changes[TOTAL_TARDINESS]
        guided[:, TOTAL_TARDINESS] += per_late_job * guided[:, LATE_JOBS]
        if self.views.ticks.units is not None:
            guided[:, FLOW_TIME] += 0.2 / self.jobs * guided[:, MAKESPAN]
            guided[:, MEAN_LAST_END] = 0.7 * guided[:, MAKESPAN]
            guided[:, MAKESPAN] -= guided[:, MEAN_LAST_END]
        return guided


@dataclass
class _Run:
    """One cooling, which begins and ends at given shares of the budget."""

    directions: FloatArray
    sequences: IntArray
    begins: float
    ends: float
    temperature_factor: float
    position: int = 0

    def temperature(self, progress: float) -> float:
        left = max(0.0, self.ends - progress) / (self.ends - self.begins)
        cooling = LAST_TEMPERATURE + (FIRST_TEMPERATURE - LAST_TEMPERATURE) * left**2
        return self.temperature_factor * cooling


@dataclass(eq=False)
class SimulatedAnnealing(_ChainSearch):
    """Simulated annealing (Kirkpatrick, Gelatt and Vecchi 1983), with a run for each worker."""

    _paused: deque[_Run] = field(default_factory=deque)
    _running: dict[Task, _Run] = field(default_factory=dict)

    def plan(self, share: float) -> Task | None:
        budget = self.budget
        if len(self._running) >= budget.parallel_runs:
            return None
        progress = budget.progress()
        run = self._paused.popleft() if self._paused else self._new_run(progress, share)
        # A task keeps one temperature, so a run needs at least 20 of them.
        run_share = (run.ends - run.begins) * share / budget.parallel_runs
        most = max(budget.evaluations_for(self.name, run_share / 20), 20 * len(run.directions))
        task = self.task(
            min(self.task_quota(), most),
            run.sequences,
            self.directions.weights(run.directions),
            run.position,
            run.temperature(progress),
            # With many objectives, nearly every trial within a wide margin would join the front.
            offer_margin=4.0 if len(self.columns) <= 4 else 1.0,
        )
        self._running[task] = run
        return task

    def collect(self, task: Task) -> None:
        assert isinstance(task, AnnealingTask)
        run = self._running.pop(task)
        run.sequences = task.sequences
        run.position = task.position
        if self.budget.progress() < run.ends:
            self._paused.append(run)

    def _new_run(self, progress: float, share: float) -> _Run:
        budget = self.budget
        objectives = len(self.columns)
        left = max(1 - progress, 1e-4)
        effort = (
            budget.evaluations_for(self.name, left * share / budget.parallel_runs) / self.jobs**2
        )
        if self.views.lane_shop and budget.seconds:
            count = WIDTH  # in the lanes, 16 chains take no longer than one
        elif objectives == 1:
            count = 1
        else:
            count = min(WIDTH, max(MIN_CHAINS, int(effort / EFFORT_PER_CHAIN)))
        effort /= count
        # Anneal briefly and at a low temperature, so as not to undo the beam search's result.
        caution = beam_usefulness(self.views) ** 2 if objectives > 1 else 0.0
        max_effort = MAX_EFFORTS[min(3, objectives)] * (1 - 0.99 * caution)
        runs = max(1, round(effort / max_effort))
        factor = min(1.0, effort / FULL_TEMPERATURE_EFFORT) ** 0.5 * (1 - 0.8 * caution)
        if objectives == 2:
            # Many chains then have nearly one direction, and gain more by staying near the front.
            factor *= 0.65
        directions = self.directions.spread(count)
        starts = self.front.best(self.directions.weights(directions)).sequences
        return _Run(directions, starts, progress, progress + 0.95 * left / runs, factor)


class ParetoLocalSearch(_ChainSearch):
    """Pareto local search (after Paquete, Chiarandini and Stützle 2004).

    Chains start from points of the front, and move to any neighbour that joins it.
    """

    follows_archive = True

    def plan(self, share: float) -> Task:
        count = WIDTH if self.views.lane_shop else MIN_CHAINS
        weights = self.directions.weights(self.directions.at_random(count))
        from_best = self.rng.random() < 0.7
        starts = self.front.best(weights) if from_best else self.front.sample(self.rng, count)
        position = self.rng.randrange(self.jobs - 1)
        quota = self.task_quota() // 3
        return self.task(
            quota, starts.sequences, weights, position, temperature=0.0, offer_margin=1e9
        )

    def lead(self, share: float) -> float:
        """It runs mostly late, when the points that it adds are likely to last."""
        return super().lead(share) ** 0.5
