"""The roles that the user gives to columns: `--columns job=Ordem,due=Entrega,ignore=Qtd`."""

import csv
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from sifsga.reading.tables.column import Column, Table
from sifsga.reading.vocabulary.meaning import JOB_DATA
from sifsga.reading.vocabulary.terms import key_of
from sifsga.reading.vocabulary.units import without_measure
from sifsga.support.errors import InputError, check_choice, listed

ROLES = (
    "job",
    "product",
    *JOB_DATA,
    "quantity",
    "family",
    "setup",
    "machine",
    "step",
    "time",
    "ignore",
)
BY_USER = "--columns says so"
_SEVERAL = ("machine", "time", "setup", "ignore")
_SYNONYMS = {
    "order": "job",
    "qty": "quantity",
    "weight": "tardiness_rate",
    "set_up": "setup",
    "times": "time",
}
_SYNONYMS |= {"machines": "machine", "priority": "ignore", "price": "ignore"}


@dataclass(frozen=True)
class Choice:
    role: str
    column: str
    """Its header or its number (`#3` where 3 is a header), perhaps after `times:` or `jobs:`."""

    def __str__(self) -> str:
        return f"{self.role}={self.column}"

    def among(self, table: Table, part: str, has_two: bool) -> Column | None:
        """The column in the table of the times or in that of the jobs, as `part` says."""
        if found := _named(self.column, table.columns):
            return found
        prefix, _, wanted = self.column.partition(":")
        if prefix not in ("times", "jobs"):
            wanted, prefix = self.column, self._usual_part(part) if has_two else part
        if prefix != part:
            return None
        numbered = (
            column for column in table.columns if wanted.removeprefix("#") == str(column.number)
        )
        return _named(wanted, table.columns) or next(numbered, None)

    def _usual_part(self, part: str) -> str:
        """Which of two tables a bare number is about."""
        if self.role == "job":
            return part
        return "jobs" if self.role in (*JOB_DATA, "product", "quantity", "family") else "times"


def parse_choices(given: Any) -> list[Choice]:
    """From text such as `job=Ordem,ignore=A,B`, a list of such texts, or a mapping from roles to columns."""
    choices = [Choice(_role(role), str(column).strip()) for role, column in _pairs(given)]
    for role in set(ROLES) - set(_SEVERAL):
        if len(same := {choice.column for choice in choices if choice.role == role}) > 1 + any(
            ":" in c for c in same
        ):
            raise InputError(
                f"--columns gives the role {role} to {listed(sorted(same))}. Give it to one column."
            )
    return list(dict.fromkeys(choices))


def apply_choices(choices: list[Choice], table: Table, part: str, has_two: bool) -> None:
    for choice in choices:
        if column := choice.among(table, part, has_two):
            if column.role not in ("", choice.role):
                raise InputError(
                    f"--columns gives {column.label} two roles, {column.role} and {choice.role}. Keep one."
                )
            column.assign(choice.role, BY_USER)
            table.choices.add(choice)


def check_used(choices: list[Choice], tables: list[Table]) -> None:
    for choice in choices:
        if not any(choice in table.choices for table in tables):
            columns = [
                f"{column.number} {column.name}".strip()
                for table in tables
                for column in table.columns
            ]
            mend = (
                f"Choose from: {listed(columns, most=30)}"
                if columns
                else "This layout has none; leave it out"
            )
            raise InputError(f"--columns {choice}: there is no such column. {mend}.")


def _pairs(given: Any) -> Iterable[tuple[str, object]]:
    if isinstance(given, Mapping):
        for role, columns in given.items():
            for column in columns if isinstance(columns, list | tuple | set) else [columns]:
                yield str(role), column
        return
    for text in [] if given is None else given if isinstance(given, list | tuple) else [given]:
        # A quotation mark may open after the equals sign, as in due="Date, promised".
        (items,) = csv.reader(
            [re.sub(r'(\w+)="', r'"\1=', " ".join(str(text).splitlines())) or '""'],
            skipinitialspace=True,
        )
        role = ""
        for item in items:
            role, column = item.split("=", 1) if "=" in item else (role, item)
            if not role or not column.strip():
                raise InputError(
                    f"--columns takes roles and columns, as in job=Ordem,due=5,ignore=Qtd, not {text!r}."
                )
            yield role, column


def _role(given: str) -> str:
    role = given.strip().lower().replace("-", "_").replace(" ", "_")
    check_choice("role of a column", _SYNONYMS.get(role, role), ROLES)
    return _SYNONYMS.get(role, role)


def _named(wanted: str, columns: list[Column]) -> Column | None:
    for form in (str, str.casefold, key_of, lambda name: key_of(without_measure(name))):
        if form(wanted) and (
            found := [column for column in columns if form(column.name) == form(wanted)]
        ):
            return found[0]
    return None
