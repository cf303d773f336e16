"""Results as text."""

import os
from collections.abc import Mapping, Sequence

import numpy as np
import typer

from sifsga.pareto import spread
from sifsga.problems.flowshop import FlowShop
from sifsga.problems.objectives import describe
from sifsga.results.result import Result, shop_of, timetable_of
from sifsga.support.arrays import FloatArray
from sifsga.support.text import counted, joined, printable, text_width
from sifsga.writing.views.section import Section
from sifsga.writing.views.sections import opening, sections

ALTERNATIVES = 4


def show_result(result: Result) -> None:
    table, best, count = timetable_of(result), int(result.similarity.argmax()), len(result.values)
    shop = table.shop
    for section in opening(result):
        _show_section(shop, section)
    print(f"\nRecommended sequence: {printable(joined(result.recommended.sequence))}\n")
    rows = {f"Recommended (no. {best + 1})": result.values[best]}
    rows |= _usual_orders(result)
    leaders = result.values.argmin(axis=0).tolist()
    for row in spread(result.values, ALTERNATIVES + 1, keep=[best, *leaders]).tolist():
        rows |= {f"Alternative no. {row + 1}": result.values[row]} if row != best else {}
    _show_table(
        [
            ["", *result.objectives],
            *([name, *map(_number, values)] for name, values in rows.items()),
        ]
    )
    for section in sections(result):
        _show_section(shop, section)
    print(
        f"\n{count} trade-off{'s' * (count > 1)} from {result.evaluations:,} evaluations in {result.seconds:.1f} s "
        f"({result.algorithm}, seed {result.seed})."
    )
    if result.proven:
        print(
            "Proven optimal: no sequence is better than one of these without being worse in another objective."
        )


def show_values(values: Mapping[str, float]) -> None:
    _show_table(
        [[f"{describe(name).label} ({name})", _number(value)] for name, value in values.items()]
    )


def show_warnings(warnings: Sequence[str], *, again: bool = False) -> None:
    """On standard error, set apart, and in colour on a terminal. `again` is for their repeat below a result."""
    if not warnings:
        return
    lines = [f"Warning: {printable(warning)}" for warning in warnings]
    if again:
        lines.insert(0, f"Check {counted(len(warnings), 'warning')} before you use this result:")
    colour = False if os.environ.get("NO_COLOR") else None
    typer.secho("\n".join(["", *lines, ""]), err=True, fg="yellow", bold=True, color=colour)


def _usual_orders(result: Result) -> dict[str, FloatArray]:
    """What a planner would do without a search."""
    if result.replan:
        return {"Carrying on": np.array(result.replan.carry_on_values)}
    shop = shop_of(result)
    orders = {"File order": shop.indices()}
    if shop.due is not None:
        orders["Due-date order"] = shop.due.argsort(kind="stable")
    return {name: shop.evaluate([order])[0] for name, order in orders.items()}


def _number(value: float) -> str:
    return np.format_float_positional(value, precision=6, trim="-")


def _show_section(shop: FlowShop, section: Section) -> None:
    print(f"\n{section.title}", *map(printable, section.lines), sep="\n  ")
    if section.size and section.in_terminal:
        rows = [
            tuple(field.name for field in section.fields),
            *section.rows(shop, section.in_terminal),
        ]
        _show_table(
            rows,
            indent="  ",
            texts=[n for n, field in enumerate(section.fields) if field.kind == "text"],
        )
        if section.size > section.in_terminal:
            print(f"  and {section.size - section.in_terminal:,} more, which --out lists.")


def _show_table(
    rows: Sequence[Sequence[str]], indent: str = "", texts: Sequence[int] = (0,)
) -> None:
    """Plain columns, which a narrow terminal wraps but never cuts. `texts` are those that are set flush left."""
    rows = [[*map(printable, row)] for row in rows]
    widths = [max(map(text_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = []
        for column, cell in enumerate(row):
            gap = " " * (widths[column] - text_width(cell))
            cells.append(cell + gap if column in texts else gap + cell)
        print(indent + "  ".join(cells).rstrip())
