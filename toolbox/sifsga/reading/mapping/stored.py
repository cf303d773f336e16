"""A mapping as a TOML file with comments. Format 1."""

import json
import re
import textwrap
import tomllib
from collections.abc import Callable, Iterable, Iterator
from datetime import date, timedelta
from os import PathLike
from pathlib import Path
from typing import Any

from sifsga.reading.errors import located
from sifsga.reading.mapping.mapping import ColumnMapping, Mapping, TableMapping
from sifsga.reading.mapping.roles import COLUMN_ROLES, TABLE_ROLES
from sifsga.reading.mapping.units import EXAMPLES, parse_unit
from sifsga.reading.options import SETTINGS, parse_setting
from sifsga.reading.tables.table import Layout
from sifsga.support.errors import InputError, check_choice, within
from sifsga.support.text import printable

FORMAT = 1
_SETTINGS = (*SETTINGS, "machines", "instance", "families", "objectives", "shop")
_TABLE_KEYS = ("role", "join", "transposed", "header", "hidden_rows", "unsettled", "columns")
_HINTS = {
    "start": '"2027-03-01 08:00"',
    "time_unit": '"hours"',
    "shifts": '"Mon-Fri 08:00-16:00"',
    "skips": "true",
}


def load_mapping(given: Mapping | dict[str, Any] | str | PathLike[str]) -> Mapping:
    """The checked mapping in a TOML file, or in a dict of the same shape."""
    if isinstance(given, Mapping):
        return given
    if isinstance(given, dict):
        with located("The mapping"):
            return _parse(given)
    with located(str(given)):
        try:
            return _parse(tomllib.loads(Path(given).read_text("utf-8-sig")))
        except OSError as error:
            raise InputError(f"The mapping cannot be read: {error.strerror}.") from None
        except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
            raise InputError(f"This is no mapping in TOML and UTF-8: {error}.") from None


def _parse(data: dict[str, Any]) -> Mapping:
    if data.get("format") != FORMAT:
        stated = repr(data["format"]) if "format" in data else "none"
        raise InputError(
            f"This release reads mappings with the line 'format = {FORMAT}', and this one has "
            f"{stated}. A higher number needs a newer sifsga."
        )
    _check_keys(data, ("format", "settings", "tables"))
    settings = _checked(data, "settings", dict) or {}
    with within("settings"):
        _check_keys(settings, _SETTINGS)
        settings = {name: parse_setting(name, value) for name, value in settings.items()}
        check_choice("source of families", settings.get("families", "product"), ["product"])
        _checked(settings, "machines", list)
    tables = _checked(data, "tables", dict) or {}
    return Mapping({name: _table(name, _checked(tables, name, dict)) for name in tables}, settings)


def _table(name: str, data: dict[str, Any]) -> TableMapping:
    with within(f"table {name!r}"):
        _check_keys(data, _TABLE_KEYS)
        check_choice("role of a table", str(data.get("role")), TABLE_ROLES)
        check_choice("use of hidden rows", data.get("hidden_rows", "read"), ("read", "skip"))
        join = _checked(data, "join", list)
        layout = Layout(
            _checked(data, "transposed", bool),
            _checked(data, "header", bool),
            data.get("hidden_rows"),
        )
        columns = _checked(data, "columns", dict) or {}
        return TableMapping(
            data["role"],
            {key: _column(key, column) for key, column in columns.items()},
            None if join is None else tuple(map(str, join)),
            layout,
            bool(_checked(data, "unsettled", bool)),
        )


def _column(key: str, given: Any) -> ColumnMapping:
    data = given if isinstance(given, dict) else {"role": given}
    with within(f"column {key!r}"):
        _check_keys(data, ("role", "unit", "unsettled"))
        check_choice("role of a column", str(data.get("role")), COLUMN_ROLES)
        parse_unit(_checked(data, "unit", str) or "")
        is_unsettled = bool(_checked(data, "unsettled", bool))
        return ColumnMapping(data["role"], data.get("unit"), is_unsettled=is_unsettled)


