"""The flow shop."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from functools import cached_property
from numbers import Integral
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

from sifsga.problems import values
from sifsga.problems.features import check_mix, flow_name, skipped, units_of
from sifsga.problems.objectives import OBJECTIVES, Function, chosen, supported
from sifsga.problems.shop import Shop
from sifsga.problems.timetable import timetable_in_order
from sifsga.problems.timing.recurrence import first_non_permutation
from sifsga.problems.timing.scoring import Scorer
from sifsga.problems.timing.ticks import layout
from sifsga.problems.to_ticks import to_ticks
from sifsga.problems.values import LARGEST_VALUE as LARGEST_VALUE
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.errors import InputError, check_whole, listed

if TYPE_CHECKING:
    import pandas as pd

_BASICS = (
    "times",
    "jobs",
    "machines",
    "due",
    "release",
    "inventory_rate",
    "tardiness_rate",
    "batch_size",
)
_BASICS += ("objectives", "name", "start", "time_unit")  # type: ignore[assignment]
_FEATURES = {
    "skips": None,
    "families": None,
    "setups": None,
    "shifts": (),
    "closed": (),
    "parallel": None,
}
_DERIVED = ("size", "calendar", "ticks", "scorer", "units", "features", "functions")
_DERIVED_IN_1_0 = ("_calendar", "_ticks", "_columns", "_per_unit")


class FlowShop(Shop):
    """Jobs that pass the stages in the same order, in one sequence. A shop never changes: see `replace`.

    `times` has a row per job and a column per stage, named by `machines`. `due`, `release` and the two rates are one
    number or one per job. Finished jobs ship in batches of `batch_size`. With `start` and `time_unit`, schedules
    carry dates. An objective is a name, or a function from a `Timetable` to a number.

    A real shop may have `skips`, `families` and `setups`, `shifts` and `closed` times, `parallel` machines and another
    `flow`; docs/shops.md gives their forms. `warnings` are doubts about the shop's source, shown with its plans.
    """

    def __init__(
        self,
        times: ArrayLike,
        *,
        due: ArrayLike | None = None,
        release: ArrayLike = 0,
        inventory_rate: ArrayLike = 1,
        tardiness_rate: ArrayLike = 2,
        batch_size: int = 5,
        jobs: Iterable[str] | Iterable[int] | None = None,
        machines: Iterable[str] | None = None,
        objectives: Sequence[str | Function] | None = None,
        name: str = "",
        start: datetime | date | str | None = None,
        time_unit: str | None = None,
        skips: ArrayLike | Mapping[str, Any] | None = None,
        families: Iterable[str] | None = None,
        setups: Any = None,
        shifts: str | Iterable[str] | Mapping[str | None, str] | None = None,
        closed: Any = None,
        parallel: str | Iterable[int] | Mapping[str, int] | None = None,
        flow: str = "buffered",
        warnings: Iterable[str] = (),
    ) -> None:
        self.name = name
        self.warnings = (
            (warnings,)
            if isinstance(warnings, str)
            else tuple(text if isinstance(text, str) else str(text) for text in warnings)
        )
        self._set_calendar(start, time_unit)
        self._set_operations(times, jobs, machines, skips)
        self._set_working_time(shifts, closed)
        self._set_job_data(due, release, inventory_rate, tardiness_rate)
        self._set_setups(families, setups)
        check_whole("batch_size", batch_size)
        self.batch_size = int(batch_size)
        self.units = units_of(parallel, self.machines)
        self.parallel = self.units if max(self.units) > 1 else None
        self.flow = flow_name(flow)
        self.features = self._features()
        check_mix(self.flow, self.features)
        functions = chosen(
            objectives,
            dated=self.due is not None,
            free=type(self).evaluate is not FlowShop.evaluate,
        )
        self.objectives = tuple(functions)
        self.functions = {
            name: function for name, function in functions.items() if function is not None
        }
        self.ticks = to_ticks(self)
        self.scorer = Scorer(self.ticks)

    def _set_operations(self, given: ArrayLike, jobs: Any, machines: Any, skips: Any) -> None:
        times = values.numbers("times", given, unit=self.time_unit, gaps=True)
        if times.ndim != 2 or times.size == 0:
            raise InputError(
                f"times needs a row per job and a column per machine, not shape {times.shape}."
            )
        self.size = len(times)
        self.jobs = values.names("job", jobs, self.size, prefix="")
        self.machines = values.names("machine", machines, times.shape[1], prefix="M")
        self.skips = skipped(skips, times, self.jobs, self.machines)
        self.times = values.numbers(
            "times", times if self.skips is None else np.where(self.skips, 0, times)
        )

    def _features(self) -> tuple[str, ...]:
        used = {
            "skips": self.skips is not None,
            "set-ups": self.setups is not None,
            "shifts": self.shifts,
            "closures": self.closed,
            "parallel machines": self.parallel,
            self.flow: self.flow != "buffered",
        }
        return tuple(feature for feature, is_used in used.items() if is_used)

    @staticmethod
    def from_frame(
        frame: pd.DataFrame,
        *,
        machines: Sequence[str] | None = None,
        machines_in_rows: bool = False,
        batch_size: int | None = None,
        inventory_rate: float | None = None,
        tardiness_rate: float | None = None,
        start: datetime | str | None = None,
        time_unit: str | None = None,
        **more: Any,
    ) -> FlowShop:
        """The shop in a DataFrame, understood as `sifsga.read` understands a sheet, and with the same keywords."""
        from sifsga.reading.options import (
            Options,  # readers build on this module, so they load late
        )
        from sifsga.reading.read import read_frame

        options = Options.of(
            machines,
            machines_in_rows,
            batch_size=batch_size,
            inventory_rate=inventory_rate,
            tardiness_rate=tardiness_rate,
            start=start,
            time_unit=time_unit,
            **more,
        )
        return read_frame(frame, options)

    def replace(self, **changes: Any) -> Self:
        """A copy with some of the constructor's arguments changed. A subclass's own attributes are kept or changed."""
        state = self.__getstate__()
        if unknown := [name for name in changes if name not in state]:
            raise TypeError(f"replace() got an unexpected keyword argument {unknown[0]!r}")
        if isinstance(
            names := changes.get("objectives"), str | list | tuple
        ):  # our functions go by their names
            names = [name.strip() for name in names.split(",")] if isinstance(names, str) else names
            changes["objectives"] = [
                self.functions.get(name, name) if isinstance(name, str) else name for name in names
            ]
        copy = object.__new__(type(self))
        copy.__setstate__(state | changes)
        return copy

    @property
    def is_compiled(self) -> bool:
        """Whether the kernels give its objectives: it has no function among them, and no `evaluate` of its own."""
        return not self.functions and not self.has_own_evaluate

    @property
    def has_own_evaluate(self) -> bool:
        return getattr(self.evaluate, "__func__", None) is not FlowShop.evaluate

    def evaluate(self, population: ArrayLike) -> FloatArray:
        """The objectives of each row of job indices. A name that only a subclass knows gets NaN, for it to fill."""
        rows = self._rows(population)
        built_in = self.scorer.scores(rows)[:, self.ticks.columns] / self.ticks.per_objective
        if built_in.shape[1] == len(self.objectives):
            return built_in
        found = np.full((len(rows), len(self.objectives)), np.nan)
        found[:, [name in OBJECTIVES for name in self.objectives]] = built_in
        if self.functions:
            own = [self.own_values(timetable_in_order(self, row)) for row in rows]
            found[:, [name in self.functions for name in self.objectives]] = np.reshape(
                own, (-1, len(self.functions))
            )
        return found

    def own_values(self, table: Any) -> list[float]:
        """What each of `functions` makes of a timetable."""
        found = []
        for name, function in self.functions.items():
            value = function(table)
            if (
                isinstance(value, str)
                or np.ndim(value)
                or value is None
                or not math.isfinite(value)
            ):
                raise InputError(
                    f"The objective {name} must return one finite number, not {value!r}."
                )
            found.append(float(value))
        return found

    def score(self, sequence: Iterable[str] | Iterable[int] | None = None) -> dict[str, float]:
        """Every objective that the shop supports, for job names or indices; by default in the shop's order."""
        telling = {
            "late_jobs": bool(self.features),
            "setup_time": self.setups is not None,
            "moved": False,
        }
        names = [
            name
            for name in supported(self.due is not None)
            if telling.get(name, True) or name in self.objectives
        ]
        columns, per_objective = layout(names, self.ticks.per_time, self.ticks.per_rate)
        order = self.indices(sequence)
        found = dict(
            zip(
                names,
                (self.scorer.scores(order[None])[0, columns] / per_objective).tolist(),
                strict=True,
            )
        )
        if self.functions:
            found |= zip(
                self.functions, self.own_values(timetable_in_order(self, order)), strict=True
            )
        return found

    def indices(self, sequence: Iterable[str] | Iterable[int] | None = None) -> IntArray:
        """A sequence of job names (or of indices already) as indices, checked to hold each job once.

        Whole numbers are indices, unless one is out of range and all are names of jobs.
        """
        given = list(self.jobs if sequence is None else sequence)
        given = [int(job) if isinstance(job, float) and job.is_integer() else job for job in given]
        index: dict[object, int] = {key: i for i, job in enumerate(self.jobs) for key in (job, i)}
        if any(isinstance(job, Integral) and job not in index for job in given):
            named = sum(str(job) in index for job in given) >= sum(job in index for job in given)
            given = [str(job) for job in given] if named else given
        if unknown := [repr(job) for job in given if job not in index]:
            raise InputError(
                f"The sequence has unknown jobs: {listed(unknown)}. The jobs are {listed(self.jobs)}."
            )
        order = np.array([index[job] for job in given], dtype=np.int32)
        counts = np.bincount(order, minlength=self.size)
        for fault, wrong in (("repeats", counts > 1), ("lacks", counts == 0)):
            if names := [self.jobs[job] for job in np.flatnonzero(wrong)]:
                raise InputError(f"The sequence {fault} {listed(names)}. Name each job once.")
        return order

    def arguments(self) -> dict[str, Any]:
        """The constructor's arguments, with arrays as lists, without `warnings` and the features that are not used."""
        state = FlowShop.__getstate__(self)
        used = [
            name
            for name, unused in _FEATURES.items()
            if state[name] is not None and state[name] is not unused
        ]
        used += ["flow"] * (self.flow != "buffered")
        return {name: _as_lists(state[name]) for name in (*_BASICS, *used)}

    def __getstate__(self) -> dict[str, Any]:
        """The constructor's arguments, and whatever else a subclass or the user has set."""
        cached = [
            name
            for name in vars(self)
            if isinstance(getattr(type(self), name, None), cached_property)
        ]
        state = {
            name: value for name, value in vars(self).items() if name not in (*_DERIVED, *cached)
        }
        return state | {
            "objectives": tuple(self.functions.get(name, name) for name in self.objectives)
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        ours = (*_BASICS, *_FEATURES, "flow", "warnings")
        FlowShop.__init__(self, **{name: value for name, value in state.items() if name in ours})
        vars(self).update(
            {
                name: value
                for name, value in state.items()
                if name not in (*ours, *_DERIVED, *_DERIVED_IN_1_0)
            }
        )

    def __setattr__(self, name: str, value: object) -> None:
        if name in self.__dict__ and name in (*_BASICS, *_FEATURES, *_DERIVED, "flow", "warnings"):
            # The kernels hold a scaled copy, which would not follow.
            raise AttributeError(f"A FlowShop does not change: use shop.replace({name}=...).")
        super().__setattr__(name, value)

    def __eq__(self, other: object) -> bool:
        alike = isinstance(other, FlowShop) and type(self).evaluate is type(other).evaluate
        return alike and self.arguments() == other.arguments()  # type: ignore[attr-defined]

    def __hash__(self) -> int:
        return hash((self.name, self.jobs, self.machines))

    def __repr__(self) -> str:
        parts = [
            repr(self.name),
            f"{self.size} jobs",
            f"{len(self.machines)} machines",
            *self.features,
        ]
        return f"{type(self).__name__}({', '.join(parts)})"

    def _rows(self, population: ArrayLike) -> IntArray:
        rows = np.asarray(population)
        if rows.ndim != 2 or rows.shape[1] != self.size or rows.dtype.kind not in "iu":
            raise InputError(
                f"Expected rows of {self.size} job indices, not {rows.dtype} of shape {rows.shape}."
            )
        given, rows = (
            rows,
            np.require(
                rows if rows.itemsize <= 4 else rows.clip(-1, self.size), np.int32, ["C", "W"]
            ),
        )
        if (row := first_non_permutation(rows, np.empty(self.size, np.int32))) >= 0:
            raise InputError(
                f"Not a permutation of the jobs 0 to {self.size - 1}: {listed(given[row].tolist())}. "
                "If an operator made it, register one that is meant for permutations."
            )
        return rows


def _as_lists(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_lists(item) for key, item in value.items()}
    if not isinstance(value, np.ndarray):
        return value
    gaps = np.isnan(value)  # None, unlike NaN, equals itself and is JSON
    return np.where(gaps, None, value).tolist() if gaps.any() else value.tolist()  # type: ignore[call-overload]
