"""The mapping: each table's role, each column's role and unit, the joins, and the settings."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from sifsga.reading.mapping.roles import MEASURED, ORDER_DATA, TABLE_ROLES
from sifsga.reading.mapping.units import unit_text
from sifsga.reading.tables.table import Layout, Table


@dataclass
class ColumnMapping:
    """What a column holds.

    Attributes:
        role: One of `COLUMN_ROLES`.
        unit: Such as "minutes per piece". None stands for what the header says.
        reason: Why it has that role, for people to read.
        is_unsettled: As for a table.
    """

    role: str
    unit: str | None = None
    reason: str = field(default="", compare=False)
    is_unsettled: bool = False


@dataclass
class TableMapping:
    """What a sheet or a file holds.

    Attributes:
        role: One of `TABLE_ROLES`.
        columns: By their headers. One that has no header of its own goes by its number, as "#3".
        join: The roles of the keys on which it is joined. None stands for those that it shares.
        layout: How it lies in its sheet.
        is_unsettled: Whether the reader left it out, and the user has not yet agreed. It is used
            if it has a role and its cells can be used, and is otherwise left out with a warning.
    """

    role: str
    columns: dict[str, ColumnMapping] = field(default_factory=dict)
    join: tuple[str, ...] | None = None
    layout: Layout = field(default_factory=Layout)
    is_unsettled: bool = False

    @staticmethod
    def of(table: Table) -> TableMapping:
        """The mapping of a table whose roles are assigned."""
        columns = {}
        for key, column in zip(table.column_keys(), table.columns, strict=True):
            role = column.role or "ignore"
            unit = unit_text(column.measure) if role in MEASURED else ""
            columns[key] = ColumnMapping(role, unit or None, column.reason)
        return TableMapping(table.role or "unused", columns, table.join, table.layout)


@dataclass
class Mapping:
    """All that is needed, besides the cells, to build a shop.

    Attributes:
        tables: By the name of their sheet or file.
        settings: Keywords of `read`, such as `start`, which override a table of settings, as do
            `objectives` and `shop`; and `families`, which is "product" if the products are the
            jobs' families.
    """

    tables: dict[str, TableMapping] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)

    @property
    def main(self) -> TableMapping | None:
        """The table of times or routes, or else the first of modes."""
        by_role = {table.role: table for table in reversed(self.tables.values())}
        return by_role.get("times") or by_role.get("routes") or by_role.get("modes")

    def column_roles(self, table: TableMapping) -> tuple[str, ...]:
        """The roles that a table's columns may have. The main one may tell of the jobs too."""
        roles = TABLE_ROLES[table.role].columns
        return (*roles, *ORDER_DATA) if table.role == "modes" and table is self.main else roles
