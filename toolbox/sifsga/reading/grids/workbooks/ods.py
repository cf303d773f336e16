"""Scan the sheets of an OpenDocument spreadsheet, where one tag may stand for many cells."""

import html
import re
from collections.abc import Iterator
from datetime import datetime

from sifsga.problems.calendar import DAY_ZERO
from sifsga.reading.grids.durations import parse_duration
from sifsga.reading.grids.grid import UNSAVED, Cell
from sifsga.reading.grids.limits import MOST_ODS_CELLS, MOST_ROWS, check_cells, check_extent
from sifsga.reading.grids.workbooks.sheet_scan import SheetScan, attribute, elements

_CELL = re.compile(rb"<table:(?:covered-)?table-cell\b[^<>]*+>")
_SPECIAL_CELL = re.compile(rb'table:formula|"error"|<text:p>0\d|date-value="1[89]')
_MARKS = (b"table:formula", b'"error"', b"<text:p>0", b'date-value="1')
"""One of them is in any special cell, and they are found faster."""
_COLUMN = re.compile(rb"<table:table-column\s[^<>]*+>")
_ROW = re.compile(rb"<table:table-row(?:\s[^<>]*+)?>")
_REPEATED = b"table:number-columns-repeated"


def scan_sheets(xml: bytes) -> dict[str, SheetScan]:
    """The scan of each sheet in `content.xml`, by name. calamine unpacks all sheets at once, so
    their sum must stay within the limits.
    """
    check_cells(xml.count(b"<table:table-row") // 2, 0)
    found = {}
    for tag, start, end in elements(re.compile(rb"<table:table\s[^<>]*+>"), xml, 0, len(xml)):
        found[html.unescape(attribute(tag, b"table:name").decode())] = _scan(xml, start, end)
    check_cells(0, sum(scan.rows * scan.columns for scan in found.values()), MOST_ODS_CELLS)
    check_extent(0, 0, sum(scan.text for scan in found.values()))
    return found


def durations(xml: bytes) -> dict[str, Cell]:
    """The values of the cells of type time, such as `PT30H`, many of which calamine leaves text."""
    values = set(re.findall(rb"""office:time-value=["']([^"']*)""", xml))
    found = {text: parse_duration(text) for text in map(bytes.decode, values)}
    return {text: duration for text, duration in found.items() if duration is not None}


def _scan(xml: bytes, start: int, end: int) -> SheetScan:
    """The scan of the sheet between the offsets `start` and `end`."""
    scan = SheetScan()
    row = column = 0
    for tag in _COLUMN.findall(xml, start, xml.find(b"<table:table-row", start)):
        first = column + 1
        column += _repeats(tag)
        if _is_hidden(tag):
            scan.hidden_columns.update(range(first, min(column, 2**14) + 1))
    for tag, row_start, row_end in elements(_ROW, xml, start, end):
        repeats = int(attribute(tag, b"table:number-rows-repeated") or 1)
        content = xml[row_start:row_end]
        rows = range(row + 1, row + repeats + 1)
        row += repeats
        if width := _width(content):
            scan.rows = row
            scan.columns = max(scan.columns, width)
            scan.text += repeats * _text_size(content)
            check_extent(scan.rows, scan.columns, scan.text)
            if _is_hidden(tag):
                scan.hidden_rows.update(rows[:MOST_ROWS])
            if any(mark in content for mark in _MARKS):
                shown = dict(_shown(content))
                scan.shown.update(dict.fromkeys(rows[:MOST_ROWS] if shown else (), shown))
    return scan


def _repeats(tag: bytes) -> int:
    """How many columns a tag stands for."""
    return int(attribute(tag, _REPEATED) or 1)


def _is_hidden(tag: bytes) -> bool:
    return b"table:visibility" in tag and attribute(tag, b"table:visibility") != b"visible"


def _width(content: bytes) -> int:
    """The column of a row's last cell with a value."""
    last = max(
        content.rfind(b"office:value"), content.rfind(b"table:formula"), content.rfind(b"-value=")
    )
    if last < 0:
        return 0
    used = content[: content.find(b">", last)]
    repeats = [int(count) for count in re.findall(_REPEATED + rb"""\s*=\s*["'](\d+)""", used)]
    tags = used.count(b"<table:table-cell") + used.count(b"<table:covered-")
    return tags + sum(repeats) - len(repeats)


def _text_size(content: bytes) -> int:
    """An upper bound on the bytes of a row's texts, with repeated cells and spaces written out."""
    if b'"string"' not in content and b"'string'" not in content:
        return 0
    size = 0
    for match in re.finditer(rb"""office:value-type=["']string""", content):
        start = content.rfind(b"<", 0, match.start())
        opened = content.find(b">", match.start()) + 1
        following = _CELL.search(content, opened)
        cell = content[opened : following.start() if following else len(content)]
        spaces = sum(map(int, re.findall(rb"""text:c=["'](\d+)""", cell)))
        tag = content[start:opened]
        size += _repeats(tag) * (len(cell) + len(attribute(tag, b"office:string-value")) + spaces)
    return size


def _shown(content: bytes) -> Iterator[tuple[int, Cell]]:
    """The column and cell of a row's errors, unsaved formulas, padded numbers and durations."""
    if not _SPECIAL_CELL.search(content):
        return
    column = 0
    for tag, start, end in elements(_CELL, content, 0, len(content)):
        first = column + 1
        column += _repeats(tag)
        paragraph = re.search(rb"<text:p>([^<]*)", content[start:end])
        text = paragraph[1].decode() if paragraph else ""
        unsaved = b"table:formula" in tag and not re.search(rb"office:(\w+-)?value=", tag)
        date = attribute(tag, b"office:date-value").decode()
        if b'"error"' in tag:
            shown: Cell = text if text.startswith("#") else "#VALUE!"
        elif unsaved and b"<text:p" not in content[start:end]:
            shown = UNSAVED
        elif (
            re.fullmatch(r"0\d+", text)
            and attribute(tag, b"office:value") == str(int(text)).encode()
        ):
            shown = text
        elif "1899" < date < "1903" and re.fullmatch(r"(\d+\D+)?\d+:\d\d(:\d\d)?\D*", text):
            shown = datetime.fromisoformat(date) - DAY_ZERO  # in a format such as D HH:MM
        else:
            continue
        yield from ((place, shown) for place in range(first, column + 1))
