"""Grids from an Excel 97 workbook."""

import io
import re
import struct
from typing import Any

import xlrd

from sifsga.reading.grids.durations import MOST_DAYS, duration_of_days, shows_no_date
from sifsga.reading.grids.grid import UNSAVED, Cell, Grid, Hidden, NumberedRows, as_cell
from sifsga.reading.grids.limits import MARGIN, MOST_JOBS, MOST_MACHINES, check_extent, check_shape

_DIMENSIONS = re.compile(rb"\x00\x02\x0e\x00(.{12})\x00\x00", re.S)
_MOST_CELLS = (MOST_JOBS + MARGIN) * (MOST_MACHINES + MARGIN)
_LEAST_BYTES_OF_A_NUMBER = 6


class Xls:
    """The sheets of an xls file, with the same `names`, `visible` and `grid` as `Workbook`."""

    def __init__(self, data: bytes) -> None:
        _check_dimensions(data)
        options: dict[str, Any] = {
            "on_demand": True,
            "ragged_rows": True,
            "ignore_workbook_corruption": True,
            "file_contents": data,
            "logfile": io.StringIO(),
        }
        try:
            self._book = xlrd.open_workbook(formatting_info=True, **options)
        except Exception:  # a broken style is no reason to refuse
            self._book = xlrd.open_workbook(**options)
        self.names: list[str] = self._book.sheet_names()
        self.visible = [
            name
            for name, hidden in zip(self.names, self._book._sheet_visibility, strict=False)
            if not hidden
        ]

    def grid(self, name: str) -> Grid:
        sheet = self._book.sheet_by_name(name)
        self._book.unload_sheet(name)
        check_extent(sheet.nrows, sheet.ncols, 0)
        rows = {index + 1 for index, info in sheet.rowinfo_map.items() if info.hidden}
        columns = {index + 1 for index, info in sheet.colinfo_map.items() if info.hidden}
        return Grid(self._rows(sheet), hidden=Hidden(rows, columns)).whole()

    def _rows(self, sheet: Any) -> NumberedRows:
        unsaved = _unsaved_columns(sheet)
        formats = [self._format(style) for style in self._book.xf_list]
        padded = any(re.fullmatch("00+", code) for code in formats)
        for row in range(sheet.nrows):
            cells = sheet.row_values(row)
            for column, kind in enumerate(sheet.row_types(row)):
                if kind == xlrd.XL_CELL_TEXT and column in unsaved and not cells[column]:
                    cells[column] = UNSAVED
                elif kind != xlrd.XL_CELL_NUMBER or padded:
                    code = ""
                    if self._book.formatting_info:
                        code = formats[sheet.cell_xf_index(row, column)]
                    cells[column] = self._cell(kind, cells[column], code)
            yield row + 1, cells

    def _format(self, style: Any) -> str:
        form = self._book.format_map.get(style.format_key)
        return (form and form.format_str) or ""

    def _cell(self, kind: int, value: Any, code: str) -> Cell:
        """The cell for a value of xlrd's type `kind` and the number format `code`."""
        if kind == xlrd.XL_CELL_DATE:
            counts_on = re.search(r"\[(h+|m+|s+)\]", code, re.I)
            if value < 1 or counts_on or (value < MOST_DAYS and shows_no_date(code)):
                return duration_of_days(value)
            return as_cell(xlrd.xldate_as_datetime(value, self._book.datemode))
        if kind == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(value, "#N/A"))
        if kind == xlrd.XL_CELL_NUMBER and re.fullmatch("00+", code) and value.is_integer():
            return str(int(value)).zfill(len(code))
        return as_cell(bool(value) if kind == xlrd.XL_CELL_BOOLEAN else value)


def _check_dimensions(data: bytes) -> None:
    """Refuse an oversized sheet early, as xlrd takes half a minute for the largest files.

    A sheet's stated extent counts only if the file is large enough to fill it.
    """
    if len(data) <= _LEAST_BYTES_OF_A_NUMBER * _MOST_CELLS:
        return
    for record in _DIMENSIONS.findall(data):
        top, rows, left, columns = struct.unpack("<IIHH", record)
        cells = (rows - top) * (columns - left)
        if top < rows <= 2**16 and left < columns <= 2**8 and _MOST_CELLS < cells < len(data) // 5:
            check_shape(rows - top, columns - left)


def _unsaved_columns(sheet: Any) -> set[int]:
    """The columns of formulas that were never computed.

    Libraries save such a formula as an empty text, so these columns have empty texts and no
    numbers.
    """
    empty, valued = set(), set()
    for row in range(sheet.nrows):
        for column, (kind, value) in enumerate(
            zip(sheet.row_types(row), sheet.row_values(row), strict=True)
        ):
            if kind in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
                valued.add(column)
            elif kind == xlrd.XL_CELL_TEXT and not value:
                empty.add(column)
    return empty - valued
