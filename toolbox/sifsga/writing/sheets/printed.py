"""The sheets that people read and print: the summary's sections, and a work list for each unit."""

import textwrap
from collections.abc import Iterator, Sequence

import numpy as np

from sifsga.problems.jobshop.schedules import operation_indices
from sifsga.problems.jobshop.shop import JobShop
from sifsga.problems.schedule import Schedule
from sifsga.problems.shop import Shop
from sifsga.support.arrays import Array
from sifsga.support.text import counted
from sifsga.writing.formats.sheet import Column, Rows, Sheet, object_array
from sifsga.writing.views.section import Field, Section
from sifsga.writing.views.units import Units
from sifsga.writing.views.wording import moment_text, time_unit_symbol, to_dates

MAX_WORK_LISTS = 250
"""More units than this share one sheet."""
_PAGE_WIDTH = 90
"""In letters."""


def section_sheet(shop: Shop, section: Section, warnings: Sequence[str] = ()) -> Sheet:
    """A section of the summary, with `warnings` before its sentences."""
    lines = [*(f"Warning: {warning}" for warning in warnings), *section.lines]
    if not section.fields:
        return Sheet(section.name, [Column(section.title, object_array(lines))], for_print=True)
    columns = [_column(shop, field) for field in section.fields]
    return Sheet(section.name, columns, _heading(section.title, lines), for_print=True)


def work_lists(schedule: Schedule) -> Iterator[Sheet]:
    """A sheet for each unit, with its operations in the order in which it runs them."""
    shop = schedule.shop
    units = Units(schedule)
    unit_names = object_array(units.names)[units.of_operation]
    columns = [_column(shop, field) for field in _operation_fields(schedule, unit_names)]
    progress = _progress(schedule)
    plan = f"Plan for {shop.name}" if shop.name else "Plan"
    if schedule.now is not None or shop.calendar:
        plan += f", as of {moment_text(shop, schedule.now or 0)}"

    def work_list(name: str, queue: Array, note: str) -> Sheet:
        own = [Column(column.name, column.values[queue]) for column in columns]
        shown = [
            Column("No.", np.arange(len(queue)) + 1),
            *(column for column in own if not _is_blank(column.values)),
            Column("Done", progress[queue]),
        ]
        return Sheet(name, shown, _heading(name, [note]), for_print=True)

    if len(units) > MAX_WORK_LISTS:
        columns.insert(0, Column("Machine", unit_names))
        yield work_list("Work lists", np.concatenate(units.queues), f"{plan}.")
        return
    for name, queue in zip(units.names, units.queues, strict=True):
        jobs = np.unique(schedule.job[queue])  # a job may visit the unit again
        yield work_list(name, queue, f"{plan}: {counted(len(jobs), 'job')}, in this order.")


def _progress(schedule: Schedule) -> Array:
    """For each operation, a box to tick. A replan fills it in for those that have started."""
    now = -np.inf if schedule.now is None else schedule.now
    state = (schedule.start < now) * np.where(schedule.end > now, 1, 2)
    return object_array([None, "running", "done"])[state]


def _operation_fields(schedule: Schedule, unit_names: Array) -> Iterator[Field]:
    """The work lists' columns. They have an entry for each operation, as `unit_names` has."""
    shop = schedule.shop
    yield Field("Job", "text", object_array(shop.jobs)[schedule.job])
    if schedule.operation is not None:
        yield Field("Step", "text", schedule.operation)
    if shop.families is not None:
        yield Field("Family", "text", object_array(shop.families)[schedule.job])
    if isinstance(shop, JobShop) and shop.tools:
        tools = object_array([each.tool or "" for route in shop.routes for each in route])
        yield Field("Tool", "text", tools[operation_indices(schedule)])
    if shop.has_setups:
        has_setup = schedule.setup > 0
        yield Field("Set up at", "moment", np.where(has_setup, schedule.setup_start, np.nan))
        yield Field("Set-up", "working_time", np.where(has_setup, schedule.setup, np.nan))
    yield Field("Start", "moment", schedule.start)
    yield Field("End", "moment", schedule.end)
    yield Field("Work", "working_time", schedule.work)
    if shop.flow == "blocking":
        is_blocked = schedule.leave > schedule.end
        yield Field("Held until", "moment", np.where(is_blocked, schedule.leave, np.nan))
    if max(shop.units) > 1 or not _visits_every_machine_in_order(schedule):
        is_last_step = np.roll(schedule.step, -1) == 1
        yield Field("Then to", "text", np.where(is_last_step, "", np.roll(unit_names, -1)))
    if shop.due is not None:
        yield Field("Job due", "moment", shop.due[schedule.job])


def _visits_every_machine_in_order(schedule: Schedule) -> bool:
    """Whether every job does, so that where it goes next needs no saying."""
    is_full = len(schedule) == len(schedule.shop.jobs) * len(schedule.shop.machines)
    return is_full and np.array_equal(schedule.step, schedule.machine + 1)


def _column(shop: Shop, field: Field) -> Column:
    """Numbers and dates do not become text, so that the planner can compute with them."""
    name, kind, values = field
    if kind == "moment" and shop.calendar:
        return Column(name, to_dates(shop.calendar, values))
    if kind == "share":
        return Column(f"{name} (%)", (100 * values).round())
    if kind not in ("text", "number") and shop.time_unit:
        name += f" ({time_unit_symbol(shop)})"
    return Column(name, values)


def _is_blank(values: Array) -> bool:
    is_empty = values == "" if values.dtype == object else np.isnan(values)
    return len(values) > 0 and bool(is_empty.all())


def _heading(title: str, lines: Sequence[str]) -> Rows:
    return [[title], *([part] for line in lines for part in textwrap.wrap(line, _PAGE_WIDTH)), []]
