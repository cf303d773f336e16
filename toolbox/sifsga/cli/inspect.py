"""`sifsga inspect`."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

from sifsga.cli.source import Source, with_source
from sifsga.support.errors import InputError
from sifsga.support.text import counted, plain, printable, text_width

if TYPE_CHECKING:
    from sifsga.problems.flowshop import FlowShop
    from sifsga.reading.tables.column import Table

_ROWS, _STAGES, _WIDEST = 5, 12, 24


@with_source
def inspect(source: Source) -> None:
    """Show how a file is understood: each column's role and the reason, the first jobs, and what is left out."""
    from sifsga.cli.terminal import show_warnings
    from sifsga.reading.options import Options
    from sifsga.reading.read import understand
    from sifsga.reading.summary import summary

    options = Options.of(**source.keywords())
    shop, lines = None, []
    try:
        shop, jobs = understand(source.file, options)
        lines = summary(shop, jobs, options)
    finally:  # a refusal follows what was found up to it
        for table in options.found.tables:
            _show_columns(table)
        if shop:
            print(*map(printable, lines), sep="\n", end="\n\n")
            _show_jobs(shop)
        elif not options.found.tables:
            print("No table was found before the refusal.")
        if options.found.notes:
            print(
                "\nNotes:",
                *(f"  {printable(note)}" for note in dict.fromkeys(options.found.notes)),
                sep="\n",
            )
        sys.stdout.flush()
        show_warnings(list(dict.fromkeys(options.found.warnings)))
    if options.strict and shop.warnings:
        raise InputError("--strict refuses a file that leaves doubts.")


def _show_columns(table: Table) -> None:
    first = table.columns[0]
    across, along = ("row", "column") if first.turned else ("column", "row")
    what = "an operation" if table.is_long else "a job"
    print(
        printable(
            f"{table.place}: {counted(len(table), along)} from {first.rows[0]} to {first.rows[-1]}, each {what}"
        )
    )
    rows = [[across, "name", "role", "first values", "why"]]
    for column in table.columns:
        role = {"time": "time" if table.is_long else "machine", "ignore": "left out", "": "?"}.get(
            column.role, column.role
        )
        values = ", ".join(
            _short(text) or "(empty)" for text in column.picked(range(min(3, len(table)))).texts
        )
        rows.append([str(column.number), _short(column.name), role, values, column.reason])
    _show(rows)
    print()


def _show_jobs(shop: FlowShop) -> None:
    count = min(shop.size, _ROWS)
    columns = [
        ["job", *shop.jobs[:count]],
        *([["family", *shop.families[:count]]] if shop.families else []),
    ]
    for stage, name in enumerate(shop.machines[:_STAGES]):
        skipped = [shop.skips is not None and shop.skips[job, stage] for job in range(count)]
        columns.append(
            [
                name,
                *("-" if skipped[job] else _number(shop.times[job, stage]) for job in range(count)),
            ]
        )
    if len(shop.machines) > _STAGES:
        columns.append(["..."] * (count + 1))
    for name, times in (
        ("release", shop.release if shop.release.any() else None),
        ("due", shop.due),
    ):
        if times is not None:
            dated = (
                f"{shop.calendar.date(time):%Y-%m-%d %H:%M}" if shop.calendar else _number(time)
                for time in times[:count]
            )
            columns.append([name, *dated])
    _show([[_short(cell) for cell in row] for row in zip(*columns, strict=True)])
    if shop.size > count:
        print(f"  and {shop.size - count:,} more")


def _number(value: float) -> str:
    return str(plain(round(float(value), 4)))


def _short(text: str) -> str:
    return text if len(text) <= _WIDEST else f"{text[: _WIDEST - 3]}..."


def _show(rows: list[list[str]]) -> None:
    rows = [[*map(printable, row)] for row in rows]
    widths = [max(map(text_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print(
            "  "
            + "  ".join(
                cell + " " * (width - text_width(cell))
                for cell, width in zip(row, widths, strict=True)
            ).rstrip()
        )
