"""Find the table in a grid."""

import re
from dataclasses import replace
from itertools import zip_longest

from sifsga.reading.grids.grid import Cell, Grid, Row, is_number, text_of
from sifsga.reading.grids.limits import MARGIN
from sifsga.reading.options import Options
from sifsga.reading.tables.column import Column, NoTable, Table, could_be_time, counts_up
from sifsga.reading.tables.header import has_numbers, holds_units, numbers_in, split_header
from sifsga.reading.tables.margins import span_of, without_remarks, without_totals
from sifsga.reading.tables.orientation import machines_are_rows, without_sizes
from sifsga.reading.vocabulary.meaning import NAMING, WORK, corner_roles, role_of
from sifsga.reading.vocabulary.units import Measure, measure_of, unit_alone
from sifsga.support.errors import listed

_NO_ROW = Row(0, [], 0)


def find_table(grid: Grid, options: Options) -> Table:
    rows = (
        [row for row in grid.rows if row.number not in grid.hidden.rows]
        if options.hidden_rows == "skip"
        else grid.rows
    )
    if len(rows) < 2 and not any(map(has_numbers, rows)):
        raise NoTable(
            why=f"Nothing stands below row {rows[0].number}. " if rows else "It is empty. "
        )
    header, body = split_header(grid, rows, options)
    header = header and _with_corner(header, body)
    body, turned = (body, None) if header else without_sizes(body, options)
    span = span_of(header, body, options)
    body = [
        row if len(row.cells) <= span.stop else Row.of(row.number, row.cells[: span.stop])
        for row in body
    ]
    body = without_remarks(header, [row for row in body if row.filled], options)
    units = body.pop(0) if header and len(body) > 1 and holds_units(body[0]) else _NO_ROW
    if machines_are_rows(header, body, span.start, options) if turned is None else turned:
        table = _turned([header, *body] if header else body, span, options)
    else:
        table = _upright(header, units, without_totals(body, options), span)
        table.hidden = [column for column in table.columns if column.number in grid.hidden.columns]
    table.place = grid.place
    names = {column.name for column in table.columns}
    for column in table.columns:
        column.is_among_numbers = str(column.number) in names
        column.place, column.decimal_mark = grid.place, grid.decimal_mark
    _report_hidden(grid, body, options)
    return table


def _with_corner(header: Row, body: list[Row]) -> Row:
    """R writes no cell above the rows' names."""
    if not body or any(len(row.cells) != len(header.cells) + 1 for row in body[:MARGIN]):
        return header
    names = [row.cells[0] for row in body[:MARGIN]]
    is_names = not any(map(could_be_time, names)) or (len(names) > 2 and counts_up(names))
    is_short = is_names and role_of(text_of(header.cells[0])) in WORK
    return Row.of(header.number, ["", *header.cells]) if is_short else header


def _unpacked(column: Column) -> list[Column]:
    """A column of times may hold a list in each cell, as `[3, 4, 5]`."""
    if role_of(column.name) != "time" or any(map(is_number, column.cells[:MARGIN])):
        return [column]
    lists = [re.split(r"[,;| ]+", text.strip("[](){} ")) for text in column.texts]
    if len(set(map(len, lists))) > 1 or len(lists[0]) < 2 or not all(map(is_number, lists[0])):
        return [column]
    return [
        replace(column, name=f"M{i}", cells=list(cells))
        for i, cells in enumerate(zip(*lists, strict=True), 1)
    ]


def _report_hidden(grid: Grid, body: list[Row], options: Options) -> None:
    if options.hidden_rows == "skip" and (
        hidden := [r.number for r in grid.rows if r.number in grid.hidden.rows]
    ):
        options.note(f"Left out the hidden row{'s' * (len(hidden) > 1)} {listed(hidden)}.")
    if not options.hidden_rows and (
        hidden := [row.number for row in body if row.number in grid.hidden.rows]
    ):
        which = (
            f"Row {hidden[0]} is hidden, and was"
            if len(hidden) == 1
            else f"Rows {listed(hidden)} are hidden, and were"
        )
        options.warn(
            f"{which} read like the others. Settle it with --hidden-rows read or --hidden-rows skip."
        )


def _transposed(rows: list[Row], span: range) -> list[list[Cell]]:
    columns: list[list[Cell]] = [
        list(cells) for cells in zip_longest(*(row.cells for row in rows), fillvalue="")
    ]
    return [columns[index] if index < len(columns) else [""] * len(rows) for index in span]


def _upright(header: Row | None, units: Row, body: list[Row], span: range) -> Table:
    if not body:
        raise NoTable()
    numbers, columns = [row.number for row in body], []
    for index, cells in zip(span, _transposed(body, span), strict=True):
        name, unit = text_of((header or _NO_ROW).cell(index)), text_of(units.cell(index))
        if name or any(cell != "" for cell in cells):
            measure = measure_of(name) if any(measure_of(name)) else measure_of(unit)
            columns.append(
                Column(
                    name,
                    cells,
                    index + 1,
                    numbers,
                    measure=measure if any(measure) else Measure(unit_alone(unit)),
                )
            )
    return Table([part for column in columns for part in _unpacked(column)], header is not None, "")


def _turned(rows: list[Row], span: range, options: Options) -> Table:
    """The table of a grid that has a column per job."""
    turned = [
        Row.of(index + 1, cells) for index, cells in zip(span, _transposed(rows, span), strict=True)
    ]
    turned = [row for row in turned if row.filled]
    if not turned:
        raise NoTable()
    corner = text_of(turned[0].cells[0])
    is_titled = role_of(corner) == "machine" or bool(corner_roles(corner))
    labelled = (
        is_titled or role_of(corner) in NAMING or 2 * numbers_in(turned[0]) < turned[0].filled
    )
    names = [
        text_of(turned[0].cell(index)).removesuffix(":") if labelled else ""
        for index in range(len(rows))
    ]
    if is_titled:
        names = ["job", *(f"M{name}" if name.isdecimal() else name for name in names[1:])]
    body = without_totals(turned[labelled:], options, "column")
    if not body:
        raise NoTable()
    numbers = [row.number for row in body]
    columns = [
        Column(name, cells, row.number, numbers, turned=True, measure=measure_of(name))
        for name, row, cells in zip(names, rows, _transposed(body, range(len(rows))), strict=True)
    ]
    return Table(columns, labelled, "")
