"""The Gantt chart: a lane per machine, the shipments, and below them each job against its due date."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from matplotlib import dates
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from sifsga.problems.calendar import SECONDS
from sifsga.problems.flowshop import FlowShop
from sifsga.problems.timetable import Timetable, timetable
from sifsga.results.result import Result, shop_of
from sifsga.support.arrays import Array, FloatArray
from sifsga.support.text import printable
from sifsga.writing.pictures.colours import INK, JOBS, LATE, MUTED
from sifsga.writing.pictures.text import literal, rendered

MOST_NAMES = 40
JOB_LANE = 0.55
"""The height of a job's lane, where a machine's is 1."""
FONT = 8


def plot_gantt(
    source: Result | FlowShop, sequence: Iterable[str] | Iterable[int] | None = None, *, ax: Axes | None = None
) -> Axes:
    """Draw a sequence: by default a result's recommended one, or a shop's own order."""
    if isinstance(source, FlowShop):
        shop = source
    else:
        shop, sequence = shop_of(source), source.recommended.sequence if sequence is None else sequence
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=_size(shop), layout="constrained").add_subplot()
    _Chart(ax, shop, timetable(shop, sequence)).draw()
    return ax


def gantt_png(shop: FlowShop, sequence: Iterable[str]) -> bytes:
    figure = Figure(_size(shop), layout="constrained")
    plot_gantt(shop, sequence, ax=figure.add_subplot())
    return rendered(figure)


def _size(shop: FlowShop) -> tuple[float, float]:
    lanes = min(len(shop.machines), MOST_NAMES) + 2 + JOB_LANE * min(shop.size, MOST_NAMES)
    return 12 if shop.size <= MOST_NAMES else 16, 1.2 + 0.3 * lanes


class _Chart:
    def __init__(self, ax: Axes, shop: FlowShop, table: Timetable) -> None:
        self.ax, self.shop, self.table = ax, shop, table
        self.names = [_label(shop.jobs[job]) for job in table.order]
        self.machines = [_label(machine) for machine in shop.machines]
        self.style = literal([*self.names, *self.machines])
        self.colours = np.resize(JOBS, shop.size)
        self.late = np.zeros(shop.size, bool) if table.lateness is None else table.lateness > 0
        self.machine_lane = min(1, MOST_NAMES / len(self.machines))
        self.machine_y = np.arange(len(self.machines)) * self.machine_lane
        self.shipping_y = self.machine_y[-1] + 1
        self.job_lane = JOB_LANE * min(1, MOST_NAMES / shop.size)
        self.job_y = self.shipping_y + 1.2 + np.arange(shop.size) * self.job_lane
        self.span = float(table.completion[-1]) or 1.0

    def draw(self) -> None:
        self._operations()
        handles = self._jobs()
        self._axes()
        self.ax.legend(
            handles=handles, loc="lower right", bbox_to_anchor=(1, 1), ncols=len(handles), frameon=False, fontsize=9
        )

    def _x(self, times: Any) -> Any:
        """With a calendar, the axis counts Matplotlib's days."""
        if not (calendar := self.shop.calendar):
            return times
        return dates.date2num(calendar.start.replace(tzinfo=None)) + times * SECONDS[calendar.unit] / 86400

    def _bars(self, start: FloatArray, end: FloatArray, y: Array, height: float, **style: Any) -> None:
        left, right, middle = (array.ravel() for array in np.broadcast_arrays(self._x(start), self._x(end), y))
        top, bottom = middle - height / 2, middle + height / 2
        corners = np.array([(left, top), (right, top), (right, bottom), (left, bottom)]).transpose(2, 0, 1)
        self.ax.add_collection(PolyCollection(list(corners), **style), autolim=False)

    def _operations(self) -> None:
        table, few = self.table, self.shop.size <= MOST_NAMES
        colours = np.repeat(self.colours, len(self.machines))
        style = {"facecolors": colours, "edgecolors": "white", "linewidths": 0.5 * few}
        self._bars(table.start, table.end, self.machine_y, 0.8 * self.machine_lane, **style)
        # How many letters fit on each bar, at about 0.55 em to a letter.
        room = (table.end - table.start) / self.span * self.ax.bbox.width * 72 / self.ax.figure.dpi / (0.55 * FONT)
        needed = np.array([len(name.encode("gb18030")) for name in self.names])
        for position, machine in np.argwhere(room * (self.machine_lane == 1) >= needed[:, None]):
            middle = self._x((table.start[position, machine] + table.end[position, machine]) / 2)
            place: dict[str, Any] = {"ha": "center", "va": "center", "fontsize": FONT, "color": INK}
            self.ax.text(middle, self.machine_y[machine], self.names[position], **place, **self.style)

    def _jobs(self) -> list[Any]:
        ax, table, y, height = self.ax, self.table, self.job_y, 0.7 * self.job_lane
        few = self.shop.size <= MOST_NAMES
        self._bars(table.start[:, 0], table.completion, y, height, facecolors=self.colours if few else JOBS[0])
        shipments = self._x(np.unique(table.shipping))
        ships: dict[str, Any] = {
            "linestyle": "",
            "marker": "D",
            "markersize": 6 if few else 3,
            "color": INK,
            "clip_on": False,
        }
        handles: list[Any] = ax.plot(shipments, np.full(len(shipments), self.shipping_y), label="Batch ships", **ships)
        waits: dict[str, Any] = {"colors": MUTED, "linewidths": 1 if few else 0.4, "label": "Waits for its batch"}
        handles.append(ax.hlines(y, self._x(table.completion), self._x(table.shipping), **waits))
        if self.shop.due is None:
            return handles
        due = self.shop.due[table.order]
        self._bars(due[self.late], table.completion[self.late], y[self.late], height / 2, facecolors=LATE)
        marks: dict[str, Any] = {
            "linestyle": "",
            "marker": "|",
            "markersize": 10 if few else 3,
            "markeredgewidth": 1.6 if few else 1,
        }
        handles += ax.plot(self._x(due), y, color=INK, label="Due", **marks)
        return [*handles, Patch(color=LATE, label=f"Late ({self.late.sum()} of {self.shop.size} jobs)")]

    def _axes(self) -> None:
        ax, shop = self.ax, self.shop
        machines, jobs = (slice(None, None, -(-count // MOST_NAMES)) for count in (len(self.machines), shop.size))
        places = [*self.machine_y[machines], self.shipping_y, *self.job_y[jobs]]
        ax.set_yticks(places, [*self.machines[machines], "Shipments", *self.names[jobs]], fontsize=9, **self.style)
        for label, late in zip(ax.get_yticklabels()[::-1], self.late[jobs][::-1], strict=False):
            label.set_color(LATE if late else INK)
        ax.axhline(self.shipping_y + 0.6, color=MUTED, linewidth=0.6)
        # Room for due dates after the end, but not for one that is years away.
        last = self.span if shop.due is None else min(max(self.span, shop.due.max()), 1.25 * self.span)
        ax.set(xlim=(self._x(0), self._x(1.01 * last)), ylim=(self.job_y[-1] + 0.6, -0.6), axisbelow=True)
        if shop.calendar:
            ax.xaxis.set_major_locator(locator := dates.AutoDateLocator())
            ax.xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))
        ax.set_xlabel(
            "Date (time runs without breaks)"
            if shop.calendar
            else f"Time{f' ({shop.time_unit})' * bool(shop.time_unit)}"
        )
        ax.grid(axis="x", color="#e9ecef")
        ax.tick_params(axis="y", length=0)
        ax.spines[["top", "right", "left"]].set_visible(False)


def _label(name: str) -> str:
    return printable(name if len(name) <= 60 else f"{name[:40]}…{name[-19:]}")
