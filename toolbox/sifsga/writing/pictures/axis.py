"""The time axis of the Gantt chart. With a calendar it counts Matplotlib's days, so that users can add to it."""

from typing import Any

from matplotlib import dates
from matplotlib.axes import Axes

from sifsga.problems.calendar import SECONDS
from sifsga.problems.timetable import Timetable
from sifsga.writing.pictures.colours import INK, MUTED
from sifsga.writing.pictures.dates import date_marks
from sifsga.writing.views.timeline import timeline
from sifsga.writing.views.wording import date


class TimeAxis:
    def __init__(self, ax: Axes, table: Timetable) -> None:
        self.ax, self.line, self.unit = ax, timeline(table), table.shop.time_unit
        self.calendar = table.shop.calendar if date(table.shop, self.line.end) else None
        self.zero, self.scale = 0.0, 1.0
        if self.calendar:
            self.zero = float(dates.date2num(self.calendar.start.replace(tzinfo=None)))
            self.scale = SECONDS[self.calendar.unit] / 86400
            ax.xaxis_date()
        if len(self.line.folds):
            ax.set_xscale(
                "function", functions=(self._place, lambda places: self.x(self.line.time(places)))
            )
        ax.set_xlim(self.x(0), self.x(self.line.time(1.006)))

    def x(self, times: Any) -> Any:
        return self.zero + times * self.scale

    @property
    def width(self) -> float:
        """In points."""
        return float(self.ax.bbox.width * 72 / self.ax.figure.dpi)

    def mark(self) -> None:
        ax = self.ax
        ax.tick_params(
            axis="x",
            which="both",
            top=True,
            labeltop=True,
            labelsize=9,
            color=MUTED,
            labelcolor=INK,
        )
        if not self.calendar:
            ax.set_xlabel(f"Time ({self.unit})" if self.unit else "Time")
            ax.grid(axis="x", color="#e9ecef")
            return
        large, small = date_marks(self.calendar, self.line, self.width)
        ax.xaxis.remove_overlapping_locs = False
        ax.set_xticks(
            self.x(large.times),
            [f" {label}" for label in large.labels],
            ha="left",
            fontweight="bold",
        )
        ax.set_xticks(
            self.x(small.times), [f" {label}" for label in small.labels], ha="left", minor=True
        )
        ax.tick_params(axis="x", which="major", length=26, pad=-11)
        ax.tick_params(axis="x", which="minor", length=5, pad=-2, labelsize=8)
        ax.grid(axis="x", which="major", color="#ced4da")
        ax.grid(axis="x", which="minor", color="#eef0f3")

    def _place(self, x: Any) -> Any:
        return self.line.place((x - self.zero) / self.scale)
