"""The permutation flow shop."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from sifsga.problems.calendar import Calendar, unit_name
from sifsga.problems.objectives import OBJECTIVES, PAPER_OBJECTIVES, UNDATED_OBJECTIVES
from sifsga.problems.problem import Problem
from sifsga.problems.recurrence import first_non_permutation, score_sequences
from sifsga.problems.ticks import layout, to_ticks
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.errors import InputError, check_choice, check_whole, listed

if TYPE_CHECKING:
    import pandas as pd

LARGEST_VALUE = 1e15


class FlowShop(Problem):
    """Jobs that pass the machines in the same order, in one sequence. A shop never changes: see `replace`.

    `times` has a row per job and a column per machine. `due`, `release` and the two rates are one number
    or one per job. Finished jobs ship in batches of `batch_size`. With `start` and `time_unit`, schedules
    carry dates.
    """

    objectives: tuple[str, ...]

    def __init__(
        self,
        times: ArrayLike,
        *,
        due: ArrayLike | None = None,
        release: ArrayLike = 0,
        inventory_rate: ArrayLike = 1,
        tardiness_rate: ArrayLike = 2,
        batch_size: int = 5,
        jobs: Iterable[str] | None = None,
        machines: Iterable[str] | None = None,
        objectives: Sequence[str] | None = None,
        name: str = "",
        start: datetime | None = None,
        time_unit: str | None = None,
    ) -> None:
        self.times = _numbers("times", times)
        if self.times.ndim != 2 or self.times.size == 0:
            raise InputError(f"times needs a row per job and a column per machine, not shape {self.times.shape}.")
        self.size = len(self.times)
        self.jobs = _names("job", jobs, self.size, prefix="")
        self.machines = _names("machine", machines, self.times.shape[1], prefix="M")
        self.due = None if due is None else self._per_job("due", due, least=-LARGEST_VALUE)
        self.release = self._per_job("release", release)
        self.inventory_rate = self._per_job("inventory_rate", inventory_rate)
        self.tardiness_rate = self._per_job("tardiness_rate", tardiness_rate)
        check_whole("batch_size", batch_size)
        self.batch_size = int(batch_size)
        self.objectives = self._chosen(objectives)
        self.name = name
        if start is not None and not (isinstance(start, datetime) and time_unit):
            raise InputError("start must be a datetime, and needs a time_unit: seconds, minutes, hours or days.")
        self.start, self.time_unit = start, None if time_unit is None else unit_name(time_unit)
        self.calendar = Calendar(start, self.time_unit) if start and self.time_unit else None
        due_or_zero = np.zeros(self.size) if self.due is None else self.due
        rates = self.inventory_rate, self.tardiness_rate
        self.ticks = to_ticks(self.times, self.release, due_or_zero, rates, self.batch_size, self.objectives)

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
    ) -> FlowShop:
        """The shop in a DataFrame, understood as `sifsga.read` understands a sheet."""
        from sifsga.reading.options import Options  # readers build on this module, so they load late
        from sifsga.reading.read import read_frame

        options = Options.of(
            machines,
            machines_in_rows,
            batch_size=batch_size,
            inventory_rate=inventory_rate,
            tardiness_rate=tardiness_rate,
            start=start,
            time_unit=time_unit,
        )
        return read_frame(frame, options)

    def replace(self, **changes: Any) -> FlowShop:
        """A copy with some of the constructor's arguments changed."""
        return FlowShop(**self._arguments() | changes)

    def evaluate(self, population: ArrayLike) -> FloatArray:
        """The objectives of each row of job indices."""
        return self._in_ticks(population)[:, self.ticks.columns] / self.ticks.per_unit

    def score(self, sequence: Iterable[str] | Iterable[int] | None = None) -> dict[str, float]:
        """Every objective that the shop supports, for job names or indices; by default in the shop's order."""
        names = self._supported()
        columns, per_unit = layout(names, self.ticks.per_time, self.ticks.per_rate)
        values = self._in_ticks([self.indices(sequence)])[0, columns] / per_unit
        return dict(zip(names, values.tolist(), strict=True))

    def indices(self, sequence: Iterable[str] | Iterable[int] | None = None) -> IntArray:
        """A sequence of job names (or of indices already) as indices, checked to hold each job once."""
        given = list(self.jobs if sequence is None else sequence)
        index: dict[object, int] = {key: i for i, job in enumerate(self.jobs) for key in (job, i)}
        if unknown := [repr(job) for job in given if job not in index]:
            raise InputError(f"The sequence has unknown jobs: {listed(unknown)}. The jobs are {listed(self.jobs)}.")
        order = np.array([index[job] for job in given], dtype=np.int32)
        counts = np.bincount(order, minlength=self.size)
        for fault, wrong in (("repeats", counts > 1), ("lacks", counts == 0)):
            if names := [self.jobs[job] for job in np.flatnonzero(wrong)]:
                raise InputError(f"The sequence {fault} {listed(names)}. Name each job once.")
        return order

    def __setattr__(self, name: str, value: object) -> None:
        if name in self.__dict__:  # the kernels hold a scaled copy, which would not follow
            raise AttributeError(f"A FlowShop does not change: use shop.replace({name}=...).")
        super().__setattr__(name, value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FlowShop) and self.arguments() == other.arguments()

    def __hash__(self) -> int:
        return hash((self.name, self.jobs, self.machines))

    def __repr__(self) -> str:
        return f"FlowShop({self.name!r}, {self.size} jobs, {len(self.machines)} machines)"

    def _arguments(self) -> dict[str, Any]:
        """The constructor's arguments: every public attribute but the derived ones."""
        return {
            name: value
            for name, value in vars(self).items()
            if name[0] != "_" and name not in ("size", "calendar", "ticks")
        }

    def arguments(self) -> dict[str, Any]:
        """The constructor's arguments, with arrays as lists."""
        return {k: v.tolist() if isinstance(v, np.ndarray) else v for k, v in self._arguments().items()}

    def _in_ticks(self, population: ArrayLike) -> FloatArray:
        rows = np.asarray(population)
        if rows.ndim != 2 or rows.shape[1] != self.size or rows.dtype.kind not in "iu":
            raise InputError(f"Expected rows of {self.size} job indices, not {rows.dtype} of shape {rows.shape}.")
        given, rows = rows, np.require(rows if rows.itemsize <= 4 else rows.clip(-1, self.size), np.int32, ["C", "W"])
        if (row := first_non_permutation(rows, np.empty(self.size, np.int32))) >= 0:
            raise InputError(
                f"Not a permutation of the jobs 0 to {self.size - 1}: {listed(given[row].tolist())}. "
                "If an operator made it, register one that is meant for permutations."
            )
        values = np.empty((len(rows), len(OBJECTIVES)))
        score_sequences(self.ticks, rows, np.empty_like(self.ticks.times[0]), values)
        return values

    def _supported(self) -> list[str]:
        return [name for name, objective in OBJECTIVES.items() if self.due is not None or not objective.needs_due]

    def _chosen(self, objectives: Sequence[str] | None) -> tuple[str, ...]:
        if objectives is None:
            return UNDATED_OBJECTIVES if self.due is None else PAPER_OBJECTIVES
        names = tuple(map(str.strip, objectives.split(",")) if isinstance(objectives, str) else objectives)
        for name in names:
            check_choice("objective", name, OBJECTIVES)
            if name not in self._supported():
                raise InputError(
                    f"The objective {name} needs due dates, and the shop has none. "
                    f"Add a column named 'due', or choose from: {listed(self._supported())}."
                )
        if not names or len(set(names)) < len(names):
            raise InputError(f"Name one to six different objectives, not {list(names)}.")
        return names

    def _per_job(self, name: str, values: ArrayLike, least: float = 0) -> FloatArray:
        array = _numbers(name, values, least)
        if array.shape not in ((), (self.size,)):
            raise InputError(f"{name} needs one number, or one for each of {self.size} jobs, not shape {array.shape}.")
        return np.broadcast_to(array, self.size)


def _numbers(name: str, values: ArrayLike, least: float = 0) -> FloatArray:
    try:
        array = np.array(values, dtype=float, order="C")
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must hold only numbers, in rows of equal length.") from None
    if len(wrong := np.argwhere(~((array >= least) & (array <= LARGEST_VALUE)))):
        place = f"{name}{wrong[0].tolist() or ''}"
        raise InputError(f"{place} is {array[tuple(wrong[0])]:g}; it must lie from {least:g} to {LARGEST_VALUE:g}.")
    array.flags.writeable = False
    return array


def _names(kind: str, given: Iterable[str] | None, count: int, prefix: str) -> tuple[str, ...]:
    names = tuple(f"{prefix}{i + 1}" for i in range(count)) if given is None else tuple(map(str, given))
    if len(names) != count:
        raise InputError(f"There are {count} {kind}s but {len(names)} {kind} names.")
    if repeated := [name for name, times in Counter(names).items() if times > 1]:
        raise InputError(f"Each {kind} needs a name of its own; repeated: {listed(repeated)}.")
    return names
