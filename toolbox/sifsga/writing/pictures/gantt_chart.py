"""Draws a schedule's Gantt chart: a lane per unit, the shipments, and a lane per job."""

from collections import defaultdict
from collections.abc import Sequence
from math import ceil
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import Collection, LineCollection, PathCollection, PolyCollection
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.path import Path
from matplotlib.transforms import offset_copy

from sifsga.problems.schedule import Schedule
from sifsga.problems.shop import Shop
from sifsga.support.arrays import FloatArray, IntArray
from sifsga.support.spans import lengths, without
from sifsga.support.text import counted
from sifsga.writing.pictures.colours import (
    ACCENT,
    BLOCKED,
    CLOSED,
    HATCH,
    INK,
    LATE,
    MUTED,
    family_colours,
    job_colours,
)
from sifsga.writing.pictures.labels import (
    FONT_SIZE,
    bar_label,
    distinct_labels,
    shortened,
    without_common_prefix,
)
from sifsga.writing.pictures.text import literal, no_glyph_warnings, rendered
from sifsga.writing.pictures.time_axis import TimeAxis
from sifsga.writing.views.jobs import job_names, tardiness
from sifsga.writing.views.time_scale import closed_bands
from sifsga.writing.views.units import Units
from sifsga.writing.views.wording import moment_text, overview_text

MAX_LANES = 50
"""Of units, and of jobs. More share the height of so many, and not all are named."""
JOB_LANE = 0.42
"""The height of a job's lane, where a unit's is 1."""
# More bars than these are too small to tell apart, and neighbours are merged.
MAX_BARS = 50_000
MAX_BARS_PER_LANE = 600
MAX_SEPARATE_BARS = 500
"""More hatched bars than this become one shape, as Matplotlib takes milliseconds for each."""
_LEGEND_ENTRY_WIDTH = 115
"""In points."""
_SETUP_STYLE: dict[str, Any] = {
    "facecolor": "white",
    "edgecolor": HATCH,
    "hatch": "//////",
    "linewidth": 0.4,
}


def gantt_png(schedule: Schedule, new_jobs: Sequence[int] = (), batches: bool = True) -> bytes:
    """The chart with a title, as a PNG file. The arguments are those of `GanttChart`."""
    shop = schedule.shop
    title = overview_text(schedule)
    if shop.name:
        title = f"{shortened(shop.name)}: {title}"
    if shop.warnings:
        title += f"\nCheck {counted(len(shop.warnings), 'warning')} in report.html"
    figure = Figure(figure_size(shop), layout="constrained")
    chart = GanttChart(figure.add_subplot(), schedule, new_jobs, batches)
    figure.suptitle(title, x=0.01, ha="left", color=INK, fontsize=12, **chart.font)
    chart.draw()
    figure.set_layout_engine(None)  # `draw` has laid it out, and saving would do that again
    return rendered(figure)


def figure_size(shop: Shop) -> tuple[float, float]:
    """The width and height of a shop's chart, in inches."""
    units = min(sum(shop.units), MAX_LANES)
    lanes = units + 2 + JOB_LANE * min(len(shop.jobs), MAX_LANES)
    width = 13 if len(shop.jobs) <= 16 else 16
    return width, 1.9 + lanes * (0.42 if units <= 20 else 0.34)