def _check_keys(data: dict[str, Any], known: tuple[str, ...]) -> None:
    for key in data:
        check_choice("name", key, known)


def _checked(data: dict[str, Any], key: str, kind: type) -> Any:
    """The value of `key`, which must be of this kind, or None if there is none."""
    words = {dict: "a table", list: "a list", bool: "true or false", str: "text in quotes"}
    if key in data and not isinstance(data[key], kind):
        raise InputError(f"{key} must be {words[kind]}, not {data[key]!r}.")
    return data.get(key)


def mapping_text(
    mapping: Mapping, doubts: Iterable[object] = (), word: Callable[[object], str] = str
) -> str:
    """The content of a mapping's file.

    Args:
        mapping: What to save.
        doubts: Warnings and errors, which head the file as comments. Default: none.
        word: Makes text of a doubt or of a column's reason. Default: `str`.
    """
    lines = [
        *_comment(
            "What sifsga takes each table and column for. Change what is wrong: files that are "
            "read with this mapping get no guessing. Tables are joined on the roles in `join`, "
            "and without that line on the keys that they share."
        ),
        *_comment(f"The roles of tables: {', '.join(TABLE_ROLES)}."),
        *_comment(
            f'A column may have a unit, as in {{ role = "time", unit = "hours" }}: {EXAMPLES}.'
        ),
        *_comment(
            "What is `unsettled` gives a warning whenever it is left out. Give it a role, or agree "
            "by deleting `unsettled`."
        ),
        *(line for doubt in doubts for line in ("#", *_comment(f"To check: {word(doubt)}"))),
        f"format = {FORMAT}",
        "",
        "[settings]  # these override the workbook's, so keep a start up to date",
        *(f"{name} = {_value(value)}" for name, value in mapping.settings.items()),
        *(f"# {name} = {hint}" for name, hint in _HINTS.items() if name not in mapping.settings),
    ]
    for name, table in mapping.tables.items():
        lines += _table_lines(name, table, word)
    return "\n".join(lines) + "\n"


def _table_lines(name: str, table: TableMapping, word: Callable[[object], str]) -> Iterator[str]:
    role = TABLE_ROLES[table.role]
    yield f"\n[tables.{_key(name)}]"
    yield f'role = "{table.role}"  # {role.meaning}'
    for key, value in {"join": table.join, **table.layout._asdict()}.items():
        if value is not None:
            yield f"{key} = {_value(value)}"
    if table.is_unsettled:
        yield "unsettled = true"
    if table.columns:
        yield f"\n[tables.{_key(name)}.columns]"
        if table.role != "unused":
            yield from _comment(f"Roles: {', '.join(role.columns)}, ignore.")
    for key, column in table.columns.items():
        more = {"unit": column.unit, "unsettled": column.is_unsettled or None}
        more = {name: value for name, value in more.items() if value is not None}
        value = {"role": column.role, **more} if more else column.role
        reason = f"  # {printable(word(column.reason))}" if column.reason else ""
        yield f"{_key(key)} = {_value(value)}{reason}"


def _comment(text: str) -> list[str]:
    return [f"# {line}" for line in textwrap.wrap(printable(text), 98)]


def _key(name: str) -> str:
    return name if re.fullmatch("[A-Za-z0-9_-]+", name) else _value(name)


def _value(value: Any) -> str:
    """A value in TOML, whose texts and numbers are written as those of JSON."""
    if isinstance(value, dict):
        items = (f"{_key(str(key))} = {_value(item)}" for key, item in value.items())
        return f"{{ {', '.join(items)} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, timedelta):
        hours, minutes = divmod(round(value.total_seconds() / 60), 60)
        value = f"{hours:02}:{minutes:02}"
    text = json.dumps(str(value) if isinstance(value, date) else value, ensure_ascii=False)
    return re.sub("[\x7f\ud800-\udfff]", "\ufffd", text)
