"""The plan that a shop has been working to, wherever it was read from."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.remaining.shop_state import ShopState
from sifsga.results.result import Result, shop_of, timetable_of
from sifsga.support.arrays import FloatArray, IntArray


@dataclass(frozen=True, eq=False, kw_only=True)
class OldPlan:
    """Arrays have a row per job of `sequence` and a column per stage. Times count from `origin`, in `time_unit`."""

    sequence: tuple[str, ...]
    stages: tuple[str, ...]
    unit: IntArray
    """From 1; 0 where there is no operation."""
    start: FloatArray
    end: FloatArray
    setup: FloatArray
    setup_start: FloatArray | None = None
    """If unknown, or too early, a set-up starts as its machine is free."""
    origin: datetime | None = None
    time_unit: str | None = None
    shop: FlowShop | None = None
    """The shop that it was made for, if that is known."""
    front: tuple[tuple[str, ...], ...] = ()
    """Other good sequences, to start the search from."""
    past: ShopState | None = None
    """What was fixed already, if it was itself a replan."""

    @staticmethod
    def of(result: Result, row: int | None = None) -> OldPlan:
        """The schedule of one row of the front; by default, the recommended one."""
        shop, table = shop_of(result), timetable_of(result, row)
        return OldPlan(
            sequence=tuple(shop.jobs[job] for job in table.order),
            stages=shop.machines,
            unit=table.unit,
            start=table.start,
            end=table.end,
            setup=table.setup,
            setup_start=table.setup_start,
            origin=shop.start,
            time_unit=shop.time_unit,
            shop=shop,
            front=tuple(point.sequence for point in result.front),
            past=result.replan.past if result.replan else None,
        )

    def families(self, today: FlowShop) -> list[str]:
        """Each job's, by today's shop or else the old one."""
        known: dict[str, str] = {}
        for shop in filter(None, (self.shop, today)):
            known |= zip(shop.jobs, shop.families or shop.jobs, strict=True)
        return [known.get(job, job) for job in self.sequence]

    def rows_in(self, shop: FlowShop, sequence: tuple[str, ...] | None = None) -> IntArray:
        """The index that each job has in a shop; -1 if it has none."""
        index = {name: job for job, name in enumerate(shop.jobs)}
        return np.array([index.get(name, -1) for name in sequence or self.sequence], np.int32)
