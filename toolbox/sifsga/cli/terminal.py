"""Prints results, objective values and warnings."""

import os
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import typer

from sifsga.pareto import spread
from sifsga.problems.objectives import describe
from sifsga.problems.shop import Shop
from sifsga.results.headline import headline
from sifsga.results.result import Result
from sifsga.support.text import counted, joined, printable, text_width
from sifsga.writing.views.baseline import baseline_values
from sifsga.writing.views.differences import difference_sections
from sifsga.writing.views.jobs import job_names
from sifsga.writing.views.section import Section
from sifsga.writing.views.summary import summary_sections
from sifsga.writing.views.trade_offs import alternatives, trade_offs_section

ALTERNATIVES = 4
"""How many rows of the front are shown beside the recommended one."""


def show_result(result: Result) -> None:
    """Print the recommended sequence, a few alternatives, the summary and the search's effort."""
    schedule = result.schedule()
    for section in difference_sections(result):
        _show_section(schedule.shop, section)
    heading = "Recommended sequence"
    if schedule.operation is not None:
        heading = "In the recommended plan, the jobs start in this order"
    print(f"\n{heading}: {printable(joined(job_names(schedule)))}\n")
    _show_alternatives(result)
    for section in summary_sections(result):
        _show_section(schedule.shop, section)
    _show_effort(result)


def show_plan(result: Result, folder: Path | None) -> None:
    """Print the answer to a planner's question, the summary, and a few other plans to pick."""
    schedule = result.schedule()
    comparison, *others = summary_sections(result)
    print(headline(schedule))
    if result.planning:  # the section's title is that sentence
        title, *lines = comparison.lines
        comparison = comparison._replace(title=title.removesuffix(":"), lines=lines)
    rows = alternatives(result, ALTERNATIVES)
    sections = [*difference_sections(result), *others, comparison, trade_offs_section(result, rows)]
    for section in sections:
        if section.name != "Late jobs" or section.row_count:
            _show_section(schedule.shop, section)
    if rows and folder:
        print(f"  To hand one out instead: sifsga pick {shlex.quote(str(folder))} {rows[0] + 1}")
    _show_effort(result)


def _show_effort(result: Result) -> None:
    count = len(result.values)
    noun = "trade-off" if count == 1 else "trade-offs"
    print(
        f"\n{count} {noun} from {result.evaluations:,} evaluations in {result.seconds:.1f} s "
        f"({result.algorithm}, seed {result.seed})."
    )
    if result.proven:
        print(
            "The front is proven: no schedule is better than one of these without being worse in "
            "another objective. Which of them to recommend is a matter of preference."
        )


def show_values(values: Mapping[str, float]) -> None:
    """Print a line for each objective's name and value."""
    show_table(
        [[f"{describe(name).label} ({name})", _number(value)] for name, value in values.items()]
    )


def show_warnings(warnings: Sequence[str], *, again: bool = False) -> None:
    """Print warnings on standard error, in colour on a terminal.

    `again` adds a heading, for when they are repeated below a result.
    """
    if not warnings:
        return
    lines = [f"Warning: {printable(warning)}" for warning in warnings]
    if again:
        lines.insert(0, f"Check {counted(len(warnings), 'warning')} before you use this result:")
    colour = False if os.environ.get("NO_COLOR") else None
    typer.secho("\n".join(["", *lines, ""]), err=True, fg="yellow", bold=True, color=colour)


def _show_alternatives(result: Result) -> None:
    recommended = result.recommended_row
    best_per_objective = result.values.argmin(axis=0).tolist()
    named = {f"Recommended (no. {recommended + 1})": result.values[recommended]}
    named |= baseline_values(result)
    for row in spread(result.values, ALTERNATIVES + 1, keep=[recommended, *best_per_objective]):
        if row != recommended:
            named[f"Alternative no. {row + 1}"] = result.values[row]
    rows = [[name, *map(_number, values)] for name, values in named.items()]
    show_table([["", *result.objectives], *rows])


def _number(value: float) -> str:
    return np.format_float_positional(value, precision=6, trim="-")


def _show_section(shop: Shop, section: Section) -> None:
    print(f"\n{section.title}", *map(printable, section.lines), sep="\n  ")
    if not (section.row_count and section.terminal_rows):
        return
    header = [field.name for field in section.fields]
    texts = [column for column, field in enumerate(section.fields) if field.kind == "text"]
    rows = section.rows(shop, section.terminal_rows)
    show_table([header, *rows], indent="  ", left_aligned=texts)
    if left_out := section.row_count - len(rows):
        print(f"  and {left_out:,} more, which --out lists.")


def show_table(
    rows: Sequence[Sequence[str]], indent: str = "", left_aligned: Sequence[int] = (0,)
) -> None:
    """Print plain columns, which a narrow terminal wraps but never cuts."""
    rows = [[*map(printable, row)] for row in rows]
    widths = [max(map(text_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = []
        for column, cell in enumerate(row):
            padding = " " * (widths[column] - text_width(cell))
            cells.append(cell + padding if column in left_aligned else padding + cell)
        print(indent + "  ".join(cells).rstrip())
