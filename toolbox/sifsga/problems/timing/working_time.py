"""Convert between clock time and each machine's working time, which stops while it is closed.

In working time, an operation that pauses overnight is a plain sum: its end is its start plus its
processing time. So a kernel converts a time to working time, adds, and converts back.

Two piecewise linear maps are chained, so that neither grows with the length of the plan. The first
repeats every week and leaves out the time between the shifts. The second leaves out the closures.
Each is a table with a row per open span.

Overtime fits neither map. A machine that has some gets a second pair of tables, for the time until
its last overtime ends: its week is always open, and all its closed time is listed as closures.

A machine is known here only by its index. All times count from 0, in ticks or in any one time unit.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sifsga.support.arrays import Array, BoolArray, FloatArray, IntArray
from sifsga.support.compiling import inlined, kernel
from sifsga.support.spans import covered, without

OPENS, CLOSES, CLOSED_BEFORE, WORKED = range(4)
"""The columns of `WorkingTime.spans`."""
WEEKLY, DATED, END = range(3)
"""The columns of `WorkingTime.bounds`."""
UNTIL, WORK_UNTIL, GAINED = range(3)
"""The columns of `WorkingTime.overtime`."""
TO_WORK, TO_END, TO_START = range(3)
"""For `convert_times`: `to_working_time`, `to_end_time` and `to_start_time`."""


class WorkingTime(NamedTuple):
    """The working time of every machine."""

    spans: FloatArray
    """The rows of all tables. Each has when an open span opens and closes, the closed time before
    it, and the working time by its end."""
    bounds: IntArray
    """For each machine, the rows of `spans` at which its weekly table begins, at which its table of
    the spans between closures begins, and before which that ends. Machines with the same shifts
    and closures share their tables."""
    always_open: BoolArray
    """For each machine, whether it never closes."""
    week: float
    """The length of a week."""
    tolerance: float
    """Less than any real difference of times, and more than any rounding error."""
    overtime: FloatArray | None = None
    """For each machine, when its last overtime ends, its working time by then, and how much of that
    is overtime. The first two are -inf if it has none. The tables for the time before that end are
    in a second half of `bounds`. It is None in a flow shop, whose kernels then lack the branch."""


def make_working_time(
    shifts: Sequence[FloatArray],
    closures: Sequence[FloatArray],
    week: float,
    whole: bool,
    overtime: Sequence[FloatArray] | None = None,
) -> WorkingTime:
    """Build the tables.

    Args:
        shifts: For each machine, a row (from, to) per open span in the week that begins at time 0.
        closures: For each machine, a row (from, to) per closure. Spans may overlap, here as above.
        week: The length of a week.
        whole: Whether all times that will be converted are whole numbers.
        overtime: For each machine, the spans in which it is open in any case.
    """
    machines = len(shifts)
    totals = None
    if overtime is not None:
        listed = [
            _list_closed_time(*each, week) for each in zip(shifts, closures, overtime, strict=True)
        ]
        totals = np.array([row for row, _ in listed])
        shifts = [*shifts, *[np.array([[0, week]])] * machines]
        closures = [*closures, *(closed for _, closed in listed)]
    tables: list[FloatArray] = []
    known_bounds: dict[tuple[bytes, bytes], list[int]] = {}
    bounds = []
    always_open = []
    for open_spans, closed_spans in zip(shifts, closures, strict=True):
        key = open_spans.tobytes(), closed_spans.tobytes()
        if key not in known_bounds:
            weekly = _weekly_table(_merged(open_spans))
            dated = _dated_table(_merged(_shift_time_until(weekly, week, closed_spans)))
            first = sum(map(len, tables))
            known_bounds[key] = [first, first + len(weekly), first + len(weekly) + len(dated)]
            tables += [weekly, dated]
        bounds.append(known_bounds[key])
        always_open.append(not len(closed_spans) and np.diff(open_spans).sum() == week)
    tolerance = 0.5 if whole else 1e-9 * min(week, 1e4)
    is_open = np.array(always_open[:machines])
    return WorkingTime(
        np.concatenate(tables), np.array(bounds), is_open, float(week), tolerance, totals
    )


def _list_closed_time(
    shifts: FloatArray, closures: FloatArray, overtime: FloatArray, week: float
) -> tuple[list[float], FloatArray]:
    """A machine's row of `WorkingTime.overtime`, and its closed spans until its last overtime."""
    if not len(overtime):
        return [-np.inf, -np.inf, 0.0], overtime
    until = float(overtime.max())
    period = np.array([[0, until]])
    in_shifts = period
    if np.diff(shifts).sum() != week:
        week_starts = np.arange(until // week + 1) * week
        in_shifts = (week_starts[:, None, None] + shifts).reshape(-1, 2).clip(max=until)
    regular = without(in_shifts, covered(closures))
    opened = covered(np.vstack((regular, overtime)))
    work = float(np.diff(opened).sum())
    return [until, work, work - float(np.diff(regular).sum())], without(period, opened)


def _merged(spans: FloatArray) -> FloatArray:
    """The spans in order, with those that touch or overlap joined, and without empty ones."""
    joined: list[list[float]] = []
    for start, end in sorted(spans.tolist()):
        if joined and start <= joined[-1][1]:
            joined[-1][1] = max(joined[-1][1], end)
        elif end > start:
            joined.append([start, end])
    return np.array(joined, dtype=float).reshape(-1, 2)


def _weekly_table(shifts: FloatArray) -> FloatArray:
    opens, closes = shifts.T
    worked = np.cumsum(closes - opens)
    return np.column_stack((opens, closes, closes - worked, worked))


def _dated_table(closures: FloatArray) -> FloatArray:
    """The table of the spans between closures, which are given in shift time."""
    starts, ends = closures.T
    opens = np.append(-np.inf, ends)
    closes = np.append(starts, np.inf)
    closed_before = np.append(0, np.cumsum(ends - starts))
    return np.column_stack((opens, closes, closed_before, closes - closed_before))


def _shift_time_until(weekly: FloatArray, week: float, times: FloatArray) -> FloatArray:
    """The first map alone: the time in shifts from 0 to each of these clock times."""
    weeks, time_of_week = np.divmod(times, week)
    opens = weekly[:, OPENS]
    in_each_shift = np.clip(time_of_week[..., None], opens, weekly[:, CLOSES]) - opens
    return weeks * weekly[-1, WORKED] + in_each_shift.sum(axis=-1)


@inlined
def to_working_time(working_time: WorkingTime | None, machine: int, time: float) -> float:
    """The working time that a machine has had from 0 to a clock time. None is always open."""
    if working_time is None:
        return time
    if working_time.always_open[machine]:
        return time
    tables, gained = _tables_at(working_time.overtime, machine, UNTIL, time)
    spans = working_time.spans
    weekly = working_time.bounds[tables, WEEKLY]
    dated = working_time.bounds[tables, DATED]
    weeks = np.floor(time / working_time.week)
    this_week = _remove_closed_time(spans, weekly, dated, time - weeks * working_time.week)
    shift_time = weeks * spans[dated - 1, WORKED] + this_week
    return _remove_closed_time(spans, dated, working_time.bounds[tables, END], shift_time) + gained


@inlined
def to_end_time(working_time: WorkingTime | None, machine: int, work: float) -> float:
    """The clock time at which a machine has had this much working time.

    Work that fills a shift ends with that shift.
    """
    if working_time is None:
        return work
    return _to_clock_time(working_time, machine, work, -working_time.tolerance)


@inlined
def to_start_time(working_time: WorkingTime | None, machine: int, work: float) -> float:
    """The clock time at which a machine goes on after this much working time.

    After work that fills a shift, that is the start of the next shift.
    """
    if working_time is None:
        return work
    return _to_clock_time(working_time, machine, work, working_time.tolerance)


@inlined
def _to_clock_time(working_time: WorkingTime, machine: int, work: float, bias: float) -> float:
    """On the border of two open spans, a negative `bias` picks the earlier, else the later."""
    if working_time.always_open[machine]:
        return work
    tables, gained = _tables_at(working_time.overtime, machine, WORK_UNTIL, work + bias)
    spans = working_time.spans
    weekly = working_time.bounds[tables, WEEKLY]
    dated = working_time.bounds[tables, DATED]
    end = working_time.bounds[tables, END]
    shift_time = _add_closed_time(spans, dated, end, work - gained, bias)
    per_week = spans[dated - 1, WORKED]
    weeks = np.floor((shift_time + bias) / per_week)
    time_of_week = _add_closed_time(spans, weekly, dated, shift_time - weeks * per_week, bias)
    return weeks * working_time.week + time_of_week


@inlined
def _tables_at(
    overtime: FloatArray | None, machine: int, column: int, time: float
) -> tuple[int, float]:
    """The row of `bounds` that holds at a clock or working time, and the overtime that it lacks."""
    if overtime is None:
        return machine, -0.0  # adding it changes no number, so the compiler drops the sum
    if time < overtime[machine, column]:
        return machine + len(overtime), 0.0
    return machine + 0, overtime[machine, GAINED]


@inlined
def _remove_closed_time(spans: FloatArray, first: int, end: int, time: float) -> float:
    """Apply the map whose table is `spans[first:end]`."""
    row = _bisect(spans, CLOSES, first, end, time)
    return min(max(time, spans[row, OPENS]), spans[row, CLOSES]) - spans[row, CLOSED_BEFORE]


@inlined
def _add_closed_time(spans: FloatArray, first: int, end: int, work: float, bias: float) -> float:
    """Invert the map whose table is `spans[first:end]`."""
    row = _bisect(spans, WORKED, first, end, work + bias)
    return min(max(work + spans[row, CLOSED_BEFORE], spans[row, OPENS]), spans[row, CLOSES])


@inlined
def _bisect(spans: FloatArray, column: int, first: int, end: int, value: float) -> int:
    """The first row of `spans[first:end]` whose column reaches the value, or else the last row."""
    count = end - first
    while count > 1:
        half = count >> 1
        first += half * (spans[first + half - 1, column] < value)  # a product needs no branch
        count -= half
    return first


@kernel
def _convert(working_time: WorkingTime, machine: int, conversion: int, times: FloatArray) -> None:
    bias = -working_time.tolerance if conversion == TO_END else working_time.tolerance
    for index, time in enumerate(times):
        if conversion == TO_WORK:
            times[index] = to_working_time(working_time, machine, time)
        else:
            times[index] = _to_clock_time(working_time, machine, time, bias)


def convert_times(
    working_time: WorkingTime | None, machine: int, conversion: int, times: Array | float
) -> FloatArray:
    """Convert times from Python.

    Args:
        working_time: The tables, or None if every machine is always open.
        machine: The machine's index.
        conversion: `TO_WORK` for clock times; `TO_END` or `TO_START` for working times.
        times: One time, or an array of any shape.
    """
    result = np.array(times, dtype=float, order="C")
    if working_time is not None:
        _convert(working_time, int(machine), conversion, result.reshape(-1))
    return result


def open_span_ends(
    working_time: WorkingTime, machine: int, work: float
) -> tuple[FloatArray, FloatArray]:
    """List a machine's open spans, from 0 to the end of the week in which it passes `work`.

    Returns:
        The working time by the end of each span, and the closed time before each.
    """
    weekly, dated, end = working_time.bounds[machine]
    last_week = math.floor(convert_times(working_time, machine, TO_START, work) / working_time.week)
    week_starts = np.arange(last_week + 1) * working_time.week
    shift_ends = week_starts[:, None] + working_time.spans[weekly:dated, CLOSES]
    ends = convert_times(working_time, machine, TO_WORK, shift_ends.ravel())
    closure_starts = working_time.spans[dated:end, WORKED]
    if working_time.overtime is not None:
        _, work_until, gained = working_time.overtime[machine]
        _, dated, end = working_time.bounds[machine + len(working_time.overtime)]
        listed = working_time.spans[dated:end, WORKED].clip(max=work_until)
        closure_starts = np.append(listed, (closure_starts + gained).clip(min=work_until)).clip(0)
        ends = np.append(ends, max(work_until, ends[-1]))  # overtime may follow the last shift
    ends = np.union1d(ends, closure_starts.clip(max=ends[-1]))
    ends = ends[np.diff(ends, prepend=0) > working_time.tolerance]
    return ends, convert_times(working_time, machine, TO_END, ends) - ends
