"""A worker of the flow-shop solver: one thread's scratch space, and the steps that tasks share."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from sifsga.problems.objectives import COUNT
from sifsga.problems.timing.scoring import make_timing_state
from sifsga.search.flow.kernels.insertions import Insertions, make_insertions
from sifsga.search.flow.kernels.lane_buffers import make_buffers
from sifsga.search.flow.kernels.scoring import ScalarScorer
from sifsga.search.flow.shop_views import ShopViews
from sifsga.search.flow.to_lanes import FLOAT32_EXACT
from sifsga.search.kernels.archive import Archive, Points, all_points, clear, make_archive
from sifsga.search.kernels.workspace import SPENT, make_workspace
from sifsga.search.task import Task
from sifsga.support.arrays import Array, IntArray


class Worker:
    """All that one thread writes to. Its kernels return once `halt[0]` is set."""

    def __init__(self, views: ShopViews, halt: Array) -> None:
        self.views = views
        self.work = make_workspace(views.columns, halt)
        self.buffers = make_buffers(views.jobs, views.lane_shop, views.features)
        self._found = make_archive(views.scales, views.jobs, leaves=32)
        self._scalar = None
        if views.lane_shop is None:
            ticks = views.ticks
            last_units = 1 if ticks.units is None else min(int(ticks.units[-1]), views.jobs)
            self._scalar = ScalarScorer(
                ticks, make_timing_state(ticks), np.zeros(COUNT), last_units
            )

    @cached_property
    def insertions(self) -> Insertions:
        """Scratch space for iterated greedy."""
        assert self.views.lane_shop
        return make_insertions(self.views.lane_shop)

    def run_trials(
        self, kernel: Callable[..., Any], sequences: IntArray, known: Archive, *arguments: object
    ) -> tuple[Any, Points]:
        """Run `anneal` or `enumerate_from` on the sequences, with its own further arguments.

        Return the kernel's result, and the points that it found and `known` does not cover.
        """
        views = self.views
        shop = views.lane_shop
        self.buffers.sequences[: len(sequences)] = sequences
        clear(self._found)
        result = kernel(
            self.work,
            self.buffers,
            shop,
            views.features,
            self._scalar,
            known,
            self._found,
            *arguments,
        )
        points = all_points(self._found)
        if shop:
            is_large = points.values - shop.offsets[views.columns] >= FLOAT32_EXACT
            if not views.small_values_exact or is_large.any():  # the lanes may have rounded
                points = self.scored(points.sequences)
        return result, points

    def scored(self, sequences: IntArray, evaluations: int = 0) -> Points:
        """The sequences with their exact values. So many `evaluations` are counted as spent."""
        self.work.counters[SPENT] += evaluations
        values = self.views.scorer.scores(sequences)
        return Points(np.ascontiguousarray(values[:, self.views.columns]), sequences)


@dataclass(kw_only=True, eq=False)
class ScoreTask(Task):
    """Score given sequences, as many as the quota allows."""

    sequences: IntArray

    def search(self, worker: Worker) -> Points:
        sequences = self.sequences[: self.quota]
        return worker.scored(sequences, len(sequences))
