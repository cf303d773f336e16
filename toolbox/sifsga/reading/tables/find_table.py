"""Find the table in a grid."""

import re
from dataclasses import replace
from itertools import zip_longest

from sifsga.reading.errors import no_table, settle
from sifsga.reading.grids.grid import NO_ROW, Cell, Grid, Row, has_numbers, is_number, numbers_in
from sifsga.reading.grids.limits import MARGIN
from sifsga.reading.options import Options
from sifsga.reading.tables.column import Column, could_be_time, counts_up
from sifsga.reading.tables.header import holds_time_units, plain_header, split_header
from sifsga.reading.tables.orientation import machines_are_rows, without_sizes
from sifsga.reading.tables.table import Layout, Table
from sifsga.reading.tables.totals_and_remarks import (
    is_remark,
    span_of,
    total_label,
    without_remarks,
    without_totals,
)
from sifsga.reading.vocabulary.meaning import NAMING, WORK, corner_roles, role_of
from sifsga.reading.vocabulary.measures import Measure, measure_of, parse_time_unit
from sifsga.support.errors import listed
from sifsga.support.messages import Option


def find_table(grid: Grid, options: Options) -> Table:
    """The columns in a grid, without titles, remarks and totals. They have no roles yet."""
    rows = grid.rows
    if options.hidden_rows == "skip":
        rows = [row for row in rows if row.number not in grid.hidden.rows]
    if len(rows) < 2 and not any(map(has_numbers, rows)):
        raise no_table(f"Nothing stands below row {rows[0].number}. " if rows else "It is empty. ")
    header, body = split_header(grid, rows, options)
    transposed = None
    if header:
        header = _with_corner(header, body)
    else:
        body, transposed = without_sizes(body, options)
    span = span_of(header, body, options)
    body = [
        row if len(row.cells) <= span.stop else Row.of(row.number, row.cells[: span.stop])
        for row in body
    ]
    body = without_remarks(header, [row for row in body if row.filled], options)
    time_units = body.pop(0) if header and len(body) > 1 and holds_time_units(body[0]) else NO_ROW
    if transposed is None:
        transposed = machines_are_rows(header, body, span.start, options)
    if transposed:
        table = _table_by_columns([header, *body] if header else body, span, options)
    else:
        jobs = without_totals(body, options)
        if not jobs:
            raise no_table()
        columns = columns_under(header or NO_ROW, jobs, span, grid)
        for column in columns:
            column.measure = _measure(column.name, time_units.text(column.number - 1))
        # Beside a list of machines, a list of times goes with that list.
        if not any(c.name_role in ("machine", "route") and not c.is_floats for c in columns):
            columns = [part for column in columns for part in _unpacked(column)]
        table = Table(columns, header is not None)

    table.place = grid.place
    table.layout = Layout(bool(transposed), header is not None, options.hidden_rows)
    names = {column.name for column in table.columns}
    for column in table.columns:
        column.is_among_numbers = str(column.number) in names
        column.place = grid.place
        column.decimal_mark = grid.decimal_mark
    _report_hidden(grid, body, options)
    return table


def find_records(grid: Grid, header: Row | None = None, most: int | None = None) -> Table:
    """The table in a grid that is plainly a header and rows, such as a list of machines.

    Args:
        grid: The cells.
        header: The header's row. Default: the first that is too wide to be a title.
        most: How many rows to take. Default: all.
    """
    rows = grid.rows[:most] if most else grid.whole().rows
    if header is None and len(rows) > 3 and role_of(total_label(rows[-1])) == "total":
        rows = rows[:-1]
    header = header or plain_header(rows)
    body = [row for row in rows if row.number > header.number and not is_remark(row)]
    span = range(max((len(row.cells) for row in (header, *body)), default=0))
    columns = columns_under(header, body, span, grid)
    for column in columns:
        column.measure = measure_of(column.name)
    return Table(columns, True, grid.place)


