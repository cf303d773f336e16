"""Chooses the major and minor marks of a date axis, whose nights and weekends may be narrow."""

from datetime import timedelta
from typing import NamedTuple

import numpy as np

from sifsga.problems.calendar import SECONDS, Calendar
from sifsga.support.arrays import Array, FloatArray
from sifsga.support.spans import contains, lengths
from sifsga.writing.views.time_scale import TimeScale

Marks = dict[float, str]
"""Labels by their time. A label stands to the right of its mark."""

_LETTER_WIDTH = 5.6
"""In points."""
_SECONDS = {"s": 1, "m": 60, "h": 3600, "D": 86400, "W": 604_800, "M": 2_592_000, "Y": 31_536_000}
"""By NumPy's codes. A month counts as 30 days, and a year as 365."""


class _Interval(NamedTuple):
    """A distance between marks: `size` times the date unit that NumPy calls `code`.

    Attributes:
        label: The format of a mark's label.
        min_width: The points that a label needs.
        major: The interval of the major marks, if these are the minor ones.
    """

    size: int
    code: str
    label: str
    min_width: float
    major: "_Interval | None" = None

    @property
    def seconds(self) -> int:
        return self.size * _SECONDS[self.code]


_YEAR = _Interval(1, "Y", "{0:%Y}", 30)
_MONTH = _Interval(1, "M", "{0:%b %Y}", 55)
_DAY = _Interval(1, "D", "{0:%a} {0.day} {0:%b}", 62)
_MINOR_INTERVALS = [
    *(_Interval(size, "s", "{0:%H:%M:%S}", 58, _DAY) for size in (1, 5, 15, 30)),
    *(_Interval(size, "m", "{0:%H:%M}", 40, _DAY) for size in (1, 5, 15, 30)),
    *(_Interval(size, "h", "{0:%H:%M}", 34, _DAY) for size in (1, 2, 4, 6, 12)),
    _Interval(1, "D", "{0:%a} {0.day}", 42, _MONTH),
    _Interval(1, "D", "{0.day}", 17, _MONTH),
    _Interval(1, "W", "{0.day}", 17, _MONTH),
    *(_Interval(size, "M", "{0:%b}", 26, _YEAR) for size in (1, 3)),
    *(_Interval(size, "Y", "{0:%Y}", 34) for size in (1, 10, 100, 1000)),
]


def date_marks(calendar: Calendar, scale: TimeScale, width: float) -> tuple[Marks, Marks]:
    """The major and the minor marks, for an axis of `width` points."""
    minor = _minor_interval(calendar, scale, width)
    major_marks = _marks(calendar, scale, width, minor.major) if minor.major else {}
    return major_marks, _marks(calendar, scale, width, minor)


def _minor_interval(calendar: Calendar, scale: TimeScale, width: float) -> _Interval:
    """The shortest interval that has room for its labels."""
    seconds = scale.end * SECONDS[calendar.unit]
    open_seconds = seconds - lengths(scale.breaks).sum() * SECONDS[calendar.unit]
    open_width = width * (1 - lengths(scale.place(scale.breaks)).sum())
    day_width = 0.0  # of a working day
    if seconds < 1e4 * _DAY.seconds:
        widths = np.diff(scale.place(_boundaries(calendar, scale, _DAY))) * width
        day_width = np.quantile(widths, 0.6) if len(widths) > 1 else np.inf

    def room(interval: _Interval) -> float:
        if interval.seconds > _DAY.seconds:
            return interval.seconds / seconds * width
        return min(interval.seconds / open_seconds * open_width, day_width)

    fitting = [
        interval
        for interval in _MINOR_INTERVALS
        if room(interval) >= interval.min_width and seconds / interval.seconds < 1e5
    ]
    # Times of day are shown only if a day has room for its own label and for two of them.
    if fitting and day_width < max(_DAY.min_width, 2 * room(fitting[0])):
        fitting = [interval for interval in fitting if interval.seconds >= _DAY.seconds]
    return fitting[0] if fitting else _MINOR_INTERVALS[-1]


def _boundaries(calendar: Calendar, scale: TimeScale, interval: _Interval) -> FloatArray:
    """The times at which the intervals begin, from the last one at or before time 0."""
    start = np.datetime64(calendar.start.replace(tzinfo=None), "ms")
    end = start + np.timedelta64(int(scale.end * SECONDS[calendar.unit] * 1000), "ms")
    offset = np.timedelta64(3 if interval.code == "W" else 0, "D")  # NumPy's weeks start Thursday
    dtype = f"M8[{interval.code}]"
    first, last = (np.array([start, end]) + offset).astype(dtype).astype(int)
    dates: Array = np.arange(first - first % interval.size, last + 1, interval.size).astype(dtype)
    return (dates.astype("M8[ms]") - offset - start) / np.timedelta64(SECONDS[calendar.unit], "s")


def _marks(calendar: Calendar, scale: TimeScale, width: float, interval: _Interval) -> Marks:
    times = _boundaries(calendar, scale, interval)
    # A day or a longer period is named even if it begins before time 0 or in a break.
    if interval.seconds < _DAY.seconds:
        times = times[(times >= 0) & ~contains(scale.breaks, times)]
    marks: Marks = {}
    next_place = width + _LETTER_WIDTH
    # Go backwards, so that Monday wins over the narrow weekend before it.
    for time in times[::-1].tolist():
        date = calendar.start + timedelta(seconds=round(time * SECONDS[calendar.unit], 3))
        label = interval.label.format(date)
        place = scale.place(max(time, 0)) * width
        fits = next_place - place >= _LETTER_WIDTH * len(label) + 3
        if not fits and not marks and interval in (_DAY, _MONTH):
            # Keep the last mark, or the last hours would seem to belong to the day before.
            label = label.split()[0]
            fits = True
        if fits or (not marks and time <= 0):
            marks[max(time, 0)] = f" {label}"
            next_place = place
    return dict(reversed(marks.items()))
