"""A plan's summary: its sections in order, among them the late jobs and the machines' loads."""

import numpy as np

from sifsga.problems.schedule import Schedule
from sifsga.replanning.comparison import changes, earliest_schedules
from sifsga.results.result import Result
from sifsga.support.text import counted
from sifsga.writing.views.baseline import baseline_of
from sifsga.writing.views.comparison import comparison_section
from sifsga.writing.views.job_changes import changes_section
from sifsga.writing.views.jobs import job_names, tardiness
from sifsga.writing.views.new_jobs import earliest_section, new_jobs_section
from sifsga.writing.views.section import Field, Section, text_field
from sifsga.writing.views.units import Units


def summary_sections(result: Result, row: int | None = None) -> list[Section]:
    """The summary of one row of the front; by default, of the recommended one."""
    recommended = int(result.similarity.argmax())
    row = recommended if row is None else row
    schedule = result.schedule(row)
    sections = [comparison_section(schedule, result.values[row], baseline_of(result))]
    if replan := result.replan:
        job_changes = changes(replan.carry_on_schedule, schedule, replan.new_jobs)
        new = [change for change in job_changes if change.is_new]
        # An earliest completion takes a search for each job, so only one row gets them.
        if new and row == recommended:
            sections.append(earliest_section(schedule, new, earliest_schedules(replan, schedule)))
        elif new:
            sections.append(new_jobs_section(schedule.shop, new))
        sections.append(changes_section(schedule.shop, job_changes))
    if schedule.shop.due is not None:
        sections.append(_late_jobs_section(schedule))
    return [*sections, _loads_section(schedule)]


def _late_jobs_section(schedule: Schedule) -> Section:
    late_by = tardiness(schedule)
    late = np.argsort(-late_by, kind="stable")[: np.count_nonzero(late_by)]
    if not len(late):
        return Section("Late jobs", "Late jobs", ["Every job is on time."])
    fields = [
        Field("Job", "text", job_names(schedule)[late]),
        Field("Due", "moment", np.asarray(schedule.jobs.due)[late]),
        Field("Finished", "moment", schedule.jobs.completion[late]),
        Field("Late by", "duration", late_by[late]),
    ]
    verb = "is" if len(late) == 1 else "are"
    line = f"{len(late):,} of {counted(len(late_by), 'job')} {verb} late."
    return Section("Late jobs", "Late jobs", [line], fields, terminal_rows=10)


def _loads_section(schedule: Schedule) -> Section:
    shop = schedule.shop
    units = Units(schedule)
    machine, load = units.bottleneck
    line = f"The bottleneck is {shop.machines[machine]}: "
    if not load:
        line = "No machine has any work."
    elif shop.units[machine] == 1:
        line += f"it is busy for {load:.0%} of its working time."
    else:
        line += f"its {shop.units[machine]} machines are busy for {load:.0%} of their working time."
    fields = [
        text_field("Machine", units.names),
        Field("Load", "share", units.load),
        Field("Work", "working_time", units.total(schedule.work)),
    ]
    if shop.has_setups:
        fields.append(Field("Set-ups", "working_time", units.total(schedule.setup)))
    if shop.flow == "blocking":
        fields.append(Field("Blocked", "working_time", units.blocked_time()))
    fields.append(Field("Available", "working_time", units.open_time))
    return Section("Loads", "Machine loads", [line], fields)
