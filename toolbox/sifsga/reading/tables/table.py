"""A table: the columns that were found in a sheet, and its role."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any, NamedTuple

from sifsga.reading.grids.grid import Grid
from sifsga.reading.tables.column import Column


class Layout(NamedTuple):
    """How a table lies in its sheet. What is None is left to the reader."""

    transposed: bool | None = None
    """Whether it has a row per machine and a column per job."""
    header: bool | None = None
    hidden_rows: str | None = None


@dataclass(eq=False)
class Table:
    """The columns that were found in a grid, with the file and sheet as `place`."""

    columns: list[Column]
    has_header: bool = True
    place: str = ""
    name: str = ""
    """That of its sheet or its file."""
    role: str = ""
    """One of `TABLE_ROLES`, once it is settled."""
    join: tuple[str, ...] | None = None
    """The roles of the keys on which it is joined. None stands for those that it shares."""
    layout: Layout = field(default_factory=Layout)
    is_tentative: bool = False
    """Whether its role is a guess that is withdrawn if its cells cannot be used."""
    grid: Grid | None = None
    """Its sheet's cells, for the roles that go by rows or blocks and not by columns."""
    extras: dict[str, Any] | None = None
    """What a benchmark file gives besides the table: its `name`, `machines`, and so on."""
    given_roles: set[Hashable] = field(default_factory=set)
    """The user's roles that were about this table."""

    @property
    def size(self) -> int:
        """How many rows it has."""
        return len(self.columns[0].cells) if self.columns else 0

    @property
    def source(self) -> str:
        """Its sheet, or else its file."""
        return source_of(self.place)

    @property
    def owner(self) -> Column | None:
        """The column that says whose a row is: a job's, a product's or a routing's."""
        return self.first("job") or self.first("product") or self.first("routing")

    @property
    def is_operation_list(self) -> bool:
        """Whether it has a row per operation, or per operation and machine."""
        return self.role in ("routes", "modes")

    def having(self, *roles: str) -> list[Column]:
        """The columns with any of these roles. The role "" finds those that have none yet."""
        return [column for column in self.columns if column.role in roles]

    def first(self, *roles: str) -> Column | None:
        """The first column with the first of these roles that any has."""
        for role in roles:
            for column in self.columns:
                if column.role == role:
                    return column
        return None

    def with_columns(self, columns: list[Column]) -> "Table":
        """A table like this one, with other columns."""
        table = object.__new__(Table)  # `replace` takes ten times as long
        table.__dict__ = self.__dict__ | {"columns": columns}
        return table

    def picked(self, indices: Sequence[int]) -> "Table":
        """A table of the rows at `indices`, with empty cells for an index of -1."""
        return self.with_columns([column.picked(indices) for column in self.columns])

    def column_keys(self) -> list[str]:
        """What a mapping calls each column: its header, or `#3` if that is missing or repeated."""
        keys: list[str] = []
        for column in self.columns:
            is_clear = column.name and column.name not in keys
            keys.append(column.name if is_clear else f"#{column.number}")
        return keys


def source_of(place: str) -> str:
    """The sheet in a place, or else its file."""
    _, mark, sheet = place.partition(": sheet ")
    return f"sheet {sheet}" if mark else PurePath(place).name
