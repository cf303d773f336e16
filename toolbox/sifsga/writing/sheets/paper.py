"""The sheets that people read and print: the summary's sections, and a work list for each machine."""

import textwrap
from collections.abc import Iterator, Sequence

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.timetable import Timetable
from sifsga.support.arrays import Array
from sifsga.support.text import counted
from sifsga.writing.formats.sheet import Column, Rows, Sheet, objects
from sifsga.writing.views import jobs
from sifsga.writing.views.machines import Machines
from sifsga.writing.views.section import Field, Section
from sifsga.writing.views.wording import dates, moment, short_unit

MOST_WORK_LISTS = 250
"""More machines share one sheet."""
_LINE = 90
"""Letters that fit across a printed page."""


def section_sheet(shop: FlowShop, section: Section, warnings: Sequence[str] = ()) -> Sheet:
    lines = [*(f"Warning: {warning}" for warning in warnings), *section.lines]
    if not section.fields:
        return Sheet(section.name, [Column(section.title, objects(lines))], for_paper=True)
    columns = [_column(shop, field) for field in section.fields]
    return Sheet(section.name, columns, _heading(section.title, lines), for_paper=True)


def work_lists(table: Timetable) -> Iterator[Sheet]:
    shop, machines = table.shop, Machines(table)
    columns = [_column(shop, field) for field in _work_fields(table)]
    progress = _progress(table)
    plan = f"Plan for {shop.name}" if shop.name else "Plan"
    if table.now is not None or shop.calendar:
        plan += f", as of {moment(shop, table.now or 0)}"
    if len(machines) > MOST_WORK_LISTS:
        columns.insert(0, Column("Machine", objects(machines.names)[machines.of_operation]))
        lists = [("Work lists", np.concatenate(machines.queues), plan)]
    else:
        notes = [
            f"{plan}: {counted(len(queue), 'job')}, in this order" for queue in machines.queues
        ]
        lists = list(zip(machines.names, machines.queues, notes, strict=True))
    for name, queue, note in lists:
        own = [column._replace(values=column.values[queue]) for column in columns]
        own = [column for column in own if not _is_blank(column)]
        numbered = [Column("No.", np.arange(len(queue)) + 1), *own, Column("Done", progress[queue])]
        yield Sheet(name, numbered, _heading(name, [f"{note}."]), for_paper=True)


def _progress(table: Timetable) -> Array:
    """For each operation, a box to tick; in a replan, that of the past is filled in."""
    operations, now = table.operations, -np.inf if table.now is None else table.now
    state = (operations.start < now) * np.where(operations.end > now, 1, 2)
    return objects([None, "running", "done"])[state]


def _work_fields(table: Timetable) -> Iterator[Field]:
    """With an entry for each operation."""
    shop, operations = table.shop, table.operations
    yield Field("Job", "text", jobs.names(table)[operations.position])
    if (families := jobs.families(table)) is not None:
        yield Field("Family", "text", families[operations.position])
    if shop.setups is not None:
        needed = np.where(operations.setup > 0, 1, np.nan)
        yield Field("Set up at", "moment", operations.setup_start * needed)
        yield Field("Set-up", "working", operations.setup * needed)
    yield Field("Start", "moment", operations.start)
    yield Field("End", "moment", operations.end)
    yield Field("Work", "working", operations.work)
    if shop.flow == "blocking":
        yield Field(
            "Held until",
            "moment",
            np.where(operations.leave > operations.end, operations.leave, np.nan),
        )
    if shop.skips is not None or shop.parallel:
        machines = Machines(table)
        following = np.roll(objects(machines.names)[machines.of_operation], -1)
        is_last = np.diff(operations.position, append=-1) != 0
        yield Field("Then to", "text", np.where(is_last, "", following))
    if (due := jobs.due(table)) is not None:
        yield Field("Job due", "moment", due[operations.position])


def _column(shop: FlowShop, field: Field) -> Column:
    """Numbers and dates stay so, for the planner to reckon with."""
    if field.kind == "moment" and shop.calendar:
        return Column(field.name, dates(shop.calendar, field.values))
    if field.kind == "share":
        return Column(f"{field.name} (%)", (100 * field.values).round())
    is_time = field.kind in ("moment", "duration", "working", "shift")
    return Column(
        f"{field.name} ({short_unit(shop)})" if is_time and shop.time_unit else field.name,
        field.values,
    )


def _is_blank(column: Column) -> bool:
    values = column.values
    return len(values) > 0 and bool(
        (values == "" if values.dtype == object else np.isnan(values)).all()
    )


def _heading(title: str, lines: Sequence[str]) -> Rows:
    return [[title], *([part] for line in lines for part in textwrap.wrap(line, _LINE)), []]
