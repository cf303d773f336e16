"""`write`: saves a shop as a file that `read` takes. Also turns rows of cells into CSV or xlsx."""

from collections.abc import Mapping
from contextlib import suppress
from os import PathLike
from pathlib import Path

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.jobshop.setups import rules_by_machine
from sifsga.problems.jobshop.shop import JobShop
from sifsga.reading.grids.limits import MOST_BYTES, MOST_JOBS, MOST_MACHINES
from sifsga.support.atomic import write_file
from sifsga.support.errors import InputError, within
from sifsga.support.messages import Message
from sifsga.writing.formats.delimited import csv_bytes
from sifsga.writing.formats.sheet import Rows, Sheet
from sifsga.writing.formats.xlsx import xlsx_bytes
from sifsga.writing.read_back import read_back_fault
from sifsga.writing.sheets.job_shop import beyond_one_table, job_shop_sheets, operation_rows
from sifsga.writing.sheets.shop import features_needing_a_workbook, has_form, shop_rows, shop_sheets

_MOST_SETUPS = MOST_BYTES // len("<c><v>1</v></c>")


def write(shop: FlowShop | JobShop, path: str | PathLike[str]) -> None:
    """Save a shop, so that `read` gives it back.

    A workbook holds every feature, the start, the time unit and the batch size. A CSV file lacks
    those three: give them to `read`. Only a job shop's workbook holds the objectives, if all are
    built in, and the jobs' `priority` and `details`. From CSV, a job shop's machines may come back
    in another order, and one with a single route as a flow shop.

    The content is read back before it is saved. A flow shop gets a column per machine, or a row
    per operation if a header such as `Weight` would not be taken for a machine.

    Args:
        shop: The shop to save.
        path: The file, which is replaced if it exists. It is a workbook if its name ends in
            `.xlsx`. Otherwise it is CSV, which holds only the table of jobs, with skips, families
            and set-ups per job; or a job shop's table of operations, with the jobs' data.

    Raises:
        InputError: If the file cannot hold the shop, as when it is beyond the limits of `read` or
            a name has a line break; or if the file cannot be written.
    """
    path = Path(path)
    is_workbook = path.suffix.lower() == ".xlsx"
    with within(str(path)):
        _check_fits(shop, is_workbook)
        content = _content(shop, is_workbook)
        fault = read_back_fault(shop, content, path)
        if fault and isinstance(shop, FlowShop):
            with suppress(InputError):
                content = _content_by_operation(shop, is_workbook)
                fault = read_back_fault(shop, content, path) and fault
        if fault:
            remedy = "pickle the shop" if is_workbook else "try .xlsx"
            template = "This shop cannot be saved, as {} Change that, or {}."
            raise InputError(Message(template, fault, remedy))
    write_file(path, content)


def _check_fits(shop: FlowShop | JobShop, is_workbook: bool) -> None:
    """Refuse what no file of this kind can hold, before any of it is made."""
    if isinstance(shop, JobShop):
        features = beyond_one_table(shop)
    else:
        features = features_needing_a_workbook(shop)
    if features and not is_workbook:
        raise InputError(
            f"A CSV file cannot hold this shop's {', '.join(features)}. Write it as .xlsx."
        )
    if isinstance(shop, FlowShop) and (shop.size > MOST_JOBS or len(shop.machines) > MOST_MACHINES):
        raise InputError(
            f"A file holds a flow shop of at most {MOST_JOBS:,} jobs on {MOST_MACHINES} machines. "
            "Split the shop, or pickle it."
        )
    tables = {id(rule): rule for rule in rules_by_machine(shop) if has_form(rule, "table")}
    if (count := sum(rule["table"].size for rule in tables.values())) > _MOST_SETUPS:
        raise InputError(
            f"A file cannot hold {count:,} set-up times. Group the jobs into fewer families, or "
            "pickle the shop."
        )


def _content(shop: FlowShop | JobShop, is_workbook: bool) -> bytes:
    if isinstance(shop, JobShop):
        return as_xlsx(job_shop_sheets(shop)) if is_workbook else as_csv(operation_rows(shop))
    return as_xlsx(shop_sheets(shop)) if is_workbook else as_csv(shop_rows(shop))


def _content_by_operation(shop: FlowShop, is_workbook: bool) -> bytes:
    """A flow shop with a row per operation, in which its machines' names are no headers."""
    arguments = shop.arguments()
    arguments.update(flow="buffered", objectives=None, setups=shop.setups)
    routed = JobShop.from_flow_shop(FlowShop(**arguments))
    if not is_workbook:
        return as_csv(operation_rows(routed))
    return as_xlsx(job_shop_sheets(routed, flow=shop.flow))


def as_csv(rows: Rows) -> bytes:
    """The content of a CSV file. The first row is the header."""
    return csv_bytes(Sheet.of_rows("", rows))


def as_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    """The content of a workbook, from each sheet's name and rows. The first row is the header."""
    return xlsx_bytes(Sheet.of_rows(name, rows) for name, rows in sheets.items())
