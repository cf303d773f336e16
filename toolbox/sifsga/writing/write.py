"""Rows of cells as CSV or xlsx, and a shop as the plain table."""

import csv
import io
from collections.abc import Mapping, Sequence
from datetime import datetime
from os import PathLike
from pathlib import Path
from typing import Any

from sifsga.problems.flowshop import FlowShop
from sifsga.support.atomic import write_file
from sifsga.support.text import escaped, plain, printable

Rows = Sequence[Sequence[Any]]
"""The first is the header."""


def write(shop: FlowShop, path: str | PathLike[str]) -> None:
    """Save a shop's jobs as the plain table: xlsx if the name ends so, and otherwise CSV.

    The batch size, objectives and calendar are options of `read`, and are not saved.
    """
    rows, path = shop_rows(shop), Path(path)
    write_file(path, as_xlsx({"Jobs": rows}) if path.suffix.lower() == ".xlsx" else as_csv(rows))


def shop_rows(shop: FlowShop) -> Rows:
    defaults = {"release": 0, "tardiness_rate": 2, "inventory_rate": 1}
    data = {} if shop.due is None else {"due": shop.due}
    data |= {name: getattr(shop, name) for name, usual in defaults.items() if (getattr(shop, name) != usual).any()}
    columns = [shop.jobs, *shop.times.T.tolist(), *(values.tolist() for values in data.values())]
    return [["job", *shop.machines, *data], *zip(*columns, strict=True)]


def as_csv(rows: Rows) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_csv_cell, row) for row in rows)
    # Excel needs the byte-order mark to see UTF-8; other programs are better off without.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig", errors="replace")


def _csv_cell(value: Any) -> Any:
    return escaped(value) if isinstance(value, str) else plain(value)


def as_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    from openpyxl import Workbook  # slow to load
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(value: Any, font: Font | None = None) -> Any:
        if isinstance(value, datetime):
            return value.replace(tzinfo=None)
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, printable(value))
        text.data_type = "s"  # or "=1+1" would be a formula
        if font:
            text.font = font
        return text

    book, content = Workbook(write_only=True), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "A2"
        for number, column in enumerate(zip(*rows[:200], strict=True), 1):
            width = max(len(str(value).encode("gb18030", errors="replace")) for value in column)  # Chinese is wide
            sheet.column_dimensions[get_column_letter(number)].width = min(width + 3, 40)
        sheet.append([cell(value, Font(bold=True)) for value in rows[0]])
        for row in rows[1:]:
            sheet.append([cell(value) for value in row])
    book.save(content)
    return content.getvalue()
