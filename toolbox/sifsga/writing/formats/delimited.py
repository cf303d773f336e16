"""A sheet as CSV."""

import codecs
import io
import re
from typing import Any

from sifsga.support.arrays import Array
from sifsga.support.text import escaped, plain
from sifsga.writing.formats.sheet import Sheet, plain_numbers

_NEEDS_QUOTES = re.compile('[",\r\n]')


def csv_bytes(sheet: Sheet) -> bytes:
    content, header = io.BytesIO(), ",".join(_cell(column.name) for column in sheet.columns)
    names = {
        name
        for column in sheet.columns
        if column.values.dtype == object
        for name in column.values.tolist()
    }
    if not all(str(text).isascii() for text in (header, *names)):
        content.write(
            codecs.BOM_UTF8
        )  # Excel needs it to see UTF-8; other programs are better off without
    content.write(_encoded(header))
    for rows in sheet.spelled([_cells] * len(sheet.columns)):
        content.write(_encoded("\n".join(map(",".join, rows))))
    return content.getvalue()


def _cells(values: Array) -> list[str]:
    numbers = plain_numbers(values)
    return [*map(_cell, values.tolist())] if numbers is None else [*map(str, numbers)]


def _encoded(lines: str) -> bytes:
    return f"{lines}\n".encode(errors="replace")


def _cell(value: Any) -> str:
    if isinstance(value, str):
        text = escaped(value)
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
    return "" if value is None or value != value else str(plain(value))
