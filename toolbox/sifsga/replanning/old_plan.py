"""`OldPlan`: the plan that a shop has been working to, as columns with a row per operation."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any

from sifsga.problems.calendar import Calendar
from sifsga.problems.jobshop.shop_state import JobShopState
from sifsga.problems.operation_table import OperationTable
from sifsga.problems.remaining.shop_state import ShopState
from sifsga.problems.shop import Shop
from sifsga.problems.values import as_numbers, dates_as_times
from sifsga.results.result import Result
from sifsga.support.arrays import FloatArray, IntArray

TIME_COLUMNS = ("start", "end", "setup", "setup_start")
PLANNED_COLUMNS = ("planned_start", "planned_end")
_AS_IT_RAN: Any = None


@dataclass(frozen=True, eq=False, kw_only=True)
class OldPlan(OperationTable):
    """The part of a `Schedule` that replanning needs, for a plan whose shop may be unknown.

    As in a `Schedule`, the rows come job by job, and within a job in the order of its route.
    `jobs` is the plan's sequence. Times are in `time_unit`, counted from `origin`.

    Attributes:
        unit: Which of the machine's identical copies runs the operation, from 1.
        start: When it starts.
        end: When it ends.
        setup: The working time of the set-up before it.
        setup_start: When that starts. If it is NaN or too early, it is when the machine is free.
        planned_start: Its start as it was handed out, before any correction; NaN if that is
            unknown. By default, `start`.
        planned_end: Likewise its end.
        turn: Its place in the sequence of a job shop's plan. None if that is unknown.
        origin: The date of time 0, if there is one.
        time_unit: The time unit, if there is one.
        shop: The shop that the plan was made for, if that is known.
        front: Other good sequences of a flow shop, to start the search from.
        state: The shop state from which the plan started, if it was itself a replan.
    """

    unit: IntArray
    start: FloatArray
    end: FloatArray
    setup: FloatArray
    setup_start: FloatArray
    planned_start: FloatArray = _AS_IT_RAN
    planned_end: FloatArray = _AS_IT_RAN
    turn: IntArray | None = None
    origin: datetime | None = None
    time_unit: str | None = None
    shop: Shop | None = None
    front: tuple[tuple[str, ...], ...] = ()
    state: ShopState | JobShopState | None = None

    def __post_init__(self) -> None:
        if self.planned_start is None:
            vars(self).update(planned_start=self.start, planned_end=self.end)

    @staticmethod
    def of(result: Result, row: int | None = None) -> OldPlan:
        """The plan of one row of a result's front; by default, of the recommended one."""
        schedule = result.schedule(row)
        shop = schedule.shop
        is_flow_shop = schedule.operation is None
        return OldPlan(
            tuple(shop.jobs[job] for job in schedule.jobs.job),
            shop.machines,
            schedule.position,
            schedule.machine,
            labels=schedule.operation,
            turn=schedule.turn,
            origin=shop.start,
            time_unit=shop.time_unit,
            shop=shop,
            front=tuple(solution.sequence for solution in result.front) if is_flow_shop else (),
            state=result.replan.past if result.replan else None,
            **{name: getattr(schedule, name) for name in ("unit", *TIME_COLUMNS)},
        )

    @property
    def calendar(self) -> Calendar | None:
        """None for a plan without dates."""
        return Calendar(self.origin, self.time_unit) if self.origin and self.time_unit else None

    @property
    def now(self) -> float:
        """The moment at which this plan was made by replanning; 0 for a first plan."""
        return self.state.now if self.state else 0.0

    def corrected(
        self,
        *,
        starts: Mapping[int, float | date | str] | None = None,
        ends: Mapping[int, float | date | str] | None = None,
    ) -> OldPlan:
        """The plan with the times at which some rows really start or end, as numbers or dates."""
        columns: dict[str, Any] = {"start": self.start.copy(), "end": self.end.copy()}
        for name, times in zip(columns, (starts, ends), strict=True):
            for row, time in (times or {}).items():
                number = dates_as_times(name, time, self.calendar)
                columns[name][row] = as_numbers(name, number, self.time_unit)
        return replace(self, **columns)

    def take(self, rows: IntArray) -> OldPlan:
        """The plan with these rows, in this order."""
        names = ("job", "machine", "labels", "unit", "turn", *TIME_COLUMNS, *PLANNED_COLUMNS)
        columns = {name: column for name in names if (column := getattr(self, name)) is not None}
        return replace(self, **{name: column[rows] for name, column in columns.items()})
