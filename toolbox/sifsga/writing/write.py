"""`write`: saves a shop as a file that `read` takes. Also turns rows of cells into CSV or xlsx."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.jobshop.shop import JobShop
from sifsga.support.atomic import write_file
from sifsga.support.errors import InputError, within
from sifsga.writing.formats.delimited import csv_bytes
from sifsga.writing.formats.sheet import Rows, Sheet
from sifsga.writing.formats.xlsx import xlsx_bytes
from sifsga.writing.sheets.job_shop import beyond_one_table, job_shop_sheets, operation_rows
from sifsga.writing.sheets.shop import features_needing_a_workbook, shop_rows, shop_sheets


def write(shop: FlowShop | JobShop, path: str | PathLike[str]) -> None:
    """Save a shop, so that `read` gives it back.

    A workbook holds every feature, and with them the start, time unit and batch size. For a flow
    shop without features, those three are not saved: give them to `read`. Only a job shop's
    workbook holds the objectives, if all are built in, and the jobs' `priority` and `details`.

    Args:
        shop: The shop to save.
        path: The file, which is replaced if it exists. It is a workbook if its name ends in
            `.xlsx`. Otherwise it is CSV, which holds only the table of jobs, with skips, families
            and set-ups per job; or a job shop's table of operations, with the jobs' data.

    Raises:
        InputError: If a CSV file cannot hold the shop's features, or the file cannot be written.
    """
    path = Path(path)
    parts: Any = shop_sheets, features_needing_a_workbook, shop_rows
    if isinstance(shop, JobShop):
        parts = job_shop_sheets, beyond_one_table, operation_rows
    sheets_of, beyond_csv, rows_of = parts
    with within(str(path)):
        if path.suffix.lower() == ".xlsx":
            content = as_xlsx(sheets_of(shop))
        elif features := beyond_csv(shop):
            raise InputError(
                f"A CSV file cannot hold this shop's {', '.join(features)}. Write it as .xlsx."
            )
        else:
            content = as_csv(rows_of(shop))
    write_file(path, content)


def as_csv(rows: Rows) -> bytes:
    """The content of a CSV file. The first row is the header."""
    return csv_bytes(Sheet.of_rows("", rows))


def as_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    """The content of a workbook, from each sheet's name and rows. The first row is the header."""
    return xlsx_bytes(Sheet.of_rows(name, rows) for name, rows in sheets.items())
