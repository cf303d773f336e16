"""Beam searches, which build sequences job by job. They know nothing of set-ups, calendars or inventory."""

from dataclasses import dataclass, field

import numpy as np

from sifsga.problems.objectives import (
    FLOW_TIME,
    INVENTORY_COST,
    MAKESPAN,
    TARDINESS_COST,
    TOTAL_TARDINESS,
)
from sifsga.search.kernels.archive import JOB
from sifsga.search.kernels.beam import Guide
from sifsga.search.methods.method import Method
from sifsga.search.tasks import Build, BuildBothWays, Task
from sifsga.search.terrain import Terrain
from sifsga.support.arrays import FloatArray

IDLE_WEIGHTS = (0.01, 0.03, 0.1, 0.3, 1.0, 3.0)
FIRST = 0.55
"""The part of the forward beams' share that builds from nothing."""


def worth_of_beams(terrain: Terrain) -> float:
    """From 0 to 1. Forward beams matter more, the more jobs there are, and far less where batches count."""
    columns = set(terrain.shop.columns.tolist())
    if not terrain.is_plain or not columns & {FLOW_TIME, TOTAL_TARDINESS, TARDINESS_COST}:
        return 0.0
    return min(1, (terrain.jobs / 100) ** 2) * (0.2 if INVENTORY_COST in columns else 1)


class _Widening(Method):
    def least_quota(self) -> int:
        return 2 * self.jobs + 4

    def widening(self, growth: float) -> int:
        """A quota in proportion to what the method has had, but not so large that time runs out on it."""
        share = min(growth * self.budget.used(self.name), 0.1 * (1 - self.budget.progress()))
        return max(self.budget.buys(self.name, share), self.least_quota())


@dataclass(eq=False)
class Building(_Widening):
    """For sums of completions or tardiness: first whole sequences, and later new ends for good ones."""

    _tried: list[tuple[Guide, FloatArray]] = field(default_factory=list)
    """What each guide has built, so that wider beams can follow the better ones."""

    def plan(self, share: float) -> Task:
        weights = self.directions.weights(self.directions.at_random(1))
        if self._is_early(share):
            return Build(
                quota=self.widening(growth=0.1), guide=self._guide(weights), prefix=np.empty(0, JOB)
            )
        prefix = self.front.best(weights).sequences[
            0, : 1 + self.draw.randrange(max(1, self.jobs - 6))
        ]
        return Build(quota=self.slice(), guide=self._guide(weights), prefix=prefix)

    def absorb(self, task: Task) -> None:
        assert isinstance(task, Build)
        if len(task.finds.values) and not len(task.prefix):
            self._tried.append((task.guide, task.finds.values))

    def lead(self, share: float) -> float:
        """It starts early, since the other methods go on from what it finds."""
        had = super().lead(share)
        return had / 10 if self._is_early(share) else (had - FIRST) / (1 - FIRST)

    def _is_early(self, share: float) -> bool:
        return self.budget.used(self.name) < FIRST * share and self.budget.progress() < 0.5

    def _guide(self, weights: FloatArray) -> Guide:
        """At first a random guide; later mostly a variation on one that did well under these weights."""
        draw = self.draw
        if len(self._tried) >= 12 and draw.random() < 0.9:
            ranked = sorted(self._tried, key=lambda tried: (tried[1] * weights).sum(axis=1).min())
            return Guide(
                *(setting * draw.uniform(0.75, 1.3) for setting in draw.choice(ranked[:3])[0])
            )
        dated = TOTAL_TARDINESS in self.columns or TARDINESS_COST in self.columns
        dated = dated and (FLOW_TIME not in self.columns or draw.random() < 0.5)
        return Guide(
            idle=draw.uniform(0.5, 2),
            load=draw.uniform(0, 0.2),
            end=draw.random() * draw.random() * 2 * self.jobs * (MAKESPAN in self.columns),
            earliness=draw.uniform(0.5, 3) * dated,
            tilt=draw.uniform(0, 0.8),
        )


class BuildingBothWays(_Widening):
    """For the makespan: from both ends, following only what could beat the best."""

    def plan(self, share: float) -> Task:
        assert self.terrain.line
        best = (
            self.shortest().values[0, self.columns == MAKESPAN].item()
            / self.terrain.line.units[MAKESPAN]
        )
        quota, idle_weight = self.widening(growth=0.3), self.draw.choice(IDLE_WEIGHTS)
        return BuildBothWays(quota=quota, best=float(best), idle_weight=idle_weight)

    def lead(self, share: float) -> float:
        """Among other objectives it runs early, to give the front its end."""
        had = super().lead(share)
        return had / 10 if had < 1 and len(self.columns) > 1 else had
