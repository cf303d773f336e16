"""A sheet as CSV."""

import codecs
import re
from typing import Any

from sifsga.support.text import escaped, plain
from sifsga.writing.formats.sheet import Sheet

_NEEDS_QUOTES = re.compile('[",\r\n]')


def csv_bytes(sheet: Sheet) -> bytes:
    blocks = [_encoded(",".join(_cell(column.name) for column in sheet.columns))]
    for rows in sheet.spelled([_cell] * len(sheet.columns)):
        blocks.append(_encoded("\n".join(map(",".join, rows))))
    # Excel needs the byte-order mark to see UTF-8; other programs are better off without.
    mark = b"" if all(block.isascii() for block in blocks) else codecs.BOM_UTF8
    return b"".join([mark, *blocks])


def _encoded(lines: str) -> bytes:
    return f"{lines}\n".encode(errors="replace")


def _cell(value: Any) -> str:
    if isinstance(value, str):
        text = escaped(value)
        return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
    return "" if value is None or value != value else str(plain(value))
