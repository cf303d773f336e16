"""Beam searches (Libralesso et al. 2022), which build the sequences of a plain shop job by job."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sifsga.problems.objectives import (
    FLOW_TIME,
    INVENTORY_COST,
    MAKESPAN,
    TARDINESS_COST,
    TOTAL_TARDINESS,
)
from sifsga.search.flow.kernels.beam_candidates import make_candidates
from sifsga.search.flow.kernels.bidirectional_beam import bidirectional_beam_search
from sifsga.search.flow.kernels.forward_beam import Guide, forward_beam_search
from sifsga.search.flow.methods.method import Method
from sifsga.search.flow.shop_views import ShopViews
from sifsga.search.flow.worker import Worker
from sifsga.search.kernels.archive import JOB, Points
from sifsga.search.task import Task
from sifsga.support.arrays import FloatArray, IntArray

MAX_BEAM_BYTES = 2**26
IDLE_WEIGHTS = (0.01, 0.03, 0.1, 0.3, 1.0, 3.0)
FIRST_PHASE = 0.55
"""The part of the forward beam search's share in which it builds whole sequences."""


def beam_usefulness(views: ShopViews) -> float:
    """From 0 to 1: forward beam search helps more with more jobs, and little with inventory."""
    columns = set(views.columns.tolist())
    if not views.is_plain or not columns & {FLOW_TIME, TOTAL_TARDINESS, TARDINESS_COST}:
        return 0.0
    return min(1, (views.jobs / 100) ** 2) * (0.2 if INVENTORY_COST in columns else 1)


@dataclass(kw_only=True, eq=False)
class BeamTask(Task):
    """One beam search, as wide as the quota and the memory allow.

    Placing as many jobs as the shop has counts as one evaluation.
    """

    beam_search: Callable[..., IntArray]
    settings: tuple[Any, ...]
    """The arguments of `beam_search` between the shop and the candidates."""
    levels: int
    """The number of jobs to place."""
    sides: int = 1
    """The number of sides of the sequence at which each job is tried."""

    def search(self, worker: Worker) -> Points:
        views = worker.views
        jobs, machines = views.ticks.times.shape
        levels = self.levels
        affordable = self.quota * jobs // (self.sides * levels * (levels + 1) // 2 + 2 * jobs)
        fitting = MAX_BEAM_BYTES // (4 * levels + 32 * machines + 64)
        candidates = make_candidates(levels, max(1, min(affordable, fitting)), self.sides)
        sequences = self.beam_search(views.lane_shop, *self.settings, candidates, worker.work.halt)
        placed = levels + (candidates.counts * np.arange(levels)[::-1]).sum()
        return worker.scored(sequences, self.sides * placed // jobs + len(sequences))


class _BeamSearch(Method):
    """Iterative beam search: each beam is wider than the last."""

    def min_quota(self) -> int:
        return 2 * self.jobs + 4

    def growing_quota(self, growth: float) -> int:
        """`growth` times all that the method has used, but at most a tenth of what is left."""
        share = min(growth * self.budget.share_used(self.name), 0.1 * (1 - self.budget.progress()))
        return max(self.budget.evaluations_for(self.name, share), self.min_quota())


@dataclass(eq=False)
class ForwardBeamSearch(_BeamSearch):
    """For flow time and tardiness. It builds whole sequences first, and later new ends for them."""

    _outcomes: list[tuple[Guide, FloatArray]] = field(default_factory=list)
    """The values that each guide has reached, so that wider beams can use the better guides."""

    def plan(self, share: float) -> Task:
        weights = self.directions.weights(self.directions.at_random(1))
        if self._in_first_phase(share):
            quota = self.growing_quota(0.1)
            prefix: IntArray = np.empty(0, JOB)
        else:
            quota = self.task_quota()
            length = 1 + self.rng.randrange(max(1, self.jobs - 6))
            prefix = self.front.best(weights).sequences[0, :length]
        return BeamTask(
            quota=quota,
            beam_search=forward_beam_search,
            settings=(self._guide(weights), prefix),
            levels=self.jobs - len(prefix),
        )

    def collect(self, task: Task) -> None:
        assert isinstance(task, BeamTask)
        guide, prefix = task.settings
        if len(task.found.values) and not len(prefix):
            self._outcomes.append((guide, task.found.values))

    def lead(self, share: float) -> float:
        """Its first phase comes early, since the other methods go on from what it finds."""
        lead = super().lead(share)
        if self._in_first_phase(share):
            return lead / 10
        return (lead - FIRST_PHASE) / (1 - FIRST_PHASE)

    def _in_first_phase(self, share: float) -> bool:
        used = self.budget.share_used(self.name)
        return used < FIRST_PHASE * share and self.budget.progress() < 0.5

    def _guide(self, weights: FloatArray) -> Guide:
        """At first a random guide, and later mostly a variation on one that suits these weights."""
        rng = self.rng
        if len(self._outcomes) >= 12 and rng.random() < 0.9:
            ranked = sorted(self._outcomes, key=lambda each: (each[1] * weights).sum(axis=1).min())
            guide, _ = rng.choice(ranked[:3])
            return Guide(*(weight * rng.uniform(0.75, 1.3) for weight in guide))
        has_tardiness = TOTAL_TARDINESS in self.columns or TARDINESS_COST in self.columns
        for_tardiness = has_tardiness and (FLOW_TIME not in self.columns or rng.random() < 0.5)
        return Guide(
            idle=rng.uniform(0.5, 2),
            work=rng.uniform(0, 0.2),
            makespan=rng.random() * rng.random() * 2 * self.jobs * (MAKESPAN in self.columns),
            earliness=rng.uniform(0.5, 3) * for_tardiness,
            machine_bias=rng.uniform(0, 0.8),
        )


class BidirectionalBeamSearch(_BeamSearch):
    """For the makespan. It builds from both ends, and follows only what could beat the best."""

    def plan(self, share: float) -> Task:
        assert self.views.lane_shop
        best = self.best_makespan().values[0, self.columns == MAKESPAN].item()
        lane_best = float(best / self.views.lane_shop.factors[MAKESPAN])
        return BeamTask(
            quota=self.growing_quota(0.3),
            beam_search=bidirectional_beam_search,
            settings=(lane_best, self.rng.choice(IDLE_WEIGHTS)),
            levels=self.jobs,
            sides=2,
        )

    def lead(self, share: float) -> float:
        """With several objectives it runs early, to find the front's end of least makespan."""
        lead = super().lead(share)
        return lead / 10 if lead < 1 and len(self.columns) > 1 else lead
