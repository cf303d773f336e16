"""A workbook of any format."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from sifsga.reading.grids.grid import Cell, Grid, Hidden, NumberedRows, as_cell, find_name
from sifsga.reading.grids.limits import MOST_BYTES, MOST_ODS_BYTES, check_bytes, check_extent
from sifsga.reading.grids.workbooks import ods
from sifsga.reading.grids.workbooks.package import Package
from sifsga.reading.grids.workbooks.sheet_scan import SheetScan
from sifsga.reading.grids.workbooks.xlsx import Xlsx
from sifsga.support.errors import InputError, listed

_ZIP = b"PK\x03\x04"
_COMPOUND = b"\xd0\xcf\x11\xe0"
_PASSWORD = "The workbook has a password. Save a copy without one."


def is_workbook(data: bytes) -> bool:
    """Whether a file's bytes start as those of xlsx, ods or xls do."""
    return data.startswith((_ZIP, _COMPOUND))


class Workbook:
    """The sheets in the bytes `data` of the file called `file`.

    `names` lists all sheets, and `visible` those that are not hidden.
    """

    def __init__(self, data: bytes, file: str) -> None:
        self._file = file
        self._grids: dict[str, Grid] = {}
        if data.startswith(_COMPOUND) and "EncryptedPackage".encode("utf-16-le") in data:
            raise InputError(_PASSWORD)
        with _unpacking():
            if data.startswith(_ZIP):
                self._source: Any = _Zipped(data)
            else:
                from sifsga.reading.grids.workbooks.xls import Xls  # few files need its library

                self._source = Xls(data)
        self.names: list[str] = self._source.names
        self.visible: list[str] = self._source.visible

    def grid(self, name: str) -> Grid:
        """The cells of a sheet, which is unpacked only once."""
        if name not in self._grids:
            with _unpacking():
                self._grids[name] = self._source.grid(name)
            self._grids[name].place = self.place_of(name)
        return self._grids[name]

    def place_of(self, name: str) -> str:
        """The file and the sheet, as messages name them."""
        return f"{self._file}: sheet {name!r}"

    def name_of(self, sheet: str | int) -> str:
        """The name of the sheet that the user gives, in whatever letter case or by number."""
        name = find_name(self.names, sheet)
        if name is None:
            raise InputError(
                f"There is no sheet {sheet!r}. Choose from: {listed(self.names, most=40)}."
            )
        return name


class _Zipped:
    """xlsx, in its usual or its Strict form, or ods."""

    def __init__(self, data: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        archive = zipfile.ZipFile(io.BytesIO(data))
        is_ods = "content.xml" in archive.namelist()
        check_bytes(
            sum(entry.file_size for entry in archive.infolist()),
            MOST_ODS_BYTES if is_ods else MOST_BYTES,
        )
        if is_ods and b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise InputError(_PASSWORD)
        self._scan: Callable[[str], SheetScan]
        self._durations: Mapping[Any, Any] = {}
        if is_ods:
            content = archive.read("content.xml")
            self._scan = ods.scan_sheets(content).__getitem__
            self._durations = ods.durations(content)
        else:
            package = Package(archive)
            self._scan = Xlsx(package).scan
            data = package.with_usual_names(data)
        self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {
            sheet.name if is_ods else _unescaped(sheet.name): sheet
            for sheet in self._book.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        }
        self._stored_names = {name: sheet.name for name, sheet in sheets.items()}
        self.names = list(sheets)
        self.visible = [name for name in sheets if sheets[name].visible == SheetVisibleEnum.Visible]

    def grid(self, name: str) -> Grid:
        name = self._stored_names[name]
        scan = self._scan(name)
        check_extent(scan.rows, scan.columns, scan.text)
        rows = self._book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        rows += [[] for _ in range(max(scan.shown, default=0) - len(rows))]
        if durations := self._durations:
            rows = [[durations.get(value, value) for value in row] for row in rows]
        return Grid(_cells(rows, scan), hidden=Hidden(scan.hidden_rows, scan.hidden_columns))


def _unescaped(name: str) -> str:
    """A sheet's name in xlsx, where `_x0041_` stands for A."""
    units = re.sub("_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), name)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _cells(rows: list[list[Any]], scan: SheetScan) -> NumberedRows:
    """Each row's number and cells, from calamine's values and what the scan adds to them."""
    for number, row in enumerate(rows, 1):
        rest = row[1:]
        # Most rows are a name and plain numbers, which need no conversion.
        if set(map(type, rest)) == {float} and sum(rest) < 1e15:
            cells = [_cell(row[0]), *rest]
        else:
            cells = [v if type(v) is float and v < 1e15 else _cell(v) for v in row]
        for column, shown in scan.shown.get(number, {}).items():
            cells += [""] * (column - len(cells))
            cells[column - 1] = shown
        yield number, cells


def _cell(value: Any) -> Cell:
    if value == "":
        return ""
    if isinstance(value, float) and value.is_integer() and value < 1e20:
        return as_cell(int(value))
    return as_cell(value)


@contextmanager
def _unpacking() -> Iterator[None]:
    """Turn any failure of the workbook libraries into an `InputError`."""
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        if re.search("encrypted|password", str(error), re.I):
            raise InputError(_PASSWORD) from None
        raise InputError(
            "This is no xlsx, xls or ods workbook, or a damaged one. Save it again as xlsx."
        ) from None
