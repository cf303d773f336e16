"""Rows of cells as CSV or xlsx, and a shop as a file that `read` takes."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from sifsga.problems.flowshop import FlowShop
from sifsga.support.atomic import write_file
from sifsga.support.errors import InputError, within
from sifsga.writing.formats.delimited import csv_bytes
from sifsga.writing.formats.sheet import Rows, Sheet
from sifsga.writing.formats.xlsx import xlsx_bytes
from sifsga.writing.sheets.shop import beyond_one_table, shop_sheets
from sifsga.writing.sheets.shop import shop_rows as shop_rows


def write(shop: FlowShop, path: str | PathLike[str]) -> None:
    """Save a shop: as xlsx if the name ends so, and otherwise as CSV, which holds only the table of jobs.

    A workbook holds every feature, and with them the start, time unit and batch size. For a shop without features
    those three are options of `read`, as the objectives always are, and are not saved.
    """
    path = Path(path)
    with within(str(path)):
        if path.suffix.lower() == ".xlsx":
            content = as_xlsx(shop_sheets(shop))
        elif lost := beyond_one_table(shop):
            raise InputError(
                f"A CSV file cannot hold this shop's {', '.join(lost)}. Write it as .xlsx."
            )
        else:
            content = as_csv(shop_rows(shop))
    write_file(path, content)


def as_csv(rows: Rows) -> bytes:
    return csv_bytes(Sheet.of_rows("", rows))


def as_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    return xlsx_bytes(Sheet.of_rows(name, rows) for name, rows in sheets.items())
