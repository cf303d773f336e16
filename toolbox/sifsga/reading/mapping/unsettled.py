"""Mark what the reader left out by itself, so that a saved mapping does not hide it for ever."""

from collections.abc import Callable, Iterable
from copy import deepcopy

from sifsga.reading.mapping.mapping import Mapping
from sifsga.reading.mapping.roles import LEFT_OUT
from sifsga.reading.tables.column import Column
from sifsga.reading.tables.table import Table


def mark_left_out(
    mapping: Mapping, tables: list[Table], is_unsettled: Callable[[Table, Column | None], bool]
) -> None:
    """Mark each unused table, and each column that is left out of another, if `is_unsettled`."""
    for table in tables:
        mapped = mapping.tables[table.name]
        if table.role == "unused":
            mapped.is_unsettled |= is_unsettled(table, None)
            continue
        for column, each in zip(table.columns, mapped.columns.values(), strict=True):
            if each.role in LEFT_OUT and not column.is_given:
                each.is_unsettled |= is_unsettled(table, column)


def mark_doubted(mapping: Mapping, tables: list[Table], warnings: Iterable[str]) -> None:
    """Mark what is left out, and named in a warning."""

    def is_named(table: Table, column: Column | None) -> bool:
        names = [column.label] if column else [table.source, repr(table.name)]
        return any(name in said for name in names)

    if said := " ".join(warnings):
        mark_left_out(mapping, tables, is_named)


def without_doubts(mapping: Mapping) -> Mapping:
    """A copy that warns of nothing that is left out, for a caller that has the warnings already."""
    mapping = deepcopy(mapping)
    for table in mapping.tables.values():
        table.is_unsettled &= table.role != "unused"
        for column in table.columns.values():
            column.is_unsettled &= column.role not in LEFT_OUT
    return mapping


def mark_tentative(mapping: Mapping, tables: list[Table]) -> None:
    """Mark again what a saved mapping had marked, and the columns that it did not know."""
    for table in tables:
        mapped = mapping.tables[table.name]
        mapped.is_unsettled = table.is_tentative
        for column, each in zip(table.columns, mapped.columns.values(), strict=True):
            each.is_unsettled = column.is_tentative
