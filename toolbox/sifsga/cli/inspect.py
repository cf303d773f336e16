"""`sifsga inspect`: show how a file is understood."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

from sifsga.cli.source import Source, with_source
from sifsga.cli.wording import with_flags
from sifsga.support.errors import InputError, listed
from sifsga.support.text import counted, plain, printable

if TYPE_CHECKING:
    from sifsga.problems.flowshop import FlowShop
    from sifsga.problems.jobshop.shop import JobShop
    from sifsga.reading.tables.column import Table

_MOST_JOBS = 5
_MOST_STAGES = 12
_MOST_LETTERS = 24


@with_source
def inspect(source: Source) -> None:
    """Show how a file is understood: each column's role and the reason, the first jobs, and what
    is left out."""
    from sifsga.cli.terminal import show_warnings
    from sifsga.reading.options import Options
    from sifsga.reading.read import read_file

    options = Options.of(**source.keywords())
    shop = None
    try:
        shop = read_file(source.file, options)
    finally:  # a refusal follows what was found up to it
        for table in options.found.tables:
            _show_columns(table)
        if shop:
            print(*map(printable, options.found.summary), sep="\n", end="\n\n")
            _show_jobs(shop)
        elif not options.found.tables:
            print("No table was found before the refusal.")
        if options.found.notes:
            print("\nNotes:")
            for note in dict.fromkeys(options.found.notes):
                print(f"  {printable(with_flags(note))}")
        sys.stdout.flush()
        show_warnings([*map(with_flags, dict.fromkeys(options.found.warnings))])
    if options.strict and shop.warnings:
        raise InputError("--strict refuses a file that leaves doubts.")


def _show_columns(table: Table) -> None:
    from sifsga.reading.grids.grid import text_of

    first = table.columns[0]
    across, along = ("row", "column") if first.transposed else ("column", "row")
    what = "an operation" if table.is_operation_list else "a job"
    extent = f"{counted(len(table), along)} from {first.rows[0]} to {first.rows[-1]}"
    print(printable(f"{table.place}: {extent}, each {what}"))
    shown_roles = {
        "time": "time" if table.is_operation_list else "machine",
        "ignore": "left out",
        "": "?",
    }
    rows = [[across, "name", "role", "first values", "why"]]
    for column in table.columns:
        role = shown_roles.get(column.role, column.role)
        values = ", ".join(_short(text) or "(empty)" for text in map(text_of, column.cells[:3]))
        rows.append(
            [str(column.number), _short(column.name), role, values, with_flags(column.reason)]
        )
    _show(rows)
    print()


def _show_jobs(shop: FlowShop | JobShop) -> None:
    from sifsga.problems.jobshop.routes import operation_text
    from sifsga.problems.jobshop.shop import JobShop

    count = min(len(shop.jobs), _MOST_JOBS)
    columns = [["job", *shop.jobs[:count]]]
    if shop.families:
        columns.append(["family", *shop.families[:count]])
    if not isinstance(shop, JobShop):
        columns += _stage_columns(shop, count)
    if shop.release.any():
        columns.append(["release", *(_moment(shop, time) for time in shop.release[:count])])
    if shop.due is not None:
        columns.append(["due", *(_moment(shop, time) for time in shop.due[:count])])
    _show([[_short(cell) for cell in row] for row in zip(*columns, strict=True)])
    if len(shop.jobs) > count:
        print(f"  and {len(shop.jobs) - count:,} more")
    if isinstance(shop, JobShop):
        print("\nRoutes:")
        for job, route in zip(shop.jobs[:count], shop.routes, strict=False):
            after = f", after {listed(shop.after[job])}" if shop.after and job in shop.after else ""
            print(printable(f"  {job}{after}"))
            _show([["", each.label, operation_text(each)] for each in route[:_MOST_STAGES]])
            if len(route) > _MOST_STAGES:
                print(f"    and {len(route) - _MOST_STAGES:,} more")


def _stage_columns(shop: FlowShop, count: int) -> list[list[str]]:
    columns = []
    for stage, name in enumerate(shop.machines[:_MOST_STAGES]):
        cells = [name]
        for job in range(count):
            is_skipped = shop.skips is not None and shop.skips[job, stage]
            cells.append("-" if is_skipped else _number(shop.times[job, stage]))
        columns.append(cells)
    if len(shop.machines) > _MOST_STAGES:
        columns.append(["..."] * (count + 1))
    return columns


def _moment(shop: FlowShop | JobShop, time: float) -> str:
    from sifsga.writing.views.wording import to_date

    if date := to_date(shop, time):
        return f"{date:%Y-%m-%d %H:%M}"
    return "never" if shop.calendar and time > 0 else _number(time)


def _number(value: float) -> str:
    return str(plain(round(float(value), 4)))


def _short(text: str) -> str:
    return text if len(text) <= _MOST_LETTERS else f"{text[: _MOST_LETTERS - 3]}..."


def _show(rows: list[list[str]]) -> None:
    from sifsga.cli.terminal import show_table

    show_table(rows, indent="  ", left_aligned=range(len(rows[0])))
