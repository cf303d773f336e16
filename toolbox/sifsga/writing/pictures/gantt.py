"""The Gantt chart: a lane per machine, the shipments, and below them each job against its due date."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.transforms import offset_copy

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.timetable import Timetable, timetable
from sifsga.results.result import Result, shop_of, timetable_of
from sifsga.support.arrays import Array, FloatArray, IntArray
from sifsga.support.text import counted
from sifsga.writing.pictures import colours
from sifsga.writing.pictures.axis import TimeAxis
from sifsga.writing.pictures.colours import ACCENT, BLOCKED, CLOSED, HATCH, INK, LATE, MUTED
from sifsga.writing.pictures.labels import FONT, fitted, open_part, shortened, told_apart
from sifsga.writing.pictures.text import literal, quiet_about_glyphs, rendered
from sifsga.writing.views import jobs
from sifsga.writing.views.machines import Machines
from sifsga.writing.views.timeline import closures
from sifsga.writing.views.wording import moment, period

MOST_LANES = 50
"""Of machines, and of jobs. More share that height, and not all are named."""
JOB_LANE = 0.42
"""The height of a job's lane, where a machine's is 1."""
MOST_BARS, MOST_IN_A_LANE = 50_000, 600
"""More are too small to tell apart, and neighbours are merged."""


def plot_gantt(
    source: Result | FlowShop | Timetable,
    sequence: Iterable[str] | Iterable[int] | None = None,
    *,
    ax: Axes | None = None,
) -> Axes:
    """Draw a timetable, or a sequence: by default a result's recommended one, or a shop's own order."""
    if isinstance(source, Timetable):
        table = source if sequence is None else timetable(source.shop, sequence)
    elif isinstance(source, FlowShop):
        table = timetable(source, sequence)
    else:
        table = timetable_of(source) if sequence is None else timetable(shop_of(source), sequence)
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=_size(table.shop), layout="constrained").add_subplot()
    _Chart(ax, table, jobs.new(source) if isinstance(source, Result) else ()).draw()
    return ax


def gantt_png(table: Timetable, new: Sequence[int] = ()) -> bytes:
    """`new` are the jobs to mark as new."""
    shop = table.shop
    figure = Figure(_size(shop), layout="constrained")
    title = f"{shortened(shop.name)}: {period(table)}" if shop.name else period(table)
    if shop.warnings:
        title += f"\nCheck {counted(len(shop.warnings), 'warning')} in report.html"
    chart = _Chart(figure.add_subplot(), table, new)
    figure.suptitle(title, x=0.01, ha="left", color=INK, fontsize=12, **chart.style)
    chart.draw()
    figure.set_layout_engine(None)  # it is laid out, and saving would do that again
    return rendered(figure)


def _size(shop: FlowShop) -> tuple[float, float]:
    machines = min(sum(shop.units), MOST_LANES)
    lanes = machines + 2 + JOB_LANE * min(shop.size, MOST_LANES)
    return 13 if shop.size <= 16 else 16, 1.9 + lanes * (0.42 if machines <= 20 else 0.34)


class _Chart:
    def __init__(self, ax: Axes, table: Timetable, new: Sequence[int]) -> None:
        self.ax, self.table, self.shop = ax, table, table.shop
        self.axis, self.machines, self.closures = (
            TimeAxis(ax, table),
            Machines(table),
            closures(table),
        )
        self.names, self.late = told_apart(jobs.names(table).tolist()), jobs.late(table)
        self.tags = np.where(np.isin(table.order, new), " (new)", "")
        self.style = literal(
            [*self.names, *self.machines.names, *colours.family_colours(self.shop), self.shop.name]
        )
        self.colours = to_rgba_array(colours.job_colours(self.shop, table.order))
        self.few = self.shop.size <= MOST_LANES
        self.machine_lane = min(1, MOST_LANES / len(self.machines))
        self.machine_y = np.arange(len(self.machines)) * self.machine_lane
        self.shipping_y = self.machine_y[-1] + 1
        self.job_lane = JOB_LANE * min(1, MOST_LANES / self.shop.size)
        self.job_y = self.shipping_y + 1 + np.arange(self.shop.size) * self.job_lane

    def draw(self) -> None:
        keys = [*self._operations(), *self._closed(), *self._jobs(), *self._now()]
        self._lanes()
        self._legend(keys)
        if engine := self.ax.figure.figure.get_layout_engine():
            self.axis.mark()
            with (
                quiet_about_glyphs()
            ):  # what fits on the axis and the bars depends on their final width
                engine.execute(self.ax.figure.figure)
        self.axis.mark()
        self._name_bars()

    def _bars(self, start: FloatArray, end: FloatArray, y: Any, height: Any, **style: Any) -> None:
        left, right, top, bottom = np.broadcast_arrays(
            *map(self.axis.x, (start, end)), y - height / 2, y + height / 2
        )
        corners = np.array([(left, top), (right, top), (right, bottom), (left, bottom)]).transpose(
            2, 0, 1
        )
        self.ax.add_collection(PolyCollection(corners, **{"linewidth": 0} | style), autolim=False)  # type: ignore[arg-type]

    def _operations(self) -> list[Any]:
        operations, height = self.table.operations, 0.8 * self.machine_lane
        y = self.machine_y[self.machines.of_operation]
        first, last = self._merged()
        start, end, position = (
            operations.start[first],
            operations.end[last],
            operations.position[first],
        )
        edges = {
            "edgecolors": "white",
            "linewidth": 0.6 if self.few else 0.2 * (self.shop.size <= 4 * MOST_LANES),
        }
        self._bars(start, end, y[first], height, facecolors=self.colours[position], **edges)
        late = self.late[position]
        self._bars(
            start[late], end[late], y[first][late] + 0.45 * height, 0.1 * height, facecolors=LATE
        )
        families = colours.family_colours(self.shop)
        keys: list[Any] = [
            Patch(color=colour, label=shortened(name, 20)) for name, colour in families.items()
        ]
        if self.shop.setups is not None:
            look: dict[str, Any] = {
                "facecolor": "white",
                "edgecolor": HATCH,
                "hatch": "//////",
                "linewidth": 0.4,
            }
            shown = self._visible(operations.setup_start, operations.setup_end)
            self._bars(
                operations.setup_start[shown], operations.setup_end[shown], y[shown], height, **look
            )
            keys.append(Patch(label="Set-up", **look))
        if self.shop.flow == "blocking":
            shown = self._visible(operations.end, operations.leave)
            self._bars(
                operations.end[shown],
                operations.leave[shown],
                y[shown],
                0.25 * height,
                facecolors=BLOCKED,
            )
            keys += self.ax.plot(
                [], [], color=BLOCKED, linewidth=5, solid_capstyle="butt", label="Blocked"
            )
        return keys

    def _merged(self) -> tuple[IntArray, IntArray]:
        """The first and the last operation of each bar."""
        queue = np.concatenate(self.machines.queues)
        most = min(MOST_IN_A_LANE, MOST_BARS // len(self.machines) + 1)
        if max(map(len, self.machines.queues)) <= most:
            return queue, queue
        cell = np.floor(self.axis.line.place(self.table.operations.start[queue]) * most)
        opens = np.diff(self.machines.of_operation[queue] * (most + 1) + cell, prepend=-1) != 0
        return queue[opens], queue[np.roll(opens, -1)]

    def _visible(self, start: FloatArray, end: FloatArray) -> Array:
        return np.asarray(
            self.axis.line.place(end) - self.axis.line.place(start)
            > (0 if self.few else 0.15 / MOST_IN_A_LANE)
        )

    def _closed(self) -> list[Any]:
        """Over the bars, since work pauses."""
        for first, last, spans in self.closures:
            top, bottom = self.machine_y[[self.machines.first[first], self.machines.last[last]]]
            height = bottom - top + self.machine_lane
            self._bars(
                spans[:, 0], spans[:, 1], (top + bottom) / 2, height, facecolors=CLOSED, alpha=0.88
            )
        folds, top, bottom = self.axis.line.folds, self.shipping_y - 0.5, self.job_y[-1] + 0.5
        self._bars(
            folds[:, 0],
            folds[:, 1],
            (top + bottom) / 2,
            bottom - top,
            facecolors=CLOSED,
            alpha=0.5,
            zorder=0,
        )
        label = "Closed (long breaks drawn narrow)" if len(folds) else "Closed"
        return [Patch(color=CLOSED, label=label)] if self.closures else []

    def _jobs(self) -> list[Any]:
        ax, x, table, y, few = self.ax, self.axis.x, self.table, self.job_y, self.few
        height, crowded = 0.7 * self.job_lane, self.shop.size > 4 * MOST_LANES
        self._bars(
            jobs.starts(table),
            table.completion,
            y,
            height,
            facecolors=MUTED if crowded else self.colours,
        )
        shipments = x(np.unique(table.shipping))
        ships: dict[str, Any] = {
            "color": INK,
            "markersize": 6 if few else 3,
            "clip_on": False,
            "label": "Batch ships",
        }
        keys: list[Any] = ax.plot(shipments, np.full(len(shipments), self.shipping_y), "D", **ships)
        waits: dict[str, Any] = {
            "colors": MUTED,
            "linewidths": 1 if few else 0.4,
            "label": "Waits for its batch",
        }
        lines = np.array([(x(table.completion), y), (x(table.shipping), y)]).transpose(2, 0, 1)
        keys.append(ax.add_collection(LineCollection(list(lines), **waits), autolim=False))
        if (due := jobs.due(table)) is None:
            return keys
        self._bars(
            due[self.late], table.completion[self.late], y[self.late], height / 2, facecolors=LATE
        )
        keys += ax.plot(
            x(due),
            y,
            "|",
            color=INK,
            markersize=10 if few else 3,
            mew=1.6 if few else 1,
            label="Due",
        )
        return [
            *keys,
            Patch(
                color=LATE, label=f"Late ({self.late.sum():,} of {counted(self.shop.size, 'job')})"
            ),
        ]

    def _now(self) -> list[Any]:
        if self.table.now is None:
            return []
        x, label = (
            self.axis.x(np.clip(self.table.now, 0, self.axis.line.end)),
            moment(self.shop, self.table.now),
        )
        self.ax.axvspan(self.axis.x(0), x, color="white", alpha=0.55, linewidth=0, zorder=4)
        return [
            self.ax.axvline(
                x, color=ACCENT, linewidth=2, zorder=5, clip_on=False, label=f"Now: {label}"
            )
        ]

    def _lanes(self) -> None:
        ax, machines = self.ax, self.machines
        named, rows = (
            slice(None, None, -(-count // MOST_LANES)) for count in (len(machines), self.shop.size)
        )
        places = [*self.machine_y[named], self.shipping_y, *self.job_y[rows]]
        labels = [*told_apart(machines.names)[named], "Shipments"]
        labels += [name + tag for name, tag in zip(self.names[rows], self.tags[rows], strict=True)]
        ax.set_yticks(places, [*map(shortened, labels)], fontsize=9, color=INK, **self.style)
        for label, late in zip(ax.get_yticklabels()[::-1], self.late[rows][::-1], strict=False):
            label.set_color(LATE if late else INK)
        beside: dict[str, Any] = {
            "transform": ax.get_yaxis_transform(),
            "fontsize": 9,
            "color": INK,
            "va": "center",
        }
        ax.text(1.004, -0.8, "Load", **beside)
        for y, load, stage in zip(
            self.machine_y[named], machines.load[named], machines.stage[named], strict=True
        ):
            ax.text(
                1.004,
                y,
                f"{load:.0%}",
                weight="bold" if stage == machines.bottleneck.stage else "normal",
                **beside,
            )
        ax.axhline(self.shipping_y + 0.5, color=MUTED, linewidth=0.6)
        ax.set(ylim=(self.job_y[-1] + 0.5, -0.6), axisbelow=True)
        ax.tick_params(axis="y", length=0)
        ax.spines[["right", "left"]].set_visible(False)
        ax.spines[["top", "bottom"]].set_color(MUTED)

    def _legend(self, keys: list[Any]) -> None:
        below = offset_copy(self.ax.transAxes, self.ax.figure.figure, y=-32, units="points")
        rows = -(-len(keys) * 115 // max(int(self.axis.width), 115))
        place: dict[str, Any] = {
            "loc": "upper center",
            "bbox_to_anchor": (0.5, 0),
            "bbox_transform": below,
        }
        legend = self.ax.legend(
            handles=keys, ncols=-(-len(keys) // rows), frameon=False, fontsize=9, **place
        )
        for text in legend.get_texts():
            text.set(**self.style)

    def _name_bars(self) -> None:
        ax, line, operations, width = (
            self.ax,
            self.axis.line,
            self.table.operations,
            self.axis.width,
        )
        height = (
            0.75 * self.machine_lane * ax.bbox.height * 72 / ax.figure.dpi / (self.job_y[-1] + 1.1)
        )
        start, end = line.place(operations.start), line.place(operations.end)
        closed = {
            stage: line.place(spans)
            for first, last, spans in self.closures
            for stage in range(first, last + 1)
        }
        stubs = jobs.stubs(self.names)
        look: dict[str, Any] = self.style | {"ha": "center", "va": "center", "fontsize": FONT}
        for bar in np.flatnonzero(((end - start) * width >= FONT) & (height >= FONT)):
            left, right = open_part(
                start[bar], end[bar], closed.get(operations.stage[bar], np.empty((0, 2)))
            )
            position = operations.position[bar]
            if label := fitted(
                self.names[position], stubs[position], (right - left) * width, height
            ):
                x, y = (
                    self.axis.x(line.time((left + right) / 2)),
                    self.machine_y[self.machines.of_operation[bar]],
                )
                ax.text(
                    x,
                    y,
                    label[0],
                    rotation=label[1],
                    in_layout=False,
                    clip_on=True,
                    color=INK,
                    **look,
                )
