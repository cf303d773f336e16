"""What is said of a schedule. The terminal, the page and the workbook each show these sections in their own way."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.objectives import describe
from sifsga.problems.timetable import Timetable
from sifsga.results.result import Result, timetable_of
from sifsga.support.arrays import Array, FloatArray
from sifsga.support.text import counted
from sifsga.writing.formats.sheet import objects
from sifsga.writing.views import jobs
from sifsga.writing.views.gains import Baseline, amount, baseline, figures, gains, sentence
from sifsga.writing.views.machines import Machines
from sifsga.writing.views.wording import duration, moment, number


class Field(NamedTuple):
    """A column of a table. `working` is a length of working time, and `duration` one by the clock."""

    name: str
    kind: Literal["text", "number", "moment", "duration", "working", "share"]
    values: Array

    def texts(self, shop: FlowShop, most: int | None = None) -> list[str]:
        spellers: dict[str, Callable[[Any], str]] = {
            "text": str,
            "number": number,
            "moment": partial(moment, shop),
            "duration": partial(duration, shop),
            "working": partial(duration, shop, working=True),
            "share": "{:.0%}".format,
        }
        return [spellers[self.kind](value) for value in self.values[:most].tolist()]


class Section(NamedTuple):
    name: str
    """Of its sheet in the workbook."""
    title: str
    lines: Sequence[str]
    fields: Sequence[Field] = ()
    in_terminal: int = 0
    """How many rows of the table the terminal shows."""

    @property
    def size(self) -> int:
        return len(self.fields[0].values) if self.fields else 0

    def rows(self, shop: FlowShop, most: int | None = None) -> list[tuple[str, ...]]:
        return list(zip(*(field.texts(shop, most) for field in self.fields), strict=True))


def sections(result: Result, row: int | None = None) -> list[Section]:
    """Of one row of the front; by default, of the recommended one."""
    table, values = timetable_of(result, row), result.values[result.similarity.argmax() if row is None else row]
    late = [] if table.lateness is None else [_late_jobs(table, table.lateness)]
    return [_gains(table, values, baseline(result)), *late, _loads(table)]


def _gains(table: Timetable, values: FloatArray, baseline: Baseline) -> Section:
    shop, found = table.shop, gains(baseline.figures, figures(table, values))
    lines = [sentence(shop, gain) for gain in found]
    if np.array_equal(table.order, baseline.table.order) and all(gain.verdict == "same" for gain in found):
        lines = [f"This is {baseline.name}: nothing is gained or lost."]
    columns = {
        "Measure": [describe(gain.name).label for gain in found],
        baseline.name.removeprefix("the ").capitalize(): [amount(shop, gain.name, gain.before) for gain in found],
        "This plan": [amount(shop, gain.name, gain.after) for gain in found],
        "Change": [f"{gain.share} {gain.verdict}".strip() for gain in found],
    }
    fields = [Field(name, "text", objects(cells)) for name, cells in columns.items()]
    return Section("Summary", f"Compared with {baseline.name}", lines, fields)


def _late_jobs(table: Timetable, lateness: FloatArray) -> Section:
    late = np.argsort(-lateness, kind="stable")[: jobs.late(table).sum()]
    if not len(late):
        return Section("Late jobs", "Late jobs", ["Every job is on time."])
    verb = "is" if len(late) == 1 else "are"
    fields = [
        Field("Job", "text", jobs.names(table)[late]),
        Field("Due", "moment", np.asarray(jobs.due(table))[late]),
        Field("Finished", "moment", table.completion[late]),
        Field("Late by", "duration", lateness[late]),
    ]
    line = f"{len(late):,} of {counted(len(lateness), 'job')} {verb} late."
    return Section("Late jobs", "Late jobs", [line], fields, in_terminal=10)


def _loads(table: Timetable) -> Section:
    shop, machines = table.shop, Machines(table)
    stage, load = machines.bottleneck
    who = "it is" if shop.units[stage] == 1 else f"its {shop.units[stage]} machines are"
    whose = "its" if shop.units[stage] == 1 else "their"
    line = f"The bottleneck is {shop.machines[stage]}: {who} busy for {load:.0%} of {whose} working time."
    fields = [
        Field("Machine", "text", objects(machines.names)),
        Field("Load", "share", machines.load),
        Field("Work", "working", machines.work),
    ]
    if shop.setups is not None:
        fields.append(Field("Set-ups", "working", machines.setup))
    if shop.flow == "blocking":
        fields.append(Field("Blocked", "working", machines.blocked))
    fields.append(Field("Available", "working", machines.open))
    return Section("Loads", "Machine loads", [line if load else "No machine has any work."], fields)
