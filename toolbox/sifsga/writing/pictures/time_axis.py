"""The time axis of the Gantt chart."""

from typing import Any

from matplotlib import dates
from matplotlib.axes import Axes

from sifsga.problems.calendar import SECONDS
from sifsga.problems.schedule import Schedule
from sifsga.writing.pictures.colours import INK, MUTED
from sifsga.writing.pictures.date_marks import date_marks
from sifsga.writing.views.time_scale import time_scale
from sifsga.writing.views.wording import to_date


class TimeAxis:
    """Sets up the x axis of `ax` for a schedule.

    With a calendar it counts Matplotlib's days, so that users can plot dates of their own on it.
    """

    def __init__(self, ax: Axes, schedule: Schedule) -> None:
        shop = schedule.shop
        self.ax = ax
        self.scale = time_scale(schedule)
        self.time_unit = shop.time_unit
        self.calendar = shop.calendar if to_date(shop, self.scale.end) else None
        self.origin = 0.0
        self.x_per_time = 1.0
        if self.calendar:
            self.origin = float(dates.date2num(self.calendar.start.replace(tzinfo=None)))
            self.x_per_time = SECONDS[self.calendar.unit] / 86400
            ax.xaxis_date()
        if len(self.scale.breaks):
            ax.set_xscale("function", functions=(self._place_of_x, self.x_of_place))
        ax.set_xlim(self.x(0), self.x_of_place(1.006))

    def x(self, times: Any) -> Any:
        """The data coordinate of a time, or of each in an array."""
        return self.origin + times * self.x_per_time

    def x_of_place(self, places: Any) -> Any:
        """The data coordinate of a place on the time scale."""
        return self.x(self.scale.time(places))

    def _place_of_x(self, x: Any) -> Any:
        return self.scale.place((x - self.origin) / self.x_per_time)

    @property
    def width(self) -> float:
        """In points."""
        return float(self.ax.bbox.width * 72 / self.ax.figure.dpi)

    def draw_marks(self) -> None:
        """Draw the grid, and as many labels as fit the axis's present width."""
        ax = self.ax
        ax.tick_params(
            "x", which="both", top=True, labeltop=True, labelsize=9, color=MUTED, labelcolor=INK
        )
        if not self.calendar:
            ax.set_xlabel(f"Time ({self.time_unit})" if self.time_unit else "Time")
            ax.grid(axis="x", color="#e9ecef")
            return
        major, minor = date_marks(self.calendar, self.scale, self.width)
        ax.xaxis.remove_overlapping_locs = False
        ax.set_xticks([*map(self.x, major)], major.values(), ha="left", fontweight="bold")
        ax.set_xticks([*map(self.x, minor)], minor.values(), ha="left", minor=True)
        ax.tick_params("x", which="major", length=26, pad=-11)
        ax.tick_params("x", which="minor", length=5, pad=-2, labelsize=8)
        ax.grid(axis="x", which="major", color="#ced4da")
        ax.grid(axis="x", which="minor", color="#eef0f3")
