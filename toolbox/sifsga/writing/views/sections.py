"""All that is said of a result, in order."""

import numpy as np

from sifsga.problems.objectives import describe
from sifsga.problems.timetable import Timetable
from sifsga.replanning.comparison import changes
from sifsga.results.result import Result, timetable_of
from sifsga.support.arrays import FloatArray
from sifsga.support.text import counted
from sifsga.writing.formats.sheet import objects
from sifsga.writing.views import jobs
from sifsga.writing.views.changes import changes_section
from sifsga.writing.views.differences import differences_section
from sifsga.writing.views.gains import Baseline, amount, baseline, figures, gains, sentence
from sifsga.writing.views.machines import Machines
from sifsga.writing.views.promises import finishes_section, promises_section
from sifsga.writing.views.section import Field, Section

SUMMARY = "Summary"


def sections(result: Result, row: int | None = None) -> list[Section]:
    """Of one row of the front; by default, of the recommended one."""
    best = int(result.similarity.argmax())
    row = best if row is None else row
    table = timetable_of(result, row)
    found = [_gains(table, result.values[row], baseline(result))]
    if result.replan:
        changed = changes(result, row)
        new = [change for change in changed if change.is_new]
        if new and row == best:
            found.append(promises_section(result.replan, table, new))
        elif new:
            found.append(finishes_section(table.shop, new))
        found.append(changes_section(table.shop, changed))
    if table.lateness is not None:
        found.append(_late_jobs(table, table.lateness))
    return [*found, _loads(table)]


def opening(result: Result) -> list[Section]:
    """What comes before any schedule, and holds for all."""
    return [differences_section(result.replan)] if result.replan else []


def _gains(table: Timetable, values: FloatArray, baseline: Baseline) -> Section:
    shop, found = table.shop, gains(baseline.figures, figures(table, values))
    lines = [sentence(shop, gain) for gain in found]
    if np.array_equal(table.order, baseline.table.order) and all(
        gain.verdict == "same" for gain in found
    ):
        lines = [f"This is {baseline.name}: nothing is gained or lost."]
    columns = {
        "Measure": [describe(gain.name).label for gain in found],
        baseline.heading: [amount(shop, gain.name, gain.before) for gain in found],
        "This plan": [amount(shop, gain.name, gain.after) for gain in found],
        "Change": [f"{gain.share} {gain.verdict}".strip() for gain in found],
    }
    fields = [Field(name, "text", objects(cells)) for name, cells in columns.items()]
    return Section(SUMMARY, f"Compared with {baseline.name}", lines, fields, on_page="lead")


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
