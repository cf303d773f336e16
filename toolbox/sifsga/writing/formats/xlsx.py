"""Sheets as an xlsx workbook, built in memory.

openpyxl and XlsxWriter make an object or a call per cell, and a large plan has over twenty million cells.
"""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from xml.sax.saxutils import escape, quoteattr
from zipfile import ZIP_DEFLATED, ZipFile

from sifsga.support.text import printable
from sifsga.writing.formats.sheet import Sheet
from sifsga.writing.formats.styles import styles_xml
from sifsga.writing.formats.worksheet import Strings, header_row, table_range, worksheet_xml

MOST_ROWS = 1_048_576
"""Excel's limit. A longer table goes on in further sheets."""
_LONGEST_NAME, _LONGEST_TEXT = 31, 32_767

_SCHEMAS = "http://schemas.openxmlformats.org"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main" xmlns:r="{_RELATIONS}"'
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"


def xlsx_bytes(sheets: Iterable[Sheet]) -> bytes:
    """The same sheets give the same bytes. Of two sheets with one name, the first keeps it."""
    content, taken = io.BytesIO(), {"history"}  # Excel keeps that name for itself
    strings: Strings = {}
    entries: list[str] = []
    names: list[str] = []
    parts = {"styles.xml": "styles", "sharedStrings.xml": "sharedStrings"}
    with ZipFile(content, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for index, sheet in enumerate(
            piece for whole in sheets for piece in _within_the_limit(whole)
        ):
            name, part = _sheet_name(sheet.name, taken), f"worksheets/sheet{index + 1}.xml"
            parts[part] = "worksheet"
            _add(archive, f"xl/{part}", "worksheet", _MAIN, worksheet_xml(sheet, strings))
            state = "hidden" if sheet.hidden else "visible"
            entries.append(
                f'<sheet name={quoteattr(name)} sheetId="{index + 1}" state="{state}" r:id="r{len(parts)}"/>'
            )
            names += _defined_names(sheet, name, index)
        book = ["<bookViews><workbookView/></bookViews>", "<sheets>", *entries, "</sheets>"]
        _add(
            archive,
            "xl/workbook.xml",
            "workbook",
            _MAIN,
            [*book, "<definedNames>", *names, "</definedNames>"],
        )
        _add(archive, "xl/styles.xml", "styleSheet", _MAIN, [styles_xml()])
        _add(archive, "xl/sharedStrings.xml", "sst", _MAIN, map(_shared_string, strings))
        _add_contents(archive, parts)
    return content.getvalue()


def _within_the_limit(sheet: Sheet) -> Iterator[Sheet]:
    room = MOST_ROWS - header_row(sheet)
    for first in range(0, max(len(sheet), 1), room):
        columns = [
            column._replace(values=column.values[first : first + room]) for column in sheet.columns
        ]
        yield replace(sheet, columns=columns)


def _sheet_name(wish: str, taken: set[str]) -> str:
    """The nearest name that Excel allows and that is not taken. It is then taken."""
    stem = re.sub(r"[][:*?/\\]", "_", printable(wish))
    name, number = _cut(stem, _LONGEST_NAME), 1
    while name.casefold() in taken:
        number += 1
        name = f"{_cut(stem, _LONGEST_NAME - len(f' ({number})'))} ({number})"
    taken.add(name.casefold())
    return name


def _cut(name: str, length: int) -> str:
    """Excel counts in UTF-16, and allows no apostrophe at either end."""
    return (
        name.encode("utf-16-le")[: 2 * length].decode("utf-16-le", errors="ignore").strip("' ")
        or "Sheet"
    )


def _defined_names(sheet: Sheet, name: str, index: int) -> list[str]:
    """The rows that head each printed page, and the range that the filter buttons sort."""
    ranges = {"Print_Titles": f"$1:${header_row(sheet)}"}
    if sheet.sortable:
        ranges["_FilterDatabase"] = table_range(sheet)
    quoted = escape(name.replace("'", "''"))
    return [
        f'<definedName name="_xlnm.{kind}" localSheetId="{index}">\'{quoted}\'!{cells}</definedName>'
        for kind, cells in ranges.items()
    ]


def _shared_string(text: str) -> str:
    literal = re.sub(
        "_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", printable(text)[:_LONGEST_TEXT]
    )  # _x0041_ would be read as A
    return f'<si><t xml:space="preserve">{escape(literal)}</t></si>'


def _add_contents(archive: ZipFile, parts: dict[str, str]) -> None:
    """The lists by which a reader finds the parts, given each one's path and kind."""
    _add_relations(archive, "_rels/.rels", [("xl/workbook.xml", "officeDocument")])
    _add_relations(archive, "xl/_rels/workbook.xml.rels", list(parts.items()))
    types = [
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
        '<Default Extension="xml" ContentType="application/xml"/>',
    ]
    for part, kind in {"workbook.xml": "sheet.main", **parts}.items():
        types.append(f'<Override PartName="/xl/{part}" ContentType="{_TYPE}.{kind}+xml"/>')
    _add(
        archive,
        "[Content_Types].xml",
        "Types",
        f'xmlns="{_SCHEMAS}/package/2006/content-types"',
        types,
    )


def _add_relations(archive: ZipFile, path: str, targets: Sequence[tuple[str, str]]) -> None:
    relations = (
        f'<Relationship Id="r{number}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
        for number, (target, kind) in enumerate(targets, 1)
    )
    _add(
        archive, path, "Relationships", f'xmlns="{_SCHEMAS}/package/2006/relationships"', relations
    )


def _add(archive: ZipFile, path: str, root: str, namespaces: str, pieces: Iterable[str]) -> None:
    with archive.open(path, "w") as part:
        part.write(
            f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n<{root} {namespaces}>'.encode()
        )
        for piece in pieces:
            part.write(piece.encode())
        part.write(f"</{root}>".encode())
