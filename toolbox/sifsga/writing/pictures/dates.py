"""The marks of a date axis whose nights and weekends may be folded: a row of large steps, and a row of small ones."""

from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from sifsga.problems.calendar import SECONDS, Calendar
from sifsga.support.arrays import Array, FloatArray
from sifsga.writing.views.spans import lengths, within
from sifsga.writing.views.timeline import Timeline

LETTER = 5.6
"""The width of a label's letter, in points."""


class Step(NamedTuple):
    size: int
    unit: str
    """As NumPy names it."""
    seconds: float
    label: str
    room: float
    """The points that it needs."""
    above: "Step | None" = None


class Marks(NamedTuple):
    times: FloatArray
    labels: list[str]


_YEAR = Step(1, "Y", 365 * 86400, "{0:%Y}", 30)
_MONTH = Step(1, "M", 30 * 86400, "{0:%b %Y}", 55)
_DAY = Step(1, "D", 86400, "{0:%a} {0.day} {0:%b}", 62)
_STEPS = [
    *(Step(count, "s", count, "{0:%H:%M:%S}", 58, _DAY) for count in (1, 5, 15, 30)),
    *(Step(count, "m", 60 * count, "{0:%H:%M}", 40, _DAY) for count in (1, 5, 15, 30)),
    *(Step(count, "h", 3600 * count, "{0:%H:%M}", 34, _DAY) for count in (1, 2, 4, 6, 12)),
    Step(1, "D", 86400, "{0:%a} {0.day}", 42, _MONTH),
    Step(1, "D", 86400, "{0.day}", 17, _MONTH),
    Step(1, "W", 7 * 86400, "{0.day}", 17, _MONTH),
    *(Step(count, "M", count * 30 * 86400, "{0:%b}", 26, _YEAR) for count in (1, 3)),
    *(Step(count, "Y", count * 365 * 86400, "{0:%Y}", 34) for count in (1, 10, 100, 1000)),
]


def date_marks(calendar: Calendar, line: Timeline, width: float) -> tuple[Marks, Marks]:
    """The large steps and the small ones, for an axis of so many points."""
    unit = SECONDS[calendar.unit]
    open_time = line.end - lengths(line.folds).sum()
    open_width = width * (1 - lengths(line.place(line.folds)).sum())

    def room(step: Step) -> float:
        within_day = min(step.seconds / unit / open_time * open_width, room_of_day)
        return within_day if step.seconds <= 86400 else step.seconds / unit / line.end * width

    days = _moments(calendar, line, _DAY) if line.end * unit < 1e4 * 86400 else np.empty(0)
    day_widths = np.diff(line.place(days)) * width
    room_of_day = np.quantile(day_widths, 0.6) if len(days) > 2 else np.inf if len(days) else 0
    small = next(
        (step for step in _STEPS if room(step) >= step.room and _is_few(step, line.end * unit)),
        _STEPS[-1],
    )
    if small.seconds < 86400 and room_of_day < max(_DAY.room, 2 * room(small)):
        small = next(step for step in _STEPS if step.seconds >= 86400 and room(step) >= step.room)
    large = (
        _marks(calendar, line, width, small.above, True) if small.above else Marks(np.empty(0), [])
    )
    return large, _marks(calendar, line, width, small, small.seconds >= 86400)


def _is_few(step: Step, seconds: float) -> bool:
    return seconds / step.seconds < 1e5


def _moments(calendar: Calendar, line: Timeline, step: Step) -> FloatArray:
    """The times of the whole steps, from the last one before time 0."""
    start = np.datetime64(calendar.start.replace(tzinfo=None), "ms")
    end = start + np.timedelta64(int(line.end * SECONDS[calendar.unit] * 1000), "ms")
    shift = np.timedelta64(3 if step.unit == "W" else 0, "D")  # NumPy's weeks begin on Thursday
    first, last = (
        (moment + shift).astype(f"M8[{step.unit}]").astype(int) for moment in (start, end)
    )
    whole: Array = np.arange(first - first % step.size, last + 1, step.size).astype(
        f"M8[{step.unit}]"
    )
    return (whole.astype("M8[ms]") - shift - start) / np.timedelta64(SECONDS[calendar.unit], "s")


def _marks(calendar: Calendar, line: Timeline, width: float, step: Step, periods: bool) -> Marks:
    """A label stands to the right of its mark. `periods` are named even if they begin before time 0 or in a fold."""
    times = _moments(calendar, line, step)
    if not periods:
        times = times[(times >= 0) & ~within(line.folds, times)]
    kept: list[tuple[float, str]] = []
    edge = width + LETTER
    for time in times[
        ::-1
    ].tolist():  # backwards, so that Monday wins over the folded weekend before it
        moment: datetime = calendar.start + timedelta(
            seconds=round(time * SECONDS[calendar.unit], 3)
        )
        label, place = step.label.format(moment), line.place(max(time, 0)) * width
        fits = edge - place >= LETTER * len(label) + 3
        if not kept and periods and step.label in (_DAY.label, _MONTH.label) and not fits:
            label, fits = (
                label.split()[0],
                True,
            )  # or the last hours would seem to belong to the day before
        if fits or (not kept and time <= 0):
            kept.append((max(time, 0), label))
            edge = place
    return Marks(np.array([time for time, _ in kept[::-1]]), [label for _, label in kept[::-1]])
