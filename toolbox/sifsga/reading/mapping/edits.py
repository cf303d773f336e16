"""The user's options as edits of a mapping that was saved."""

from copy import deepcopy

from sifsga.reading.mapping.given_roles import apply_given_roles, check_roles_used
from sifsga.reading.mapping.mapping import ColumnMapping, Mapping, TableMapping
from sifsga.reading.mapping.roles import JOB_TABLES, OWNERS
from sifsga.reading.options import Options
from sifsga.reading.tables.column import IN_COLUMNS
from sifsga.reading.tables.table import Table
from sifsga.support.errors import check_choice

SEVERAL = ("time", "setup", "wait", "note", "ignore")


def with_table_options(mapping: Mapping, options: Options) -> Mapping:
    """A copy of a mapping with the settings, tables' roles and layout that the user gives."""
    mapping = deepcopy(mapping)
    mapping.settings |= options.settings
    for name, role in options.tables.items():
        check_choice("table", name, mapping.tables)
        table = mapping.tables[name]
        is_new = role not in (table.role, "unused")
        table.role = role
        table.is_unsettled = False
        for column in table.columns.values():
            column.role = column.role if column.role in mapping.column_roles(table) else "ignore"
            column.is_unsettled |= is_new and column.role == "ignore"
    if main := mapping.main:
        given = {
            "transposed": options.rows_are and options.rows_are == "machines",
            "header": options.header,
            "hidden_rows": options.hidden_rows,
        }
        changes = {name: value for name, value in given.items() if value is not None}
        main.layout = main.layout._replace(**changes)  # type: ignore[arg-type]
    return mapping


def give_column_roles(tables: list[Table], options: Options) -> None:
    """Give the columns the roles in the option `columns`. One that loses its role is left out."""
    for table in tables:
        mapped = {column: (column.role, column.reason) for column in table.columns}
        for column in table.columns:
            column.assign("", "")
        part = "jobs" if table.role in JOB_TABLES else ""
        part = "times" if table.role in ("times", "routes") else part
        apply_given_roles(options.columns, table, part, has_two=options.jobs is not None)
        for column in table.having("machine") if table.role == "times" else ():
            column.role = "time"
        taken = {column.role for column in table.columns} - {"", *SEVERAL}
        taken |= {"time"} if table.is_operation_list and table.first("time") else set()
        for column in table.having(""):
            role, reason = mapped[column]
            column.assign(*(("ignore", IN_COLUMNS) if role in taken else (role, reason)))
        for column in table.columns:
            column.is_tentative &= not column.is_given
    check_roles_used(options.columns, tables)


def set_column_role(table: TableMapping, key: str, role: str) -> None:
    """Give a column a role, as the option `columns` words it. One that loses it is left out."""
    columns = table.columns
    is_matrix = table.role in ("times", "route_matrix")
    has_machines = any(column.role == "machine" for column in columns.values())
    if (table.role, role) == ("times", "machine") and not has_machines:
        role = "time"
    if columns[key].role == role:
        return
    if {columns[key].role, role} & {*OWNERS, "id", "step", "operation", "machine"}:
        table.join = None
    several = {*SEVERAL, "machine", "step"} if is_matrix else {*SEVERAL} - {"time"}
    for other, column in columns.items():
        if column.role == role and role not in several:
            columns[other] = ColumnMapping("ignore", reason=IN_COLUMNS)
    columns[key] = ColumnMapping(role, reason=IN_COLUMNS)