class GanttChart:
    """A schedule's chart on the axes `ax`. `new_jobs` are the indices of jobs to mark as new.

    `batches` says whether to draw the shipments. The y axis runs downwards. Lists of jobs are in
    the order of `schedule.jobs`.
    """

    def __init__(
        self, ax: Axes, schedule: Schedule, new_jobs: Sequence[int], batches: bool = True
    ) -> None:
        shop = schedule.shop
        self.ax = ax
        self.schedule = schedule
        self.has_batches = batches
        self.axis = TimeAxis(ax, schedule)
        self.units = Units(schedule)
        self.closed_bands = closed_bands(schedule)
        self.names = distinct_labels(job_names(schedule).tolist())
        self.is_late = tardiness(schedule) > 0
        self.is_new = np.isin(schedule.jobs.job, new_jobs)
        self.colours = to_rgba_array(job_colours(shop, schedule.jobs.job))
        self.font = literal([*self.names, *self.units.names, *family_colours(shop), shop.name])
        self.legend_entries: list[Any] = []

        job_count = len(shop.jobs)
        self.has_few_jobs = job_count <= MAX_LANES
        self.is_crowded = job_count > 4 * MAX_LANES
        self.unit_lane = min(1, MAX_LANES / len(self.units))
        self.unit_y = np.arange(len(self.units)) * self.unit_lane
        self.operation_y = self.unit_y[self.units.of_operation]
        self.shipping_y = self.unit_y[-1] + (1 if batches else 0.1)
        self.job_lane = JOB_LANE * min(1, MAX_LANES / job_count)
        self.job_y = self.shipping_y + 1 + np.arange(job_count) * self.job_lane
        self.bottom = self.job_y[-1] + 0.5

    def draw(self) -> None:
        """Draw the whole chart, and lay out its figure."""
        self._draw_operations()
        self._draw_closed_time()
        self._draw_jobs()
        if self.schedule.now is not None:
            self._draw_now(self.schedule.now)
        self._label_lanes()
        if self.legend_entries:
            self._draw_legend()
        # Which labels fit on the axis and on the bars depends on the final width.
        figure = self.ax.figure.figure
        if engine := figure.get_layout_engine():
            self.axis.draw_marks()
            with no_glyph_warnings():
                engine.execute(figure)
        self.axis.draw_marks()
        self._label_bars()

    def _bars(self, start: FloatArray, end: FloatArray, y: Any, height: Any, **style: Any) -> None:
        """Draw rectangles from `start` to `end`, centred on `y`."""
        left, right, top, bottom = np.broadcast_arrays(
            self.axis.x(start), self.axis.x(end), y - height / 2, y + height / 2
        )
        corners: Any = np.array([(left, top), (right, top), (right, bottom), (left, bottom)])
        corners = corners.transpose(2, 0, 1)
        style.setdefault("linewidth", 0)
        bars: Collection
        if len(corners) > MAX_SEPARATE_BARS and "hatch" in style:
            bars = PathCollection([Path.make_compound_path_from_polys(corners)], **style)
        else:
            bars = PolyCollection(corners, **style)
        self.ax.add_collection(bars, autolim=False)

    def _draw_operations(self) -> None:
        schedule = self.schedule
        first, last = self._merged_operations()
        start, end = schedule.start[first], schedule.end[last]
        y = self.operation_y[first]
        height = 0.8 * self.unit_lane
        position = schedule.position[first]
        edge = 0.6 if self.has_few_jobs else 0.2
        outline = {"edgecolors": "white", "linewidth": 0 if self.is_crowded else edge}
        self._bars(start, end, y, height, facecolors=self.colours[position], **outline)
        late = self.is_late[position]
        self._bars(start[late], end[late], y[late] + 0.45 * height, 0.1 * height, facecolors=LATE)
        for family, colour in family_colours(schedule.shop).items():
            self.legend_entries.append(Patch(color=colour, label=shortened(family, 20)))
        if schedule.shop.has_setups:
            self._visible_bars(schedule.setup_start, schedule.setup_end, height, **_SETUP_STYLE)
            self.legend_entries.append(Patch(label="Set-up", **_SETUP_STYLE))
        if schedule.shop.flow == "blocking":
            self._visible_bars(schedule.end, schedule.leave, 0.25 * height, facecolors=BLOCKED)
            self.legend_entries += self.ax.plot(
                [], [], color=BLOCKED, linewidth=5, solid_capstyle="butt", label="Blocked"
            )

    def _merged_operations(self) -> tuple[IntArray, IntArray]:
        """The first and last operation of each bar. They differ only if there are too many."""
        rows = np.concatenate(self.units.queues)
        slots = min(MAX_BARS_PER_LANE, MAX_BARS // len(self.units) + 1)
        if max(map(len, self.units.queues)) <= slots:
            return rows, rows
        # Cut each lane into slots, and merge the operations that start in one.
        slot = np.floor(self.axis.scale.place(self.schedule.start[rows]) * slots)
        starts_bar = np.diff(self.units.of_operation[rows] * (slots + 1) + slot, prepend=-1) != 0
        return rows[starts_bar], rows[np.roll(starts_bar, -1)]

    def _visible_bars(
        self, start: FloatArray, end: FloatArray, height: float, **style: Any
    ) -> None:
        """Draw a bar for each operation, in its unit's lane, unless it is too narrow to see."""
        min_width = 0 if self.has_few_jobs else 0.15 / MAX_BARS_PER_LANE
        shown = self.axis.scale.place(end) - self.axis.scale.place(start) > min_width
        self._bars(start[shown], end[shown], self.operation_y[shown], height, **style)

    def _draw_closed_time(self) -> None:
        """It is drawn over the operations, since they pause."""
        for first, last, spans in self.closed_bands:
            top = self.unit_y[self.units.first[first]] - self.unit_lane / 2
            bottom = self.unit_y[self.units.last[last]] + self.unit_lane / 2
            self._shade(spans, top, bottom, alpha=0.88)
        breaks = self.axis.scale.breaks
        self._shade(breaks, self.shipping_y - 0.5, self.bottom, alpha=0.5, zorder=0)
        if self.closed_bands:
            label = "Closed (long breaks drawn narrow)" if len(breaks) else "Closed"
            self.legend_entries.append(Patch(color=CLOSED, label=label))

    def _shade(self, spans: FloatArray, top: float, bottom: float, **style: Any) -> None:
        start, end = spans.T
        self._bars(start, end, (top + bottom) / 2, bottom - top, facecolors=CLOSED, **style)

    def _draw_jobs(self) -> None:
        ax, jobs = self.ax, self.schedule.jobs
        x, y = self.axis.x, self.job_y
        few = self.has_few_jobs
        height = 0.7 * self.job_lane
        colours = MUTED if self.is_crowded else self.colours
        self._bars(jobs.start, jobs.completion, y, height, facecolors=colours)
        if self.has_batches:
            self._draw_shipments()
        if jobs.due is None:
            return

        late = self.is_late
        self._bars(jobs.due[late], jobs.completion[late], y[late], height / 2, facecolors=LATE)
        size, thickness = (10, 1.6) if few else (3, 1)
        self.legend_entries += ax.plot(
            x(jobs.due), y, "|", color=INK, markersize=size, markeredgewidth=thickness, label="Due"
        )
        label = f"Late ({late.sum():,} of {counted(len(late), 'job')})"
        self.legend_entries.append(Patch(color=LATE, label=label))

    def _draw_shipments(self) -> None:
        ax, jobs = self.ax, self.schedule.jobs
        x, y = self.axis.x, self.job_y
        few = self.has_few_jobs
        shipments = x(np.unique(jobs.shipping))
        self.legend_entries += ax.plot(
            shipments,
            np.full(len(shipments), self.shipping_y),
            "D",
            color=INK,
            markersize=6 if few else 3,
            clip_on=False,
            label="Batch ships",
        )
        ends: Any = np.array([(x(jobs.completion), y), (x(jobs.shipping), y)]).transpose(2, 0, 1)
        waits = LineCollection(
            ends, colors=MUTED, lw=1 if few else 0.4, label="Waits for its batch"
        )
        self.legend_entries.append(ax.add_collection(waits, autolim=False))

    def _draw_now(self, now: float) -> None:
        """Dim the time before the moment of replanning, and draw a line at it."""
        x = self.axis.x(np.clip(now, 0, self.axis.scale.end))
        self.ax.axvspan(self.axis.x(0), x, color="white", alpha=0.55, linewidth=0, zorder=4)
        label = f"Now: {moment_text(self.schedule.shop, now)}"
        line = self.ax.axvline(x, color=ACCENT, linewidth=2, zorder=5, clip_on=False, label=label)
        self.legend_entries.append(line)

    def _label_lanes(self) -> None:
        """Name the lanes on the left, and give the units' loads on the right."""
        ax, units = self.ax, self.units
        unit_names = distinct_labels(units.names)
        named_units = range(0, len(units), ceil(len(units) / MAX_LANES))
        named_jobs = range(0, len(self.names), ceil(len(self.names) / MAX_LANES))
        labels = [unit_names[unit] for unit in named_units]
        labels += ["Shipments"] * self.has_batches
        labels += [self.names[job] + (" (new)" if self.is_new[job] else "") for job in named_jobs]
        places = [
            *self.unit_y[named_units],
            *[self.shipping_y] * self.has_batches,
            *self.job_y[named_jobs],
        ]
        ax.set_yticks(places, [*map(shortened, labels)], fontsize=9, color=INK, **self.font)
        for label, job in zip(ax.get_yticklabels()[-len(named_jobs) :], named_jobs, strict=True):
            label.set_color(LATE if self.is_late[job] else INK)

        style: Any = {
            "transform": ax.get_yaxis_transform(),
            "size": 9,
            "color": INK,
            "va": "center",
        }
        ax.text(1.004, -0.8, "Load", **style)
        bottleneck, _ = units.bottleneck
        for unit in named_units:
            weight = "bold" if units.machine[unit] == bottleneck else "normal"
            ax.text(1.004, self.unit_y[unit], f"{units.load[unit]:.0%}", weight=weight, **style)

        ax.axhline(self.shipping_y + 0.5, color=MUTED, linewidth=0.6)
        ax.set(ylim=(self.bottom, -0.6), axisbelow=True)
        ax.tick_params("y", length=0)
        ax.spines[["right", "left"]].set_visible(False)
        ax.spines[["top", "bottom"]].set_color(MUTED)

    def _draw_legend(self) -> None:
        count = len(self.legend_entries)
        rows = ceil(count * _LEGEND_ENTRY_WIDTH / max(int(self.axis.width), _LEGEND_ENTRY_WIDTH))
        below_axes = offset_copy(self.ax.transAxes, self.ax.figure.figure, y=-32, units="points")
        legend = self.ax.legend(
            handles=self.legend_entries,
            ncols=ceil(count / rows),
            frameon=False,
            fontsize=9,
            loc="upper center",
            bbox_to_anchor=(0.5, 0),
            bbox_transform=below_axes,
        )
        for text in legend.get_texts():
            text.set(**self.font)

    def _label_bars(self) -> None:
        """Write the job's name on each operation that has room for it."""
        ax, schedule, scale = self.ax, self.schedule, self.axis.scale
        width = self.axis.width
        height = 0.75 * self.unit_lane * ax.bbox.height * 72 / ax.figure.dpi / (self.bottom + 0.6)
        if height < FONT_SIZE:
            return
        start, end = scale.place(schedule.start), scale.place(schedule.end)
        closed: dict[int, FloatArray] = defaultdict(lambda: np.empty((0, 2)))
        for first, last, spans in self.closed_bands:
            closed.update(dict.fromkeys(range(first, last + 1), scale.place(spans)))
        short_names = without_common_prefix(self.names)
        style: Any = self.font | {"ha": "center", "va": "center", "size": FONT_SIZE, "color": INK}
        for row in np.flatnonzero((end - start) * width >= FONT_SIZE):
            left, right = _longest_open_part(start[row], end[row], closed[schedule.machine[row]])
            position = schedule.position[row]
            room = (right - left) * width
            if label := bar_label(self.names[position], short_names[position], room, height):
                text, rotation = label
                x = self.axis.x_of_place((left + right) / 2)
                y = self.operation_y[row]
                ax.text(x, y, text, rotation=rotation, in_layout=False, clip_on=True, **style)


def _longest_open_part(start: float, end: float, closed: FloatArray) -> tuple[float, float]:
    """The longest span of a bar that is not shaded. All are places on the time scale."""
    inside = closed[closed[:, 1].searchsorted(start) : closed[:, 0].searchsorted(end)]
    if not len(inside):
        return start, end
    parts = without(np.array([[start, end]]), inside)
    return tuple(parts[lengths(parts).argmax()]) if len(parts) else (start, start)
