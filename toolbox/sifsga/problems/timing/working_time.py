"""Working time: how much of it a stage has had by a time on the clock, and back.

Two maps are chained, so that neither grows with the length of the plan. The first repeats every week and leaves out
what lies between the shifts. The second leaves out the closures.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sifsga.support.arrays import Array, BoolArray, FloatArray, IntArray
from sifsga.support.compiling import inlined, kernel

OPENS, CLOSES, OFFSET, WORKED = range(4)
WEEKLY, DATED, END = range(3)


class WorkingTime(NamedTuple):
    """Every stage's working time, in ticks."""

    stretches: FloatArray
    """A row per open stretch: when it opens and closes, the time lost before it, and the time worked by its end."""
    bounds: IntArray
    """A row per stage: where its weekly stretches begin, where those between its closures do, and where they end."""
    always: BoolArray
    week: float
    slack: float
    """Less than any real difference of times, and more than any rounding error."""


def make_working_time(
    shifts: Sequence[FloatArray], closures: Sequence[FloatArray], week: float, whole: bool
) -> WorkingTime:
    """From each stage's open spans in the week that begins at time 0, and its closed spans."""
    tables: list[FloatArray] = []
    known: dict[tuple[bytes, bytes], list[int]] = {}
    bounds, always = [], []
    for spans, closed in zip(shifts, closures, strict=True):
        key = spans.tobytes(), closed.tobytes()
        if key not in known:
            weekly, first = _table(merged(spans)), sum(map(len, tables))
            dated = _between(merged(_weekly_work(weekly, week, closed)))
            tables += [weekly, dated]
            known[key] = [first, first + len(weekly), first + len(weekly) + len(dated)]
        bounds.append(known[key])
        always.append(not len(closed) and np.diff(spans).sum() == week)
    slack = 0.5 if whole else 1e-9 * min(week, 1e4)
    return WorkingTime(
        np.concatenate(tables), np.array(bounds), np.array(always), float(week), slack
    )


def merged(spans: FloatArray) -> FloatArray:
    """The spans in order, with those that touch or overlap joined, and without empty ones."""
    joined: list[list[float]] = []
    for begin, end in sorted(spans.tolist()):
        if joined and begin <= joined[-1][1]:
            joined[-1][1] = max(joined[-1][1], end)
        elif end > begin:
            joined.append([begin, end])
    return np.array(joined, dtype=float).reshape(-1, 2)


def _table(spans: FloatArray) -> FloatArray:
    opens, closes = spans.T
    worked = np.cumsum(closes - opens)
    return np.column_stack((opens, closes, closes - worked, worked))


def _between(closed: FloatArray) -> FloatArray:
    opens, closes = np.append(-np.inf, closed[:, 1]), np.append(closed[:, 0], np.inf)
    offset = np.append(0, np.cumsum(closed[:, 1] - closed[:, 0]))
    return np.column_stack((opens, closes, offset, closes - offset))


def _weekly_work(weekly: FloatArray, week: float, times: FloatArray) -> FloatArray:
    weeks, rest = np.divmod(times, week)
    within = np.clip(rest[..., None], weekly[:, OPENS], weekly[:, CLOSES]) - weekly[:, OPENS]
    return np.asarray(weeks * weekly[-1, WORKED] + within.sum(axis=-1))


@inlined
def worked(working_time: WorkingTime | None, stage: int, time: float) -> float:
    """The working time that a stage has had from time 0 to this time."""
    if working_time is None:
        return time
    if working_time.always[stage]:
        return time
    table, weekly, dated = (
        working_time.stretches,
        working_time.bounds[stage, WEEKLY],
        working_time.bounds[stage, DATED],
    )
    weeks = np.floor(time / working_time.week)
    work = weeks * table[dated - 1, WORKED] + _into(
        table, weekly, dated, time - weeks * working_time.week
    )
    return float(_into(table, dated, working_time.bounds[stage, END], work))


@inlined
def ending(working_time: WorkingTime | None, stage: int, work: float) -> float:
    """When a stage has had this much working time. Work that ends as a shift ends, ends then."""
    if working_time is None:
        return work
    return _clock(working_time, stage, work, -working_time.slack)


@inlined
def beginning(working_time: WorkingTime | None, stage: int, work: float) -> float:
    """When a stage goes on after this much working time: at the end of a shift, that is the next one's start."""
    if working_time is None:
        return work
    return _clock(working_time, stage, work, working_time.slack)


@inlined
def _clock(working_time: WorkingTime, stage: int, work: float, nudge: float) -> float:
    if working_time.always[stage]:
        return work
    table, weekly, dated = (
        working_time.stretches,
        working_time.bounds[stage, WEEKLY],
        working_time.bounds[stage, DATED],
    )
    work = _out_of(table, dated, working_time.bounds[stage, END], work, nudge)
    weeks = np.floor((work + nudge) / table[dated - 1, WORKED])
    return float(
        weeks * working_time.week
        + _out_of(table, weekly, dated, work - weeks * table[dated - 1, WORKED], nudge)
    )


@inlined
def _into(table: FloatArray, first: int, end: int, time: float) -> float:
    row = _find(table, CLOSES, first, end, time)
    return float(min(max(time, table[row, OPENS]), table[row, CLOSES]) - table[row, OFFSET])


@inlined
def _out_of(table: FloatArray, first: int, end: int, work: float, nudge: float) -> float:
    row = _find(table, WORKED, first, end, work + nudge)
    return float(min(max(work + table[row, OFFSET], table[row, OPENS]), table[row, CLOSES]))


@inlined
def _find(table: FloatArray, column: int, first: int, end: int, value: float) -> int:
    """The first of these rows that reaches the value, or the last."""
    count = end - first
    while count > 1:
        half = count >> 1
        first += half * (table[first + half - 1, column] < value)
        count -= half
    return first


TO_WORK, TO_END, TO_BEGINNING = range(3)


@kernel
def _convert(working_time: WorkingTime, stage: int, way: int, times: FloatArray) -> None:
    for index, time in enumerate(times):
        if way == TO_WORK:
            times[index] = worked(working_time, stage, time)
        else:
            times[index] = _clock(
                working_time,
                stage,
                time,
                -working_time.slack if way == TO_END else working_time.slack,
            )


def converted(
    working_time: WorkingTime | None, stage: int, way: int, times: Array | float
) -> FloatArray:
    """`worked`, `ending` or `beginning` for Python."""
    result = np.array(times, dtype=float, order="C")
    if working_time is not None:
        _convert(working_time, int(stage), way, result.reshape(-1))
    return result


def stretch_ends(
    working_time: WorkingTime, stage: int, work: float
) -> tuple[FloatArray, FloatArray]:
    """The working time by the end of each open stretch until beyond `work`, and the time lost before each."""
    weekly, dated, end = working_time.bounds[stage]
    weeks = np.arange(
        math.floor(converted(working_time, stage, TO_BEGINNING, work) / working_time.week) + 1
    )
    closes = weeks[:, None] * working_time.week + working_time.stretches[weekly:dated, CLOSES]
    ends = converted(working_time, stage, TO_WORK, closes.ravel())
    ends = np.union1d(ends, working_time.stretches[dated:end, WORKED].clip(max=ends[-1]))
    ends = ends[np.diff(ends, prepend=0) > working_time.slack]
    return ends, converted(working_time, stage, TO_END, ends) - ends
