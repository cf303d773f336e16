"""A survey of an xlsx sheet. It searches the XML's bytes, as parsing them in Python takes ten times as long."""

import posixpath
import re
from collections.abc import Iterator
from functools import cached_property
from xml.etree import ElementTree
from zipfile import ZipFile

from sifsga.reading.grids.grid import UNSAVED
from sifsga.reading.grids.limits import MOST_TEXT, check_cells
from sifsga.reading.grids.workbooks.survey import Survey, attribute, elements

_CELL = re.compile(rb"<c(\s[^<>]*+)?(?<!/)>((?:[^<]|<(?!/?c[\s>]))*+)</c>")
_VALUE = re.compile(rb"<v(?:\s[^<>]*)?>([^<]+)")
_ROW = re.compile(rb"<row(?:\s[^<>]*+)?>")


class Xlsx:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._parts = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        self._book = self._part("xl/workbook.xml")
        links = ElementTree.fromstring(self._part("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        self._paths = {
            sheet.get("name"): posixpath.normpath(
                posixpath.join("/xl", targets[value].removeprefix("xl/"))
            )[1:]
            for sheet in ElementTree.fromstring(self._book).iterfind(".//{*}sheet")
            for key, value in sheet.items()
            if key.endswith("}id") and value in targets
        }

    def survey(self, name: str) -> Survey:
        xml = self._part(self._paths[name])
        if prefix := re.search(rb"<(\w+:)sheetData", xml[:100_000]):
            xml = xml.replace(b"<" + prefix[1], b"<").replace(b"</" + prefix[1], b"</")
        check_cells(xml.count(b"<row") // 2, 0)
        survey = Survey(text=self._text_size(xml))
        for tag in re.findall(rb"<col\s[^<>]*+>", xml[: xml.find(b"<sheetData")]):
            if _is_hidden(tag):
                last = min(int(attribute(tag, b"max")), 2**14)
                survey.hidden_columns.update(range(int(attribute(tag, b"min")), last + 1))
        padded = [b's="%d"' % style for style in self._padded_styles]
        marks = [mark for mark in (b"<f", b't="e"', *padded) if mark in xml]
        formulas: dict[tuple[int, int], bytes] = {}
        number = 0
        for tag, start, end in elements(_ROW, xml, 0, xml.rfind(b"</sheetData")):
            number, content = int(attribute(tag, b"r") or number + 1), xml[start:end]
            if _is_hidden(tag):
                survey.hidden_rows.add(number)
            _measure(survey, number, content)
            if any(mark in content for mark in marks):
                self._look_closer(survey, number, content, formulas)
        # Some libraries write 0 for every formula, and ask the spreadsheet program to work them out.
        if b"fullCalcOnLoad" in self._book and set(formulas.values()) == {b"0"}:
            for row, column in formulas:
                survey.shown[row][column] = UNSAVED
        return survey

    def _look_closer(
        self, survey: Survey, row: int, content: bytes, formulas: dict[tuple[int, int], bytes]
    ) -> None:
        for column, tag, inside in _cells(content):
            kind, value = (
                attribute(tag, b"t"),
                match[1] if (match := _VALUE.search(inside)) else b"",
            )
            if b"<f" in inside and value:
                formulas[row, column] = value
            if kind == b"e":
                survey.shown[row][column] = value.decode(errors="replace") or "#N/A"
            elif (
                b"<f" in inside
                and not value
                and not (kind == b"str" and b"<v" in inside)
                and b"<is" not in inside
            ):
                survey.shown[row][column] = UNSAVED
            elif kind in (b"", b"n") and value.isdigit():
                digits = self._padded_styles.get(int(attribute(tag, b"s") or 0), 0)
                if digits > len(value):
                    survey.shown[row][column] = value.decode().zfill(digits)

    def _part(self, path: str) -> bytes:
        return self._archive.read(self._parts[path.lower()])

    @cached_property
    def _padded_styles(self) -> dict[int, int]:
        """The digits of each style such as `000`, in which job 7 is 007 to the user."""
        try:
            styles = ElementTree.fromstring(self._part("xl/styles.xml"))
        except (KeyError, ElementTree.ParseError):
            return {}
        codes = {
            form.get("numFmtId"): form.get("formatCode", "")
            for form in styles.iterfind(".//{*}numFmt")
        }
        used = [
            codes.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf")
        ]
        return {index: len(code) for index, code in enumerate(used) if re.fullmatch("00+", code)}

    @cached_property
    def _string_sizes(self) -> list[int]:
        shared = (
            self._part("xl/sharedStrings.xml") if "xl/sharedstrings.xml" in self._parts else b""
        )
        return [len(piece) for piece in re.split(rb"<(?:\w+:)?si\b", shared)[1:]]

    def _text_size(self, xml: bytes) -> int:
        """A long text that is stored once may stand in a million cells."""
        sizes = self._string_sizes
        if max(sizes, default=0) * len(xml) // len(b'<c t="s"><v>0</v></c>') <= MOST_TEXT:
            return 0
        used = re.findall(rb"""t=["']s["'][^<>]*+>\s*<v>(\d+)""", xml)
        return sum(sizes[index] for index in map(int, used) if index < len(sizes))


def _is_hidden(tag: bytes) -> bool:
    return b"hidden" in tag and attribute(tag, b"hidden") in (b"1", b"true")


def _cells(content: bytes) -> Iterator[tuple[int, bytes, bytes]]:
    """The column, attributes and content of each cell that has any."""
    column, end = 0, 0
    for cell in _CELL.finditer(content):
        tag = cell[1] or b""
        column = _place(tag)[1] or column + 1 + content.count(b"<c", end, cell.start())
        end = cell.end()
        yield column, tag, cell[2]


def _place(tag: bytes) -> tuple[int, int]:
    """The row and column of `r="AB12"`; 0 for what is not given."""
    name = attribute(tag, b"r").upper()
    letters, column = name.rstrip(b"0123456789"), 0
    for letter in letters[:9]:
        column = 26 * column + letter - ord("A") + 1
    return int(name[len(letters) :] or 0), column


def _measure(survey: Survey, row: int, content: bytes) -> None:
    """Stretch the extent to a row's last cell with a value."""
    end = max(content.rfind(b"</v>"), content.rfind(b"</is>"))
    if end >= 0:
        start = content.rfind(b"<c", 0, end)
        named_row, column = _place(content[start : content.find(b">", start)])
        survey.rows = max(survey.rows, row, named_row)
        survey.columns = max(survey.columns, column or content.count(b"<c", 0, end))
