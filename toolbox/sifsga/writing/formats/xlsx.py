"""Writes sheets as an xlsx workbook, in memory.

openpyxl and XlsxWriter make an object or a call per cell. That is too slow for a large plan, which
has over twenty million cells.
"""

import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from xml.sax.saxutils import escape, quoteattr
from zipfile import ZIP_DEFLATED, ZipFile

from sifsga.support.text import printable
from sifsga.writing.formats.sheet import Sheet
from sifsga.writing.formats.styles import styles_xml
from sifsga.writing.formats.worksheet import SharedStrings, table_range, worksheet_xml

# Excel's limits. A longer table goes on in further sheets.
MAX_ROWS = 1_048_576
_MAX_NAME_LENGTH = 31
MAX_TEXT_LENGTH = 32_767

_SCHEMAS = "http://schemas.openxmlformats.org"
_RELATIONSHIPS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_MAIN_NAMESPACES = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main" xmlns:r="{_RELATIONSHIPS}"'
_CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"


def xlsx_bytes(sheets: Iterable[Sheet]) -> bytes:
    """The workbook. The same sheets give the same bytes. A name that is taken gains a number."""
    content = io.BytesIO()
    strings: SharedStrings = {}
    taken = {"history"}  # Excel reserves that name
    entries = defined_names = ""
    active = 0
    parts = {"styles.xml": "styles", "sharedStrings.xml": "sharedStrings"}
    with ZipFile(content, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for index, sheet in enumerate(_split_at_row_limit(sheets)):
            part = f"worksheets/sheet{index + 1}.xml"
            parts[part] = "worksheet"
            _add_part(archive, f"xl/{part}", "worksheet", worksheet_xml(sheet, strings))
            name = _claim_name(sheet.name, taken)
            active = index if sheet.opens else active
            state = "hidden" if sheet.hidden else "visible"
            entries += (
                f'<sheet name={quoteattr(_literal(name))} sheetId="{index + 1}" '
                f'state="{state}" r:id="r{len(parts)}"/>'
            )
            defined_names += _defined_names(sheet, name, index)
        workbook = (
            f'<bookViews><workbookView activeTab="{active}"/></bookViews>'
            f"<sheets>{entries}</sheets>"
            f"<definedNames>{defined_names}</definedNames>"
        )
        _add_part(archive, "xl/workbook.xml", "workbook", [workbook])
        _add_part(archive, "xl/styles.xml", "styleSheet", [styles_xml()])
        _add_part(archive, "xl/sharedStrings.xml", "sst", map(_shared_string, strings))
        _add_relationships(archive, "_rels/.rels", {"xl/workbook.xml": "officeDocument"})
        _add_relationships(archive, "xl/_rels/workbook.xml.rels", parts)
        _add_content_types(archive, {"workbook.xml": "sheet.main"} | parts)
    return content.getvalue()


def _split_at_row_limit(sheets: Iterable[Sheet]) -> Iterator[Sheet]:
    for sheet in sheets:
        room = MAX_ROWS - sheet.header_row
        for first in range(0, max(len(sheet), 1), room):
            rows = slice(first, first + room)
            columns = [column._replace(values=column.values[rows]) for column in sheet.columns]
            yield replace(sheet, columns=columns)


def _claim_name(wanted: str, taken: set[str]) -> str:
    """The nearest sheet name that Excel allows and that is free. It is added to `taken`."""
    stem = re.sub(r"[][:*?/\\]", "_", printable(wanted))
    name = _truncated(stem, _MAX_NAME_LENGTH)
    number = 1
    while name.casefold() in taken:
        number += 1
        suffix = f" ({number})"
        name = _truncated(stem, _MAX_NAME_LENGTH - len(suffix)) + suffix
    taken.add(name.casefold())
    return name


def _truncated(name: str, length: int) -> str:
    """Excel allows no apostrophe at either end."""
    return _cut(name, length).strip("' ") or "Sheet"


def _cut(text: str, length: int) -> str:
    """Excel counts in UTF-16, where some characters are two. None is cut in half."""
    return text.encode("utf-16-le")[: 2 * length].decode("utf-16-le", errors="ignore")


def _literal(text: str) -> str:
    """Escape what looks like an escape, or `_x0041_` would be read as A."""
    return re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text)


def _defined_names(sheet: Sheet, name: str, index: int) -> str:
    """The rows that head each printed page, and the range that the filter buttons sort."""
    ranges = {"Print_Titles": f"$1:${sheet.header_row}"}
    if sheet.sortable:
        ranges["_FilterDatabase"] = table_range(sheet)
    quoted = escape(_literal(name).replace("'", "''"))
    return "".join(
        f'<definedName name="_xlnm.{kind}" localSheetId="{index}">'
        f"'{quoted}'!{cells}</definedName>"
        for kind, cells in ranges.items()
    )


def _shared_string(text: str) -> str:
    text = _literal(_cut(printable(text), MAX_TEXT_LENGTH))
    return f'<si><t xml:space="preserve">{escape(text)}</t></si>'


def _add_content_types(archive: ZipFile, parts: dict[str, str]) -> None:
    """`parts` gives the kind of each part, by its path."""
    types = [
        '<Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/>'
    ]
    for path, kind in parts.items():
        types.append(f'<Override PartName="/xl/{path}" ContentType="{_CONTENT_TYPE}.{kind}+xml"/>')
    namespace = f'xmlns="{_SCHEMAS}/package/2006/content-types"'
    _add_part(archive, "[Content_Types].xml", "Types", types, namespace)


def _add_relationships(archive: ZipFile, path: str, parts: dict[str, str]) -> None:
    relationships = (
        f'<Relationship Id="r{number}" Type="{_RELATIONSHIPS}/{kind}" Target="{target}"/>'
        for number, (target, kind) in enumerate(parts.items(), 1)
    )
    namespace = f'xmlns="{_SCHEMAS}/package/2006/relationships"'
    _add_part(archive, path, "Relationships", relationships, namespace)


def _add_part(
    archive: ZipFile, path: str, root: str, xml: Iterable[str], namespaces: str = _MAIN_NAMESPACES
) -> None:
    with archive.open(path, "w") as part:
        part.write(b'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n')
        part.write(f"<{root} {namespaces}>".encode())
        for piece in xml:
            part.write(piece.encode())
        part.write(f"</{root}>".encode())
