"""Find a mapping's tables and columns in the files, and give them their roles."""

from dataclasses import replace

from sifsga.reading.book import Book, Sheet
from sifsga.reading.errors import located, settle, table_option
from sifsga.reading.grids.limits import MARGIN
from sifsga.reading.mapping.given_roles import GivenRole
from sifsga.reading.mapping.mapping import Mapping, TableMapping
from sifsga.reading.mapping.roles import LEFT_OUT, RECORDS, TABLE_ROLES
from sifsga.reading.mapping.units import parse_unit
from sifsga.reading.options import Options
from sifsga.reading.tables.column import IN_MAPPING, labels_of
from sifsga.reading.tables.find_table import find_records, find_table
from sifsga.reading.tables.setup_headers import header_of
from sifsga.reading.tables.spelling import loose_name, places_of
from sifsga.reading.tables.table import Table
from sifsga.support.errors import InputError, listed


def mapped_tables(book: Book, mapping: Mapping, options: Options) -> list[Table]:
    """The tables that a mapping uses, with their roles and units.

    Raises:
        InputError: If a table or a column that the mapping uses is gone.
    """
    sheets = _sheets(book, mapping, options)
    tables = []
    for name, mapped in mapping.tables.items():
        if mapped.role != "unused":
            with located(sheets[name].place):
                table = _find(sheets[name], mapped, options)
                tables.append(_with_roles(table, mapped, mapping.column_roles(mapped)))
        elif mapped.is_unsettled and name in sheets and _has_rows(sheets[name]):
            options.warn(
                f"Left out {sheets[name].source}, which the mapping has as unsettled. Give it a "
                "role there. " + settle(table_option(name, "unused"))
            )
    for sheet in book.visible:
        if sheet not in sheets.values():
            options.warn(
                f"Left out {sheet.source}, which the mapping does not know. Give it a role there, "
                'if only "unused".'
            )
    return tables


def _has_rows(sheet: Sheet) -> bool:
    try:
        return find_records(sheet.grid, most=MARGIN).size > 0
    except InputError:
        return False


def _sheets(book: Book, mapping: Mapping, options: Options) -> dict[str, Sheet]:
    """The sheet of each table: the one of its name, or else the only other one with its headers."""
    by_name = {sheet.name.casefold(): sheet for sheet in book.sheets}
    by_name |= {sheet.name: sheet for sheet in book.sheets}
    sheets = {}
    for name, mapped in mapping.tables.items():
        if mapped is mapping.main and options.sheet is not None:
            sheets[name] = book.sheet(options.sheet)
        elif sheet := by_name.get(name) or by_name.get(name.casefold()):
            sheets[name] = sheet
    gone = [name for name in mapping.tables if name not in sheets]
    for name in sorted(gone, key=lambda name: mapping.tables[name].role == "unused"):
        mapped = mapping.tables[name]
        free = [sheet for sheet in book.visible if sheet not in sheets.values()]
        alike = [sheet for sheet in free if _has_headers(sheet, mapped)]
        if len(alike) == 1 or (len(book.visible) == len(free) == 1 and mapped is mapping.main):
            sheets[name] = (alike or free)[0]
        elif mapped.role != "unused":
            raise InputError(
                f"The mapping's table {name!r} is gone. Give its sheet or file, or rename it in "
                f"the mapping to one of: {listed([sheet.name for sheet in book.visible])}."
            )
    return sheets


def _has_headers(sheet: Sheet, mapped: TableMapping) -> bool:
    """Whether a sheet has most of the headers of a mapped table."""
    if not mapped.columns:
        return sheet.purpose == "setups" and mapped.role == "setup_matrix"
    texts = {loose_name(text) for row in sheet.grid.rows[:MARGIN] for text in row.texts}
    return 3 * sum(loose_name(key) in texts for key in mapped.columns) > 2 * len(mapped.columns)


def _find(sheet: Sheet, mapped: TableMapping, options: Options) -> Table:
    """A sheet's columns, as the mapping lays them out. They have no roles yet."""
    found = sheet.found
    if found and (found.extras is not None or (found.role, found.layout) == _shape(mapped)):
        table = found  # finding it again would give the same, and repeat the notices
    elif not TABLE_ROLES[mapped.role].columns:
        table = Table([], place=sheet.place)
    elif mapped.role in RECORDS:
        table = find_records(sheet.grid, header_of(sheet.grid) if mapped.role == "setups" else None)
    else:
        table = _find_by_layout(sheet, mapped, options)
    columns = [column.copy() for column in table.columns]
    grid = None if table.extras is not None else sheet.grid
    return replace(table, columns=columns, name=sheet.name, grid=grid, given_roles=set())


def _shape(mapped: TableMapping) -> tuple[object, ...]:
    return mapped.role, mapped.layout


def _find_by_layout(sheet: Sheet, mapped: TableMapping, options: Options) -> Table:
    transposed, header, hidden_rows = mapped.layout
    laid_out = replace(
        options,
        rows_are="machines" if transposed else "jobs",
        header=True if header is None else header,
        hidden_rows=options.hidden_rows or hidden_rows,
        columns=[GivenRole(column.role, key) for key, column in mapped.columns.items()],
    )
    return find_table(sheet.grid.whole(), laid_out)


def _with_roles(table: Table, mapped: TableMapping, allowed: tuple[str, ...]) -> Table:
    table.role = mapped.role
    table.is_tentative |= mapped.is_unsettled
    table.join = mapped.join
    if not allowed:
        return table
    keys = table.column_keys()
    for column in table.columns:
        column.assign("", "")
    places = places_of(mapped.columns, keys)
    for (key, each), place in zip(mapped.columns.items(), places, strict=True):
        if place < 0 and each.role not in LEFT_OUT:
            raise InputError(
                f"The column {key!r}, which the mapping has as {each.role!r}, is gone. Put it "
                f"back, or rename it in the mapping to one of: {listed(keys, most=30)}."
            )
        if each.role not in (*allowed, "ignore"):
            raise InputError(
                f"In a table of {mapped.role}, {key!r} cannot have the role {each.role!r}. "
                f"Choose from: {listed((*allowed, 'ignore'), most=30)}."
            )
        if place >= 0:
            column = table.columns[place]
            column.assign(each.role, each.reason or IN_MAPPING)
            column.is_tentative |= each.is_unsettled
            column.measure = column.measure if each.unit is None else parse_unit(each.unit)
    return table


def report_unsettled_columns(tables: list[Table], options: Options) -> None:
    """Warn of the columns that are left out without the user's word, as any new one is."""
    for table in tables:
        for column in table.having(*LEFT_OUT):
            if column.is_tentative and column.distinct:
                column.prefix = table.name
                options.warn(
                    f"Left out {column.label} of {table.source}, which the mapping has as "
                    "unsettled. Give it a role there. " + column.settle("ignore")
                )
        if new := [column for column in table.having("") if column.distinct]:
            options.warn(
                f"Left out {labels_of(new)} of {table.source}, which the mapping does not know. "
                'Give each a role there, if only "ignore".'
            )
        for column in table.having(""):
            column.assign("ignore", "the mapping does not know it")
            column.is_tentative = True
