"""One thread's view of the shop, and its scratch space."""

from functools import cached_property

import numpy as np

from sifsga.problems.objectives import COUNT
from sifsga.problems.timing.scoring import make_scratch
from sifsga.search.kernels.archive import Points, make_archive, points_at, slots
from sifsga.search.kernels.makespan import Mover, make_mover
from sifsga.search.kernels.pack import make_pack
from sifsga.search.kernels.scoring import Rule
from sifsga.search.kernels.workspace import make_workspace
from sifsga.search.lines import WHOLE
from sifsga.search.terrain import Terrain
from sifsga.support.arrays import Array, IntArray


class Worker:
    def __init__(self, terrain: Terrain, halt: Array) -> None:
        shop, line, features = terrain.shop, terrain.line, terrain.features
        self._scorer, self._trusted = terrain.scorer, terrain.trusted
        self.shop, self.line, self.features = shop, line, features
        last_units = 1 if shop.units is None else min(int(shop.units[-1]), len(shop.times))
        self.rule = (
            Rule(shop, make_scratch(shop), np.zeros(COUNT), last_units) if line is None else None
        )
        self.work = make_workspace(shop.columns, halt)
        self.pack = make_pack(len(shop.times), line, features)
        self.finds = make_archive(terrain.scales, len(shop.times), leaves=32)

    @cached_property
    def mover(self) -> Mover:
        assert self.line is not None
        return make_mover(self.line)

    def found(self) -> Points:
        """What a kernel has left in `finds`, scored again wherever the lanes may have rounded."""
        points = points_at(self.finds, slots(self.finds))
        if self.line is not None:
            base = self.line.base[self.shop.columns]
            if not self._trusted or (points.values - base >= WHOLE).any():
                return self.scored(points.sequences)
        return points

    def scored(self, sequences: IntArray) -> Points:
        values = self._scorer.scores(sequences)
        return Points(np.ascontiguousarray(values[:, self.shop.columns]), sequences)
