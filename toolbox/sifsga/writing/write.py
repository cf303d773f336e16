"""Rows of cells as CSV or xlsx, and a shop as the plain table."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from sifsga.problems.flowshop import FlowShop
from sifsga.support.atomic import write_file
from sifsga.writing.formats.delimited import csv_bytes
from sifsga.writing.formats.sheet import Rows, Sheet
from sifsga.writing.formats.xlsx import xlsx_bytes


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
    return csv_bytes(Sheet.of_rows("", rows))


def as_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    return xlsx_bytes(Sheet.of_rows(name, rows) for name, rows in sheets.items())