def _with_corner(header: Row, body: list[Row]) -> Row:
    """The header with an empty first cell, where R has written none above the rows' names."""
    if not body or any(len(row.cells) != len(header.cells) + 1 for row in body[:MARGIN]):
        return header
    names = [row.cells[0] for row in body[:MARGIN]]
    is_names = not any(map(could_be_time, names)) or (len(names) > 2 and counts_up(names))
    is_short = is_names and role_of(header.label) in WORK
    return Row.of(header.number, ["", *header.cells]) if is_short else header


def _unpacked(column: Column) -> list[Column]:
    """Split a column whose cells are lists of times, as `[3, 4, 5]`, into one per machine."""
    if column.sure_role != "time" or any(map(is_number, column.cells[:MARGIN])):
        return [column]
    lists = [re.split(r"[,;| ]+", text.strip("[](){} ")) for text in column.texts]
    if len(set(map(len, lists))) > 1 or len(lists[0]) < 2 or not all(map(is_number, lists[0])):
        return [column]
    return [
        replace(column, name=f"M{i}", cells=list(cells))
        for i, cells in enumerate(zip(*lists, strict=True), 1)
    ]


def _report_hidden(grid: Grid, body: list[Row], options: Options) -> None:
    rows = grid.rows if options.hidden_rows else body
    hidden = [row.number for row in rows if row.number in grid.hidden.rows]
    if not hidden or options.hidden_rows == "read":
        return
    if options.hidden_rows == "skip":
        noun = "row" if len(hidden) == 1 else "rows"
        options.note(f"Left out the hidden {noun} {listed(hidden)}.")
        return
    which = f"Rows {listed(hidden)} are hidden, and were"
    if len(hidden) == 1:
        which = f"Row {hidden[0]} is hidden, and was"
    remedy = settle(Option("hidden_rows", "read"), Option("hidden_rows", "skip"))
    options.warn(f"{which} read like the others. " + remedy)


def _columns_of(rows: list[Row], span: range) -> list[list[Cell]]:
    """The cells of each column in `span`."""
    columns: list[list[Cell]] = [
        list(cells) for cells in zip_longest(*(row.cells for row in rows), fillvalue="")
    ]
    return [columns[index] if index < len(columns) else [""] * len(rows) for index in span]


def columns_under(header: Row, body: list[Row], span: range, grid: Grid) -> list[Column]:
    """The columns of some rows of `grid`, at the indices `span`. Blank ones are left out."""
    numbers = [row.number for row in body]
    return [
        Column(name, cells, index + 1, numbers, place=grid.place, decimal_mark=grid.decimal_mark)
        for index, cells in zip(span, _columns_of(body, span), strict=True)
        if (name := header.text(index)) or any(cell != "" for cell in cells)
    ]


def _measure(name: str, time_unit: str) -> Measure:
    """What a column measures, by its name or else by the `time_unit` that stands below that."""
    measures = (measure_of(name), measure_of(time_unit))
    return next(filter(any, measures), Measure(parse_time_unit(time_unit)))


def _table_by_columns(rows: list[Row], span: range, options: Options) -> Table:
    """The table of a grid that has a column per job."""
    transposed = [
        Row.of(index + 1, cells) for index, cells in zip(span, _columns_of(rows, span), strict=True)
    ]
    transposed = [row for row in transposed if row.filled]
    if not transposed:
        raise no_table()
    corner = transposed[0].label
    is_titled = role_of(corner) == "machine" or bool(corner_roles(corner))
    labelled = (
        is_titled
        or role_of(corner) in NAMING
        or 2 * numbers_in(transposed[0]) < transposed[0].filled
    )
    names = [
        transposed[0].text(index).removesuffix(":") if labelled else ""
        for index in range(len(rows))
    ]
    if is_titled:
        names = ["job", *(f"M{name}" if name.isdecimal() else name for name in names[1:])]
    body = without_totals(transposed[labelled:], options, "column")
    if not body:
        raise no_table()
    numbers = [row.number for row in body]
    columns = [
        Column(name, cells, row.number, numbers, transposed=True, measure=measure_of(name))
        for name, row, cells in zip(names, rows, _columns_of(body, range(len(rows))), strict=True)
    ]
    return Table(columns, labelled)
